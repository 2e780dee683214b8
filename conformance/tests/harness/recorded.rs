//! dialex gives the recorded answer to every committed case.

use std::fs::{self, DirEntry, File};
use std::io::BufReader;
use std::path::Path;

use dialex_conformance::check::{NamedCase, check_engine, read_cases};
use dialex_conformance::{Answer, Dialex, families, ledger};

/// The name and the cases of each file in `folder`.
fn files_in(folder: &str) -> Vec<(String, Vec<NamedCase>)> {
    let read = |entry: DirEntry| {
        let name = format!("{folder}/{}", entry.file_name().display());
        let file = BufReader::new(File::open(entry.path()).unwrap());
        let cases = read_cases(&name, file).unwrap_or_else(|cause| panic!("{name}: {cause}"));
        (name, cases)
    };
    let entries = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join(folder)).unwrap();
    let files: Vec<_> = entries.map(|entry| read(entry.unwrap())).collect();
    let has_case = files.iter().any(|(_, cases)| !cases.is_empty());
    assert!(has_case, "{folder} has no case");
    files
}

fn check_folder(folder: &str, mut dialex: Dialex) {
    let mut failures = String::new();
    for (name, cases) in files_in(folder) {
        let report = check_engine(&name, &cases, &mut dialex, &mut |_| {}).unwrap();
        if report.tally.agreed != cases.len() {
            failures += &format!("{report}\n");
        }
    }
    assert!(failures.is_empty(), "{failures}");
}

#[test]
fn each_case_names_its_tool() {
    for case in files_in("cases").into_iter().flat_map(|(_, cases)| cases) {
        assert!(case.recorded_with.is_some(), "{}", case.name);
    }
}

#[test]
fn cases_pass() {
    check_folder("cases", Dialex::default());
}

#[test]
fn cases_pass_without_optimisations() {
    check_folder("cases", Dialex::default().optimize(false));
}

#[test]
fn dialex_has_none_of_the_ledgers_bugs() {
    check_folder("ledger", Dialex::default());
    check_folder("ledger", Dialex::default().optimize(false));
}

#[test]
fn each_ledger_line_records_a_wrong_answer_and_a_reason() {
    for entry in ledger::entries() {
        assert!(!entry.reason.is_empty(), "{}", entry.id);
        match Answer::from_json(&entry.tool) {
            Ok(answer) => assert!(!entry.case.accepts(&answer), "{}", entry.id),
            Err(_) => assert!(entry.tool.contains_key("trouble"), "{}", entry.id),
        }
    }
}

#[test]
fn each_known_bug_has_a_ledger_line() {
    for bug in families::ALL.iter().flat_map(|family| family.known_bugs()) {
        let has_line = ledger::entries().iter().any(|entry| entry.id == bug.id);
        assert!(has_line, "{}", bug.id);
    }
}

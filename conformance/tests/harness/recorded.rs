//! dialex gives the recorded answer to every committed case.

use std::fs::{self, File};
use std::io::BufReader;
use std::path::Path;

use dialex_conformance::check::{check_engine, read_cases};
use dialex_conformance::{Answer, Dialex, families, ledger};

fn check_folder(folder: &str, mut dialex: Dialex) {
    let (mut cases_run, mut failures) = (0, String::new());
    for entry in fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join(folder)).unwrap() {
        let entry = entry.unwrap();
        let name = format!("{folder}/{}", entry.file_name().display());
        let file = BufReader::new(File::open(entry.path()).unwrap());
        let cases = read_cases(&name, file).unwrap_or_else(|cause| panic!("{name}: {cause}"));
        let report = check_engine(&name, &cases, &mut dialex, &mut |_| {}).unwrap();
        cases_run += cases.len();
        if report.tally.agreed != cases.len() {
            failures += &format!("{report}\n");
        }
    }
    assert!(cases_run > 0, "{folder} has no case");
    assert!(failures.is_empty(), "{failures}");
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

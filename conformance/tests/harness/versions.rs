//! The ledger on old and new versions of a tool, and the files of the first release.
//!
//! `first-release/` holds that release's ledgers whole, and a line of its case files for each
//! operation of each dialect, each set of keys and each flag. Never edit them.

use std::slice;

use dialex_conformance::check::{Status, check_engine, read_cases};
use dialex_conformance::ledger::{self, Entry, Standing};
use dialex_conformance::{Answer, Dialect, Dialex, Engine, Release, Reply, Request, Trouble};

const OLD_LEDGER: &[u8] = include_bytes!("first-release/ledger.jsonl");
const OLD_CASES: &[u8] = include_bytes!("first-release/cases.jsonl");

fn release(name: &'static str, version: &str) -> Release {
    let version = version.to_owned().try_into().unwrap();
    Release { name, version }
}

/// A Tcl of some version, which is right but for the ledger lines that it is given.
struct Tclsh(&'static str, Vec<&'static Entry>);

impl Engine for Tclsh {
    fn answer_all(&mut self, requests: &[Request]) -> Vec<Reply> {
        let reply = |request: &Request| {
            let mut bugs = self.1.iter();
            Ok(match bugs.find(|entry| entry.case.request == *request) {
                Some(entry) => Answer::from_json(&entry.tool).unwrap(),
                None => Dialex::default().serve(request),
            })
        };
        requests.iter().map(reply).collect()
    }

    fn releases(&self, _: Dialect) -> Result<Vec<Release>, Trouble> {
        Ok(vec![release("Tcl", self.0)])
    }
}

fn lines_of(id: &str) -> Vec<&'static Entry> {
    let entries = ledger::entries().iter();
    entries.filter(|entry| entry.id == id).collect()
}

/// How many faults and how many notes the audit has for the bug `id`.
fn audit(id: &str, mut tool: Tclsh) -> [usize; 2] {
    let audit = ledger::audit([Dialect::Tcl], &mut tool).unwrap();
    [audit.faults, audit.notes].map(|all| all.iter().filter(|line| line.starts_with(id)).count())
}

#[test]
fn a_line_must_be_true_of_the_versions_that_it_names() {
    let id = "surrogate-halves";
    let lines = lines_of(id).len();
    assert_eq!(audit(id, Tclsh("8.6.14", lines_of(id))), [0, 0]);
    assert_eq!(audit(id, Tclsh("8.6.14", vec![])), [lines, 0]);
    assert_eq!(audit(id, Tclsh("9.1", vec![])), [0, 0]);
    assert_eq!(audit(id, Tclsh("9.1", lines_of(id))), [lines, 0]);
}

#[test]
fn a_bug_that_an_untried_version_has_fixed_is_only_noted() {
    let id = "regsub-literal-shortcut";
    assert_eq!(audit(id, Tclsh("99.0", vec![])), [0, lines_of(id).len()]);
}

#[test]
fn a_fixed_bug_excuses_nothing() {
    let mut entry = lines_of("surrogate-halves")[0].clone();
    entry.case.request.pattern = b"^(?:.)$".into();
    let (request, ours) = (&entry.case.request, &entry.case.expect);
    let excuse = |version| {
        let (theirs, mut tool) = (Ok(Answer::NO_MATCH), Tclsh(version, vec![]));
        ledger::excuse(request, ours, &theirs, &mut Dialex::default(), &mut tool)
    };
    assert_eq!(excuse("8.6.13"), Some("surrogate-halves"));
    assert_eq!(excuse("9.0.1"), None);
}

#[test]
fn a_rule_is_undecided_if_the_tool_hangs_on_its_rewrite() {
    let request = Request::find(Dialect::Tcl, "^(?:.)$", "😀");
    let (ours, theirs) = (Dialex::default().serve(&request), Ok(Answer::NO_MATCH));
    let rule = |reply: Reply| {
        let mut tool = |_: &Request| reply.clone();
        ledger::rule(&request, &ours, &theirs, &mut Dialex::default(), &mut tool)
    };
    assert_eq!(
        rule(Err(Trouble::Hang)),
        ledger::Ruling::Undecided(Trouble::Hang)
    );
    assert_eq!(rule(Ok(Answer::NO_MATCH)), ledger::Ruling::Unexcused);
}

#[test]
fn a_line_about_sed_follows_the_version_of_sed() {
    let entry = lines_of("sed-splits-character")[0];
    let standing = |sed| entry.standing(&[release("glibc", "9.9"), release("GNU sed", sed)]);
    assert_eq!(standing("4.9"), Standing::Seen);
    assert_eq!(standing("4.2"), Standing::Earlier);
    assert_eq!(standing("5.0"), Standing::Unknown);
}

#[test]
fn the_first_releases_ledgers_open_whole_and_speak_of_every_version() {
    let entries = ledger::read(OLD_LEDGER).unwrap();
    assert_eq!(entries.len(), 72);
    let any = release("any", "1.0");
    for entry in entries {
        assert_eq!(entry.standing(slice::from_ref(&any)), Standing::Seen);
        assert!(entry.records(&Ok(Answer::from_json(&entry.tool).unwrap())));
    }
}

#[test]
fn the_first_releases_cases_open_whole_and_pass() {
    for file in [OLD_CASES, OLD_LEDGER] {
        let cases = read_cases("old", file).unwrap();
        let report = check_engine("old", &cases, &mut Dialex::default(), &mut |_| {}).unwrap();
        let lines = file.iter().filter(|&&byte| byte == b'\n').count();
        assert_eq!(report.tally.compared(), lines, "{report}");
        assert_eq!(report.status(), Status::Agreed, "{report}");
    }
}

#[test]
fn a_case_that_records_a_bug_takes_only_its_own_answer_or_the_ledgers() {
    let entry = lines_of("empty-interval-is-never-tried")[0];
    let mut line = entry.case.to_json();
    line.insert("expect".into(), entry.tool.clone().into());
    let cases = read_cases("old", &serde_json::to_vec(&line).unwrap()[..]).unwrap();
    let tally = |answer: &Answer| {
        let mut engine = |_: &Request| Ok(answer.clone());
        let report = check_engine("old", &cases, &mut engine, &mut |_| {});
        let tally = report.unwrap().tally;
        [tally.agreed, tally.ledger.len(), tally.disagreed]
    };
    assert_eq!(tally(&cases[0].case.expect), [1, 0, 0]);
    assert_eq!(tally(&entry.case.expect), [0, 1, 0]);
    assert_eq!(tally(&Answer::Groups(Some(vec![Some((1, 1))]))), [0, 0, 1]);
}

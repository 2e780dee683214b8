//! The published suites of PCRE2 and the `regex` crate, from the folder in `DIALEX_SUITES`.

use std::collections::BTreeMap;
use std::path::Path;

use crate::case::{Case, Lines};
use crate::{Answer, Dialex, FailureKind};

/// What dialex may answer `unsupported` for.
const SET_ASIDE: [&str; 4] = [
    "recursion",
    "a verb",
    "a script run",
    "the bidirectional class",
];

fn check(name: &str) {
    let folder = std::env::var("DIALEX_SUITES").expect("DIALEX_SUITES names the suites' folder");
    let file = std::fs::read(Path::new(&folder).join(name)).unwrap();
    let mut dialex = Dialex::default();
    let (mut agreed, mut set_aside, mut wrong) = (0, BTreeMap::new(), Vec::new());
    for line in Lines::new(file.as_slice()) {
        let case = Case::from_json(&line.unwrap().object.unwrap()).unwrap();
        let answer = dialex.serve(&case.request);
        let lacking = match &answer {
            Answer::Error(failure) if failure.kind == FailureKind::Unsupported => SET_ASIDE
                .into_iter()
                .find(|what| failure.message.starts_with(what)),
            _ => None,
        };
        match lacking {
            Some(what) => *set_aside.entry(what).or_insert(0) += 1,
            None if case.accepts(&answer) => agreed += 1,
            None => wrong.push(format!("{} gave {answer}", case.request)),
        }
    }
    println!("{name}: {agreed} cases agree; set aside as unsupported: {set_aside:?}");
    assert!(agreed > 0 && wrong.is_empty(), "{wrong:#?}");
}

#[test]
#[ignore = "needs the published suites"]
fn pcre() {
    check("pcre.jsonl");
}

#[test]
#[ignore = "needs the published suites"]
fn rust() {
    check("rust.jsonl");
}

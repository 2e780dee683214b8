//! The example program gives the spans of real Font Lock.

#[path = "../../examples/font_lock/highlight.rs"]
mod highlight;

use std::process::Command;

use dialex::emacs::Buffer;

const SCRIPT: &str = "examples/font_lock/font-lock-spans.el";

fn our_spans(path: &str) -> String {
    let source = std::fs::read(path).unwrap();
    let faces = highlight::highlight(&mut Buffer::new(&source[..])).unwrap();
    let lines = highlight::spans(&faces)
        .filter_map(|(range, face)| Some(format!("{} {} {:?}\n", range.start, range.end, face?)));
    lines.collect()
}

/// The recording is the script's output for its own source.
#[test]
fn spans_are_those_recorded_from_emacs() {
    assert_eq!(our_spans(SCRIPT), include_str!("font_lock_spans.txt"));
}

/// `DIALEX_LISP_FILE` names another file to highlight.
#[test]
#[ignore = "needs Emacs (Debian's emacs-nox)"]
fn spans_are_those_of_live_emacs() {
    let path = std::env::var("DIALEX_LISP_FILE").unwrap_or(SCRIPT.into());
    let mut emacs = Command::new("emacs");
    emacs.args(["--quick", "--batch", "--load", SCRIPT, &path]);
    let theirs = String::from_utf8(emacs.output().unwrap().stdout).unwrap();
    assert!(!theirs.is_empty(), "Emacs found nothing to highlight");
    assert!(our_spans(&path) == theirs, "the spans of {path} differ");
    println!("{} spans agree", theirs.lines().count());
}

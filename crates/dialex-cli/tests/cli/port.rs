//! `dialex port`.

use insta::assert_snapshot;

use crate::Folder;

const LISP: &str = r#"(defconst number-re "\\([0-9]+\\)")
(defun twice (name)
  (let ((case-fold-search nil))
    (or (looking-at "^\\(.\\)\\1\e") (looking-at (concat "^" name)))))
(looking-at "[ab")
"#;

/// The exit status and both outputs of `dialex port ARGUMENTS`, in a folder with a few sources.
fn port(arguments: &str) -> String {
    let folder = Folder::with(&[
        ("a.el", LISP.as_bytes()),
        ("b.tcl", b"regexp -nocase -line {^(a|ab)} $text\n"),
        ("d.el", br#"(looking-at "\\<a")"#),
        ("c.rkt", br#"#rx#"\377+""#),
    ]);
    let args: Vec<_> = ["port"].into_iter().chain(arguments.split(' ')).collect();
    let outcome = folder.dialex(&args, b"");
    let (status, out, errors) = (outcome.status, outcome.text(), &outcome.stderr);
    format!("status {status:?}\n{out}-- standard error\n{errors}")
}

#[test]
fn text() {
    assert_snapshot!(port("a.el b.tcl c.rkt"));
}

#[test]
fn json() {
    assert_snapshot!(port(
        "--format json --to pcre --assume ascii --case-fold-search nil a.el c.rkt"
    ));
}

#[test]
fn a_missing_file_is_reported_and_the_rest_are_ported() {
    let output = port("--format rust missing.el b.tcl");
    assert!(output.starts_with("status Some(2)"), "{output}");
    assert!(
        output.contains("pub static B: LazyLock<regex::Regex>"),
        "{output}"
    );
    assert!(output.contains("dialex: missing.el: "), "{output}");
}

#[test]
fn a_difference_comes_with_a_reason_and_a_witness() {
    let output = port("d.el");
    let parts = ["d.el:1: differs", "reason: ", "witness: "];
    assert!(parts.iter().all(|part| output.contains(part)), "{output}");
}

#[test]
fn a_module_is_only_for_rust() {
    assert!(port("--format rust --to pcre .").contains("cannot take --to pcre"));
}

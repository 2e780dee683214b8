//! `dialex translate`.

use crate::dialex;

/// The exit status, standard output and standard error.
fn translate(from: &str, to: &str, rest: &[&str]) -> (i32, String, String) {
    dialex(&[&["translate", "--from", from, "--to", to], rest].concat())
}

#[test]
fn the_pattern_alone_goes_to_standard_output() {
    let found = translate("ere", "rust", &["-a|-ab"]);
    assert_eq!(found, (0, "-ab|-a\n".into(), "exact\n".into()));
}

#[test]
fn the_status_tells_the_verdict() {
    assert_eq!(translate("ere", "rust", &["((a)|b)+"]).0, 3);
    assert_eq!(translate("tcl", "spencer", &["a.b"]).0, 1);
    assert_eq!(translate("ere", "rust", &["("]).0, 2);
    let (status, out, _) = translate("pcre", "rust", &[r"(a)\1"]);
    assert_eq!((status, out.as_str()), (4, ""));
}

#[test]
fn a_difference_is_shown_with_its_cure() {
    let (_, _, err) = translate("emacs", "spencer", &["^a"]);
    insta::assert_snapshot!(err);
}

#[test]
fn a_long_pattern_gets_a_hint() {
    let (status, _, err) = translate("emacs", "pcre", &[r"\w+"]);
    assert_eq!(status, 0);
    assert!(err.contains("hint: with --assume ascii, these"), "{err}");
}

#[test]
fn flags_and_moved_groups_are_reported() {
    let (_, out, err) = translate(
        "pcre",
        "ere",
        &["--assume", "ascii,one-line", "(?i)(?:hello)+(x)"],
    );
    assert_eq!(out, "(hello)+(x)\n");
    assert_eq!(
        err,
        "exact (assuming ascii,one-line)\nflags: icase\ngroups: 1 is now 2\n"
    );
}

#[test]
fn a_group_with_no_counterpart_is_reported_as_gone() {
    let (_, _, err) = translate("emacs", "ere", &[r"\(?2:a\)"]);
    assert_eq!(err, "exact\ngroups: 1 is gone, 2 is now 1\n");
}

#[test]
fn a_lisp_literal_of_bytes_stays_unibyte() {
    let (_, out, _) = translate("ere", "emacs", &["--bytes", "--to-literal", "é"]);
    assert_eq!(out, "\"\\303\\251\"\n");
}

#[test]
fn literals_and_templates_are_read_and_written() {
    let arguments = [
        "--from-literal",
        "--to-literal",
        "--template",
        r#""<\\1>""#,
        r#""\\(a\\)\\.""#,
    ];
    assert_eq!(
        translate("emacs", "rust", &arguments).1,
        "r\"(a)\\.\"\nr\"<$1>\"\n"
    );
    assert_eq!(
        translate("emacs", "tcl", &arguments).1,
        "{(a)\\.}\n{<\\1>}\n"
    );
    assert_eq!(
        translate("emacs", "racket-px", &arguments).1,
        "#px\"(a)\\\\.\"\n\"<\\\\1>\"\n"
    );
    assert_eq!(
        translate("ere", "rust", &["--to-literal=shell", "a'"]).1,
        "'a'\\'''\n"
    );
}

#[test]
fn a_racket_literal_must_suit_the_dialect() {
    let (status, _, err) = translate("racket", "rust", &["--from-literal", r#"#px"\\d""#]);
    assert_eq!(status, 2);
    assert!(err.contains("--from racket-px"), "{err}");
}

#[test]
fn check_runs_the_regex_crate() {
    let (status, _, err) = translate("rust", "rust", &["--check", "(a|b)+c"]);
    assert_eq!(status, 0);
    assert!(err.contains("check: the real tools agree on"), "{err}");
}

#[test]
fn controls_in_a_pattern_do_not_reach_a_diagnostic() {
    let (_, _, err) = translate("pcre", "rust", &["\x1b[c](a)\\1"]);
    assert!(
        err.contains("back references") && !err.contains('\x1b'),
        "{err}"
    );
}

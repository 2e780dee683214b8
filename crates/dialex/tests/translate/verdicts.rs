//! Verdicts, reasons and witnesses.

use dialex::Dialect::*;
use dialex::translate::{Assume, Source, Verdict, compare, translate};
use dialex::{ErrorKind, Regex};

use crate::{ANY, run};

#[test]
fn a_witness_shows_what_each_pattern_finds() {
    let translation = run(Emacs, r"\<x", Rust, Assume::ASCII);
    assert_eq!(translation.verdict(), Verdict::Differs);
    assert_eq!(translation.reasons()[0].span(), Some(0..2));

    let witness = translation.witness().unwrap();
    let text = str::from_utf8(witness.text()).unwrap();
    assert_eq!(text.len(), 2);
    let find = |dialect, pattern| {
        let regex = Regex::new(dialect, pattern).unwrap();
        regex.find(text).unwrap().map(|found| found.range())
    };
    let whole = |groups: Option<&[_]>| groups.and_then(|spans| Option::clone(&spans[0]));
    assert_eq!(whole(witness.left()), find(Emacs, r"\<x"));
    assert_eq!(
        whole(witness.right()),
        find(Rust, translation.pattern().unwrap())
    );
    assert_ne!(witness.left(), witness.right());
}

#[test]
fn an_assumption_narrows_the_verdict() {
    assert_eq!(run(Tcl, "a.b", Spencer, ANY).verdict(), Verdict::Differs);
    assert_eq!(
        run(Tcl, "a.b", Spencer, Assume::ASCII).verdict(),
        Verdict::Exact
    );
    assert_eq!(run(Emacs, "^a", Spencer, ANY).verdict(), Verdict::Differs);
    assert_eq!(
        run(Emacs, "^a", Spencer, Assume::ONE_LINE).verdict(),
        Verdict::Exact
    );
}

#[test]
fn groups_that_differ_leave_the_match_proved() {
    let translation = run(Ere, "((a)|b)+", Rust, ANY);
    assert_eq!(translation.verdict(), Verdict::SameMatch);
    assert_eq!(translation.witness().unwrap().text(), b"ab");
}

#[test]
fn a_witness_for_tcl_keeps_to_16_bits_if_it_can() {
    let witness = |dialect, other| {
        let comparison = compare(Source::new(dialect, "😀|xy"), Source::new(Rust, other), ANY);
        String::from_utf8(comparison.unwrap().witness().unwrap().text().to_vec()).unwrap()
    };
    assert_eq!(witness(Pcre, "xyz"), "😀");
    assert_eq!(witness(Tcl, "xyz"), "xy");
    assert_eq!(witness(Tcl, "xy"), "😀");
}

#[test]
fn impossible_names_each_construct() {
    let pattern = r"(a)(?=bc)\1";
    let translation = run(Pcre, pattern, Rust, ANY);
    assert_eq!(translation.verdict(), Verdict::Impossible);
    assert_eq!(translation.pattern(), None);
    let reasons = translation.reasons().iter();
    let reasons: Vec<_> = reasons
        .map(|reason| (&pattern[reason.span().unwrap()], reason.message()))
        .collect();
    let expected = [
        ("(?=bc)", "the target has no lookahead"),
        (r"\1", "the target has no back references"),
    ];
    assert_eq!(reasons, expected);
}

#[test]
fn a_bad_source_is_an_error() {
    let error = translate(Source::new(Ere, "a("), Rust, ANY).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Syntax);
}

#[test]
fn a_port_is_compared_by_group_number() {
    let verdict = |port| {
        let comparison = compare(
            Source::new(Emacs, r"\(?:a\|b\)+"),
            Source::new(Ere, port),
            ANY,
        );
        comparison.unwrap().verdict()
    };
    assert_eq!(verdict("[ab]+"), Verdict::Exact);
    assert_eq!(verdict("(a|b)+"), Verdict::SameMatch);
    assert_eq!(verdict("[ab]*"), Verdict::Differs);
}

#[test]
fn references_that_differ_only_in_spelling_are_exact() {
    for (pattern, to) in [
        (r"(a)\1{8,}", Emacs),
        (r"(a|b)\1{2,}", RacketPx),
        (r"(\d+)-\1{3}", RacketPx),
        (r"(?i)(ab)\1", Emacs),
        (r"(?i)(ab)\1", Python),
    ] {
        assert_eq!(
            run(Pcre, pattern, to, ANY).verdict(),
            Verdict::Exact,
            "{pattern} to {to}"
        );
    }
    // Only PCRE2 takes the Kelvin sign for a `k`.
    assert_eq!(
        run(Pcre, r"(?i)(.)\1", Emacs, ANY).verdict(),
        Verdict::Differs
    );
}

#[test]
fn a_round_that_the_frontend_wrote_out_still_unsets_its_groups() {
    let translation = run(Ere2024, "(a(c)*?){2}x", Pcre, ANY);
    assert_eq!(translation.verdict(), Verdict::SameMatch);
    assert_eq!(translation.witness().unwrap().text(), b"acax");
    let resetting = run(Ere2024, "(a(c)*?){2}x", JavaScript, ANY);
    assert_eq!(resetting.verdict(), Verdict::Exact);
}

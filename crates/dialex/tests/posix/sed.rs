//! The `s` command, with the answers of GNU sed 4.9.

use dialex::posix::{Occurrences, REG_ESUBREG, REG_EXTENDED, regcomp, substitute};

fn s(pattern: &str, template: &str, which: Occurrences, text: &str) -> String {
    let regex = regcomp(pattern, REG_EXTENDED).unwrap();
    let replaced = substitute(&regex, text, template, which).unwrap();
    String::from_utf8(replaced.unwrap_or_else(|| b"unchanged".into())).unwrap()
}

#[test]
fn an_empty_match_after_a_match_does_not_count() {
    assert_eq!(s("a*", "x", Occurrences::All, "baaac"), "xbxcx");
    assert_eq!(s("a*", "x", Occurrences::Nth(3), "baaac"), "baaacx");
    assert_eq!(s("^a", "", Occurrences::All, "aaa"), "aa");
}

#[test]
fn occurrences() {
    assert_eq!(s("a", "x", Occurrences::First, "aaa"), "xaa");
    assert_eq!(s("a", "x", Occurrences::Nth(2), "aaa"), "axa");
    assert_eq!(s("a", "x", Occurrences::FromNth(2), "aaa"), "axx");
    assert_eq!(s("a", "x", Occurrences::Nth(4), "aaa"), "unchanged");
}

#[test]
fn templates() {
    let cases = [
        (r"[&\0\2\1]", "[aßaßßa]"),
        (r"\&\\\q\x26\n\t", "&\\q&\n\t"),
        (r"\U&x\Ex", "AßXx"),
        (r"\u\3\1", "A"),
        (r"\L\uAB", "Ab"),
        (r"\u\LAB", "ab"),
    ];
    for (template, expected) in cases {
        assert_eq!(
            s("(a)(ß)(x)?", template, Occurrences::First, "aß"),
            expected,
            "{template}"
        );
    }
}

#[test]
fn a_template_names_only_groups_that_exist() {
    let regex = regcomp("(a)", REG_EXTENDED).unwrap();
    let error = substitute(&regex, "b", r"x\2", Occurrences::All).unwrap_err();
    assert_eq!(
        error.to_string(),
        r"invalid reference \2 on `s' command's RHS"
    );
    assert_eq!((error.code(), error.span()), (REG_ESUBREG, Some(1..3)));
}

#[test]
fn there_is_no_occurrence_zero() {
    let regex = regcomp("a", REG_EXTENDED).unwrap();
    for which in [Occurrences::Nth(0), Occurrences::FromNth(0)] {
        let error = substitute(&regex, "a", "b", which).unwrap_err();
        assert_eq!(
            error.to_string(),
            "number option to `s' command may not be zero"
        );
    }
}

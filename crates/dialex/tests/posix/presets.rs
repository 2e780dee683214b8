//! Where each GNU tool departs from `regcomp`, with the answers of grep 3.8, sed 4.9, expr 9.1 and
//! find 4.9.

use dialex::posix::{Options, Preset, REG_BASIC, REG_EXTENDED, regcomp};

use crate::find;

#[test]
fn grep() {
    let grep = Options::new().preset(Preset::Grep);
    assert!(regcomp("*k", REG_EXTENDED).is_err());
    assert_eq!(find(&grep, REG_EXTENDED, "*k", "ok"), Some(1..2));
    let warnings: Vec<_> = grep
        .regcomp("*k", REG_EXTENDED)
        .unwrap()
        .warnings()
        .collect();
    assert_eq!(warnings, ["* at start of expression"]);
    assert_eq!(find(&grep, REG_EXTENDED, "a{1", "a{1"), Some(0..3));
    assert_eq!(find(&grep, REG_BASIC, r"\(\{2\}k\)", "{2}k"), Some(0..4));
    assert_eq!(find(&grep, REG_BASIC, "a**", "aa"), Some(0..2));
    assert_eq!(find(&grep, REG_BASIC, "x\nb$", "ab"), Some(1..2));
    assert_eq!(find(&grep, REG_BASIC, ".", "\0"), Some(0..1));
    let error = grep.regcomp("[:space:]", REG_BASIC).unwrap_err();
    assert_eq!(
        error.to_string(),
        "character class syntax is [[:space:]], not [:space:]"
    );
    assert_eq!(find(&grep, REG_BASIC, "[:a-c:]", "b"), Some(0..1));
}

#[test]
fn fixed_grep() {
    let fixed = Options::new().preset(Preset::GrepFixed);
    assert_eq!(find(&fixed, REG_BASIC, "x\n^.\\", r"a^.\"), Some(1..4));
}

#[test]
fn sed() {
    let sed = Options::new().preset(Preset::Sed);
    assert!(regcomp("a)", REG_EXTENDED).is_ok());
    let error = sed.regcomp("a)", REG_EXTENDED).unwrap_err();
    assert_eq!(error.to_string(), r"Unmatched ) or \)");
    assert!(sed.regcomp("*k", REG_EXTENDED).is_err());
    assert_eq!(
        find(&sed, REG_BASIC, r"[\n]\t\x41\d066\o103\cA", "\n\tABC\x01"),
        Some(0..6)
    );
    assert_eq!(find(&sed, REG_BASIC, r"\\n", r"\n"), Some(0..2));
    assert_eq!(find(&sed, REG_BASIC, r"\x5ea", "a^a"), Some(0..1));
}

#[test]
fn expr() {
    let expr = Options::new().preset(Preset::Expr);
    assert_eq!(find(&expr, REG_BASIC, "b", "ab"), None);
    assert_eq!(find(&expr, REG_BASIC, r"x\|b", "ab"), None);
    assert_eq!(find(&expr, REG_BASIC, r"\{2\}k", "{2}k"), Some(0..4));
    assert_eq!(find(&expr, REG_BASIC, "[z-ab]", "bz"), Some(0..1));
}

#[test]
fn find_by_default() {
    let tool = Options::new().preset(Preset::Find);
    assert_eq!(
        find(&tool, REG_BASIC, r".+\.\(c\|h\)p?", "./a.c"),
        Some(0..5)
    );
    assert_eq!(find(&tool, REG_BASIC, "a", "ab"), None);
    assert_eq!(find(&tool, REG_BASIC, r"a\{2\}", "a{2}"), Some(0..4));
    assert_eq!(find(&tool, REG_BASIC, "[[:digit:]]", "d]"), Some(0..2));
}

#[test]
fn a_bare_class_is_the_last_fault_that_sed_reports() {
    let sed = Options::new().preset(Preset::Sed);
    let error = sed.regcomp(r"[:a:]*\{1\}", REG_BASIC).unwrap_err();
    assert_eq!(error.to_string(), "Invalid preceding regular expression");
}

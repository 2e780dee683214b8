//! The trees, errors and properties of the Tcl frontend.

use dialex_ir::{Error, ErrorKind, Flags, Frontend, Kind, Limit, Limits, Pattern};
use dialex_tcl::{Fault, Syntax};

fn parse(pattern: impl AsRef<[u8]>) -> Result<Pattern, Error> {
    Syntax::Advanced.parse(pattern.as_ref(), Flags::empty(), &Limits::default())
}

fn assert_trees(cases: &[(&str, &str)]) {
    for (pattern, outline) in cases {
        let tree = format!("{:?}", parse(pattern).unwrap().root());
        assert_eq!(tree, *outline, "{pattern}");
    }
}

#[test]
fn quantifiers_carry_their_preference() {
    assert_trees(&[
        ("(?:ab)+?", "(lazy 1.. (group (seq 'a' 'b')))"),
        ("a{2}?", "(exactly 2..2 'a')"),
        ("a{2,2}", "(repeat 2..2 'a')"),
        ("a{0,0}?b", "'b'"),
        ("a{,2}", "(seq 'a' '{' ',' '2' '}')"),
    ]);
}

#[test]
fn prefixes_choose_the_flavour() {
    assert_trees(&[
        ("***=a*", "(seq 'a' '*')"),
        (r"(?e)\d)", "(seq 'd' ')')"),
        (
            r"(?b)*\(^a\)\{,2\}$b",
            "(seq '*' (repeat 0..2 (capture 1 (seq FirstLineStart 'a'))) '$' 'b')",
        ),
        (
            "(?x) a {1 2} # c\n (?#d) \\#",
            "(seq (exactly 12..12 'a') '#')",
        ),
        ("***:(?w)^", "LineStart"),
    ]);
}

#[test]
fn numbers_are_references_or_octal() {
    assert_trees(&[
        (r"(a)\1", "(seq (capture 1 'a') (backref 1))"),
        (r"\101\400\18", r"(seq 'A' '\u{20}' '0' '\u{1}' '8')"),
        (
            r"\x414\u41g\U110000",
            r"(seq 'A' '4' 'A' 'g' [\u{FFFD}\u{11000}] '0')",
        ),
    ]);
}

#[test]
fn brackets_take_names_and_escapes() {
    assert_trees(&[
        (r"[]\x41-C[.comma.][=z=]-]", "[,--A-C]z]"),
        (r"(?e)[\n]", r"[\n]"),
        (r"[\uD800-\uDFFF]", "[]"),
    ]);
}

#[test]
fn ignoring_case_is_not_symmetric() {
    assert_trees(&[("(?i)k", "[Kk]"), ("(?i)\u{212A}", r"[k\u{212A}]")]);
}

#[test]
fn invalid_utf8_is_latin_1() {
    assert_eq!(parse(b"\xE9[[.\xE9.]]"), parse("éé"));
}

#[test]
fn only_groups_nested_twice_in_a_lookahead_are_counted() {
    assert_eq!(parse("(?=(a))").unwrap().group_count(), 0);
    let nested = parse("(?=((a)))").unwrap();
    assert_eq!(nested.group_count(), 1);
    assert!(!nested.root().has_captures());
}

#[test]
fn a_reference_nested_in_a_lookahead_is_a_copy_of_its_group() {
    assert_trees(&[(
        r"(a+)(?=(?:\1))",
        "(seq (capture 1 (repeat 1.. 'a')) (look Ahead Positive (group (group (repeat 1.. 'a')))))",
    )]);
    let doubling: String = (1..40)
        .map(|group| format!(r"(\{group}\{group})"))
        .collect();
    let pattern = format!(r"(a){doubling}(?=(\40))");
    let limits = Limits::default().with(Limit::ProgramSize, 10_000);
    let parsed = Syntax::Advanced.parse(pattern.as_bytes(), Flags::empty(), &limits);
    assert_eq!(parsed.unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn spans_leave_out_layout() {
    let parsed = parse("(?x) a  ( b ) +  ").unwrap();
    let repeat = parsed
        .root()
        .descendants()
        .find(|node| matches!(node.kind(), Kind::Repeat(_)));
    assert_eq!(repeat.unwrap().span().range(), 8..15);
}

#[test]
fn errors_have_tcls_code_and_a_place() {
    for (pattern, code, span) in [
        ("***?", "REG_BADPAT", 0..4),
        ("(?iz)", "REG_BADOPT", 3..4),
        ("a(b", "REG_EPAREN", 1..2),
        ("a)", "REG_EPAREN", 1..2),
        ("^*", "REG_BADRPT", 1..2),
        ("a{256}", "REG_BADBR", 1..6),
        ("a{2,1", "REG_EBRACE", 1..5),
        ("a[b-a", "REG_EBRACK", 1..5),
        ("[a-c-e]", "REG_ERANGE", 4..5),
        ("[[:word:]]", "REG_ECTYPE", 1..9),
        ("[[.ch.]]", "REG_ECOLLATE", 1..7),
        (r"[\D]", "REG_EESCAPE", 1..3),
        (r"\é", "REG_EESCAPE", 0..3),
        (r"(a\1)", "REG_ESUBREG", 2..4),
        (r"(a){0}\1", "REG_ESUBREG", 6..8),
        (r"(a)(?=\1)", "REG_ESUBREG", 6..8),
    ] {
        let error = parse(pattern).unwrap_err();
        let found = (error.fault::<Fault>().unwrap().code(), error.span());
        assert_eq!(found, (code, span), "{pattern}");
    }
}

#[test]
fn habits_from_perl_get_help() {
    for (pattern, advice) in [
        ("(?<=a)b", "lookbehind"),
        ("(?P<x>a)", "no names"),
        ("a(?i)b", "very start"),
        ("a++", "possessive"),
        (r"a\z", r"`\Z`"),
        (r"\p{L}", "[[:alpha:]]"),
    ] {
        let error = parse(pattern).unwrap_err();
        assert!(error.help().unwrap().contains(advice), "{pattern}");
    }
}

#[test]
fn deep_nesting_is_a_limit_error() {
    assert_eq!(
        parse("(".repeat(100_000)).unwrap_err().kind(),
        ErrorKind::Limit
    );
}

#[test]
fn many_large_sets_are_a_limit_error() {
    let limits = Limits::default().with(Limit::ProgramSize, 10_000);
    for piece in [r"\W", r"[\w-]", r"[\0-\uffff]"] {
        let parse =
            |count| Syntax::Advanced.parse(piece.repeat(count).as_bytes(), Flags::ICASE, &limits);
        assert!(parse(10).is_ok());
        assert_eq!(parse(1000).unwrap_err().kind(), ErrorKind::Limit);
    }
}

#[test]
fn escaped_text_is_literal_in_either_syntax() {
    let text = "***= (?i)[a]{1}|\\.#\n\u{A0}é$^+";
    let literal = parse(format!("***={text}"));
    for options in ["", "(?x)"] {
        assert_eq!(
            parse(options.to_owned() + &Syntax::Advanced.escape(text)),
            literal
        );
    }
}

//! The trees and errors of the Spencer frontend.

use dialex_ir::{Error, Flags, Frontend, Limits, Part, Pattern};
use dialex_spencer::{Fault, Syntax, template};

fn parse(syntax: Syntax, pattern: &str, flags: Flags) -> Result<Pattern, Error> {
    syntax.parse(pattern.as_bytes(), flags, &Limits::default())
}

fn tree(pattern: &str, flags: Flags) -> String {
    let parsed = parse(Syntax::TclClassic, pattern, flags).unwrap();
    format!("{:?}", parsed.root())
}

fn fault(syntax: Syntax, pattern: &str) -> Option<Fault> {
    let error = parse(syntax, pattern, Flags::empty()).err()?;
    error.fault().copied()
}

#[test]
fn patterns_become_trees() {
    for (pattern, outline) in [
        (
            "a(b|)?",
            "(seq 'a' (repeat 0..1 (capture 1 (or 'b' empty))))",
        ),
        ("a^$", "(seq 'a' TextStart TextEnd)"),
        (r"\d{2}", "(seq 'd' '{' '2' '}')"),
        ("é+", r"(seq '\u{C3}' (repeat 1.. '\u{A9}'))"),
        ("[a-c-e]", "[a-e]"),
        (r"[]\-]", r"[-\-]]"),
    ] {
        assert_eq!(tree(pattern, Flags::empty()), outline, "{pattern}");
    }
}

#[test]
fn nocase_lowers_the_pattern_and_the_text() {
    assert_eq!(tree("K[A-z]", Flags::ICASE), "(seq [Kk] [A-Za-z])");
    assert_eq!(tree("[@-[]", Flags::ICASE), "[@[]");
}

#[test]
fn errors_have_the_tools_words_and_a_place() {
    for (pattern, message, span) in [
        ("a(b", "unmatched ()", 1..2),
        ("ab)", "unmatched ()", 2..3),
        ("a[]b", "unmatched []", 1..4),
        ("[ab-a]", "invalid [] range", 2..5),
        ("x(a|)+", "*+ operand could be empty", 1..6),
        ("g++", "nested *?+", 2..3),
        ("a|*", "?+* follows nothing", 2..3),
        ("a\\", "trailing \\", 1..2),
    ] {
        let error = parse(Syntax::V8, pattern, Flags::empty()).unwrap_err();
        assert_eq!((error.message().as_str(), error.span()), (message, span));
    }
}

#[test]
fn habits_from_perl_get_help() {
    for (pattern, advice) in [
        ("(?:a)", "write `(`"),
        ("a*?", "lazy"),
        ("(?=a)", "lookaround"),
    ] {
        let error = parse(Syntax::V8, pattern, Flags::empty()).unwrap_err();
        assert!(error.help().unwrap().contains(advice), "{pattern}");
    }
}

#[test]
fn each_dialect_has_its_own_number_of_groups() {
    for (syntax, most) in [(Syntax::V8, 9), (Syntax::TclClassic, 19)] {
        assert_eq!(fault(syntax, &"(a)".repeat(most)), None);
        assert_eq!(
            fault(syntax, &"(a)".repeat(most + 1)),
            Some(Fault::TooManyGroups)
        );
    }
}

/// The counts are the highest that CMake 3.25 accepts.
#[test]
fn a_pattern_is_too_big_where_cmake_says_so() {
    for (piece, most) in [
        ("a", 65_523),
        ("ab*", 5_040),
        ("[a-z]?", 1_680),
        ("a|", 8_190),
        (r"\..+", 5_957),
    ] {
        assert_eq!(fault(Syntax::V8, &piece.repeat(most)), None, "{piece}");
        assert_eq!(
            fault(Syntax::V8, &piece.repeat(most + 1)),
            Some(Fault::TooBig),
            "{piece}"
        );
    }
}

#[test]
fn templates_keep_backslashes_that_quote_nothing() {
    let text = |text: &str| Part::Text(text.into());
    assert_eq!(
        template::parse(br"&\&\\\1\n\").parts(),
        [Part::Group(0), text(r"&\"), Part::Group(1), text(r"\n\")]
    );
}

//! Trees, faults and limits of the parser.

use dialex_ir::{Error, ErrorKind, Flags, Frontend, Limits, Part, Pattern};
use dialex_racket::Syntax::{self, Pregexp, Regexp};
use dialex_racket::{Fault, max_lookbehind};

fn parse(syntax: Syntax, pattern: &str) -> Result<Pattern, Error> {
    syntax.parse(pattern.as_bytes(), Flags::empty(), &Limits::default())
}

fn fault(pattern: &str) -> Option<Fault> {
    parse(Pregexp, pattern).err()?.fault().cloned()
}

#[test]
fn trees() {
    for (syntax, pattern, tree) in [
        (Regexp, r"a{2}\d", "(seq 'a' '{' '2' '}' 'd')"),
        (Pregexp, r"a{2}\d", "(seq (repeat 2..2 'a') [0-9])"),
        (Regexp, r"[\d]", r"[\d]"),
        (Pregexp, "[][:digit:]a-c-]", "[-0-9]a-c]"),
        (Regexp, "(a|)??", "(lazy 0..1 (capture 1 (or 'a' empty)))"),
        (Regexp, r"(?i:a\b(?-i:c))", "(seq [Aa] 'b' 'c')"),
        (Pregexp, "(?i:[a[:upper:]])", "[A-Za]"),
        (Regexp, "(?i:ς)", r"[\u{3A3}\u{3C2}-\u{3C3}]"),
        (
            Regexp,
            "^(?m:^$)$",
            "(seq TextStart LineStart LineEnd TextEnd)",
        ),
        (
            Regexp,
            "()(?(1)a)",
            "(seq (capture 1 empty) (if 1 'a' empty))",
        ),
        (Regexp, r"\", r"'\u{0}'"),
        (Pregexp, r"\0", "[]"),
    ] {
        let parsed = parse(syntax, pattern).unwrap();
        assert_eq!(format!("{:?}", parsed.root()), tree, "{pattern}");
    }
}

#[test]
fn faults_have_their_place() {
    for (pattern, expected, span) in [
        ("a)", Fault::Unmatched(')'), 1..2),
        ("a|+", Fault::FollowsNothing('+'), 2..3),
        ("a*+", Fault::Nested('+'), 2..3),
        ("x(a", Fault::UnclosedGroup, 1..2),
        ("(?i)a", Fault::UnknownMode, 3..4),
        ("(?<n>a)", Fault::UnknownGroup, 2..3),
        ("(?(?=a)b|c|d)", Fault::ThirdBranch, 10..11),
        ("a{1,é}", Fault::IntervalEnd, 4..6),
        (r"a\n", Fault::AlphabeticEscape, 1..3),
        (r"\p{X}", Fault::UnknownProperty('p', "X".into()), 0..5),
        ("x[a-", Fault::UnclosedBracket, 1..2),
        (r"[a-\d]", Fault::MisplacedHyphen, 2..3),
        ("[xz-a]", Fault::ReversedRange, 2..5),
        ("x(a*)+", Fault::EmptyOperand, 1..6),
        ("(?:a*){0,1}", Fault::EmptyOperand, 0..11),
        ("(?<=a+)", Fault::UnboundedLookbehind, 0..7),
        (r"(a)\2", Fault::NoSuchGroup, 3..5),
    ] {
        let error = parse(Pregexp, pattern).unwrap_err();
        assert_eq!(
            (error.fault(), error.span()),
            (Some(&expected), span),
            "{pattern}"
        );
    }
}

#[test]
fn a_reference_is_empty_only_if_its_group_can_be() {
    for valid in [
        r"(a)(b*)\1*",
        r"(a*)(?:\1b)*",
        r"(\1)*",
        r"(\2)(\1)\2+",
        r"(a*)\1?",
    ] {
        assert_eq!(fault(valid), None, "{valid}");
    }
    for empty in [r"(a*)(b)\1*", r"(a*)(\1)\2*", r"\1+(\2|b)(\3\3)()", r"\0*"] {
        assert_eq!(fault(empty), Some(Fault::EmptyOperand), "{empty}");
    }
}

#[test]
fn a_long_chain_of_references_is_solved() {
    let chain: String = (2..30_000).map(|group| format!(r"(\{group})")).collect();
    assert_eq!(fault(&format!(r"\1*{chain}(a)")), None);
    assert_eq!(fault(&format!(r"\1*{chain}()")), Some(Fault::EmptyOperand));
}

#[test]
fn hostile_patterns_meet_a_limit() {
    for pattern in [
        "(".repeat(100_000),
        "(?(?=".repeat(100_000),
        r"\P{L}".repeat(100_000),
    ] {
        let parsed = Pregexp.parse(pattern.as_bytes(), Flags::BYTES, &Limits::default());
        assert_eq!(parsed.unwrap_err().kind(), ErrorKind::Limit);
    }
}

#[test]
fn lookbehind_is_counted_in_bytes() {
    for (pattern, bytes) in [
        ("(?<=é)", 2),
        ("(?<!.)", 4),
        ("a(?<=a(?<=bcd))", 2),
        ("$", 0),
    ] {
        assert_eq!(
            max_lookbehind(&parse(Regexp, pattern).unwrap()),
            bytes,
            "{pattern}"
        );
    }
}

#[test]
fn templates() {
    let pattern = parse(Regexp, "").unwrap();
    let template = Regexp.parse_template(br"&\&\\\12\$3\x", &pattern).unwrap();
    let text = |text: &str| Part::Text(text.into());
    let parts = [
        Part::Group(0),
        text(r"&\"),
        Part::Group(12),
        text("3"),
        Part::Group(0),
        text("x"),
    ];
    assert_eq!(template.parts(), parts);
}

#[test]
fn the_deepest_patterns_fit_a_small_stack() {
    let nested = |open: &str, close: &str| format!(r"{}\0{}", open.repeat(245), close.repeat(245));
    let patterns = [
        nested("(x|y", ")+"),
        nested("(?(?=y", ")x)"),
        nested("(?i:x|y", ")?"),
    ];
    let check = move || patterns.map(|pattern| max_lookbehind(&parse(Pregexp, &pattern).unwrap()));
    let thread = std::thread::Builder::new().stack_size(2 << 20).spawn(check);
    assert_eq!(thread.unwrap().join().unwrap(), [0; 3]);
}

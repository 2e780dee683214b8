use dialex_ir::{CharSet, ErrorKind, Flags, Limits, Pattern};

use crate::{CharTables, Fault, parse};

fn parsed(source: &str, flags: Flags) -> Result<Pattern, dialex_ir::Error> {
    parse(
        source.as_bytes(),
        flags,
        &Limits::default(),
        CharTables::standard(),
    )
}

fn outline(source: &str) -> String {
    format!("{:?}", parsed(source, Flags::empty()).unwrap().root())
}

#[test]
fn characters_are_special_by_context() {
    let cases = [
        (r"^a^$b$", "(seq LineStart 'a' '^' '$' 'b' LineEnd)"),
        (r"\(?:^\|$\)", "(or LineStart LineEnd)"),
        (r"**", "(repeat 0.. '*')"),
        (r"^+?", "(seq LineStart (repeat 0..1 '+'))"),
        (r"a\`*", "(seq 'a' TextStart '*')"),
        (r"a\'*", "(seq 'a' (repeat 0.. TextEnd))"),
        (r"\{1\}", "(seq '{' '1' '}')"),
        (r"\\(^", r"(seq '\' '(' '^')"),
    ];
    for (source, expected) in cases {
        assert_eq!(outline(source), expected, "{source}");
    }
}

#[test]
fn a_run_of_operators_is_one_repeat() {
    let cases = [
        ("a++", "(repeat 1.. 'a')"),
        ("a?+", "(repeat 0.. 'a')"),
        ("a+??", "(lazy 1.. 'a')"),
        ("a??*", "(lazy 0.. 'a')"),
        (r"a\{\}", "(repeat 0..0 'a')"),
        (r"a\{2,\}?", "(repeat 0..1 (repeat 2.. 'a'))"),
    ];
    for (source, expected) in cases {
        assert_eq!(outline(source), expected, "{source}");
    }
}

#[test]
fn groups_are_numbered_above_the_highest_so_far() {
    let expected = "(seq (capture 3 'a') (capture 1 'b') (capture 4 'c'))";
    assert_eq!(outline(r"\(?3:a\)\(?1:b\)\(c\)"), expected);
    let unrecorded = parsed(r"\(?256:a\)", Flags::empty()).unwrap();
    assert_eq!(
        (unrecorded.group_count(), unrecorded.root().has_captures()),
        (256, false)
    );
}

#[test]
fn each_fault_has_its_place() {
    let cases = [
        (r"a\(b", Fault::UnmatchedOpen, 1..3),
        (r"a\)b", Fault::UnmatchedClose, 1..3),
        (r"a[^b", Fault::UnmatchedBracket, 1..3),
        (r"[b-", Fault::PrematureEnd, 1..3),
        (r"[[:a]b:]]", Fault::InvalidClassName, 1..8),
        (r"a\{1", Fault::UnmatchedBrace, 1..4),
        (r"a\{1}", Fault::InvalidInterval, 1..5),
        (r"\{2,1\}", Fault::InvalidInterval, 0..6),
        (r"a\{1\", Fault::TrailingBackslash, 1..5),
        (r"\(?=a\)", Fault::Invalid, 0..4),
        (r"\(?0:a\)", Fault::Invalid, 0..4),
        (r"\(\(?1:a\)\)", Fault::Invalid, 2..7),
        (r"\(?2147483648:\)", Fault::TooBig, 0..13),
        (r"\(a\1\)", Fault::InvalidBackReference, 3..5),
        (r"a\s", Fault::PrematureEnd, 1..3),
        (r"\_é", Fault::Invalid, 0..4),
    ];
    for (source, fault, span) in cases {
        let error = parsed(source, Flags::empty()).unwrap_err();
        assert_eq!(
            (error.fault(), error.span()),
            (Some(&fault), span),
            "{source}"
        );
    }
}

#[test]
fn huge_patterns_are_refused() {
    let refusal = |source: String| parsed(&source, Flags::ICASE).unwrap_err();
    assert!(parsed(&"a".repeat(32_400), Flags::empty()).is_ok());
    assert_eq!(refusal("a".repeat(33_000)).fault(), Some(&Fault::TooBig));
    assert_eq!(refusal(r"\(?:".repeat(100_000)).kind(), ErrorKind::Limit);
    assert_eq!(
        refusal(format!("a{}", r"\{2\}".repeat(1500))).kind(),
        ErrorKind::Limit
    );
    assert_eq!(
        refusal("[:".repeat(500_000)).fault(),
        Some(&Fault::UnmatchedBracket)
    );
}

#[test]
fn binding_tables_is_the_same_as_parsing_with_them() {
    let source = r"\w\S-\cg[^x[:punct:][:word:]]\_<\b";
    let mut tables = CharTables::default();
    tables.syntax.modify(&CharSet::of("aé-"), " ").unwrap();
    tables.syntax.modify(&CharSet::of(" "), "w").unwrap();
    for flags in [Flags::empty(), Flags::ICASE, Flags::BYTES | Flags::ICASE] {
        let standard = parsed(source, flags).unwrap();
        let changed = parse(source.as_bytes(), flags, &Limits::default(), &tables).unwrap();
        assert_ne!(standard, changed);
        assert_eq!(standard.bind(&tables), changed);
    }
}

/// Each figure is the most dots that Emacs 28.2 compiles in front of the regexp.
#[test]
fn a_regexp_is_too_big_when_it_is_for_emacs() {
    let (exact, folded) = (Flags::empty(), Flags::ICASE);
    for (regexp, flags, dots) in [
        ("", exact, 32_767),
        ("", Flags::LONGEST, 32_768),
        (r"ab中c*ba^b", exact, 32_740),
        (r"\(a\|\w+\)\1\b\(?:abc\)+\(?:a.\)+", exact, 32_715),
        (r".*?.+?.??\(\)*?.?", exact, 32_734),
        (r"ab\{2\}c\{1\}d\{0\}e\{,1\}f\{1,\}", exact, 32_710),
        ("[\n]", exact, 32_734),
        (r"[a][^é中[:alpha:]][[:digit:]][x-é]+", exact, 32_646),
        (r"Ⱥ[A][É][Α-Ω][x-é][Ā-中]+", folded, 32_587),
    ] {
        let fault = |dots| {
            let error = parsed(&(".".repeat(dots) + regexp), flags).err();
            error.and_then(|error| error.fault::<Fault>().copied())
        };
        assert_eq!(
            [fault(dots), fault(dots + 1)],
            [None, Some(Fault::TooBig)],
            "{regexp}"
        );
    }
}

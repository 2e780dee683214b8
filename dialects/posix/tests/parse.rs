//! The trees and the errors of each grammar.

use std::fmt::Write;

use dialex_ir::{Error, ErrorKind, Flags, Frontend, Kind, Limits, Pattern, Unit};
use dialex_posix::{Preset, Syntax, locale};

fn parse(frontend: &dyn Frontend, source: &str, flags: Flags) -> Result<Pattern, Error> {
    frontend.parse(source.as_bytes(), flags, &Limits::default())
}

/// A line for each pattern: its tree, or its error with the text that it blames.
fn table(frontend: &dyn Frontend, flags: Flags, patterns: &str) -> String {
    let mut table = String::new();
    for source in patterns.split_whitespace() {
        let outcome = match parse(frontend, source, flags | Flags::BYTES) {
            Ok(pattern) => format!("{:?}", pattern.root()),
            Err(error) => {
                let help = error.help().map(|help| format!("; {help}"));
                let blamed = &source[error.span()];
                format!(
                    "at {blamed} {}{}",
                    error.message(),
                    help.unwrap_or_default()
                )
            }
        };
        writeln!(table, "{source:16} {outcome}").unwrap();
    }
    table
}

#[test]
fn basic() {
    let patterns = r"*a ^*a a^b$c$ \(*a\)\1 a\{2,\} a|b+? \(^a\) \(a$\) a\|b a\+ a\? \d \] \} \(\) a**
        \{1\} a\{,2\} a\{1 (a)\1 \(a\1\) \(a a\) a\";
    insta::assert_snapshot!(table(&Syntax::Bre, Flags::empty(), patterns));
}

#[test]
fn extended() {
    let patterns = r"a^b a) (a|b){2} a$* ^* a| (|a) () a+? a{1}{2} (?:a) (?=a) (?i)a \w \b (a)\1 a{ a{x}
        a{2,1} a{32768} []a-] [^]] [--/] [[.-.]-0] [[=a=]b] [b-a] [a-c-e] [[:word:]] [[.ch.]] [ [a [[:a";
    insta::assert_snapshot!(table(&Syntax::Ere, Flags::empty(), patterns));
}

#[test]
fn gnu() {
    let basic = r"\(^a$\|^*\) a*\+ a\+* \+a \`*\' \d\} \(a\)\|\1 \(\(a\)\|b\)\2 a\{,\}";
    let extended = r"a|| a+? a{,2} a{1\,2} a{} a$* *a \W";
    let folded = r"[A-z] [Z-a] [^a] [[:upper:]] (a)\1";
    insta::assert_snapshot!(
        table(&Syntax::GnuBre, Flags::empty(), basic)
            + &table(&Syntax::GnuEre, Flags::empty(), extended)
            + &table(&Syntax::GnuEre, Flags::ICASE, folded)
    );
}

#[test]
fn spans_in_sed_point_into_the_pattern_as_written() {
    let pattern = parse(&Preset::Sed, r"\x41\t*b", Flags::empty()).unwrap();
    let items = pattern.root().items().iter();
    let spans: Vec<_> = items.map(|item| item.span().range()).collect();
    assert_eq!(spans, [0..4, 4..7, 7..8]);
    let error = parse(&Preset::Sed, r"\x41\(", Flags::empty()).unwrap_err();
    assert_eq!(error.span(), 4..6);
}

#[test]
fn each_line_of_a_grep_pattern_numbers_its_own_groups() {
    let pattern = parse(&Preset::Grep, "\\(a\\)\\1\n\\(b\\)\\1", Flags::empty()).unwrap();
    assert_eq!(pattern.referenced_groups(), [1, 2]);
    assert!(parse(&Preset::Grep, "\\(a\n\\)", Flags::empty()).is_err());
}

#[test]
fn after_an_anchor_grep_takes_only_a_valid_interval_for_one() {
    let tree = |source| {
        let pattern = parse(&Preset::GrepExtended, source, Flags::empty()).unwrap();
        format!("{:?}", pattern.root())
    };
    assert_eq!(tree("^{2}"), "(repeat 2..2 FirstLineStart)");
    assert_eq!(tree("^{}"), "(seq FirstLineStart '{' '}')");
    assert_eq!(tree("*a"), "(seq (repeat 0.. empty) 'a')");
}

#[test]
fn an_escaped_text_is_its_own_characters() {
    let text: String = (' '..='~').chain(['é']).collect();
    let frontends: [&dyn Frontend; 7] = [
        &Syntax::Bre,
        &Syntax::Ere,
        &Syntax::GnuEre,
        &Preset::Grep,
        &Preset::GrepExtended,
        &Preset::GrepFixed,
        &Preset::SedExtended,
    ];
    for frontend in frontends {
        let pattern = parse(frontend, &frontend.escape(&text), Flags::empty()).unwrap();
        let kinds = pattern
            .root()
            .items()
            .iter()
            .map(|item| item.kind().clone());
        assert!(
            kinds.eq(text.chars().map(|character| Kind::Char(character.into()))),
            "{frontend:?}"
        );
        let empty = parse(frontend, &frontend.escape(""), Flags::empty()).unwrap();
        assert_eq!(empty.root().length().max, Some(0), "{frontend:?}");
    }
}

#[test]
fn the_locales_agree_on_ascii_alone() {
    for name in locale::CLASS_NAMES {
        let wide = locale::class(name, Unit::Char).unwrap();
        let ascii = wide.intersection(&dialex_ir::CharSet::ascii());
        assert_eq!(Some(ascii), locale::class(name, Unit::Byte), "{name}");
    }
    assert!(locale::word(Unit::Char).contains('é'));
    assert!(!locale::word(Unit::Byte).contains('é'));
}

#[test]
fn hostile_patterns_meet_a_limit() {
    let distinct_lists = ('\u{2200}'..'\u{3200}').map(|symbol| format!("[^[:alpha:]{symbol}]"));
    let patterns = [
        "(".repeat(100_000),
        "a".to_owned() + &"*".repeat(100_000),
        distinct_lists.collect(),
    ];
    for source in patterns {
        let error = parse(&Syntax::GnuEre, &source, Flags::empty()).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Limit);
    }
    assert!(
        parse(
            &Syntax::GnuEre,
            &"[^[:alpha:]]".repeat(10_000),
            Flags::empty()
        )
        .is_ok()
    );
}

//! A set answers as its patterns do one by one.

use dialex::{Dialect, Limit, Regex, RegexBuilder, RegexSet, RegexSetBuilder, SearchError, bytes};

#[test]
fn a_set_agrees_with_the_regex_crate() {
    let pieces = [
        "ab",
        "AB",
        "bc",
        "é",
        "k",
        "c+",
        "(?:ca|bb)",
        "(?i:bck)",
        "(?:ab)?",
        r"\b",
        "^",
        "$",
        "[ab]",
        ".",
    ];
    let letters = [
        "a", "b", "c", "A", "B", "é", "k", "K", "\u{212A}", " ", "ab", "bc",
    ];
    let mut random = fastrand::Rng::with_seed(7);
    for size in [0, 1, 5, 30, 200] {
        let mut joined = |parts: &[&str], most| {
            String::from_iter(
                (0..random.usize(..=most)).map(|_| parts[random.usize(..parts.len())]),
            )
        };
        let patterns = Vec::from_iter((0..size).map(|_| joined(&pieces, 4)));
        let (ours, theirs) = (
            RegexSet::new(Dialect::Rust, &patterns).unwrap(),
            regex::RegexSet::new(&patterns).unwrap(),
        );
        assert_eq!((ours.len(), ours.patterns()), (size, theirs.patterns()));
        for text in (0..100).map(|_| joined(&letters, 8)) {
            for (start, _) in text.char_indices().take(2) {
                let (found, expected) = (
                    ours.matches_at(&text, start).unwrap(),
                    theirs.matches_at(&text, start),
                );
                assert_eq!(
                    Vec::from_iter(&found),
                    Vec::from_iter(&expected),
                    "{text:?} from {start}"
                );
                assert_eq!(ours.is_match_at(&text, start), Ok(expected.matched_any()));
                assert_eq!(
                    (found.len(), found.matched_all()),
                    (size, expected.matched_all())
                );
                assert!((0..size).all(|index| found.matched(index) == expected.matched(index)));
            }
        }
    }
}

#[test]
fn a_string_is_found_in_stray_bytes_where_the_dialect_reads_them_as_latin_1() {
    let patterns = Vec::from_iter((0..20).map(|number| format!("café{number}")));
    let set = bytes::RegexSet::new(Dialect::Tcl, patterns).unwrap();
    let text = b"caf\xE97";
    assert!(set.regexes()[7].is_match(text).unwrap());
    assert_eq!(Vec::from_iter(set.matches(text).unwrap()), [7]);
}

#[test]
fn an_error_names_its_pattern() {
    let error = RegexSet::new(Dialect::Emacs, ["a", r"b\("]).unwrap_err();
    assert_eq!((error.pattern_index(), error.span().start), (Some(1), 1));
    assert!(
        error
            .to_string()
            .ends_with("(at byte 1 of the pattern at index 1)")
    );
}

#[test]
fn a_limit_is_an_error_and_not_a_missing_match() {
    let mut builder = RegexSetBuilder::new(Dialect::RacketPx, ["x", r"(a*)(a*)(a*)\3\2\1b"]);
    let set = builder.limit(Limit::Steps, 1000).build().unwrap();
    assert_eq!(
        set.matches(&("a".repeat(3001) + "b")),
        Err(SearchError::Limit(Limit::Steps))
    );
}

#[test]
fn the_members_may_differ_in_dialect() {
    let shouting = RegexBuilder::new(Dialect::Tcl, r"\mfoo")
        .case_insensitive(true)
        .build();
    let set = RegexSet::from_iter([Regex::new(Dialect::Bre, "a+").unwrap(), shouting.unwrap()]);
    assert_eq!(Vec::from_iter(set.matches("aa FOO").unwrap()), [1]);
}

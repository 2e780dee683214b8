//! The answers that tell the selection rules apart, and the library's own conventions.

use dialex::Dialect::{Bre, Emacs, Ere, GnuEre, Racket, Rust, Spencer, Tcl};
use dialex::{
    Captures, Dialect, ErrorKind, Flags, NoExpand, Regex, RegexBuilder, ReplaceError, Search,
    SearchError, bytes,
};

/// The groups as `start-end`, the same with and without optimisations.
fn groups(dialect: Dialect, pattern: &str, text: &str) -> String {
    let [on, off] = [true, false].map(|optimize| {
        let regex = RegexBuilder::new(dialect, pattern)
            .optimize(optimize)
            .build()
            .unwrap();
        let span = |group: Option<dialex::Match<'_>>| {
            group.map_or("-".into(), |m| format!("{}-{}", m.start(), m.end()))
        };
        let spans =
            |captures: Captures<'_>| captures.iter().map(span).collect::<Vec<_>>().join(" ");
        regex.captures(text).unwrap().map_or("none".into(), spans)
    });
    assert_eq!(on, off);
    on
}

#[test]
fn each_dialect_selects_by_its_own_rule() {
    assert_eq!(
        groups(Racket, "(a|ab)(c|bcd)?(d*)", "abcd"),
        "0-4 0-1 1-4 4-4"
    );
    assert_eq!(groups(Ere, "(a|ab)(c|bcd)?(d*)", "abcd"), "0-4 0-2 2-3 3-4");
    assert_eq!(groups(Racket, "(a+?)(b*)", "aabb"), "0-1 0-1 1-1");
    assert_eq!(groups(Tcl, "(a+?)(b*)", "abb"), "0-1 0-1 1-1");
    assert_eq!(groups(Tcl, "(a*)+", "aa"), "0-2 2-2");
    assert_eq!(groups(Ere, "(a*)+", "aa"), "0-2 0-2");
    assert_eq!(groups(Ere, "((a)|b)*", "ab"), "0-2 1-2 -");
    assert_eq!(groups(Emacs, r"\(\(a\)\|b\)*", "ab"), "0-2 1-2 0-1");
}

#[test]
fn references_steer_the_division() {
    assert_eq!(groups(Bre, r"\(a*\)*\(x\)\(\1\)", "ax"), "0-2 1-1 1-2 2-2");
    assert_eq!(
        groups(GnuEre, r"((a*)*)\1{2,3}", &"a".repeat(24)),
        "0-24 0-8 0-8"
    );
    assert_eq!(groups(GnuEre, r"(((){0})?)\2", ""), "0-0 0-0 0-0 -");
    assert_eq!(groups(Tcl, r"()*.\1", "ǆa"), "none");
    assert_eq!(groups(Tcl, r"(a)(|\1){2}", "a"), "none");
    assert_eq!(groups(Tcl, r"(a)(a|\1|){2}", "aa"), "0-2 0-1 1-2");
    assert_eq!(groups(Tcl, r"(\m\w+\M) \1", "the theory"), "none");
    assert_eq!(groups(Tcl, r"(\m\w+\M) \1", "the the"), "0-7 0-3");
}

#[test]
fn a_failed_start_leaves_no_group_set() {
    assert_eq!(groups(Dialect::RacketPx, r"(?(1)a)()\1a", "ba"), "1-2 1-1");
}

#[test]
fn a_byte_pattern_may_not_split_a_character_of_a_str() {
    assert_eq!(
        Regex::new(Spencer, ".").unwrap().find("é"),
        Err(SearchError::SplitsCharacter)
    );
    assert_eq!(
        bytes::Regex::new(Spencer, ".")
            .unwrap()
            .find("é")
            .unwrap()
            .unwrap()
            .range(),
        0..1
    );
    assert_eq!(
        Regex::new(Spencer, "x*")
            .unwrap()
            .replace_all("éa", "-")
            .unwrap(),
        "-é-a-"
    );
}

#[cfg(feature = "python")]
#[test]
fn pythons_conditional_is_refused_where_it_could_see_a_stale_mark() {
    for stale in ["(a(?(1)b))+", "((a+(?(1)b)))c"] {
        let error = Regex::new(Dialect::Python, stale).unwrap_err();
        assert_eq!(
            (error.kind(), &stale[error.span()]),
            (ErrorKind::Unsupported, "(?(1)b)")
        );
    }
    for sound in ["(a(?(1)b))", "(a)((?(1)b))+"] {
        assert!(Regex::new(Dialect::Python, sound).is_ok());
    }
}

#[test]
fn a_flag_that_the_dialect_lacks_is_an_error() {
    let error = RegexBuilder::new(Ere, "a")
        .flags(Flags::EXPANDED)
        .build()
        .unwrap_err();
    assert_eq!(
        (error.kind(), error.message().as_str()),
        (
            ErrorKind::Unsupported,
            "the ere dialect has no expanded flag"
        )
    );
}

#[test]
fn replacements_are_templates_closures_or_plain_text() {
    let regex = Regex::new(Ere, "(a)b").unwrap();
    assert_eq!(regex.replace("abab", r"[\1&]").unwrap(), "[aab]ab");
    assert_eq!(regex.replace_all("abab", NoExpand("&")).unwrap(), "&&");
    assert_eq!(
        regex
            .replace_all(Search::new("abab").start(1), |m: &Captures<'_>| m[1]
                .to_owned())
            .unwrap(),
        "aba"
    );
    assert!(matches!(
        regex.replace("x", r"\2"),
        Err(ReplaceError::Template(_))
    ));
}

#[test]
fn groups_are_read_by_name_or_into_reused_room() {
    let regex = Regex::new(Rust, r"(?<key>\w+)=(\d+)?").unwrap();
    assert_eq!(
        regex
            .captures("a b=")
            .unwrap()
            .unwrap()
            .name("key")
            .unwrap()
            .as_str(),
        "b"
    );
    let mut locations = regex.capture_locations();
    assert_eq!(
        regex
            .captures_read(&mut locations, "x=12")
            .unwrap()
            .unwrap()
            .range(),
        0..4
    );
    assert_eq!(
        [1, 2, 3].map(|group| locations.get(group)),
        [Some((0, 1)), Some((2, 4)), None]
    );
}

#[test]
fn threads_share_a_regex() {
    let (regex, text) = (
        Regex::new(Emacs, r"\<\w+s\>").unwrap(),
        "cats and dogs ".repeat(10_000),
    );
    std::thread::scope(|scope| {
        for _ in 0..2 {
            scope.spawn(|| assert_eq!(regex.find_iter(&text).flatten().count(), 20_000));
        }
    });
}

#[test]
fn an_ambiguous_lookbehind_is_answered() {
    let text = "a".repeat(44) + "cabc";
    for (pattern, span) in [
        ("(?<=(?:a|aa){1,40}b)c", "47-48"),
        ("(?<!(?:a|aa){1,40}b)c", "44-45"),
        ("(?<=(?<=(?:a|aa){1,40}c)(?:a|aa){1,40}b)c", "47-48"),
    ] {
        assert_eq!(groups(Dialect::RacketPx, pattern, &text), span, "{pattern}");
    }
}

#[test]
fn a_rust_search_from_inside_a_character_begins_after_it() {
    let found = Regex::new(Rust, "").unwrap().find_at("é", 1).unwrap();
    assert_eq!(found.map(|found| found.range()), Some(2..2));
}

//! Past a limit comes an error that names it. Tests run on threads with 2 MB of stack.

use std::sync::atomic::AtomicBool;

use dialex::Dialect::{Emacs, EmacsRx, GnuEre, Pcre, Racket, RacketPx, Rust, Tcl};
use dialex::{Dialect, ErrorKind, Limit, Regex, RegexBuilder, Search, SearchError};

fn nested(open: &str, inside: &str, close: &str, depth: usize) -> String {
    [open.repeat(depth), inside.into(), close.repeat(depth)].concat()
}

fn assert_past(limit: Limit, dialect: Dialect, pattern: &str) {
    let error = Regex::new(dialect, pattern).map(drop).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Limit, "{dialect}: {error}");
    assert!(
        error.message().contains(&limit.to_string()),
        "{dialect}: {error}"
    );
}

#[test]
fn hostile_patterns_are_refused() {
    for dialect in [Racket, GnuEre, Tcl] {
        assert_past(Limit::Nesting, dialect, &nested("(", "a", ")", 100_000));
    }
    assert_past(Limit::Nesting, Emacs, &nested(r"\(", "a", r"\)", 100_000));
    assert_past(Limit::Nesting, Racket, &nested("(?=", "a", ")", 100_000));
    assert_past(
        Limit::Nesting,
        EmacsRx,
        &nested("(group ", "\"a\"", ")", 100_000),
    );
    assert_past(Limit::Nesting, GnuEre, &nested("", "a", "*", 200_000));
    assert_past(
        Limit::ProgramSize,
        GnuEre,
        "(((a{1000}){1000}){1000}){1000}",
    );
    assert_past(Limit::GroupNumber, Emacs, r"\(?2147483647:a\)");
    assert_past(Limit::PatternLength, Racket, &"a|".repeat(3_000_000));
}

#[test]
fn the_deepest_patterns_allowed_run() {
    let text = "a".repeat(5000);
    for (dialect, open, close) in [
        (RacketPx, "(b|c?", ")+"),
        (Racket, "(?=b|c?", "a)"),
        (GnuEre, "(b|c?", ")+"),
        (Tcl, "(b|c?", ")*"),
        (Emacs, r"\(b\|c?", r"\)+"),
        (Rust, "(", ")"),
        (Pcre, "(b|c?", ")+"),
    ] {
        let regex = Regex::new(dialect, nested(open, "a", close, 240))
            .unwrap_or_else(|error| panic!("{dialect}: {error}"));
        assert!(regex.captures("aa").is_ok(), "{dialect}");
        assert!(regex.is_match(&text).is_ok(), "{dialect}");
    }
}

#[test]
fn a_search_reports_its_limits() {
    let text = "a".repeat(3001) + "b";
    let regex = RegexBuilder::new(RacketPx, r"(a*)(a*)(a*)\3\2\1b")
        .limit(Limit::Steps, 100_000)
        .build()
        .unwrap();
    assert_eq!(
        regex.find(&text).unwrap_err(),
        SearchError::Limit(Limit::Steps)
    );
    let regex = RegexBuilder::new(Racket, "(a|aa)*b")
        .limit(Limit::Memory, 10_000)
        .build()
        .unwrap();
    assert_eq!(
        regex.captures(&text).unwrap_err(),
        SearchError::Limit(Limit::Memory)
    );
}

#[test]
fn instructions_that_read_nothing_count_as_steps() {
    let text = "a".repeat(31) + "b";
    let found = |idle_groups| {
        let pattern = format!(r"^(a*)(a*)\1{}\1\2\2b", "()".repeat(idle_groups));
        let mut builder = RegexBuilder::new(RacketPx, pattern);
        let regex = builder.limit(Limit::Steps, 100_000).build().unwrap();
        regex.captures(&text).map(|found| found.is_some())
    };
    assert_eq!(found(1), Ok(false));
    assert_eq!(found(20_000), Err(SearchError::Limit(Limit::Steps)));
}

#[test]
fn a_loop_of_alternatives_takes_a_long_line() {
    let line = "ab".repeat(5_000_000);
    let regex = Regex::new(Emacs, r"\(?:a\|b\)*").unwrap();
    assert_eq!(regex.find(&line).unwrap().unwrap().len(), line.len());
}

#[test]
fn a_search_can_be_cancelled() {
    let (text, flag) = ("a".repeat(3001) + "b", AtomicBool::new(true));
    let regex = Regex::new(RacketPx, r"(a*)(a*)(a*)\3\2\1b").unwrap();
    assert_eq!(
        regex.find(Search::new(text.as_str()).cancel_on(&flag)),
        Err(SearchError::Cancelled)
    );
}

#[test]
fn a_limit_can_be_raised() {
    let pattern = nested("(", "a", ")", 300);
    assert_past(Limit::Nesting, Racket, &pattern);
    let regex = RegexBuilder::new(Racket, &pattern)
        .limit(Limit::Nesting, 300)
        .build()
        .unwrap();
    assert_eq!(&regex.captures("a").unwrap().unwrap()[300], "a");
}

use dialex::Dialect::{self, *};
use dialex_inspect::{Rule, Subject, Usage};

use crate::compile;

/// Checks that each pattern gets one warning, of `rule`, on the text that stands beside it.
fn warns(rule: Rule, cases: &[(Dialect, &str, &str)]) {
    for &(dialect, pattern, blamed) in cases {
        let warnings = Subject::new(&compile(dialect, pattern)).lint(Usage::Whole);
        let found: Vec<_> = (warnings
            .iter()
            .map(|it| (it.rule, &pattern[it.span.clone()])))
        .collect();
        assert_eq!(found, [(rule, blamed)], "{pattern}");
    }
}

fn passes(cases: &[(Dialect, &str)]) {
    for &(dialect, pattern) in cases {
        assert_eq!(
            Subject::new(&compile(dialect, pattern)).lint(Usage::Whole),
            [],
            "{pattern}"
        );
    }
}

#[test]
fn foreign_escapes() {
    warns(
        Rule::ForeignEscape,
        &[
            (Emacs, r"v\d+", r"\d"),
            (Emacs, r"a\n", r"\n"),
            (Tcl, r"\bfoo", r"\b"),
            (Tcl, r"a\Bc", r"\B"),
            (Racket, r"a\s*", r"\s"),
            (Racket, r"(?i:\w)", r"\w"),
            (Racket, r"(a)\1", r"\1"),
            (Racket, r"\p{L}", r"\p"),
            (Spencer, r"\d", r"\d"),
            (GnuEre, r"\d", r"\d"),
        ],
    );
    passes(&[
        (Emacs, r"\\d\w\b\s-\."),
        (Tcl, r"\y\d\n[\b]"),
        (Tcl, r".\b"),
        (Tcl, r"(\b|\\b)x"),
        (RacketPx, r"\s\d\b"),
        (GnuEre, r"\s\w"),
        (Pcre, r"\d\n\b\A"),
        (Rust, r"\d\t"),
        (EmacsRx, r#"(seq "\\d" "[:alpha:]")"#),
    ]);
}

#[test]
fn escapes_in_brackets() {
    warns(
        Rule::EscapeInBrackets,
        &[
            (Ere, r"[\s;]", r"\s"),
            (Bre, r"[[:alpha:]\d]", r"\d"),
            (Emacs, r"[^\s-]", r"\s"),
            (Racket, r"[a-z\W]", r"\W"),
            (Spencer, r"[^ \n]", r"\n"),
        ],
    );
    passes(&[
        (Ere, r"[\nrt]"),
        (Ere, r"[\\s]"),
        (Emacs, r"[\d-z]"),
        (Emacs, r"[+-\s]"),
        (Emacs, r"[/\]s"),
        (RacketPx, r"[\s]"),
        (Tcl, r"[\s]"),
        (Pcre, r"[\s\\]"),
    ]);
}

#[test]
fn misplaced_classes() {
    warns(
        Rule::MisplacedClass,
        &[
            (Ere, "x[:alpha:]+", "[:alpha:]"),
            (Emacs, "[^:space:]", "[^:space:]"),
            (Tcl, "[:digit:]", "[:digit:]"),
            (Racket, "[[:digit:]]", "[[:digit:]"),
        ],
    );
    passes(&[
        (Ere, "[[:alpha:]]"),
        (Ere, "[:abc:]"),
        (Emacs, r"\[:alpha:]"),
        (RacketPx, "[_[:word:]]"),
    ]);
}

#[test]
fn reversed_ranges() {
    warns(
        Rule::ReversedRange,
        &[(Emacs, "[a-z+-*]", "+-*"), (Emacs, "[0é-a]", "é-a")],
    );
    passes(&[
        (Emacs, "[z-a]"),
        (Emacs, "[^z-a]"),
        (Emacs, "[a-c-]"),
        (Emacs, "[[:alpha:]-]"),
        (Ere, "[[.z.]-]"),
    ]);
}

#[test]
fn overridden_lazy_quantifiers() {
    warns(
        Rule::OverriddenLazy,
        &[(Tcl, r"(\w+)=(.*?);", ".*?"), (Tcl, r"(?:a|b)<.+?>", ".+?")],
    );
    passes(&[
        (Tcl, r"<(.*?)>\s*"),
        (Tcl, r"^(\s*)(.*?)\s*$"),
        (Tcl, r"\w+=([^;]*?);"),
        (RacketPx, r"(\w+)=(.*?);"),
    ]);
}

#[test]
fn dead_branches() {
    warns(
        Rule::DeadBranch,
        &[
            (Emacs, r"foo\|foobar", "foobar"),
            (Racket, "([a-z]+|if) ", "if"),
            (Ere, "(ab|c|ab)d", "ab"),
            (Racket, "x(a|ab)c*", "ab"),
            (Pcre, "(?>a|ab)c", "ab"),
            (Tcl, "[0-9]|7", "7"),
        ],
    );
    passes(&[
        (Ere, "foo|foobar"),
        (Tcl, "a|ab"),
        (Emacs, r"\(?:foo\|foobar\)\>"),
        (Emacs, r"foobar\|foo"),
        (Emacs, r"\sw\|a"),
        (Racket, "^a|a"),
        (Racket, "(a|ab)(?=c)"),
        (Racket, "|a"),
        (RacketPx, r"(?:(a)|a)(?(1)b|c)"),
        (RacketPx, r"(?:a|ab){2}"),
        (RacketPx, r"\X"),
        (Pcre, r"\R"),
    ]);
    assert_eq!(
        Subject::new(&compile(Emacs, r"a\|ab")).lint(Usage::Fragment),
        []
    );
}

#[test]
fn exponential_repeats() {
    warns(
        Rule::ExponentialRepeat,
        &[
            (Racket, "(x+x+)+y", "(x+x+)+"),
            (Emacs, r"\(a*\)*b", r"\(a*\)*"),
            (Spencer, "^(a|aa)+$", "(a|aa)+"),
            (Pcre, r"^id (?:(\w+\s?)*;)+", r"(\w+\s?)*"),
            (Racket, r#""(\\.|[^"])*""#, r#"(\\.|[^"])*"#),
        ],
    );
    passes(&[
        (Ere, "(x+x+)+y"),
        (Tcl, "(x+x+)+y"),
        (Rust, "(x+x+)+y"),
        (Racket, "(x+x+)+"),
        (Racket, "((?>x+))+y"),
        (Racket, "([a-z]+,)*;"),
        (RacketPx, r"(\d{2})*x"),
        (RacketPx, r"(\w+\b\s?)+$"),
        (Racket, "a*a*a*a*b"),
        (Emacs, "\\(?:\\s-\\|\n\\)*x"),
    ]);
}

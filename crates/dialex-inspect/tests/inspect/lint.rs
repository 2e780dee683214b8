use dialex::Dialect::{self, *};
use dialex_inspect::{Rule, Severity, Subject, Usage};

use crate::compile;

/// The rule and the text of each warning of this `severity`.
fn found(dialect: Dialect, pattern: &str, severity: Severity) -> Vec<(Rule, &str)> {
    let warnings = Subject::new(&compile(dialect, pattern))
        .lint(Usage::empty(), &[])
        .into_iter();
    let warnings = warnings.filter(|warning| warning.severity == severity);
    warnings
        .map(|warning| (warning.rule, &pattern[warning.span]))
        .collect()
}

/// Checks that each pattern has one bug, of `rule`, in the text that stands beside it.
fn warns(rule: Rule, cases: &[(Dialect, &str, &str)]) {
    for &(dialect, pattern, blamed) in cases {
        assert_eq!(
            found(dialect, pattern, Severity::Bug),
            [(rule, blamed)],
            "{pattern}"
        );
    }
}

fn passes(cases: &[(Dialect, &str)]) {
    for &(dialect, pattern) in cases {
        assert_eq!(found(dialect, pattern, Severity::Bug), [], "{pattern}");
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
        Subject::new(&compile(Emacs, r"a\|ab")).lint(Usage::FRAGMENT, &[]),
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

#[test]
fn foreign_syntax() {
    #[rustfmt::skip]
    warns(Rule::ForeignSyntax, &[
        (Emacs, "[0-9]{4}", "{4}"), (Emacs, "^(yes|no)$", "(yes|no)"), (Emacs, "a(?:b)c", "(?:b)"),
        (Emacs, "true|false", "|"), (Spencer, "a{2,3}", "{2,3}"), (Racket, "(ab){2}", "{2}"),
        (Tcl, r"\(a\|b\)", r"\(a\|b\)"), (GnuEre, r"[a-z]\{2,\}", r"\{2,\}"), (GnuBre, "[0-9]+", "+"),
    ]);
    #[rustfmt::skip]
    passes(&[
        (Emacs, r"\\ref{1}"), (Emacs, r"\${1}"), (Emacs, "(|)"), (Emacs, "(a | b)"), (Emacs, "(?=)?"),
        (Emacs, "^|.*|$"), (RacketPx, "a{2}"), (Tcl, r"\(a|b\)"),
    ]);
}

#[test]
fn mistyped_groups() {
    warns(
        Rule::MistypedGroup,
        &[(Emacs, r"\(:?ab\)", r"\(:?"), (Tcl, "(:?[a-z]|0)", "(:?")],
    );
    passes(&[(Emacs, r"\(:?[a-z]+\)"), (Spencer, "a(:?b)")]);
}

#[test]
fn stray_operators() {
    #[rustfmt::skip]
    warns(Rule::StrayOperator, &[
        (Emacs, "*.el", "*"), (Emacs, " *^foo", "^"), (Emacs, "foo$ *", "$"), (Ere, "cost: $[0-9]", "$"),
        (Emacs, r"a\`bc", r"\`"), (Pcre, "ab^c", "^"),
    ]);
    passes(&[
        (Emacs, "$[a-z]+"),
        (Emacs, r"\[^"),
        (Emacs, "*/"),
        (Emacs, r"\`a\`"),
        (Pcre, "a$\n"),
        (Ere, "a*^b"),
    ]);
}

#[test]
fn members_of_sets() {
    #[rustfmt::skip]
    warns(Rule::SuspectRange, &[(Ere, "[+-=]", "+-="), (Tcl, r"[\w.-_]", ".-_"), (Pcre, "[A-z]", "A-z"), (Emacs, "[*-+]", "*-+"), (Ere, "[1-12]", "1-1")]);
    #[rustfmt::skip]
    warns(Rule::DuplicateMember, &[(Emacs, "[png|jpg]", "p"), (Spencer, "[a|b|c]", "|")]);
    #[rustfmt::skip]
    passes(&[
        (Ere, "[ -~]"), (Ere, "[!-/:-@]"), (Tcl, r"[+\-=]"), (Pcre, r"[\x00-\x1f\x7f\p{Lu}\p{Ll}]"),
        (Rust, "[a-z&&[^aa]]"), (Emacs, r"[\\]"),
    ]);
}

#[test]
fn repeats_and_searches() {
    warns(Rule::RedundantRepeat, &[(Ere, "^.*([0-9]*)$", "([0-9]*)")]);
    warns(
        Rule::QuadraticSearch,
        &[(Emacs, ".*error", ".*"), (Spencer, ".*(a|b)", ".*")],
    );
    passes(&[
        (Emacs, "^.*error"),
        (Emacs, ".*"),
        (Spencer, ".*error"),
        (Tcl, ".*error"),
        (Pcre, ".*error"),
    ]);
}

#[test]
fn matters_of_style() {
    #[rustfmt::skip]
    let cases = [
        (r"\#", Rule::NeedlessEscape, r"\#"), ("a$b", Rule::StrayOperator, "$"), ("[a-c-e]", Rule::SuspectRange, "-"),
        ("[;,;]", Rule::DuplicateMember, ";"), ("a**", Rule::RedundantRepeat, "a**"),
        (r"a\(b?\)+", Rule::RedundantRepeat, r"\(b?\)+"), ("a[ab]*b?", Rule::RedundantRepeat, "b?"),
        (r"a\|.", Rule::DeadBranch, "a"), (" +$", Rule::QuadraticSearch, " +"),
    ];
    for (pattern, rule, blamed) in cases {
        assert_eq!(
            found(Emacs, pattern, Severity::Style),
            [(rule, blamed)],
            "{pattern}"
        );
    }
}

#[test]
fn the_programs_get_advice_that_they_can_take() {
    for (dialect, pattern, advice) in [
        (Find, r".*[0-9]{4}\.log", "no counts"),
        (Find, r".*[0-9]\{4\}\.log", "no counts"),
        (Spencer4_1, "[0-9]{4}", "no counts"),
        (Egrep, r"[0-9]\{4\}", "`{m,n}`"),
        (Find, "*.c", "not a glob"),
        (Egrep, "*.c", "not a glob"),
        (Awk, "*.c", "not a glob"),
        (Egrep, "(?:a|b)", "`(…)`"),
        (Awk, "a(?=b)", "no lookaround"),
        (Postgres, r"\bfoo", r"`\y`"),
        (Postgres, r"a\Bc", r"`\Y`"),
        (Awk, r"(a)\1", "no back references"),
        (Grep, "[0-9]+", r"`\+`"),
        (Sed, "[0-9]+", r"`\+`"),
        (Grep, r"foo\n", "`$`"),
        (Egrep, r"[^\n]", "drop it"),
        (Sed, " *^foo", r"`\(^\)`"),
    ] {
        let bugs = Subject::new(&compile(dialect, pattern)).bugs();
        let is_advised = matches!(&bugs[..], [only] if only.help.contains(advice));
        assert!(is_advised, "{dialect} {pattern}: {bugs:?}");
    }
    passes(&[(Find, r".*\.c"), (Sed, r"[^\n]\+"), (Awk, r"a\1")]);
}

//! Verdicts on patterns of the real dialects.

use dialex_ir::{Flags, Frontend, Limits, Pattern};

use crate::assume::{Assumptions, Astral};
use crate::compare::budget::Budget;
use crate::compare::{Comparison, Prover};

const ANY: Assumptions = Assumptions {
    ascii: false,
    one_line: false,
    no_nul: false,
    astral: Astral::Allowed,
};
const ASCII: Assumptions = Assumptions { ascii: true, ..ANY };
const ONE_LINE: Assumptions = Assumptions {
    one_line: true,
    ..ANY
};

/// Reads a dialect's name, a space and a pattern.
fn parse(source: &str) -> Pattern {
    let (dialect, pattern) = source.split_once(' ').unwrap();
    let frontend: &dyn Frontend = match dialect {
        "emacs" => &dialex_emacs::Syntax::String,
        "ere" => &dialex_posix::Syntax::GnuEre,
        "pcre" => &dialex_perl::Syntax::Pcre,
        "rust" => &dialex_perl::Syntax::Rust,
        "spencer" => &dialex_spencer::Syntax::V8,
        "tcl" => &dialex_tcl::Syntax::Advanced,
        _ => panic!("no dialect is called {dialect}"),
    };
    frontend
        .parse(pattern.as_bytes(), Flags::empty(), &Limits::default())
        .unwrap()
}

fn verdict_of(mut prover: Prover, left: &str, right: &str) -> String {
    let (left, right) = (parse(left), parse(right));
    let groups: Vec<_> = (0..=left.group_count()).collect();
    let shown = |text: Vec<u8>| String::from_utf8(text).unwrap();
    match prover.compare(&left, &right, &groups) {
        Comparison::Same => "same".into(),
        Comparison::SameMatch(Ok(witness)) => format!("groups differ on {}", shown(witness.text)),
        Comparison::SameMatch(Err(doubt)) => format!("same match, but {doubt}"),
        Comparison::Differs(witness) => format!("differs on {}", shown(witness.text)),
        Comparison::Unproved(doubt) => doubt.to_string(),
    }
}

#[track_caller]
fn check(assumptions: Assumptions, left: &str, right: &str, expected: &str) {
    let prover = Prover::new(assumptions, &Limits::default());
    assert_eq!(verdict_of(prover, left, right), expected);
}

#[test]
fn longest_against_first() {
    check(ANY, "ere a|ab", "rust a|ab", "differs on ab");
    check(ANY, "ere a|ab", "rust ab|a", "same");
    check(
        ANY,
        "ere (a|ab)(c|bcd)(d*)$",
        r"rust (a|ab)(c|bcd)(d*)\z",
        "groups differ on abcd",
    );
    check(ANY, "ere (.*),(.*)", "rust (?s)(.*),(.*)", "differs on ,\0");
}

#[test]
fn preferences() {
    check(ANY, "tcl a+?b*", "rust a+?b*", "differs on ab");
    check(ANY, "tcl a+?b*", "rust a", "same");
    check(ANY, "tcl <(.*?)>", "rust (?s)<(.*?)>", "same");
}

#[test]
fn groups_in_loops() {
    check(ANY, "ere ((a)|b)*", "pcre ((a)|b)*", "groups differ on ab");
    check(ANY, "pcre (a*)*", "rust (a*)*", "groups differ on a");
}

#[test]
fn a_difference_that_no_search_can_reach_is_none() {
    check(ANY, "rust (?s).*a", "rust (?s)^.*a", "same");
}

#[test]
fn assumptions_narrow_the_texts() {
    check(ANY, "pcre a$", "rust a$", "differs on a\n");
    check(ONE_LINE, "pcre a$", "rust a$", "same");
    check(ANY, r"pcre a\b", r"rust a\b", "differs on aé");
    check(ASCII, r"pcre a\b", r"rust a\b", "same");
}

#[test]
fn boundaries_against_lookaround() {
    check(ASCII, r"emacs \<ab", "pcre (?<![[:alnum:]$%])ab", "same");
    check(ASCII, r"emacs \b", r"pcre \b", "differs on ");
    check(ANY, r"emacs a\>[aλ]", "pcre a[aλ]", "differs on aa");
    check(ANY, r"emacs a\>[aλ]", "pcre aλ", "same");
    check(ANY, r"emacs \<\w+?\>", r"emacs \<\w\(?:\B\w\)*", "same");
    check(ANY, "pcre a++b|(?>a|ab)c", "rust a+b|ac", "same");
}

#[test]
fn bytes_against_characters() {
    check(ANY, "spencer é+", "rust é+", "differs on éé");
    check(ANY, "spencer a.*é", "rust (?s)a.*é", "same");
    check(
        ANY,
        "spencer (α|β|γ|δ|ε|ζ|η|θ|中|😀)+",
        "rust ([α-θ中😀])+",
        "same",
    );
    check(ANY, "spencer a.", "rust (?s)a.", "differs on aé");
}

#[test]
fn back_references_are_proved_by_form_alone() {
    check(
        ASCII,
        r"emacs \(\w+\) \1\>",
        r"pcre ([[:alnum:]$%]+) \1(?<=[[:alnum:]$%])(?![[:alnum:]$%])",
        "same",
    );
    check(ANY, r"tcl (^a)\1", r"pcre (^a)\1", "differs on aa");
    check(ANY, r"ere ([ab]+)-\1", r"pcre ([ab]+)-\1", "same");
    check(ANY, r"pcre ([ab])\1", "pcre ([ab])[ab]", "differs on ba");
    check(
        ANY,
        r"pcre (a)\1",
        "pcre (a)a",
        "automata cannot follow a back reference",
    );
}

#[test]
fn a_group_map_pairs_the_groups() {
    let (left, right) = (parse("rust (?:a|b)(c)"), parse("ere (a|b)(c)"));
    let compare = |map| Prover::new(ANY, &Limits::default()).compare(&left, &right, map);
    assert_eq!(compare(&[0, 2]), Comparison::Same);
    assert!(matches!(compare(&[0, 1]), Comparison::SameMatch(Ok(_))));
    assert!(matches!(compare(&[0, 3]), Comparison::SameMatch(Ok(_))));
}

#[test]
fn a_small_budget_proves_huge_counts_but_gives_up_on_huge_automata() {
    let prover = || Prover {
        budget: Budget::new(200_000),
        ..Prover::new(ANY, &Limits::default())
    };
    assert_eq!(
        verdict_of(
            prover(),
            "ere ((ab){200}c){1,200}",
            "pcre ((ab){200}c){1,20}"
        ),
        "the proof would pass its budget"
    );
    assert_eq!(
        verdict_of(prover(), "ere ([ab]{1,30000})c", "pcre ([ab]{1,30000})c"),
        "same"
    );
}

#[test]
fn the_deepest_nesting_fits_the_stack_of_a_thread() {
    let nested = |dialect| format!("{dialect} {}a{}", "(b|c".repeat(240), ")?".repeat(240));
    let prover = Prover {
        budget: Budget::new(2_000_000),
        ..Prover::new(ANY, &Limits::default())
    };
    let optional_tail = nested("ere") + "(x|xy)";
    assert_eq!(
        verdict_of(prover, &optional_tail, &(nested("pcre") + "(x|xy)")),
        "differs on xy"
    );
}

#[test]
fn a_long_list_of_words_needs_no_automaton() {
    let words: Vec<_> = (1000..3000).map(|number| number.to_string()).collect();
    let [ere, rust] = ["ere", "rust"].map(|dialect| format!("{dialect} {}", words.join("|")));
    let prover = Prover {
        budget: Budget::new(1_000_000),
        ..Prover::new(ANY, &Limits::default())
    };
    assert_eq!(verdict_of(prover, &ere, &rust), "same");
}

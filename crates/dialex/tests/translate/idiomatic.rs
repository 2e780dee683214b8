//! The idiomatic style: short patterns, and verdicts that say what they give up.

use dialex::Dialect::{self, *};
use dialex::translate::{Assume, Source, Style, Translation, Verdict, translate_with_style};

use crate::ANY;

fn run(from: Dialect, pattern: &str, to: Dialect) -> Translation {
    translate_with_style(Source::new(from, pattern), to, ANY, Style::Idiomatic).unwrap()
}

#[track_caller]
fn check(cases: &[(Dialect, &str, Dialect, &str)]) {
    let written = |&(from, pattern, to, _): &(_, &str, _, &str)| {
        run(from, pattern, to).pattern().unwrap_or("").to_owned()
    };
    let wanted: Vec<_> = cases.iter().map(|case| case.3).collect();
    assert_eq!(Vec::from_iter(cases.iter().map(written)), wanted);
}

#[test]
fn classes_and_boundaries_get_the_targets_names() {
    check(&[
        (Emacs, r"\bfoo\b", Rust, r"\bfoo\b"),
        (Emacs, r"\bfoo\b", Pcre, r"(*UCP)\bfoo\b"),
        (Tcl, r"^\s*(\w+)\s*=", Rust, r"^\s*(\w+)\s*="),
        (Rust, r"\d{4}-\d\d", Ere, "[0-9]{4}-[0-9][0-9]"),
    ]);
}

#[test]
fn letters_said_in_a_roundabout_way_are_said_plainly() {
    check(&[(Python, r"[^\W\d_]", JavaScript, r"\p{L}")]);
}

#[test]
fn a_script_that_the_target_cannot_name_becomes_its_blocks() {
    for to in [Python, Emacs] {
        let translation = run(Rust, r"\p{Greek}", to);
        let written = translation.pattern().unwrap();
        assert!(written.len() < 40, "{written}");
        let regex = dialex::Regex::new(to, written).unwrap();
        assert!(regex.is_match("λ").unwrap() && !regex.is_match("aéж").unwrap());
    }
}

#[test]
fn spaces_keep_a_short_name() {
    check(&[
        (RacketPx, r"\S+ [^\s]", Emacs, r"\S-+ \S-"),
        (RacketPx, "(?:\t|\\p{Zs})", Rust, r"[\t\p{Zs}]"),
        (Emacs, r"ab\|\s<\|cd", Rust, "ab|cd"),
    ]);
}

#[test]
fn a_closing_bracket_keeps_its_backslash() {
    check(&[
        (GnuEre, r"\w\[[0-9]+\]", Python, r"\w\[[0-9]+\]"),
        (Emacs, r"\[a]", Rust, r"\[a]"),
    ]);
}

#[test]
fn differences_of_structure_are_still_mended() {
    check(&[
        (GnuEre, r"\w(in|int)", Rust, r"\w(int|in)"),
        (Tcl, r"\w.", Python, r"(?s)\w."),
    ]);
}

#[test]
fn a_class_that_takes_accented_letters_still_does() {
    for to in [Rust, Pcre, Emacs, JavaScript, Python, Tcl, RacketPx] {
        for (from, pattern) in [(Emacs, r"\w"), (GnuEre, "[[:alpha:]]"), (Python, r"\w")] {
            let translation = run(from, pattern, to);
            let regex = dialex::Regex::new(to, translation.pattern().unwrap()).unwrap();
            assert!(regex.is_match("é").unwrap(), "{translation:?}");
        }
    }
}

#[test]
fn the_reason_names_the_characters_given_up() {
    let translation = run(Emacs, r"\bfoo\b", Rust);
    assert_eq!(translation.verdict(), Verdict::Differs);
    let reason = translation.reasons()[0].message();
    assert!(reason.contains(r#"adds "_", drops "$%""#), "{reason}");
    assert!(translation.witness().is_some());
    assert_eq!(translation.exact_assuming(), None);
    assert_eq!(run(Tcl, r"\w+", Rust).exact_assuming(), Some(Assume::ASCII));
}

#[test]
fn the_words_of_an_rx_choice_stay_words_when_case_is_ignored() {
    let source = Source::new(EmacsRx, r#"(or "end" "for")"#).flags(dialex::Flags::ICASE);
    let translation = translate_with_style(source, Rust, ANY, Style::Idiomatic).unwrap();
    assert_eq!(translation.pattern(), Some("(?i)end|for"));
}

#[test]
fn a_letter_stays_a_letter_when_case_is_ignored() {
    check(&[(Python, "(?i)[Cc]at c", Rust, "(?i)[Cc]at c")]);
    let source = Source::new(Racket, "(?i:ask)").flags(dialex::Flags::BYTES);
    let translation = translate_with_style(source, Python, ANY, Style::Idiomatic).unwrap();
    assert_eq!(translation.pattern(), Some("(?ia)ask"));
}

#[test]
fn all_but_a_script_does_not_become_anything() {
    let translation = run(Emacs, r"\CH", JavaScript);
    let regex = dialex::Regex::new(JavaScript, translation.pattern().unwrap()).unwrap();
    assert!(!regex.is_match("あ").unwrap(), "{translation:?}");
}

#[test]
fn an_empty_class_is_not_listed() {
    for (pattern, expected) in [(r"a\s@*", "a"), (r"a\s@", "a(?!)")] {
        let source = Source::new(Emacs, pattern).flags(dialex::Flags::BYTES);
        for style in [Style::Idiomatic, Style::Exact] {
            let translation = translate_with_style(source, Racket, ANY, style).unwrap();
            assert_eq!(translation.pattern(), Some(expected));
        }
    }
}

//! What a target lacks is rewritten, not refused.

use dialex::Dialect::*;
use dialex::Flags;
use dialex::translate::{Assume, Source, Verdict, translate};

use crate::{ANY, exact, run, run_with};

#[test]
fn intervals_are_unrolled() {
    exact(Ere, "a{2,4}", Spencer, "aaa?a?");
    exact(Ere, "a{3,}", Spencer, "aaa+");
    exact(Pcre, "a{1,3}", Racket, "a(?:aa?)?");
    exact(Pcre, "a{2,3}?b", Emacs, "aaa??b");
    exact(Ere, "(ab){2}", Spencer, "ab(ab)");
}

#[test]
fn counts_keep_within_the_maximum() {
    exact(Pcre, "a{300}", Tcl, "a{255}a{45}");
    exact(Pcre, "a{300,}", Ere, "a{255}a{45,}");
}

#[test]
fn no_repeat_is_empty_where_the_target_forbids_it() {
    for to in [Spencer, Racket, RacketPx] {
        for pattern in ["(a*)*b", "(a?b?)+c", "(a|b*)*c", "(a?){2}b"] {
            let translation = run(Ere, pattern, to, ANY);
            assert!(translation.verdict().is_same_match(), "{translation:?}");
        }
    }
}

#[test]
fn branches_suit_the_standard() {
    exact(GnuEre, "(a|)b", Ere, "(a?)b");
    exact(Ere, "gray|grey", Bre, "gr[ae]y");
    exact(Ere, "ab|abc", Bre, r"abc\{0,1\}");
    exact(Pcre, "", Ere, ".{0}");
}

#[test]
fn selection_is_rewritten() {
    exact(Ere, "a|ab", Rust, "ab|a");
    exact(Ere, "x|a|y|ab", Pcre, "x|ab|a|y");
    exact(Pcre, "a|ab", Ere, "a");
    exact(Racket, "<.*?>", Ere, "<[^>]*>");
    exact(Ere2024, "<.*?>", GnuEre, "<[^>]*>");
    exact(Ere2024, "b+?a{0,2}?", Awk, "b");
    exact(Tcl, "x(?:ab)+?", Spencer, "xab");
    exact(Tcl, "a+?b*", Pcre, "a+?b*?");
}

#[test]
fn boundaries_are_made_of_lookaround() {
    exact(Pcre, r"\bx", Racket, "(?<![A-Za-z0-9_])x");
    exact(Pcre, r"x\b", Tcl, "x(?![A-Za-z0-9_])");
    exact(Pcre, r"x\b ", Ere, "x ");
    exact(Rust, r"(?m)^", Pcre, "(?<!.)");
}

#[test]
fn lookaround_and_its_kin_are_rewritten() {
    exact(Pcre, "(?!a)[a-z]", Rust, "[b-z]");
    exact(Racket, "(?<=ab?)c", Pcre, "(?<=a|ab)c");
    exact(Pcre, "(a)?(?(1)b|c)", Racket, "(a)?(?(1)b|c)");
    exact(Pcre, "a++a?", Tcl, "a+(?!a)a?");
    exact(Pcre, "(?(?=a)ab|c)", Tcl, "(?=a)ab|(?!a)c");
}

#[test]
fn anchors_are_grouped_where_they_would_be_literal() {
    exact(Rust, "(?m)a?^b$c?", Emacs, r"a?\(?:^\)b\(?:$\)c?");
}

#[test]
fn brackets_keep_their_own_syntax_apart() {
    exact(Rust, r"[\]\[^\-a]", Ere, "[]a[^-]");
    exact(Rust, r"[\^\-]", Emacs, "[-^]");
    exact(Ere, r"[\a]", Rust, r"[a\\]");
    // glibc refuses a range beyond ASCII.
    exact(Rust, "[à-ã]", GnuEre, "[àáâã]");
}

#[test]
fn groups_are_mapped() {
    let translation = run(Emacs, r"\(?:ab\)+\(c\)\1", GnuEre, ANY);
    assert_eq!(translation.pattern(), Some(r"(ab)+(c)\2"));
    assert_eq!(translation.group_map(), [0, 2]);

    let translation = run(Emacs, r"\(?3:a\)", Rust, ANY);
    assert_eq!(translation.group_map(), [0, 2, 2, 1]);
    assert_eq!(translation.verdict(), Verdict::Exact);

    let translation = run(Ere, &"(a)".repeat(10), Spencer, ANY);
    assert_eq!(translation.verdict(), Verdict::SameMatch);
}

#[test]
fn a_digit_does_not_join_a_reference() {
    exact(Emacs, r"\(a\)\10", Pcre, r"(a)\1[0]");
}

#[test]
fn case_folding_is_each_dialects_own() {
    let translation = run_with(GnuEre, "ok", Flags::ICASE, Spencer, Assume::ASCII);
    assert_eq!(translation.pattern(), Some("[Oo][Kk]"));
    // glibc would refuse the range `X-b`, whose ends it folds first.
    let translation = run_with(Racket, "word[X-b]", Flags::ICASE, Ere, Assume::ASCII);
    assert_eq!(translation.pattern(), Some(r"word[]abx-z\_`[^]"));
    // It would not find the capitals in `_-~` either.
    let translation = run_with(Racket, "a word[_-~]", Flags::ICASE, Ere, Assume::ASCII);
    assert_eq!(translation.pattern(), Some("a word[a-z_`{|}~]"));
    let translation = run_with(Emacs, r"^a word[^\]", Flags::ICASE, Ere, Assume::ASCII);
    assert_eq!(translation.pattern(), Some("^a word[]A-Z_-\x7F\x01-@[^]"));
    // The regex crate would also match the Kelvin sign.
    exact(
        Racket,
        "(?i:bookmarked)",
        Rust,
        "(?i:boo)[Kk](?i:mar)[Kk](?i:ed)",
    );
}

#[test]
fn bytes_and_characters_meet() {
    exact(Spencer, "é", Tcl, "é");
    exact(Tcl, "[éü]", Spencer, "é|ü");
    exact(Tcl, "'[^']*'", Spencer, "'[^']*'");
    assert_eq!(run(Spencer, "a.b", Ere, ANY).flags(), Flags::BYTES);

    let source = Source::new(Ere, b"\xFF+").flags(Flags::BYTES);
    let translation = translate(source, Racket, ANY).unwrap();
    assert_eq!(translation.pattern_bytes(), Some(b"\xFF+".as_slice()));
    assert_eq!(translation.pattern(), None);
}

#[test]
fn a_loop_that_the_target_cannot_run_loses_its_empty_rounds() {
    assert!(
        run(Pcre, "(?:a*?b?)*c", Rust, ANY)
            .verdict()
            .is_same_match()
    );
}

#[test]
fn a_property_of_an_older_unicode_stays_short() {
    let translation = run(RacketPx, r"\p{Lu}", Rust, ANY);
    assert_eq!(translation.verdict(), Verdict::Exact);
    assert!(translation.pattern().unwrap().starts_with(r"[^\P{Lu}"));
}

#[test]
fn what_racket_would_refuse_is_not_written() {
    for (pattern, verdict) in [
        (r"(a?)(?:(?(1)x|y))*", Verdict::Impossible),
        (r"(a?)(?:x\1)*", Verdict::Impossible),
        (r"(a)(b*)\1*\2", Verdict::Impossible),
        (r"(a?)(b)(?:(?(1)x|y))*", Verdict::Exact),
        (r"(a)(b?)(?:x\1)*", Verdict::Exact),
    ] {
        assert_eq!(
            run(Pcre, pattern, RacketPx, ANY).verdict(),
            verdict,
            "{pattern}"
        );
    }
}

#[test]
fn raw_bytes_are_kept_from_rxs_or() {
    let translation = run_with(Pcre, r"ab|\xC3\xA9", Flags::BYTES, EmacsRx, ANY);
    assert_eq!(translation.pattern(), Some(r#"(or "ab" (seq "\303\251"))"#));
}

#[test]
fn known_bugs_are_avoided() {
    exact(Rust, "(?:ab)*", Emacs, r"\(?:ab\)\{0,\}");
    exact(Rust, "(?:ab)*c", Emacs, r"\(?:ab\)*c");
    exact(Rust, "a|ab", EmacsRx, r#"(or (seq "a") "ab")"#);
    exact(Rust, r"(a$|\n)*$", GnuEre, "(a\\'|\n)*$");
    exact(Rust, "😀?[a😀-😁]", Tcl, "(?:😀)?(?:a|😀|😁)");
    exact(Rust, "[é-ƒ]", Racket, "[é-ƒ]|[Ā-ſ](?=)");
    exact(Pcre, r"[\W[:digit:]]", Pcre, "[^[:alpha:]_]");
    exact(Rust, "x|$[^b]", Ere, "x|a^[^b]");
    exact(Racket, "b+(?>|a)b", Pcre, "(*NO_AUTO_POSSESS)b+(?>|a)b");
    exact(Rust, r"(?:^a|b)+", Ere, "(^a|b)(^a|b)*");
    exact(GnuBre, r"\(^a\|b\)\+", GnuEre, "(^a|b)+");
    exact(Rust, "[_^]+", EmacsRx, r#"(+ (regexp "[_^]"))"#);
    exact(Rust, "[^a]+[^[:ascii:]]", Emacs, r"[^a]\{1,\}[^[:ascii:]]");
    exact(Pcre, "[[:word:]]", RacketPx, r"\w");
    exact(Pcre, r"\B", JavaScript, r"(?=[\s\S]|$)\B");
    exact(Pcre, r"\Ba", JavaScript, r"\Ba");
    exact(Pcre, "(?!a)", JavaScript, "(?!a)");
    exact(Pcre, "(?<!a|bc)x", Racket, "(?!(?<=a|bc))x");
    exact(Pcre, "(?:a[^b])*a", Racket, "(?:a[^b]|(?!)a)*a");
}

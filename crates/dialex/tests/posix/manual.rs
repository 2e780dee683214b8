//! The examples of Solaris's regex(5), in its order.

use std::ops::Range;

use dialex::posix::{
    Code, Collation, CompileFlags, GroupAnchors, Options, Preset, REG_BASIC, REG_ECOLLATE,
    REG_ERANGE, REG_EXTENDED,
};

use crate::find;

fn standard() -> Options {
    Options::new().preset(Preset::Standard)
}

fn bre(pattern: &str, text: &str) -> Option<Range<usize>> {
    find(&standard(), REG_BASIC, pattern, text)
}

fn ere(pattern: &str, text: &str) -> Option<Range<usize>> {
    find(&standard(), REG_EXTENDED, pattern, text)
}

fn refusal(pattern: &str, cflags: CompileFlags) -> Option<Code> {
    standard()
        .regcomp(pattern, cflags)
        .err()
        .map(|error| error.code())
}

/// Which of `candidates` the bracket expression matches.
fn members(options: &Options, list: &str, candidates: &str) -> String {
    let is_member =
        |character: &char| find(options, REG_BASIC, list, &character.to_string()).is_some();
    candidates.chars().filter(is_member).collect()
}

#[test]
fn a_period_matches_all_but_nul() {
    assert_eq!(members(&standard(), ".", "a\n\0é"), "a\né");
}

#[test]
fn lists() {
    let cases = [
        ("[abc]", "abc"),
        ("[^abc]", r"$%*,-./01@A[\]dh"),
        ("[[.].]]", "]"),
        (r"[.*[\]", r"*.[\"),
        ("[ch]", "ch"),
        ("[-ac]", "-ac"),
        ("[ac-]", "-ac"),
        ("[^-ac]", r"$%*,./01@A[\]bdh"),
        ("[^ac-]", r"$%*,./01@A[\]bdh"),
        ("[%--]", "%*,-"),
        ("[--@]", "-./01@"),
        ("[][.-.]-0]", "-./0]"),
    ];
    for (list, expected) in cases {
        assert_eq!(
            members(&standard(), list, r"$%*,-./01@A[\]abcdh"),
            expected,
            "{list}"
        );
    }
    for invalid in ["[a--@]", "[a-m-o]", "[[=e=]-f]"] {
        assert_eq!(refusal(invalid, REG_BASIC), Some(REG_ERANGE), "{invalid}");
    }
}

#[test]
fn collating_symbols() {
    let czech = standard().collation(Collation::new().with_element("ch"));
    assert_eq!(find(&czech, REG_BASIC, "[[.ch.]]", "chchch"), Some(0..2));
    assert_eq!(find(&czech, REG_BASIC, "[ch]", "chchch"), Some(0..1));
    assert_eq!(find(&czech, REG_BASIC, "[[.ch.]]*c", "chchch"), Some(0..5));
    assert_eq!(refusal("[[.ch.]]", REG_BASIC), Some(REG_ECOLLATE));
}

/// The manual's accented letters were lost in print; these are those of the standard's example.
#[test]
fn equivalence_classes() {
    let french = standard().collation(Collation::new().ignoring_accents());
    for list in ["[[=a=]b]", "[[=à=]b]", "[[=â=]b]"] {
        assert_eq!(members(&french, list, "aàâbcA"), "aàâb", "{list}");
    }
    assert_eq!(members(&french, "[[=e=]e-f]", "deéèêfg"), "eéèêf");
    assert_eq!(members(&standard(), "[[=e=]]", "eéèê"), "e");
}

/// The manual supposes a collation with ß between s and t. The element `ss` stands there in ours.
#[test]
fn a_range_holds_the_elements_between_its_ends() {
    let german = standard().collation(Collation::new().with_element("ss"));
    assert_eq!(find(&german, REG_BASIC, "[r-s]", "ss"), Some(0..1));
    assert_eq!(find(&german, REG_BASIC, "[s-t]", "ss"), Some(0..2));
}

#[test]
fn back_references() {
    assert_eq!(bre(r"^\(.*\)\1$", "abcabc"), Some(0..6));
    assert_eq!(bre(r"^\(.*\)\1$", "abcab"), None);
    assert_eq!(bre(r"\(a\)*\1", "a"), None);
    let ten = r"\(\(\(ab\)*c\)*d\)\(ef\)*\(gh\)\{2\}\(ij\)*\(kl\)*\(mn\)*\(op\)*\(qr\)*";
    assert_eq!(standard().regcomp(ten, REG_BASIC).unwrap().re_nsub(), 10);
    assert_eq!(bre(ten, "abcdghghqr"), Some(0..10));
}

#[test]
fn basic_repeats() {
    assert_eq!(bre("[ab]*", "ab"), Some(0..2));
    assert_eq!(bre("[ab][ab]", "ab"), Some(0..2));
    assert_eq!(bre(r"c\{3\}", "abababccccccd"), Some(6..9));
    assert_eq!(bre(r"\(ab\)\{4,\}", "abababccccccd"), None);
    assert_eq!(bre(r"c\{1,3\}d", "abababccccccd"), Some(9..13));
}

#[test]
fn basic_anchors() {
    assert_eq!(bre("^ab", "abcdef"), Some(0..2));
    assert_eq!(bre("^ab", "cdefab"), None);
    assert_eq!(bre("^abcdef$", "abcdef"), Some(0..6));
    assert_eq!(bre("^abcdef$", "abcdefg"), None);
}

/// The manual says both that these may be anchors and that they are not special. Each is an option.
#[test]
fn anchors_in_basic_groups() {
    let found = |reading, text| {
        find(
            &standard().group_anchors(reading),
            REG_BASIC,
            r"\(^a$\)",
            text,
        )
    };
    assert_eq!(found(GroupAnchors::Literal, "b^a$"), Some(1..4));
    assert_eq!(found(GroupAnchors::Literal, "a"), None);
    assert_eq!(found(GroupAnchors::Anchors, "a"), Some(0..1));
    assert!(refusal(r"\(^a$\)", REG_BASIC).is_some());
}

#[test]
fn extended_sequences_and_repeats() {
    assert_eq!(ere("cd", "abcdefabcdef"), Some(2..4));
    assert_eq!(ere("(cd)", "abcdefabcdef"), Some(2..4));
    assert_eq!(ere("b+(bc)", "acabbbcde"), Some(3..7));
    assert_eq!(ere("[ab]+", "cabd"), Some(1..3));
    assert_eq!(ere("[ab][ab]*", "cabd"), Some(1..3));
    assert_eq!(ere("b*c", "cabbbcde"), Some(0..1));
    assert_eq!(ere("b*cd", "cabbbcdebbbbbbcdbc"), Some(2..7));
    assert_eq!(ere("[ab]*", "ab"), Some(0..2));
    assert_eq!(ere("[ab][ab]", "ab"), Some(0..2));
    assert_eq!(ere("b?c", "acabbbcde"), Some(1..2));
    assert_eq!(ere("c{3}", "abababccccccd"), Some(6..9));
    assert_eq!(ere("(ab){2,}", "abababccccccd"), Some(0..6));
}

#[test]
fn alternation() {
    assert_eq!(ere("a((bc)|d)", "abc"), Some(0..3));
    assert_eq!(ere("a((bc)|d)", "ad"), Some(0..2));
    assert_eq!(ere("abba|cde", "abbade"), Some(0..4));
    assert_eq!(ere("abba|cde", "abbcde"), Some(3..6));
}

#[test]
fn extended_anchors() {
    for pattern in ["^ab", "(^ab)"] {
        assert_eq!(ere(pattern, "abcdef"), Some(0..2));
        assert_eq!(ere(pattern, "cdefab"), None);
    }
    for pattern in ["ef$", "(ef$)"] {
        assert_eq!(ere(pattern, "abcdef"), Some(4..6));
        assert_eq!(ere(pattern, "cdefab"), None);
    }
    assert_eq!(ere("a^b", "ab a^b"), None);
    assert_eq!(ere("e$f", "ef e$f"), None);
}

/// The manual has `\}` match a brace, but the standard leaves it undefined, and we follow that.
#[test]
fn escaped_braces() {
    assert_eq!(ere(r"\{}", "a{}"), Some(1..3));
    assert!(refusal(r"\}", REG_EXTENDED).is_some());
    assert_eq!(
        find(&Options::new(), REG_EXTENDED, r"\{\}", "a{}"),
        Some(1..3)
    );
}

//! `dialex::racket`.
#![cfg(feature = "racket")]

mod manual;
mod ports;

use std::ops::Range;

use dialex::racket::{
    Input, MatchError, Positions, Regexp, byte_pregexp, byte_regexp, pregexp, pregexp_quote,
    regexp, regexp_is_match_exact, regexp_match, regexp_match_all, regexp_match_end,
    regexp_match_positions, regexp_match_positions_all, regexp_quote, regexp_replace,
    regexp_replace_all, regexp_split,
};

fn rx(pattern: &str) -> Regexp {
    regexp(pattern).unwrap()
}

fn px(pattern: &str) -> Regexp {
    pregexp(pattern).unwrap()
}

fn texts<S: ToOwned + ?Sized>(groups: &[&S]) -> Option<Vec<Option<S::Owned>>> {
    Some(groups.iter().map(|&text| Some(text.to_owned())).collect())
}

fn places(groups: &[(isize, isize)]) -> Option<Positions> {
    Some(ranges(groups).into_iter().map(Some).collect())
}

fn ranges(pairs: &[(isize, isize)]) -> Vec<Range<isize>> {
    pairs.iter().map(|pair| pair.0..pair.1).collect()
}

#[test]
fn positions_count_characters_only_for_a_character_pattern_on_a_string() {
    let (chars, bytes) = (rx("x"), byte_regexp("x").unwrap());
    let from_2 = || Input::from("éxéx").start(2);
    assert_eq!(
        regexp_match_positions(&chars, from_2()).unwrap(),
        places(&[(3, 4)])
    );
    assert_eq!(
        regexp_match_positions(&bytes, from_2()).unwrap(),
        places(&[(5, 6)])
    );
    let all = regexp_match_positions_all(&chars, "éxéx".as_bytes()).unwrap();
    assert_eq!(all, ranges(&[(2, 3), (5, 6)]));
}

#[test]
fn a_byte_pattern_may_cut_a_character_of_a_string() {
    let dot = byte_regexp(".").unwrap();
    assert_eq!(regexp_match_all(&dot, "é").unwrap(), [[0xC3], [0xA9]]);
    assert_eq!(regexp_replace(&dot, "é", "e").unwrap(), b"e\xA9");
}

#[test]
fn a_character_pattern_passes_over_invalid_bytes() {
    let found = regexp_match_all(&rx("[^a]+"), b"\xFFb\xC3\xA9\xC3").unwrap();
    assert_eq!(found, ["bé".as_bytes()]);
}

#[test]
fn the_prefix_stands_right_before_the_start() {
    let input = || Input::from("_a").start(1).prefix("λx");
    let behind = rx("(?<=(..)).");
    assert_eq!(
        regexp_match_positions(&behind, input()).unwrap(),
        places(&[(1, 2), (-1, 1)])
    );
    assert_eq!(regexp_match(&behind, input()).unwrap(), texts(&["a", "λx"]));
    assert_eq!(regexp_replace(&behind, input(), r"\1").unwrap(), "_λx");
    assert_eq!(regexp_replace(&rx("^a"), input(), "x").unwrap(), "_a");
    let (_, lead) = regexp_match_end(&rx("a"), input(), 9).unwrap().unwrap();
    assert_eq!(lead, "λxa".as_bytes());
}

#[test]
fn bounds_outside_the_input_are_errors() {
    let error = |input| regexp_split(&rx("x"), input).unwrap_err();
    assert!(matches!(
        error(Input::from("é").start(2)),
        MatchError::StartOutOfRange(2)
    ));
    assert!(matches!(
        error(Input::from("é").end(2)),
        MatchError::EndOutOfRange(2)
    ));
    assert!(matches!(
        error(Input::from("é").start(1).end(0)),
        MatchError::EndOutOfRange(0)
    ));
}

#[test]
fn replacing_in_a_whole_text_moves_on_after_an_empty_match() {
    assert_eq!(regexp_replace_all(&rx("|a"), "ab", "x").unwrap(), "xaxbx");
    let part = Input::from("ab").end(1);
    assert_eq!(regexp_replace_all(&rx("|a"), part, "x").unwrap(), "xxxb");
}

#[test]
fn quoted_text_matches_itself() {
    let text: String = ('\0'..='\u{17F}').collect();
    let is_all = |pattern: Regexp| regexp_is_match_exact(&pattern, &text).unwrap();
    assert!(is_all(rx(&regexp_quote(text.as_str(), true))));
    assert!(is_all(px(&regexp_quote(text.as_str(), false))));
    assert!(is_all(px(&pregexp_quote(text.as_str(), true))));
    let bytes: Vec<u8> = (0..=u8::MAX).collect();
    let pattern = byte_pregexp(pregexp_quote(&bytes[..], true)).unwrap();
    assert!(regexp_is_match_exact(&pattern, &bytes).unwrap());
    assert_eq!(pregexp_quote("a_1 é-", false), r"(?i:a_1\ é\-)");
}

#[test]
fn a_grapheme_cluster_is_never_cut() {
    let clusters = [
        "\r\n",
        "e\u{301}",
        "🇩🇪",
        "🇫",
        "\u{1112}\u{1161}\u{11AB}",
        "👩‍🔬",
        "\u{600}a",
    ];
    let text = clusters.concat();
    assert_eq!(regexp_match_all(&px(r"\X"), &text).unwrap(), clusters);
    let in_bytes = regexp_match_all(&byte_pregexp(r"\X").unwrap(), &text).unwrap();
    assert_eq!(in_bytes, clusters.map(str::as_bytes));
    assert_eq!(regexp_match(&px(r"^\X."), "e\u{301}").unwrap(), None);
}

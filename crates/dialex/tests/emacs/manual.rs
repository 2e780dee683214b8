//! Every result that the manual's chapter on searching and matching states, but for rx's.

use dialex::emacs::{
    Buffer, Context, Error, MatchData, OnFailure, PAGE_DELIMITER, PARAGRAPH_SEPARATE,
    PARAGRAPH_START, ReplaceOptions, SentenceEnd, regexp_quote, sentence_end,
};

use crate::{matched, matched_in};

/// Regexps, texts that each matches in full, and texts that it does not.
#[rustfmt::skip]
const LANGUAGES: &[(&str, &[&str], &[&str])] = &[
    ("f", &["f"], &["fg"]),
    ("fo", &["fo"], &["f"]),
    ("a.b", &["axb", "a b"], &["a\nb"]),
    ("o*", &["", "o", "ooo"], &["x"]),
    ("fo*", &["f", "fo", "foo"], &["fofo"]),
    ("ca*ar", &["caaar"], &["cr"]),
    ("ca+r", &["car", "caaaar"], &["cr"]),
    ("ca*r", &["car", "caaaar", "cr"], &[]),
    ("ca?r", &["car", "cr"], &["caar"]),
    ("[ad]", &["a", "d"], &["b"]),
    ("[ad]*", &["", "adda"], &["ab"]),
    ("c[ad]*r", &["cr", "car", "cdr", "caddaar"], &[]),
    ("[a-z]", &["a", "z"], &["é", "A"]),
    ("[a-z$%.]", &["q", "$", "%", "."], &["-"]),
    ("[[:ascii:]]", &["\0", "\x7f"], &["\u{80}"]),
    ("[]^-]", &["]", "^", "-"], &["_"]),
    ("[z-a]", &[], &["a", "m", "z", "-"]),
    ("[^z-a]", &["a", "\n"], &[]),
    ("[+-*/]", &["/"], &["+", "-", "*"]),
    ("[.-9]", &[".", "/", "5"], &["-"]),
    ("[*--]", &["*", "+", ",", "-"], &["."]),
    ("[^a-z0-9A-Z]", &["é", "\n"], &["a", "0", "Z"]),
    ("[^[:ascii:]]", &["é"], &["e"]),
    (r"\$", &["$"], &[""]),
    (r"\[", &["["], &[]),
    (r"\\", &["\\"], &[]),
    ("*foo", &["*foo"], &["foo"]),
    (r"two\|^\{2\}", &["two", "{2}"], &[""]),
    (r"[^\]", &["]"], &["\\"]),
    ("[^][]]", &["a]"], &["[]", "]]"]),
    ("[[:alnum:]]+", &["aé9"], &[":"]),
    ("[:alnum:]+", &[":alnum"], &["b"]),
    ("[-+[:digit:]]", &["-", "+", "7"], &["٣"]),
    (r"foo\|bar", &["foo", "bar"], &["fooar"]),
    (r"x\{5\}", &["xxxxx"], &["xxxx", "xxxxxx"]),
    (r"c[ad]\{3\}r", &["caaar", "cdddr", "cadar"], &["caar"]),
    (r"c[ad]\{1,2\}r", &["car", "cdr", "caar", "cadr", "cdar", "cddr"], &["cr", "caaar"]),
    (r"a\{0,1\}b\{,1\}", &["", "ab"], &["aa", "bb"]),
    (r"a\{0,\}b\{,\}c\{1,\}", &["c", "aabbcc"], &["ab"]),
    (r"\(foo\|bar\)x", &["foox", "barx"], &["foo"]),
    (r"ba\(na\)*", &["ba", "bana", "banana", "bananana"], &["ban"]),
    (r"\(.*\)\1", &["abab", ""], &["aba", "\n\n"]),
    (r"\(foo\(b*\)\|lose\)\2", &["foobb"], &["lose"]),
    (r"\bballs?\b", &["ball", "balls"], &[]),
    (r"\s-\s \sw\s(\Sw", &[" \tw[-"], &[]),
    (r"\cc\cg\Cg", &["中λa"], &["中λλ"]),
    (r"/\*\(?:[^*]\|\*+[^*/]\)*\*+/", &["/* a ** b **/"], &["/* a */ b */"]),
    ("x^", &["x^"], &["x"]),
    ("$x", &["$x"], &["x"]),
    ("a**", &["", "aa"], &["a*"]),
    (r"\(\)*", &[""], &["*"]),
    ("a\0b", &["a\0b"], &[]),
];

#[test]
fn each_construct_matches_what_the_manual_says() {
    for (regexp, members, others) in LANGUAGES {
        let whole = format!(r"\`\(?:{regexp}\)\'");
        for text in *members {
            assert_eq!(matched(&whole, text), Some(*text), "{regexp}");
        }
        for text in *others {
            assert_eq!(matched(&whole, text), None, "{regexp}");
        }
    }
}

#[test]
fn searches_find_the_part_that_the_manual_says() {
    assert_eq!(matched("f", "fg"), Some("f"));
    assert_eq!(matched("c[ad]*a", "cdaaada"), Some("cdaaada"));
    assert_eq!(matched("c[ad]*?a", "cdaaada"), Some("cda"));
    assert_eq!(matched("^foo.", "afoo1\nfoo2"), Some("foo2"));
    assert_eq!(matched("x+$", "xxx xx\nx"), Some("xx"));
    assert_eq!(matched(r"\bfoo\b.", "food foo!"), Some("foo!"));
    assert_eq!(matched(r"\b", "-"), Some(""));
    for nowhere in [r"\B", r"\<", r"\>", r"\_<", r"\_>"] {
        assert_eq!(matched(nowhere, "."), None, "{nowhere}");
    }
    let old_sentence_end = "[.?!][]\"')}]*\\($\\| $\\|\t\\|  \\)[ \t\n]*";
    assert_eq!(matched(old_sentence_end, "a. b?)  \nc"), Some("?)  \n"));
}

#[test]
fn case_is_ignored_by_default() {
    let emacs = Context::new();
    let alike = [
        ("FOO", "Foo"),
        ("FOO", "foo"),
        ("[aB]+", "aAbB"),
        ("[a-z]", "Q"),
    ];
    for (regexp, text) in alike
        .into_iter()
        .chain([("[[:lower:]]", "A"), ("[[:upper:]]", "a")])
    {
        assert_eq!(matched_in(&emacs, regexp, text), Some(text));
        assert_ne!(matched(regexp, text), Some(text));
    }
}

#[test]
fn a_range_up_to_a_raw_byte_holds_no_other_characters_beyond_ascii() {
    let index = |regexp: &[u8], text: &[u8]| Context::new().string_match_p(regexp, text, None);
    assert_eq!(index(b"[a-\xff]", b"\xc3\xa9\xe9"), Ok(Some(1)));
    assert_eq!(index(b"[a-\xff]", b"\xc3\xa9z"), Ok(Some(1)));
    assert_eq!(index(b"[\x80-\xff]", b"z\xc3\xa9\x80"), Ok(Some(2)));
}

#[test]
fn the_last_group_of_a_number_wins() {
    let found = Context::new().string_match(r"\(?2:a\)\(?2:b\)\(c\)*", "abcc", None);
    let expected = [
        Some(0),
        Some(4),
        None,
        None,
        Some(1),
        Some(2),
        Some(3),
        Some(4),
    ];
    assert_eq!(found.unwrap().unwrap().match_data(), expected);
}

#[test]
fn invalid_regexps_signal_with_emacs_s_message() {
    let message = |regexp| {
        Context::new()
            .string_match(regexp, "", None)
            .unwrap_err()
            .to_string()
    };
    assert_eq!(message("[a"), r#"Invalid regexp: "Unmatched [ or [^""#);
    assert_eq!(message(r"a\"), r#"Invalid regexp: "Trailing backslash""#);
    assert_eq!(
        message(r"a\{65536\}"),
        r#"Invalid regexp: "Invalid content of \\{\\}""#
    );
}

#[test]
fn a_quoted_string_matches_itself() {
    assert_eq!(regexp_quote("^The cat$"), r"\^The cat\$");
    let spaced = format!(r"\s-{}\s-", regexp_quote("a.[b]*"));
    assert_eq!(matched(&spaced, "axb a.[b]* c"), Some(" a.[b]* "));
}

#[test]
fn posix_functions_find_the_longest_match() -> Result<(), Error> {
    let (emacs, regexp) = (Context::new(), r"a\|ab");
    assert_eq!(emacs.string_match(regexp, "ab", None)?.unwrap().end(), 1);
    assert_eq!(
        emacs.posix_string_match(regexp, "ab", None)?.unwrap().end(),
        2
    );
    let mut buffer = Buffer::from("ab");
    assert_eq!(emacs.posix_looking_at(&buffer, regexp)?.unwrap().end(), 3);
    emacs.posix_search_forward(&mut buffer, regexp, None, OnFailure::Signal, 1)?;
    assert_eq!(buffer.point(), 3);
    let found = emacs.posix_search_backward(&mut buffer, regexp, None, OnFailure::Signal, 1)?;
    assert_eq!((buffer.point(), found.unwrap().end()), (1, 3));
    Ok(())
}

#[test]
fn the_match_data_of_a_string() -> Result<(), Error> {
    let text = "The quick fox jumped quickly.";
    let found = Context::new()
        .string_match(r"\(qu\)\(ick\)", text, None)?
        .unwrap();
    assert_eq!(found.start(), 4);
    let strings = [0, 1, 2, 3].map(|group| found.match_string(group, text));
    assert_eq!(strings, [Some("quick"), Some("qu"), Some("ick"), None]);
    assert_eq!(
        [1, 2].map(|group| found.match_beginning(group)),
        [Some(4), Some(6)]
    );
    assert_eq!(
        [1, 2].map(|group| found.match_end(group)),
        [Some(6), Some(9)]
    );
    Ok(())
}

#[test]
fn the_match_data_of_a_buffer_outlives_later_searches() -> Result<(), Error> {
    let emacs = Context::new();
    let mut buffer = Buffer::from("I read \"The cat in the hat comes back\" twice.");
    let found =
        emacs.re_search_forward(&mut buffer, r"The \(cat \)", None, OnFailure::Signal, 1)?;
    let found = found.unwrap();
    assert_eq!(
        (buffer.point(), found.start(), found.match_beginning(1)),
        (17, 9, Some(13))
    );

    emacs.re_search_forward(&mut buffer, "hat", None, OnFailure::Signal, 1)?;
    let list = [9, 17, 13, 17].map(Some);
    assert_eq!(found.match_data(), list);
    assert_eq!(buffer.match_string(&found, 1).unwrap(), &b"cat "[..]);
    assert_eq!(MatchData::from_match_data(&list), Some(found));
    Ok(())
}

#[test]
fn replacing_in_a_loop_a_region_and_a_subexpression() -> Result<(), Error> {
    let (emacs, regexp) = (Context::new(), "foo[ \t]+bar");
    let mut buffer = Buffer::from("foo bar, Foo\t Bar");
    let mut region = buffer.clone();
    while let Some(found) =
        emacs.re_search_forward(&mut buffer, regexp, None, OnFailure::Stay, 1)?
    {
        emacs.replace_match(&mut buffer, &found, "foobar", ReplaceOptions::new())?;
    }
    assert_eq!(buffer.to_string(), "foobar, foobar");

    assert_eq!(
        emacs.replace_regexp_in_region(&mut region, regexp, "foobar", None, None)?,
        1
    );
    assert_eq!(
        (region.to_string().as_str(), region.point()),
        ("foobar, Foo\t Bar", 1)
    );

    let found = emacs
        .string_match(r"foo \(ba*r\)", "foo baar!", None)?
        .unwrap();
    let group = ReplaceOptions::new().subexp(1);
    assert_eq!(
        emacs.replace_match_in_string("foo baar!", &found, "x", group)?,
        "foo x!"
    );
    Ok(())
}

#[test]
fn the_standard_regexps() {
    assert_eq!(matched(PAGE_DELIMITER, "a\x0c"), None);
    assert_eq!(matched(PAGE_DELIMITER, "a\n\x0c"), Some("\x0c"));
    assert_eq!(matched(PARAGRAPH_SEPARATE, " \t\x0c\nb"), Some(" \t\x0c"));
    assert_eq!(matched(PARAGRAPH_START, "\x0cb"), Some("\x0c"));
    assert_eq!(matched(PARAGRAPH_START, " \t\nb"), Some(" \t"));

    let usual = SentenceEnd::new();
    assert_eq!(
        sentence_end(usual),
        "\\([.?!…‽][]\"'”’)}»›]*\\($\\|[ \u{a0}]$\\|\t\\|[ \u{a0}][ \u{a0}]\\)\\|[。．？！]+\\)[ \u{a0}\t\n]*"
    );
    assert_eq!(
        sentence_end(
            usual
                .double_space(false)
                .without_period(true)
                .without_space("。")
        ),
        "\\w[ \u{a0}][ \u{a0}]\\|\\([.?!…‽][]\"'”’)}»›]*\\($\\|[\t \u{a0}]\\)\\|[。]+\\)[ \u{a0}\t\n]*"
    );
}

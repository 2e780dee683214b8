//! Each item of the `regex` crate's API gives what it gives there, on `str` and on bytes.

use std::borrow::Cow;

use dialex::{Captures, Dialect, NoExpand, Regex, RegexBuilder, ReplaceError, Replacer, bytes};

const PATTERNS: [&str; 16] = [
    "",
    "a*",
    "a|b",
    r"\b",
    "^",
    "(a)(b)?",
    "(a)|(b)",
    "(a)|b",
    "(?:(a)|(b))+",
    "(a)*",
    "(a){0}(b)",
    r"(?<key>\w+)=(?<value>\w*)",
    "((a)(b))|(.)(.)(.)",
    "é|$",
    "(?m)^.+$",
    ".+?b",
];
const TEXTS: [&str; 7] = [
    "",
    "a",
    "ab ba",
    "k=v é=, b",
    "aab\r\nÉb\nab",
    "baaab",
    "éaé",
];
const TEMPLATES: [&str; 4] = ["", "<$0>", "${value}$1$$", "$2x"];

/// Runs one body for `str` and for bytes, whose types share their names and nothing else.
macro_rules! agreement {
    ($name:ident, $ours:ty, $theirs:ty, $cast:path) => {
        #[test]
        fn $name() {
            for pattern in PATTERNS {
                let (ours, theirs): ($ours, $theirs) =
                    (pattern.parse().unwrap(), pattern.parse().unwrap());
                assert_eq!(ours.as_str(), theirs.as_str());
                assert!(ours.capture_names().eq(theirs.capture_names()), "{pattern}");
                assert_eq!(
                    ours.static_captures_len(),
                    theirs.static_captures_len(),
                    "{pattern}"
                );
                assert_eq!(
                    ours.capture_locations().len(),
                    theirs.capture_locations().len()
                );
                for string in TEXTS {
                    let (text, case) = ($cast(string), format!("{pattern} on {string:?}"));
                    // On bytes the crate finds empty matches inside characters.
                    if theirs
                        .find_iter(text)
                        .any(|found| !string.is_char_boundary(found.start()))
                    {
                        continue;
                    }
                    for limit in 0..5 {
                        assert!(
                            ours.splitn(text, limit)
                                .map(Result::unwrap)
                                .eq(theirs.splitn(text, limit)),
                            "{case}"
                        );
                        for template in TEMPLATES.map($cast) {
                            assert_eq!(
                                ours.replacen(text, limit, template).unwrap(),
                                theirs.replacen(text, limit, template),
                                "{case}"
                            );
                        }
                    }
                    for start in (0..=string.len()).filter(|&start| string.is_char_boundary(start))
                    {
                        let (found, expected) = (
                            ours.captures_at(text, start).unwrap(),
                            theirs.captures_at(text, start),
                        );
                        assert_eq!(
                            ours.is_match_at(text, start),
                            Ok(expected.is_some()),
                            "{case}"
                        );
                        assert_eq!(
                            ours.shortest_match_at(text, start).unwrap().is_some(),
                            expected.is_some()
                        );
                        assert_eq!(found.is_some(), expected.is_some(), "{case}");
                        let (Some(found), Some(expected)) = (found, expected) else {
                            continue;
                        };
                        let mut locations = ours.capture_locations();
                        ours.captures_read_at(&mut locations, text, start).unwrap();
                        assert_eq!(found.get_match().range(), expected.get_match().range());
                        assert_eq!(found.iter().len(), expected.iter().len());
                        for (number, (group, expected)) in
                            found.iter().zip(expected.iter()).enumerate()
                        {
                            let span = expected.map(|group| (group.start(), group.end()));
                            assert_eq!(
                                group.map(|group| (group.start(), group.end())),
                                span,
                                "{case}"
                            );
                            assert_eq!(locations.get(number), span, "{case}");
                        }
                        if theirs.static_captures_len() == Some(2) {
                            assert_eq!(found.extract::<1>(), expected.extract::<1>(), "{case}");
                        }
                        if expected.name("key").is_some() {
                            assert_eq!(&found["key"], &expected["key"]);
                        }
                        for template in TEMPLATES.map($cast) {
                            let (mut expanded, mut wanted) = (text.to_owned(), text.to_owned());
                            found.expand(template, &mut expanded).unwrap();
                            expected.expand(template, &mut wanted);
                            assert_eq!(expanded, wanted, "{case}");
                        }
                    }
                }
            }
        }
    };
}

agreement!(
    methods_agree_on_str,
    Regex,
    regex::Regex,
    std::convert::identity
);
agreement!(
    methods_agree_on_bytes,
    bytes::Regex,
    regex::bytes::Regex,
    str::as_bytes
);

#[test]
fn builder_options_agree_in_every_combination() {
    let is_on = |bits: u32, bit: u32| (bits >> bit) & 1 == 1;
    macro_rules! configured {
        ($builder:expr, $bits:expr) => {
            $builder
                .case_insensitive(is_on($bits, 0))
                .multi_line(is_on($bits, 1))
                .dot_matches_new_line(is_on($bits, 2))
                .crlf(is_on($bits, 3))
                .swap_greed(is_on($bits, 4))
                .ignore_whitespace(is_on($bits, 5))
                .unicode(is_on($bits, 6))
                .octal(is_on($bits, 7))
        };
    }
    let text = "aab \r\nÉb\nAb";
    for bits in 0..256_u32 {
        for pattern in ["^a+ ?", "b.*$", r"\141|é"] {
            let ours = configured!(RegexBuilder::new(Dialect::Rust, pattern), bits).clone();
            let spans =
                |re: Regex| Vec::from_iter(re.find_iter(text).map(|found| found.unwrap().range()));
            let expected = configured!(regex::RegexBuilder::new(pattern), bits).build();
            let expected =
                expected.map(|re| Vec::from_iter(re.find_iter(text).map(|found| found.range())));
            assert_eq!(
                ours.build().map(spans).ok(),
                expected.ok(),
                "{pattern} {bits:b}"
            );

            let spans = |re: bytes::Regex| {
                Vec::from_iter(re.find_iter(text).map(|found| found.unwrap().range()))
            };
            let expected = configured!(regex::bytes::RegexBuilder::new(pattern), bits).build();
            let expected = expected
                .map(|re| Vec::from_iter(re.find_iter(text.as_bytes()).map(|found| found.range())));
            let ours = configured!(bytes::RegexBuilder::new(Dialect::Rust, pattern), bits).clone();
            assert_eq!(
                ours.build().map(spans).ok(),
                expected.ok(),
                "{pattern} {bits:b}"
            );
        }
    }
}

#[test]
fn builder_limits_and_foreign_options_are_enforced() {
    let builder = |pattern| RegexBuilder::new(Dialect::Rust, pattern);
    assert!(builder(r"\w{300}").build().is_err());
    assert!(builder(r"\w{300}").size_limit(50 << 20).build().is_ok());
    assert!(builder("(?:ab){300}").size_limit(100).build().is_err());
    assert!(
        builder("((((((((((a))))))))))")
            .nest_limit(1)
            .build()
            .is_err()
    );
    let error = RegexBuilder::new(Dialect::Ere, "a")
        .crlf(true)
        .build()
        .unwrap_err();
    assert_eq!(error.message(), "the ere dialect has no crlf option");
}

#[test]
fn every_sort_of_replacer_is_taken() {
    struct Trimming;

    impl Replacer for Trimming {
        fn replace_append(&mut self, groups: &Captures<'_>, dst: &mut String) {
            dst.truncate(dst.trim_end().len());
            "[$0]".replace_append(groups, dst);
        }
    }

    let re = Regex::new(Dialect::Rust, "b").unwrap();
    assert_eq!(re.replace_all("a  b c", Trimming).unwrap(), "a[b] c");
    assert_eq!(re.replace_all("ab", Cow::from("$0$0")).unwrap(), "abb");
    assert_eq!(
        re.replace_all("ab", NoExpand("$0").by_ref()).unwrap(),
        "a$0"
    );
    assert!(matches!(
        re.replace_all("a", Trimming),
        Ok(Cow::Borrowed("a"))
    ));
    let re = bytes::Regex::new(Dialect::Rust, "b").unwrap();
    assert_eq!(
        re.replace_all(b"\xFFb", bytes::NoExpand(b"$0")).unwrap(),
        &b"\xFF$0"[..]
    );
    assert_eq!(re.replace_all(b"ab", *b"$0$0").unwrap(), &b"abb"[..]);
}

#[test]
fn expand_reads_the_template_of_the_dialect() {
    let re = RegexBuilder::new(Dialect::Emacs, r"c\(at\)")
        .case_insensitive(true)
        .build()
        .unwrap();
    let (groups, mut out) = (re.captures("CAT").unwrap().unwrap(), String::new());
    groups.expand(r"b\1s", &mut out).unwrap();
    assert!(matches!(
        groups.expand(r"x\q", &mut out),
        Err(ReplaceError::Template(_))
    ));
    assert_eq!(out, "BATS");
}

#[test]
fn groups_that_share_a_number_are_not_counted_twice() {
    let re = Regex::new(Dialect::Emacs, r"\(?1:a\)\(?1:b\)").unwrap();
    assert_eq!(re.static_captures_len(), None);
    assert_eq!(re.captures("ab").unwrap().unwrap().extract(), ("ab", ["b"]));
}

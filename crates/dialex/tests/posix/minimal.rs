//! The minimal repeats of POSIX.1-2024.

use dialex::posix::{Options, Preset, REG_BASIC, REG_EXTENDED, REG_MINIMAL, regcomp};
use dialex::{Dialect, ErrorKind, Limit, Regex, RegexBuilder};

use crate::find;

/// The text of each group, with `-` for one that is unset.
fn groups(pattern: &str, text: &str) -> String {
    let regex = Regex::new(Dialect::Ere2024, pattern).unwrap();
    let captures = regex.captures(text).unwrap().unwrap();
    let texts = captures
        .iter()
        .map(|group| group.map_or("-", |group| group.as_str()));
    texts.collect::<Vec<_>>().join(",")
}

#[test]
fn each_takes_the_least_that_lets_the_rest_match() {
    for (pattern, text, expected) in [
        (".*?c", "abc abc", "abc"),
        ("(.*?).*", "abcdef", "abcdef,"),
        ("(aaa??)*", "aaaaa", "aaaa,aa"),
        ("(aaa??)*|(aaa?)*", "aaaaa", "aaaaa,-,aa"),
        ("a.*?b|a", "axbb", "axb"),
        ("a*x*?(ab)?", "aab", "aab,ab"),
        ("([0-9]+)+?", "123", "1,1"),
        ("((a)+?a)a?", "aa", "aa,aa,a"),
        ("(a|ab)+?", "ab", "a,a"),
        ("(aaa|a)+?", "aaa", "a,a"),
        ("(.*,)*?x", "a,b,x,x", "a,b,x,a,b,"),
        ("(.*?,){2}", "a,b,c,", "a,b,,b,"),
        ("a{2,4}?", "aaaa", "aa"),
        ("(a*)*?b", "b", "b,-"),
        (r"\].+?\}", "]}}}", "]}}"),
    ] {
        assert_eq!(groups(pattern, text), expected, "{pattern}");
    }
}

#[test]
fn the_flag_swaps_the_two_kinds_of_repeat() {
    for preset in [Preset::Regcomp, Preset::Standard, Preset::Standard2024] {
        let options = Options::new().preset(preset);
        assert_eq!(
            find(&options, REG_EXTENDED | REG_MINIMAL, ".*c", "abc abc"),
            Some(0..3)
        );
        assert_eq!(
            find(&options, REG_EXTENDED | REG_MINIMAL, ".*?c", "abc abc"),
            Some(0..7)
        );
        assert_eq!(
            find(&options, REG_BASIC | REG_MINIMAL, ".*c", "abc abc"),
            Some(0..7)
        );
    }
    assert_eq!(
        regcomp("(a){0}b+", REG_EXTENDED | REG_MINIMAL)
            .unwrap()
            .re_nsub(),
        1
    );
}

#[test]
fn the_older_edition_names_the_newer() {
    for pattern in ["a.*?b", r"a\]"] {
        let error = Regex::new(Dialect::Ere, pattern).unwrap_err();
        assert!(error.help().unwrap().contains("ere@2024"), "{pattern}");
    }
}

#[test]
fn what_cannot_be_spelled_out_is_refused() {
    let kind = |pattern: &str| {
        let mut builder = RegexBuilder::new(Dialect::Ere2024, pattern);
        builder
            .limit(Limit::ProgramSize, 50_000)
            .build()
            .unwrap_err()
            .kind()
    };
    for pattern in ["(a*?)*", "(.*ab)+?", "(a+$)*?"] {
        assert_eq!(kind(pattern), ErrorKind::Unsupported, "{pattern}");
    }
    assert_eq!(kind("a*??"), ErrorKind::Syntax);
    assert_eq!(kind("((a+?b){255}){255}"), ErrorKind::Limit);
    assert_eq!(kind("(a+?b){1,30000}"), ErrorKind::Limit);
    assert_eq!(kind(&"a+?b".repeat(2000)), ErrorKind::Limit);
}

//! Lookahead at an anchored start, as several patterns without it.

use dialex::Dialect::{self, *};
use dialex::RegexBuilder;
use dialex::translate::Verdict;

use crate::{ANY, run};

fn conditions(from: Dialect, pattern: &str, to: Dialect) -> Vec<String> {
    let translation = run(from, pattern, to, ANY);
    assert_eq!(translation.verdict(), Verdict::Impossible, "{pattern}");
    let shown = translation.conditions().iter().map(|condition| {
        let sign = if condition.must_match() { '+' } else { '-' };
        format!("{sign} {}", condition.pattern().unwrap())
    });
    shown.collect()
}

#[test]
fn each_lookahead_is_a_condition() {
    assert_eq!(
        conditions(Pcre, r"^(?=.*\d)(?!.*x).{8,}\z", Rust),
        ["+ ^.*[0-9]", "- ^.*x", "+ ^.{8,}$"]
    );
}

#[test]
fn there_are_none_unless_the_start_is_fixed() {
    for pattern in [
        "(?=.*a).*b",
        "(?m)^(?=.*a).*b",
        "^x*(?=.*a).*b",
        r"^(?=(.).*a)\1",
    ] {
        assert_eq!(conditions(Pcre, pattern, Rust), [""; 0], "{pattern}");
    }
}

#[test]
fn together_they_match_what_the_source_matches() {
    let letters = ["a", "1", "-", "\n"];
    let mut texts = vec![String::new()];
    for known in 0..341 {
        texts.extend(letters.map(|letter| format!("{}{letter}", texts[known])));
    }
    for pattern in [r"^(?=.{1,4}$)[a-z]+(-[a-z]+)*$", r"^(?=.*\d)(?!.*--).{2,}$"] {
        let translation = run(Pcre, pattern, Rust, ANY);
        let source = RegexBuilder::new(Pcre, pattern).build().unwrap();
        let parts: Vec<_> = (translation.conditions().iter())
            .map(|condition| {
                let regex = RegexBuilder::new(Rust, condition.pattern().unwrap()).build();
                (regex.unwrap(), condition.must_match())
            })
            .collect();
        for text in &texts {
            let all_hold =
                (parts.iter()).all(|(regex, wanted)| regex.is_match(text).unwrap() == *wanted);
            assert_eq!(
                all_hold,
                source.is_match(text).unwrap(),
                "{pattern} on {text:?}"
            );
        }
    }
}

//! Long scans build prefilters and find matches in batches. None of that may show.

use dialex::{Dialect, RegexBuilder, Search};

#[test]
fn a_long_scan_gives_the_same_matches_without_optimisations() {
    let words = [
        "a", "ab", "Abc", "ba", "é", "éa", "12", " ", " ", "\n", "\"", "\\", "дом", "Дом",
    ];
    let mut state = 1u32;
    let mut word = |_| {
        state = state.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        words[(state >> 16) as usize % words.len()]
    };
    let text: String = (0..40_000).map(&mut word).collect();
    let cases = [
        (Dialect::Ere, "([a-z]+)(a|ba|12)"),
        (Dialect::RacketPx, r#""(?:[^"\\]|\\.)*""#),
        (Dialect::RacketPx, r"(?<![a-z])\p{Lu}(\p{Ll}+)(?= )"),
        (Dialect::Tcl, r"(?n)^\w+?(a)"),
        (Dialect::Tcl, r"\m[aA]b"),
        (Dialect::Emacs, r"\<\(\w+\) +\w*[0-9]\>"),
    ];
    for (dialect, pattern) in cases {
        let [on, off] = [true, false].map(|optimize| {
            let regex = RegexBuilder::new(dialect, pattern)
                .optimize(optimize)
                .build()
                .unwrap();
            let groups = |captures: dialex::Captures<'_>| {
                [0, 1].map(|group| captures.get(group).map(|m| m.range()))
            };
            let start = text.find(' ').unwrap();
            regex
                .captures_iter(Search::new(text.as_str()).start(start))
                .map(|found| groups(found.unwrap()))
                .collect::<Vec<_>>()
        });
        assert!(on.len() > 100, "{pattern} has only {} matches", on.len());
        assert!(on == off, "{pattern}");
    }
}

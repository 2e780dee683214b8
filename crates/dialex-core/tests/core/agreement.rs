//! Every way of running a pattern gives the plain evaluator's answer.

use dialex_core::{Ahead, Batch, GroupSpan, Hints, Input, Matcher, Outcome, Starts, Tuning, plain};
use dialex_ir::{Assertion, Direction, Kind, Limits, Node, Pattern, Selection};
use proptest::prelude::*;

use crate::trees::{self, any_pattern, config};

pub fn matcher(pattern: &Pattern, tuning: Tuning) -> Matcher {
    Matcher::new(pattern, &Limits::default(), tuning).unwrap()
}

/// A tuned matcher that is cold, or warm, or warm and using its DFA.
pub fn matcher_at_stage(pattern: &Pattern, seed: usize) -> Matcher {
    let (matcher, stage) = (matcher(pattern, Tuning::On), seed % 101 % 3);
    if stage > 0 {
        matcher.warm_up();
    }
    if stage > 1 {
        matcher.insist_on_dfa();
    }
    matcher
}

pub fn answer(matcher: &Matcher, input: &Input<'_>, groups: usize) -> Option<Vec<GroupSpan>> {
    // A match must set every group anew.
    let mut groups = vec![Some((7, 7)); groups];
    (matcher.search(input, &mut groups).unwrap() != Outcome::NoMatch).then_some(groups)
}

/// Searches of `text` with each option that an input has. `cut` is a position in it.
fn inputs(text: &[u8], cut: usize) -> [Input<'_>; 6] {
    let whole = Input::new(text);
    [
        whole,
        Input::in_pieces(&text[..cut], &text[cut..]),
        Input {
            start: cut,
            hints: Hints::NOT_EMPTY_AT_START | Hints::NOT_BOL,
            ..whole
        },
        Input {
            end: cut,
            hints: Hints::NOT_EOL,
            ..whole
        },
        Input {
            start: cut,
            starts: Starts::Anchored,
            ..whole
        },
        Input {
            start: cut,
            end: cut,
            starts: Starts::BackTo(0),
            ..whole
        },
    ]
}

/// A position in `text` that is not inside a character, unless it is a gap.
fn boundary(text: &[u8], seed: usize) -> usize {
    let at = seed % (text.len() + 1);
    at - usize::from(at > 0 && text[at - 1] == 0xC3)
}

fn agrees(pattern: &Pattern, texts: &[Vec<u8>], seed: usize) -> Result<(), TestCaseError> {
    let matchers = [
        (Tuning::On, matcher_at_stage(pattern, seed)),
        (Tuning::Off, matcher(pattern, Tuning::Off)),
    ];
    for text in texts {
        for input in inputs(text, boundary(text, seed)) {
            let expected = plain::find(pattern, &input);
            let span = expected.as_ref().map(|groups| groups[..1].to_vec());
            for (tuning, matcher) in &matchers {
                let context = format!("{tuning:?} \"{}\" {input:?}", text.escape_ascii());
                prop_assert_eq!(
                    &answer(matcher, &input, pattern.group_count() + 1),
                    &expected,
                    "{}",
                    context
                );
                prop_assert!(
                    span.is_none() || !matcher.rules_out(text),
                    "gate, {}",
                    context
                );
                prop_assert_eq!(&answer(matcher, &input, 1), &span, "span, {}", context);
                let any = Input {
                    hints: input.hints | Hints::ANY_MATCH,
                    ..input
                };
                prop_assert_eq!(
                    answer(matcher, &any, 0).is_some(),
                    span.is_some(),
                    "any, {}",
                    context
                );
            }
        }
    }
    Ok(())
}

fn short_texts() -> impl Strategy<Value = Vec<Vec<u8>>> {
    prop::collection::vec(trees::text(0..8), 1..5)
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn first(pattern in trees::pattern(Selection::First), texts in short_texts(), seed: usize) {
        agrees(&pattern, &texts, seed)?;
    }

    #[test]
    fn longest_first_path(pattern in trees::pattern(Selection::LongestFirstPath), texts in short_texts(), seed: usize) {
        agrees(&pattern, &texts, seed)?;
    }

    #[test]
    fn longest(pattern in trees::pattern(Selection::Longest), texts in short_texts(), seed: usize) {
        agrees(&pattern, &texts, seed)?;
    }

    #[test]
    fn preference(pattern in trees::pattern(Selection::Preference), texts in short_texts(), seed: usize) {
        agrees(&pattern, &texts, seed)?;
    }

    /// Texts too long for the plain evaluator are the ones that prefilters work on.
    #[test]
    fn tuning_changes_nothing_on_long_texts(pattern in any_pattern(), text in trees::text(100..300), seed: usize) {
        if pattern.root().has_references() {
            return Ok(());
        }
        let (on, off) = (matcher_at_stage(&pattern, seed), matcher(&pattern, Tuning::Off));
        let groups = pattern.group_count() + 1;
        for shift in [0, 31, 77] {
            for input in inputs(&text, boundary(&text, seed / 2 + shift)) {
                prop_assert_eq!(answer(&on, &input, groups), answer(&off, &input, groups), "{:?}", input);
            }
        }
    }

    #[test]
    fn a_search_may_start_inside_a_character(pattern in any_pattern(), text in trees::text(0..6), seed: usize) {
        // What lies behind such a start is half a character, which a lookbehind may read either way.
        let looks_behind = |node: &Node| matches!(node.kind(), Kind::Look(look) if look.direction == Direction::Behind);
        if pattern.root().descendants().any(looks_behind) {
            return Ok(());
        }
        let text = ["€".as_bytes(), &text].concat();
        let (on, off) = (matcher_at_stage(&pattern, seed), matcher(&pattern, Tuning::Off));
        for start in [1, 2] {
            let (input, groups) = (Input { start, ..Input::new(&text) }, pattern.group_count() + 1);
            prop_assert_eq!(answer(&on, &input, groups), answer(&off, &input, groups), "{:?}", input);
        }
    }

    #[test]
    fn a_batch_has_the_matches_of_single_searches(pattern in any_pattern(), text in trees::text(0..60), seed: usize) {
        let matcher = matcher_at_stage(&pattern, seed);
        if !matcher.can_search_many() || pattern.root().has_references() {
            return Ok(());
        }
        let width = if seed.is_multiple_of(2) { 1 } else { pattern.group_count() + 1 };
        let mut batch = Batch { groups: Vec::new(), width, most: 100 };
        prop_assert_eq!(matcher.search_many(&Input::new(&text), &mut batch), Ahead::Nothing);
        let (mut expected, mut start) = (Vec::new(), 0);
        while let Some(groups) = answer(&matcher, &Input { start, ..Input::new(&text) }, width) {
            start = groups[0].unwrap().1;
            expected.extend(groups);
        }
        prop_assert_eq!(batch.groups, expected);
    }

    #[test]
    fn a_gap_may_be_anywhere(pattern in any_pattern(), text in trees::text(0..12), seed: usize) {
        let (matcher, groups) = (matcher_at_stage(&pattern, seed), pattern.group_count() + 1);
        let expected = answer(&matcher, &Input::new(&text), groups);
        for gap in 0..=text.len() {
            prop_assert_eq!(&answer(&matcher, &Input::in_pieces(&text[..gap], &text[gap..]), groups), &expected, "{}", gap);
        }
    }

    #[test]
    fn an_unfinished_text_gives_the_final_answer_or_none(pattern in trees::pattern(Selection::First), text in trees::text(0..12), seed: usize) {
        // Resuming is a search with another start.
        let is_search_start = |node: &Node| *node.kind() == Kind::Assertion(Assertion::SearchStart);
        if pattern.root().descendants().any(is_search_start) {
            return Ok(());
        }
        let matcher = matcher_at_stage(&pattern, seed);
        let mut expected = vec![None; pattern.group_count() + 1];
        let hints = if seed.is_multiple_of(2) { Hints::NOT_EMPTY_AT_START } else { Hints::empty() };
        let finished = matcher.search(&Input { hints, ..Input::new(&text) }, &mut expected).unwrap();
        for cut in 0..=text.len() {
            let mut groups = expected.clone();
            let input = Input { hints: hints | Hints::UNFINISHED, ..Input::new(&text[..cut]) };
            match matcher.search(&input, &mut groups).unwrap() {
                Outcome::Starved(start) => {
                    let hints = if start == 0 { hints } else { Hints::empty() };
                    let resumed = matcher.search(&Input { start, hints, ..Input::new(&text) }, &mut groups);
                    prop_assert_eq!(resumed, Ok(finished), "cut at {}", cut);
                }
                outcome => prop_assert_eq!(outcome, finished, "cut at {}", cut),
            }
            prop_assert_eq!(&groups, &expected);
        }
    }
}

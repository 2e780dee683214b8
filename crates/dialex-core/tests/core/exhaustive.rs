//! Every small pattern over two letters gives the plain evaluator's answer on every short text.
//!
//! `DIALEX_EXHAUSTIVE=NODES,LETTERS` asks for larger patterns and longer texts, as
//! `cargo xtask core-check` does.

use dialex_core::{Input, Tuning, plain};
use dialex_ir::{Assertion, CharSet, Count, Direction, Greed, Node, Polarity, Selection, Unit};

use crate::agreement::{answer, matcher, matcher_at_stage};
use crate::trees::{self, NOWHERE};

/// The most nodes of a pattern, and the most letters of a text.
fn bounds() -> (usize, usize) {
    let Ok(bounds) = std::env::var("DIALEX_EXHAUSTIVE") else {
        return (4, 3);
    };
    let (nodes, letters) = bounds
        .split_once(',')
        .expect("two numbers with a comma between");
    (nodes.parse().unwrap(), letters.parse().unwrap())
}

fn leaves() -> Vec<Node> {
    vec![
        Node::char('a', NOWHERE),
        Node::char('b', NOWHERE),
        Node::class(CharSet::of("ab"), NOWHERE),
        Node::empty(NOWHERE),
        Node::assertion(Assertion::TextEnd, NOWHERE),
        Node::backref(1, None, NOWHERE),
    ]
}

/// Each node that can have `body` as its only child under `selection`.
fn parents(body: &Node, selection: Selection) -> Vec<Node> {
    let repeat = |count, greed| Node::repeat(body.clone(), count, greed, NOWHERE);
    let look = |direction, polarity| Node::look(direction, polarity, body.clone(), NOWHERE);
    let counts = [Count::STAR, Count::PLUS, Count::OPTIONAL, Count::exactly(2)];
    let mut parents = Vec::from(counts.map(|count| repeat(count, Greed::Greedy)));
    parents.push(Node::capture(1, body.clone(), NOWHERE));
    if selection != Selection::Longest {
        parents.push(repeat(Count::STAR, Greed::Lazy));
    }
    if selection == Selection::First {
        parents.push(Node::atomic(body.clone(), NOWHERE));
        parents.extend([
            look(Direction::Ahead, Polarity::Negative),
            look(Direction::Behind, Polarity::Positive),
        ]);
    }
    parents
}

/// For each size up to `most`, the trees with that many nodes.
fn trees_by_size(most: usize, selection: Selection) -> Vec<Vec<Node>> {
    let mut trees = vec![Vec::new(), leaves()];
    for size in 2..=most {
        let mut new: Vec<_> = trees[size - 1]
            .iter()
            .flat_map(|body| parents(body, selection))
            .collect();
        for left_size in 1..size - 1 {
            for left in &trees[left_size] {
                for right in &trees[size - 1 - left_size] {
                    let pair = vec![left.clone(), right.clone()];
                    new.extend([
                        Node::concat(pair.clone(), NOWHERE),
                        Node::alternation(pair, NOWHERE),
                    ]);
                }
            }
        }
        trees.push(new);
    }
    trees
}

fn texts(most: usize) -> Vec<Vec<u8>> {
    let spell = |length, bits: usize| (0..length).map(|index| b"ab"[bits >> index & 1]).collect();
    (0..=most)
        .flat_map(|length| (0..1 << length).map(move |bits| spell(length, bits)))
        .collect()
}

fn check(selection: Selection) {
    let (nodes, letters) = bounds();
    let (texts, rules) = (texts(letters), trees::rules(selection, Unit::Char));
    for (index, root) in trees_by_size(nodes, selection).concat().iter().enumerate() {
        // The sets of rules take turns.
        let pattern = trees::numbered(root, rules[index % rules.len()]);
        let matchers = [
            matcher(&pattern, Tuning::Off),
            matcher_at_stage(&pattern, 0),
            matcher_at_stage(&pattern, 2),
        ];
        for text in &texts {
            let input = Input::new(text);
            let expected = plain::find(&pattern, &input);
            let span = expected.as_ref().map(|groups| groups[..1].to_vec());
            for (stage, matcher) in matchers.iter().enumerate() {
                let found = (
                    answer(matcher, &input, pattern.group_count() + 1),
                    answer(matcher, &input, 1),
                );
                assert!(
                    found.0 == expected && found.1 == span,
                    "matcher {stage} gives {found:?}, not {expected:?}, on \"{}\" for {pattern:?}",
                    text.escape_ascii()
                );
            }
        }
    }
}

#[test]
fn first() {
    check(Selection::First);
}

#[test]
fn longest_first_path() {
    check(Selection::LongestFirstPath);
}

#[test]
fn longest() {
    check(Selection::Longest);
}

#[test]
fn preference() {
    check(Selection::Preference);
}

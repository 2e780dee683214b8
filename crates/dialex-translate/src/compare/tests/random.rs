//! Random pairs of patterns, each verdict checked on every short text.

use dialex_core::{Input, Matcher, Outcome, Tuning};
use dialex_ir::{
    Assertion, Boundary, BoundaryKind, CharSet, CodePoint, Condition, Count, CountedRounds,
    Direction, Edges, EmptyRound, Greed, Kind, Limits, Node, Pattern, Polarity, Reentry, Selection,
    Semantics, Span, Unit, UnsetReference, WordBreaks,
};
use fastrand::Rng;
use std::sync::{Arc, LazyLock};

use crate::Assumptions;
use crate::compare::{Answer, Comparison, Doubt, Prover};

const NOWHERE: Span = Span::new(0, 0);

/// The constructs that a run draws on, beyond sets, choices, repeats and groups.
#[derive(Clone, Copy, PartialEq)]
enum Extras {
    None,
    Assertions,
    Lookaround,
    References,
    /// Characters outside ASCII, and patterns of bytes.
    Units,
    /// Choices among plain words.
    Words,
}

/// Parts `é` from the other word characters.
#[derive(Debug)]
struct TwoScripts;

impl WordBreaks for TwoScripts {
    fn between(&self, before: CodePoint, after: CodePoint) -> bool {
        (before == 0xE9) != (after == 0xE9)
    }

    fn kinds(&self) -> Vec<CharSet> {
        vec![CharSet::single('é')]
    }
}

struct Maker {
    random: Rng,
    extras: Extras,
    groups: usize,
}

impl Maker {
    fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.random.usize(..choices.len())].clone()
    }

    fn semantics(&mut self) -> Semantics {
        let unit = match self.extras {
            Extras::Units => self.pick(&[Unit::Char, Unit::Byte]),
            _ => Unit::Char,
        };
        let (first, longest) = (Semantics::backtracking(unit), Semantics::longest(unit));
        let counted_rounds = CountedRounds::WrittenOut;
        self.pick(&[
            first,
            Semantics {
                counted_rounds,
                ..first
            },
            Semantics {
                counted_rounds,
                empty_round: EmptyRound::OnlyFirst,
                ..first
            },
            Semantics {
                empty_round: EmptyRound::Fails,
                unset_reference: UnsetReference::MatchesEmpty,
                ..first
            },
            Semantics {
                selection: Selection::LongestFirstPath,
                ..first
            },
            Semantics {
                reentry: Reentry::Remembers,
                ..first
            },
            longest,
            Semantics::top_down(longest.unit),
        ])
    }

    fn set(&mut self) -> Node {
        let set = match self.random.u8(..10) {
            0 => CharSet::of("ab"),
            1 => CharSet::all(Unit::Char),
            2 if self.extras == Extras::Assertions => CharSet::of("\n"),
            2..5 if self.extras == Extras::Units => CharSet::of(self.pick(&["é", "Ã", "©"])),
            2..7 => CharSet::of("a"),
            _ => CharSet::of("b"),
        };
        Node::class(set, NOWHERE)
    }

    fn words(&mut self) -> Node {
        let word = |word: &str| {
            Node::concat(
                word.chars().map(|c| Node::char(c, NOWHERE)).collect(),
                NOWHERE,
            )
        };
        let words =
            (0..3).map(|_| word(self.pick(&["", "a", "b", "aa", "ab", "ba", "aba", "abb"])));
        Node::alternation(words.collect(), NOWHERE)
    }

    fn assertion(&mut self) -> Node {
        use BoundaryKind::*;
        static BREAKS: LazyLock<Arc<dyn WordBreaks>> = LazyLock::new(|| Arc::new(TwoScripts));
        let boundary = Assertion::from(Boundary {
            kind: self.pick(&[Start, End, Either, Neither]),
            word: CharSet::of("aé").into(),
            edges: self.pick(&[Edges::NonWord, Edges::AlwaysBoundary]),
            breaks: self.random.bool().then(|| BREAKS.clone()),
        });
        let anchor = self.pick(&[
            Assertion::TextStart,
            Assertion::TextEnd,
            Assertion::LineStart,
            Assertion::LineEnd,
        ]);
        Node::assertion(self.pick(&[boundary, anchor]), NOWHERE)
    }

    fn look(&mut self, depth: u32) -> Node {
        let body = self.node(depth);
        let direction = match body.length().max {
            Some(_) => self.pick(&[Direction::Ahead, Direction::Behind]),
            None => Direction::Ahead,
        };
        let polarity = self.pick(&[Polarity::Positive, Polarity::Negative]);
        Node::look(direction, polarity, body, NOWHERE)
    }

    fn repeat(&mut self, body: Node) -> Node {
        let counts = [
            (0, None),
            (0, None),
            (1, None),
            (0, Some(1)),
            (2, None),
            (0, Some(2)),
            (1, Some(2)),
            (2, Some(2)),
        ];
        let (min, max) = self.pick(&counts);
        let greed = match max {
            Some(max) if max == min => Greed::Neutral,
            _ => self.pick(&[Greed::Greedy, Greed::Greedy, Greed::Greedy, Greed::Lazy]),
        };
        Node::repeat(body, Count::new(min, max), greed, NOWHERE)
    }

    fn node(&mut self, depth: u32) -> Node {
        let Some(depth) = depth.checked_sub(1) else {
            return match (self.random.u8(..8), self.extras) {
                (0, _) => Node::empty(NOWHERE),
                (1..5, Extras::Words) => self.words(),
                (1, Extras::Lookaround | Extras::References) | (1..4, Extras::Assertions) => {
                    self.assertion()
                }
                (1..4, Extras::References) if self.groups > 0 => Node::backref(1, None, NOWHERE),
                _ => self.set(),
            };
        };
        match (self.random.u8(..14), self.extras) {
            (0..3, _) => Node::concat(vec![self.node(depth), self.node(depth)], NOWHERE),
            (3..5, _) => Node::alternation(vec![self.node(depth), self.node(depth)], NOWHERE),
            (5..8, _) => {
                let body = self.node(depth);
                self.repeat(body)
            }
            (8, _) => Node::group(self.node(depth), NOWHERE),
            (9..11, Extras::Lookaround) => self.look(depth),
            (11, Extras::Lookaround) if self.random.bool() => {
                let test = Condition::Holds(self.look(depth));
                Node::conditional(test, self.node(depth), self.node(depth), NOWHERE)
            }
            (11, Extras::Lookaround) => Node::atomic(self.node(depth), NOWHERE),
            (9..13, _) => {
                self.groups += 1;
                Node::capture(self.groups, self.node(depth), NOWHERE)
            }
            _ => self.node(0),
        }
    }

    /// `node` with small changes, which may or may not alter its meaning.
    fn vary(&mut self, node: &Node) -> Node {
        let node = node.map_children(|child| self.vary(child));
        match node.kind() {
            _ if self.random.u8(..4) > 0 => node,
            Kind::Alternation(all) => {
                Node::alternation(all.iter().rev().cloned().collect(), NOWHERE)
            }
            Kind::Repeat(repeat) if repeat.count.min > 0 && !repeat.body.has_captures() => {
                let count = Count::new(repeat.count.min - 1, repeat.count.max.map(|max| max - 1));
                let rest = Node::repeat(repeat.body.clone(), count, repeat.greed, NOWHERE);
                Node::concat(vec![repeat.body.clone(), rest], NOWHERE)
            }
            Kind::Repeat(repeat) if node.length().max.is_none() => self.repeat(repeat.body.clone()),
            Kind::Group(body) | Kind::Atomic(body) => (**body).clone(),
            Kind::Assertion(_) => self.assertion(),
            _ => node,
        }
    }

    fn pattern(&mut self, root: &Node) -> Pattern {
        // Only the backtracking rules define these.
        let backtracks = |part: &Node| match part.kind() {
            Kind::Look(_) => part.has_captures(),
            kind => matches!(kind, Kind::Atomic(_) | Kind::Conditional(_)),
        };
        let mut semantics = self.semantics();
        while semantics.selection != Selection::First && root.descendants().any(backtracks) {
            semantics = self.semantics();
        }
        Pattern::new(within(root, semantics.unit), semantics, &Limits::default()).unwrap()
    }
}

fn within(node: &Node, unit: Unit) -> Node {
    match node.as_set() {
        Some(set) if unit == Unit::Byte && set == CharSet::of("é") => Node::concat(
            "é".bytes().map(|byte| Node::char(byte, NOWHERE)).collect(),
            NOWHERE,
        ),
        Some(set) => Node::class(set.intersection(&CharSet::all(unit)), NOWHERE),
        None => node.map_children(|child| within(child, unit)),
    }
}

/// Every text of `letters` up to `longest`, the shorter first.
fn all_texts(letters: &str, longest: usize) -> Vec<String> {
    let mut texts = vec![String::new()];
    let mut start = 0;
    for _ in 0..longest {
        let shorter = texts[std::mem::replace(&mut start, texts.len())..].to_vec();
        texts.extend(
            shorter
                .iter()
                .flat_map(|text| letters.chars().map(move |c| format!("{text}{c}"))),
        );
    }
    texts
}

fn answers(pattern: &Pattern, groups: usize, texts: &[String]) -> Vec<Answer> {
    let matcher = Matcher::new(pattern, &Limits::default(), Tuning::On).unwrap();
    let answer = |text: &String| {
        let mut spans = vec![None; groups + 1];
        let outcome = matcher.search(&Input::new(text.as_bytes()), &mut spans);
        matches!(outcome.unwrap(), Outcome::Match { .. }).then_some(spans)
    };
    texts.iter().map(answer).collect()
}

/// Checks the verdicts on `rounds` pairs, and that each sort of verdict was given.
fn check(extras: Extras, rounds: u64) {
    let texts = match extras {
        Extras::None | Extras::References | Extras::Words => all_texts("ab", 6),
        Extras::Lookaround => all_texts("abé", 4),
        Extras::Assertions => all_texts("ab\né", 4),
        Extras::Units => all_texts("abé©", 3),
    };
    let mut verdicts = [0; 3];
    for seed in 0..rounds {
        let mut maker = Maker {
            random: Rng::with_seed(seed),
            extras,
            groups: 0,
        };
        let least = if extras == Extras::Words { 0 } else { 2 };
        let root = Node::concat(
            vec![maker.node(least + seed as u32 % 3), maker.node(least)],
            NOWHERE,
        );
        let varied = if maker.random.bool() {
            maker.vary(&root)
        } else {
            root.clone()
        };
        let (left, right) = (maker.pattern(&root), maker.pattern(&varied));
        let map: Vec<_> = (0..=maker.groups).collect();
        let comparison =
            Prover::new(Assumptions::default(), &Limits::default()).compare(&left, &right, &map);

        let [ours, theirs] = [&left, &right].map(|pattern| answers(pattern, maker.groups, &texts));
        let first_where = |differ: fn(&Answer, &Answer) -> bool| {
            let index = ours.iter().zip(&theirs).position(|(a, b)| differ(a, b))?;
            Some(texts[index].as_str())
        };
        let in_match = first_where(|a, b| {
            a.as_ref().map(|groups| groups[0]) != b.as_ref().map(|groups| groups[0])
        });
        let in_groups = first_where(|a, b| a != b);
        let unit = if [&left, &right].map(|pattern| pattern.semantics().unit) == [Unit::Byte; 2] {
            Unit::Byte
        } else {
            Unit::Char
        };
        let length = |text: &[u8]| unit.chars(text).count();
        let is_shortest = |witness: &[u8], known: Option<&str>| {
            root.has_references()
                || known.is_none_or(|text| length(witness) <= length(text.as_bytes()))
        };
        let excused = |doubt: &Doubt| {
            matches!(doubt, Doubt::Construct(_) | Doubt::Budget)
                && matches!(extras, Extras::Lookaround | Extras::References)
        };
        let (verdict, holds) = match &comparison {
            Comparison::Same => (0, in_groups.is_none()),
            Comparison::SameMatch(Ok(witness)) => (
                1,
                in_match.is_none()
                    && (extras == Extras::Lookaround || is_shortest(&witness.text, in_groups)),
            ),
            Comparison::SameMatch(Err(doubt)) => (1, in_match.is_none() && excused(doubt)),
            Comparison::Differs(witness) => (2, is_shortest(&witness.text, in_match)),
            Comparison::Unproved(doubt) => (2, excused(doubt)),
        };
        assert!(
            holds,
            "seed {seed}: {comparison:?}, but the match differs on {in_match:?} and the groups on {in_groups:?}\n{left:?}\n{right:?}"
        );
        verdicts[verdict] += 1;
    }
    assert!(!verdicts.contains(&0), "{verdicts:?}");
}

/// How many pairs each test draws: `DIALEX_PAIRS`, for a longer run.
fn rounds() -> u64 {
    std::env::var("DIALEX_PAIRS").map_or(150, |pairs| {
        pairs.parse().expect("DIALEX_PAIRS is a number")
    })
}

#[test]
fn selection_and_loop_rules() {
    check(Extras::None, rounds());
}

#[test]
fn lists_of_words() {
    // These trees are shallow, so few pairs differ in their groups alone.
    check(Extras::Words, 10 * rounds());
}

#[test]
fn anchors_and_boundaries() {
    check(Extras::Assertions, rounds());
}

#[test]
fn lookaround_and_atomic_groups() {
    check(Extras::Lookaround, rounds());
}

#[test]
fn back_references() {
    check(Extras::References, rounds());
}

#[test]
fn bytes_against_characters() {
    check(Extras::Units, rounds());
}

//! Where a matcher says that its time is linear, ten times the text takes about ten times the steps.

use dialex_core::{Growth, Input, Matcher, Tuning};
use dialex_ir::{Count, Direction, Greed, Lookbehind, Node, Pattern, Polarity, Semantics, Unit};
use proptest::prelude::*;

use crate::agreement::{matcher, matcher_at_stage};
use crate::trees::{self, NOWHERE, any_pattern, config};

const SHORT: usize = 300;

/// A search may take this many steps before it first looks at its pace, and as many again to give
/// the DFA a turn. On the short text it may be over by then.
const STEPS_BEFORE_REVIEW: usize = 4096;

/// The steps on a text of `filler` and then `ending`, counting one for each byte.
fn steps(
    matcher: &Matcher,
    pattern: &Pattern,
    filler: &[u8],
    copies: usize,
    ending: &[u8],
) -> usize {
    let text = [&filler.repeat(copies), ending].concat();
    let groups = &mut vec![None; pattern.group_count() + 1];
    text.len() + matcher.count_steps(&Input::new(&text), groups).unwrap()
}

/// The steps on a short and a long text, unless they grow in proportion.
fn excess(
    new_matcher: impl Fn() -> Matcher,
    pattern: &Pattern,
    filler: &[u8],
    ending: &[u8],
) -> Option<[usize; 2]> {
    let copies = SHORT / filler.len();
    let [short, long] =
        [copies, 10 * copies].map(|copies| steps(&new_matcher(), pattern, filler, copies, ending));
    (long > 12 * (short + STEPS_BEFORE_REVIEW)).then_some([short, long])
}

fn assert_linear(pattern: &Pattern, filler: &str, ending: &str) {
    for tuning in [Tuning::On, Tuning::Off] {
        let new_matcher = || matcher(pattern, tuning);
        assert_eq!(new_matcher().growth(), Growth::Linear);
        assert_eq!(
            excess(new_matcher, pattern, filler.as_bytes(), ending.as_bytes()),
            None,
            "{tuning:?} {pattern:?}"
        );
    }
}

fn letter(letter: char) -> Node {
    Node::char(letter, NOWHERE)
}

fn sequence<const N: usize>(items: [Node; N]) -> Node {
    Node::concat(items.into(), NOWHERE)
}

fn behind(polarity: Polarity, body: Node) -> Node {
    Node::look(Direction::Behind, polarity, body, NOWHERE)
}

/// `(?:a|aa){1,most}`, with `inside` after each `a`.
fn ambiguous(most: Option<u32>, inside: &Node) -> Node {
    let one = || sequence([letter('a'), inside.clone()]);
    let either = Node::alternation(vec![one(), sequence([letter('a'), one()])], NOWHERE);
    Node::repeat(either, Count::new(1, most), Greed::Greedy, NOWHERE)
}

#[test]
fn an_ambiguous_lookbehind_is_linear() {
    let nothing = Node::empty(NOWHERE);
    for lookbehind in [
        Lookbehind::NearestStartFirst,
        Lookbehind::FarthestStartFirst,
        Lookbehind::Backwards,
    ] {
        let semantics = Semantics {
            lookbehind,
            ..Semantics::backtracking(Unit::Char)
        };
        // A group makes the first two rules run the body forwards.
        for wrap in [|body| body, |body| Node::capture(1, body, NOWHERE)] {
            let between_bs = |rounds| wrap(sequence([letter('b'), rounds, letter('b')]));
            let inner = behind(Polarity::Negative, between_bs(ambiguous(Some(3), &nothing)));
            let bodies = [
                wrap(sequence([ambiguous(Some(24), &nothing), letter('b')])),
                wrap(sequence([letter('b'), ambiguous(Some(24), &nothing)])),
                wrap(sequence([letter('b'), ambiguous(Some(6), &inner)])),
            ];
            for (body, polarity) in
                bodies
                    .into_iter()
                    .zip([Polarity::Positive, Polarity::Negative, Polarity::Negative])
            {
                let root = sequence([behind(polarity, body), letter('c'), letter('c')]);
                assert_linear(
                    &trees::numbered(&root, semantics),
                    &("a".repeat(49) + "c"),
                    "abcc",
                );
            }
        }
    }
}

#[test]
fn an_unbounded_lookbehind_is_linear_unless_it_must_run_forwards() {
    let body = sequence([letter('b'), ambiguous(None, &Node::empty(NOWHERE))]);
    let pattern = |body| {
        trees::numbered(
            &sequence([behind(Polarity::Positive, body), letter('a')]),
            Semantics::backtracking(Unit::Char),
        )
    };
    assert_linear(&pattern(body.clone()), "a", "baa");
    assert_eq!(
        matcher(&pattern(Node::capture(1, body, NOWHERE)), Tuning::On).growth(),
        Growth::UnboundedLookbehind
    );
}

/// The measure can tell quadratic growth from linear.
#[test]
fn a_back_reference_is_not_linear() {
    let run = Node::capture(
        1,
        Node::repeat(letter('a'), Count::STAR, Greed::Greedy, NOWHERE),
        NOWHERE,
    );
    let root = sequence([
        run,
        letter('b'),
        Node::backref(1, None, NOWHERE),
        letter('c'),
    ]);
    let pattern = trees::numbered(&root, Semantics::backtracking(Unit::Char));
    assert_eq!(matcher(&pattern, Tuning::On).growth(), Growth::References);
    assert_ne!(
        excess(|| matcher(&pattern, Tuning::On), &pattern, b"a", b"bc"),
        None
    );
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn generated_patterns_are_linear(pattern in any_pattern(), filler in trees::text(1..3), ending in trees::text(0..4), seed: usize) {
        let new_matcher = || if seed.is_multiple_of(4) { matcher(&pattern, Tuning::Off) } else { matcher_at_stage(&pattern, seed) };
        if new_matcher().growth() == Growth::Linear {
            prop_assert_eq!(excess(new_matcher, &pattern, &filler, &ending), None);
        }
    }
}

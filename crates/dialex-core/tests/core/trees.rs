//! Random trees, rules and texts.

use dialex_ir::unit::stray;
use dialex_ir::{
    Assertion, Boundary, BoundaryKind, CharSet, Condition, Count, CountedRounds, Direction,
    EmptyRound, Fold, Greed, GroupsInLoops, Kind, LastRound, Limits, Lookbehind, Node, Pattern,
    Polarity, Redivision, Reentry, ReferenceMatch, Selection, Semantics, StrayBytes, Unit,
    UnsetReference,
};
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed};

pub const NOWHERE: std::ops::Range<usize> = 0..0;

fn leaf(unit: Unit) -> impl Strategy<Value = Node> {
    let word = CharSet::of("abAé");
    let sets = vec![
        CharSet::of("ab"),
        CharSet::of("aA"),
        CharSet::of("bé "),
        CharSet::all(unit),
        CharSet::valid(unit).difference(&CharSet::of("\n")),
        CharSet::all(unit).difference(&CharSet::of("a")),
    ];
    let kinds = [
        BoundaryKind::Start,
        BoundaryKind::End,
        BoundaryKind::Either,
        BoundaryKind::Neither,
    ];
    let mut assertions = vec![
        Assertion::TextStart,
        Assertion::LastLineEnd,
        Assertion::LineStart,
        Assertion::LineEnd,
        Assertion::SearchStart,
    ];
    assertions.extend(kinds.map(|kind| Boundary::plain(kind, word.clone()).into()));
    let odd = if unit == Unit::Char {
        stray(0xA9)
    } else {
        0xA9
    };
    prop_oneof![
        12 => select(&['a', 'a', 'a', 'b', 'b', 'c', ' ', 'é'][..]).prop_map(|code| Node::char(code, NOWHERE)),
        1 => select(vec![odd, 0x0A]).prop_map(|code| Node::char(code, NOWHERE)),
        5 => select(sets).prop_map(|set| Node::class(set, NOWHERE)),
        2 => select(assertions).prop_map(|assertion| Node::assertion(assertion, NOWHERE)),
        1 => Just(Node::empty(NOWHERE)),
        1 => (1..3usize, any::<bool>()).prop_map(|(group, folds)| Node::backref(group, folds.then(Fold::ascii), NOWHERE)),
    ]
}

fn tree(semantics: Semantics) -> impl Strategy<Value = Node> {
    let selection = semantics.selection;
    leaf(semantics.unit).prop_recursive(5, 20, 3, move |node| {
        let counts = vec![
            Count::STAR,
            Count::STAR,
            Count::PLUS,
            Count::PLUS,
            Count::OPTIONAL,
            Count::exactly(2),
            Count::exactly(1),
            Count::exactly(0),
            Count::new(0, Some(2)),
            Count::new(1, Some(3)),
            Count::new(2, None),
        ];
        let greeds = match selection {
            Selection::Longest => vec![Greed::Greedy],
            _ => vec![Greed::Greedy, Greed::Greedy, Greed::Lazy],
        };
        let special = (node.clone(), node.clone(), node.clone(), 0..8u8);
        let group_of_branches = prop::collection::vec(node.clone(), 2..4).prop_map(|all| Node::capture(1, Node::alternation(all, NOWHERE), NOWHERE));
        prop_oneof![
            1 => (group_of_branches, select(&[Count::STAR, Count::PLUS][..])).prop_map(|(body, count)| Node::repeat(body, count, Greed::Greedy, NOWHERE)),
            5 => prop::collection::vec(node.clone(), 2..5).prop_map(|items| Node::concat(items, NOWHERE)),
            3 => prop::collection::vec(node.clone(), 2..5).prop_map(|all| Node::alternation(all, NOWHERE)),
            5 => (node.clone(), select(counts), select(greeds)).prop_map(|(body, count, greed)| Node::repeat(body, count, greed, NOWHERE)),
            4 => node.prop_map(|body| Node::capture(1, body, NOWHERE)),
            2 => special.prop_map(move |(a, b, c, choice)| special_form(selection, [a, b, c], choice)),
        ]
    })
}

/// A form that only some selection rules have, or else a plain group.
fn special_form(selection: Selection, [a, b, c]: [Node; 3], choice: u8) -> Node {
    let polarity = if choice.is_multiple_of(2) {
        Polarity::Positive
    } else {
        Polarity::Negative
    };
    let look = |direction, body| Node::look(direction, polarity, body, NOWHERE);
    match (selection, choice) {
        (Selection::First, 0 | 1) => look(Direction::Ahead, a),
        (Selection::First, 2 | 3) => look(Direction::Behind, a),
        (Selection::First, 4) => Node::conditional(Condition::GroupSet(1), a, b, NOWHERE),
        (Selection::First, 5) => {
            Node::conditional(Condition::Holds(look(Direction::Ahead, a)), b, c, NOWHERE)
        }
        (Selection::First, _) => Node::atomic(a, NOWHERE),
        (Selection::Preference | Selection::Longest, 0..4)
            if !a.has_captures() && !a.has_references() =>
        {
            look(
                if choice < 2 {
                    Direction::Ahead
                } else {
                    Direction::Behind
                },
                a,
            )
        }
        _ => Node::group(a, NOWHERE),
    }
}

/// Numbers the groups in order. Where groups are ranked, a reference may only follow its group.
fn number(node: &Node, selection: Selection, opened: &mut usize, closed: &mut Vec<usize>) -> Node {
    match node.kind() {
        Kind::Capture(capture) => {
            *opened += 1;
            let group = *opened;
            let body = number(&capture.body, selection, opened, closed);
            closed.push(group);
            Node::capture(group, body, NOWHERE)
        }
        Kind::Backref(backref)
            if selection != Selection::First && !closed.contains(&backref.group) =>
        {
            Node::char('a', NOWHERE)
        }
        _ => node.map_children(|child| number(child, selection, opened, closed)),
    }
}

/// The sets of rules that are tried with `selection`: those of each dialect, and others in which
/// one rule at a time is changed.
pub fn rules(selection: Selection, unit: Unit) -> Vec<Semantics> {
    let plain = Semantics {
        selection,
        ..Semantics::backtracking(unit)
    };
    let (longest, top_down) = (Semantics::longest(unit), Semantics::top_down(unit));
    let counted_rounds = CountedRounds::WrittenOut;
    let remembering = Semantics {
        reentry: Reentry::Remembers,
        ..plain
    };
    match selection {
        Selection::First => vec![
            plain,
            remembering,
            Semantics {
                counted_rounds,
                lookbehind: Lookbehind::FarthestStartFirst,
                ..plain
            },
            Semantics {
                counted_rounds,
                empty_round: EmptyRound::OnlyFirst,
                ..plain
            },
            Semantics {
                empty_round: EmptyRound::Fails,
                ..plain
            },
            Semantics {
                empty_round: EmptyRound::Fails,
                groups_in_loops: GroupsInLoops::Reset,
                unset_reference: UnsetReference::MatchesEmpty,
                lookbehind: Lookbehind::Backwards,
                ..plain
            },
        ],
        Selection::LongestFirstPath => vec![remembering, plain],
        Selection::Longest => vec![
            longest,
            Semantics {
                last_round: LastRound::Apart,
                ..longest
            },
            Semantics {
                reference_match: ReferenceMatch::TextAndPattern,
                ..longest
            },
        ],
        Selection::Preference => vec![
            Semantics {
                stray_bytes: StrayBytes::Latin1,
                ..top_down
            },
            Semantics {
                reference_match: ReferenceMatch::Text,
                empty_round: EmptyRound::OnlyFirst,
                ..top_down
            },
            Semantics {
                reference_match: ReferenceMatch::Text,
                ..top_down
            },
            Semantics {
                redivision: Redivision::Allowed,
                ..top_down
            },
        ],
    }
}

fn semantics(selection: Selection) -> impl Strategy<Value = Semantics> {
    let units = select(vec![Unit::Char, Unit::Char, Unit::Byte]);
    units.prop_flat_map(move |unit| {
        // The first set is a dialect's, so it comes up more often.
        let rules = rules(selection, unit);
        select([&rules[..1], &rules].concat())
    })
}

pub const SELECTIONS: [Selection; 4] = [
    Selection::First,
    Selection::LongestFirstPath,
    Selection::Longest,
    Selection::Preference,
];

pub fn any_pattern() -> impl Strategy<Value = Pattern> {
    select(SELECTIONS.to_vec()).prop_flat_map(pattern)
}

/// The pattern of `root`, once its groups have been numbered.
pub fn numbered(root: &Node, semantics: Semantics) -> Pattern {
    let root = number(root, semantics.selection, &mut 0, &mut Vec::new());
    Pattern::new(root, semantics, &Limits::default()).unwrap()
}

pub fn pattern(selection: Selection) -> impl Strategy<Value = Pattern> {
    semantics(selection).prop_flat_map(move |semantics| {
        (prop::collection::vec(tree(semantics), 1..4), 0..16u8).prop_map(
            move |(mut items, choice)| {
                if selection == Selection::First && choice == 0 {
                    items.insert(1, Node::match_start(NOWHERE));
                }
                numbered(&Node::concat(items, NOWHERE), semantics)
            },
        )
    })
}

/// `PROPTEST_CASES` and `PROPTEST_RNG_SEED` ask for a longer or another run.
pub fn config() -> Config {
    let config = Config::default();
    let rng_seed = match config.rng_seed {
        RngSeed::Random => RngSeed::Fixed(1986),
        chosen => chosen,
    };
    Config {
        rng_seed,
        failure_persistence: None,
        ..config
    }
}

pub fn text(length: std::ops::Range<usize>) -> impl Strategy<Value = Vec<u8>> {
    let pieces: &[&[u8]] = &[
        b"a",
        b"a",
        b"a",
        b"a",
        b"b",
        b"b",
        b"b",
        b"c",
        b"A",
        b" ",
        b"\n",
        "é".as_bytes(),
        b"\xA9",
    ];
    prop::collection::vec(select(pieces.to_vec()), length).prop_map(|pieces| pieces.concat())
}

//! Guards: nodes that consume nothing, and are judged by the character on either side.
//!
//! Anchors, word boundaries and lookaround of one character are all guards, so any can be compared
//! with any other by trying each sort of character on each side.

use std::sync::Arc;

use dialex_ir::{Assertion, CharSet, CodePoint, Direction, Kind, Node, Polarity, WordBreaks};

use crate::context::Neighbours;

/// A character; `None` is the end of the text.
type Side = Option<CodePoint>;

/// Whether `node` is a guard, or as near to one as `(?=\n?\z)` is.
pub(crate) fn is_guard(node: &Node) -> bool {
    const MOST_NODES: usize = 16;
    let is_simple = |part: &Node| match part.kind() {
        Kind::Look(look) => look.body.length().max.is_some_and(|max| max <= 1),
        _ => true,
    };
    matches!(node.kind(), Kind::Assertion(_) | Kind::Look(_))
        && !(node.has_captures() || node.has_references())
        && node.descendants().nth(MOST_NODES).is_none()
        && node.descendants().all(is_simple)
}

/// Whether `guard` holds between two characters; `None` if they do not decide it.
pub(crate) fn holds(guard: &Node, before: Side, after: Side) -> Option<bool> {
    let is_break = |side: Side| side.is_none_or(|code| code == '\n'.into());
    match guard.kind() {
        Kind::Assertion(assertion) => match assertion {
            Assertion::TextStart | Assertion::FirstLineStart => Some(before.is_none()),
            Assertion::TextEnd | Assertion::LastLineEnd => Some(after.is_none()),
            Assertion::LineStart => Some(is_break(before)),
            Assertion::LineEnd => Some(is_break(after)),
            Assertion::Boundary(boundary) => Some(boundary.holds(before, after)),
            Assertion::Point | Assertion::SearchStart => None,
        },
        Kind::Look(look) => {
            let seen = sees(look.body.items(), look.direction, before, after)?;
            Some(seen == (look.polarity == Polarity::Positive))
        }
        Kind::Alternation(all) => any(all.iter().map(|branch| holds(branch, before, after))),
        Kind::Empty | Kind::Concat(_) | Kind::Group(_) => {
            let fails = guard
                .children()
                .map(|part| Some(!holds(part, before, after)?));
            any(fails).map(|fails| !fails)
        }
        _ => None,
    }
}

/// Whether `items` match in `direction`.
fn sees(items: &[Node], direction: Direction, before: Side, after: Side) -> Option<bool> {
    let (split, side) = match direction {
        Direction::Ahead => (items.split_first(), after),
        Direction::Behind => (items.split_last(), before),
    };
    let Some((near, rest)) = split else {
        return Some(true);
    };
    let sees = |items| sees(items, direction, before, after);
    let then_rest = |seen: Option<bool>| match seen {
        Some(true) if !rest.is_empty() => None,
        other => other,
    };
    match near.kind() {
        Kind::Char(code) => then_rest(Some(side == Some(*code))),
        Kind::Class(class) => then_rest(Some(side.is_some_and(|code| class.set().contains(code)))),
        _ if near.length().max == Some(0) => match holds(near, before, after)? {
            true => sees(rest),
            false => Some(false),
        },
        Kind::Alternation(all) => then_rest(any(all.iter().map(|branch| sees(branch.items())))),
        Kind::Repeat(repeat) if repeat.count.min == 0 => {
            any([sees(rest), then_rest(sees(repeat.body.items()))].into_iter())
        }
        _ => None,
    }
}

/// Whether any answer is yes; `None` if that hangs on one that is unknown.
fn any(answers: impl Iterator<Item = Option<bool>>) -> Option<bool> {
    let mut sum = Some(false);
    for answer in answers {
        if answer == Some(true) {
            return answer;
        }
        sum = sum.and(answer);
    }
    sum
}

/// The sets that `guard` tells apart.
pub(super) fn sets_of(guard: &Node) -> impl Iterator<Item = CharSet> {
    guard.descendants().filter_map(|node| match node.kind() {
        Kind::Assertion(Assertion::Boundary(boundary)) => Some(boundary.word.set().clone()),
        _ => node.as_set(),
    })
}

/// Whether `guard` looks for anything but newlines and the ends of the text.
pub(crate) fn is_about_words(guard: &Node) -> bool {
    let newline = CharSet::single('\n');
    let printable = CharSet::range(' ', '~');
    sets_of(guard).any(|set| set != newline && !printable.is_subset(&set))
}

/// The rule by which `guard` parts adjacent word characters, if it has one.
pub(super) fn breaks_of(guard: &Node) -> Option<&Arc<dyn WordBreaks>> {
    match guard.kind() {
        Kind::Assertion(Assertion::Boundary(boundary)) => boundary.breaks.as_ref(),
        _ => None,
    }
}

/// Characters that the guards at hand treat alike; with none, the end of the text.
#[derive(Clone, Debug)]
pub(super) struct Cell(pub CharSet);

impl Cell {
    pub fn sample(&self) -> Side {
        self.0.ranges().first().map(|range| range.0)
    }

    pub fn is_ascii(&self) -> bool {
        self.sample().is_none_or(|code| code < 0x80)
    }

    /// `neighbours`, divided so that each of `sets` holds all of a cell or none of it.
    fn divide(neighbours: &Neighbours, sets: &[CharSet]) -> Vec<Cell> {
        let mut cells = vec![neighbours.set.clone()];
        for set in sets {
            for index in 0..cells.len() {
                let inside = cells[index].intersection(set);
                if !inside.is_empty() && inside != cells[index] {
                    cells[index] = cells[index].difference(set);
                    cells.push(inside);
                }
            }
        }
        cells.retain(|cell| !cell.is_empty());
        cells.extend(neighbours.edge.then(CharSet::empty));
        cells.into_iter().map(Cell).collect()
    }
}

/// Every pair of cells that can lie around a position.
pub(super) struct Grid {
    pub before: Vec<Cell>,
    pub after: Vec<Cell>,
}

impl Grid {
    pub fn new([before, after]: &[Neighbours; 2], sets: &[CharSet]) -> Self {
        Self {
            before: Cell::divide(before, sets),
            after: Cell::divide(after, sets),
        }
    }

    /// Divides the cells further by `kinds`, which are many but disjoint.
    pub fn subdivide(&mut self, kinds: &[CharSet]) {
        let known = CharSet::from_ranges(kinds.iter().flat_map(CharSet::ranges).copied());
        for cells in [&mut self.before, &mut self.after] {
            for Cell(set) in std::mem::take(cells) {
                let parts = kinds.iter().map(|kind| kind.intersection(&set));
                let parts = parts
                    .chain([set.difference(&known)])
                    .filter(|part| !part.is_empty());
                cells.extend(parts.chain(set.is_empty().then(CharSet::empty)).map(Cell));
            }
        }
    }

    pub fn pairs(&self) -> impl Iterator<Item = (&Cell, &Cell)> {
        (self.before.iter()).flat_map(|before| self.after.iter().map(move |after| (before, after)))
    }

    /// What `guard` says of each pair.
    pub fn answers(&self, guard: &Node) -> impl Iterator<Item = Option<bool>> {
        (self.pairs()).map(|(before, after)| holds(guard, before.sample(), after.sample()))
    }

    /// Whether both are decided, and alike, on every pair.
    pub fn agree(&self, a: &Node, b: &Node) -> bool {
        let mut answers = self.answers(a).zip(self.answers(b));
        answers.all(|(a, b)| a.is_some() && a == b)
    }
}

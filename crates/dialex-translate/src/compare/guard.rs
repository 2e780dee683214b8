//! Conditions on the two characters beside a position.
//!
//! Anchors, boundaries and one-character lookaround all come to this one form, in which two
//! conditions that mean the same are equal however they were spelled.

use std::collections::BTreeMap;

use dialex_ir::unit::LAST_STRAY;
use dialex_ir::{Boundary, CharSet, CodePoint, Direction, Side};

/// Stands for the end of the text, as if it were a character.
const EDGE: CodePoint = LAST_STRAY + 1;

/// For each set of characters before a position, those that may come after it.
///
/// The first sets cover everything and do not overlap. The second are distinct and in order.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Guard(Vec<(CharSet, CharSet)>);

fn with_edge(set: &CharSet) -> CharSet {
    set.union(&CharSet::single(EDGE))
}

impl Guard {
    fn from_rows(rows: impl IntoIterator<Item = (CharSet, CharSet)>) -> Self {
        let mut by_after = BTreeMap::<CharSet, CharSet>::new();
        for (before, after) in rows.into_iter().filter(|row| !row.0.is_empty()) {
            let merged = by_after.entry(after).or_default();
            *merged = merged.union(&before);
        }
        Self(by_after.into_iter().map(|row| (row.1, row.0)).collect())
    }

    /// The character on one side is in `set`, which is part of `universe`.
    pub(super) fn beside(side: Direction, set: &CharSet, universe: &CharSet) -> Self {
        let all = with_edge(universe);
        match side {
            Direction::Ahead => Self(vec![(all, set.clone())]),
            Direction::Behind => {
                Self::from_rows([(all.difference(set), CharSet::empty()), (set.clone(), all)])
            }
        }
    }

    /// On one side is the end of the text, or a character of `set`.
    pub(super) fn edge_or(side: Direction, set: &CharSet, universe: &CharSet) -> Self {
        Self::beside(side, &with_edge(&set.intersection(universe)), universe)
    }

    /// `boundary`, where nothing parts two word characters.
    pub(super) fn boundary(boundary: &Boundary, universe: &CharSet) -> Self {
        let word = boundary.word.set().intersection(universe);
        let sides = [
            (Side::Edge, CharSet::single(EDGE)),
            (Side::Other, universe.difference(&word)),
            (Side::Word, word),
        ];
        Self::from_rows(sides.iter().map(|(before, set)| {
            let allowed = sides
                .iter()
                .filter(|side| boundary.holds_between(*before, side.0));
            let after = allowed.fold(CharSet::empty(), |sum, side| sum.union(&side.1));
            (set.clone(), after)
        }))
    }

    pub(super) fn and(&self, other: &Self) -> Self {
        self.combine(other, CharSet::intersection)
    }

    pub(super) fn or(&self, other: &Self) -> Self {
        self.combine(other, CharSet::union)
    }

    fn combine(&self, other: &Self, join: fn(&CharSet, &CharSet) -> CharSet) -> Self {
        Self::from_rows(self.0.iter().flat_map(|ours| {
            let rows = other.0.iter();
            rows.map(move |theirs| (ours.0.intersection(&theirs.0), join(&ours.1, &theirs.1)))
        }))
    }

    pub(super) fn negated(&self, universe: &CharSet) -> Self {
        let all = with_edge(universe);
        Self::from_rows(
            self.0
                .iter()
                .map(|row| (row.0.clone(), all.difference(&row.1))),
        )
    }

    /// Its value, if that is the same everywhere.
    pub(super) fn as_constant(&self) -> Option<bool> {
        match self.0.as_slice() {
            [(_, after)] if after.is_empty() => Some(false),
            [(all, after)] if all == after => Some(true),
            _ => None,
        }
    }

    /// The characters that it allows next, if it does not look back.
    pub(super) fn as_ahead(&self) -> Option<&CharSet> {
        match self.0.as_slice() {
            [(_, after)] => Some(after),
            _ => None,
        }
    }

    pub(super) fn holds(&self, before: Option<CodePoint>, after: Option<CodePoint>) -> bool {
        let (before, after) = (before.unwrap_or(EDGE), after.unwrap_or(EDGE));
        let mut rows = self.0.iter();
        rows.any(|row| row.0.contains(before) && row.1.contains(after))
    }

    /// The sets that it tells apart on one side.
    pub(super) fn sets(&self, side: Direction) -> impl Iterator<Item = &CharSet> {
        self.0.iter().map(move |row| match side {
            Direction::Behind => &row.0,
            Direction::Ahead => &row.1,
        })
    }

    /// The steps that combining it with `other` takes.
    pub(super) fn cost_with(&self, other: &Self) -> usize {
        let ranges = |guard: &Self| -> usize {
            let rows = guard.0.iter();
            rows.map(|row| 8 + row.0.ranges().len() + row.1.ranges().len())
                .sum()
        };
        ranges(self) * other.0.len() + ranges(other) * self.0.len()
    }
}

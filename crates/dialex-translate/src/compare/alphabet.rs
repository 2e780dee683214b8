//! The few characters that stand for all others.
//!
//! Two characters are alike if no set of either pattern holds just one of them, so a proof need
//! only try one of each kind.

use std::collections::{BTreeSet, HashMap};

use dialex_ir::{CharSet, CodePoint, Direction, Unit};

use super::Doubt;
use super::budget::Budget;
use super::term::Term;

/// The sets that `term` tells characters apart by, but for their scripts.
pub(super) fn sets_of(term: &Term) -> BTreeSet<CharSet> {
    let mut sets = sets_behind(term);
    for term in term.descendants() {
        match term {
            Term::Set(set) => sets.extend([set.clone()]),
            Term::Guard(guard) => sets.extend(guard.sets(Direction::Ahead).cloned()),
            _ => {}
        }
    }
    sets
}

/// Those of them that its assertions tell the character before a position by.
pub(super) fn sets_behind(term: &Term) -> BTreeSet<CharSet> {
    let mut sets = BTreeSet::new();
    for term in term.descendants() {
        match term {
            Term::Guard(guard) => sets.extend(guard.sets(Direction::Behind).cloned()),
            Term::ScriptBoundary(boundary) => sets.extend([boundary.word.set().clone()]),
            _ => {}
        }
    }
    sets
}

/// The coarsest division of `universe` in which each of `sets` is a union of parts.
pub(super) fn partition<'a>(
    universe: &'a CharSet,
    sets: impl Iterator<Item = &'a CharSet> + Clone,
    budget: &mut Budget,
) -> Result<Vec<CharSet>, Doubt> {
    let ranges = sets.clone().chain([universe]).flat_map(CharSet::ranges);
    budget.spend(ranges.clone().count())?;
    let mut cuts: Vec<_> = ranges.flat_map(|&(low, high)| [low, high + 1]).collect();
    cuts.sort_unstable();
    cuts.dedup();
    // The part of each stretch between two cuts, and what each part last split into.
    let mut part_of = vec![0; cuts.len()];
    let mut split_into = vec![0];
    for set in sets {
        let first_new = split_into.len();
        for &(low, high) in set.ranges() {
            let stretches =
                cuts.partition_point(|&cut| cut < low)..cuts.partition_point(|&cut| cut <= high);
            budget.spend(1 + stretches.len() / 4)?;
            for part in &mut part_of[stretches] {
                if split_into[*part] < first_new {
                    split_into[*part] = split_into.len();
                    split_into.push(0);
                }
                *part = split_into[*part];
            }
        }
    }
    let mut parts = HashMap::<usize, Vec<_>>::new();
    for (ends, part) in cuts.windows(2).zip(part_of) {
        if universe.contains(ends[0]) {
            parts.entry(part).or_default().push((ends[0], ends[1] - 1));
        }
    }
    Ok(parts.into_values().map(CharSet::from_ranges).collect())
}

/// Stretches of characters, from those that read best in a witness to those that read worst.
const LEGIBLE: [(char, char); 12] = [
    ('a', 'z'),
    ('0', '9'),
    ('A', 'Z'),
    ('!', '~'),
    (' ', ' '),
    ('\t', '\n'),
    ('é', 'ÿ'),
    ('¡', '\u{2FF}'),
    ('α', '\u{D7FF}'),
    ('\u{1}', '\u{FFFD}'),
    ('\u{1}', char::MAX),
    ('\0', '\0'),
];

/// The most legible member of `set`, after its rank.
fn best_of(set: &CharSet) -> Option<(usize, CodePoint)> {
    LEGIBLE.iter().enumerate().find_map(|(rank, &(low, high))| {
        let ranges = set.ranges();
        let range = ranges.get(ranges.partition_point(|range| range.1 < low.into()))?;
        let code = range.0.max(low.into());
        (code <= high.into()).then_some((rank, code))
    })
}

/// One character of each of `parts`, the most legible first.
pub(super) fn representatives(parts: &[CharSet]) -> Vec<CodePoint> {
    let mut ranked: Vec<_> = parts.iter().filter_map(best_of).collect();
    ranked.sort_unstable();
    ranked.into_iter().map(|entry| entry.1).collect()
}

/// The text with these characters.
pub(super) fn spell(codes: &[CodePoint], unit: Unit) -> Vec<u8> {
    let mut text = Vec::new();
    codes.iter().for_each(|&code| unit.encode(code, &mut text));
    text
}

//! Keeps the alphabet small where boundaries part the words of different scripts.
//!
//! There are hundreds of scripts, but a pattern only sees whether two neighbours are parted. So a
//! few characters can stand for all, if they can be strung together with the same partings.

use std::collections::BTreeSet;
use std::sync::Arc;

use dialex_ir::{CharSet, CodePoint, WordBreaks};

use super::Doubt;
use super::budget::Budget;
use super::interner::{Id, Interner};
use super::term::Term;

/// The steps that each pair of characters counts for.
const PAIR_COST: usize = 6;

/// The rules by which the boundaries of `terms` part words.
pub(super) fn rules(terms: &[Term]) -> Vec<&Arc<dyn WordBreaks>> {
    let mut rules: Vec<&Arc<dyn WordBreaks>> = Vec::new();
    for term in terms.iter().flat_map(Term::descendants) {
        if let Term::ScriptBoundary(boundary) = term
            && let Some(rule) = &boundary.breaks
            && !rules.iter().any(|known| Arc::ptr_eq(known, rule))
        {
            rules.push(rule);
        }
    }
    rules
}

/// Two characters of `alphabet` for each of `kinds`: enough to show most differences.
pub(super) fn two_of_each(kinds: &[CharSet], alphabet: &[CodePoint]) -> Vec<CodePoint> {
    let mut taken = vec![0; kinds.len()];
    let is_early = |&code: &CodePoint| {
        let taken = &mut taken[kind_of(code, kinds)];
        *taken += 1;
        *taken <= 2
    };
    alphabet.iter().copied().filter(is_early).collect()
}

fn kind_of(code: CodePoint, kinds: &[CharSet]) -> usize {
    kinds.iter().take_while(|kind| !kind.contains(code)).count()
}

/// A part of `alphabet` in which every text has a twin, with the same `kinds` and partings.
pub(super) fn enough(
    rule: &dyn WordBreaks,
    kinds: &[CharSet],
    alphabet: &[CodePoint],
    budget: &mut Budget,
) -> Result<Vec<CodePoint>, Doubt> {
    let size = alphabet.len();
    budget.spend(size * size * PAIR_COST)?;
    let row = |&before: &CodePoint| -> Vec<bool> {
        alphabet
            .iter()
            .map(|&after| rule.between(before, after))
            .collect()
    };
    let parted: Vec<_> = alphabet.iter().map(row).collect();

    // Classes are split until the members of each can be followed by the same classes in the
    // same ways.
    let mut class: Vec<Id> = alphabet
        .iter()
        .map(|&code| kind_of(code, kinds) as Id)
        .collect();
    let mut count = 0;
    loop {
        budget.spend(size * size / 4)?;
        let mut classes = Interner::default();
        let split = |(row, &own): (&Vec<bool>, &Id)| {
            let mut followers = vec![[false; 2]; size];
            for (&class, &parted) in class.iter().zip(row) {
                followers[class as usize][usize::from(parted)] = true;
            }
            classes.intern((own, followers))
        };
        class = parted.iter().zip(&class).map(split).collect();
        if std::mem::replace(&mut count, classes.len()) == count {
            break;
        }
    }

    // Whatever can follow a kept character, a kept one can stand for.
    let mut kept = vec![0];
    let mut done = 0;
    while let Some(&before) = kept.get(done) {
        let way = |after: usize| (class[after], parted[before][after]);
        let mut ways: BTreeSet<_> = kept.iter().map(|&after| way(after)).collect();
        kept.extend((0..size).filter(|&after| ways.insert(way(after))));
        done += 1;
    }
    kept.sort_unstable();
    Ok(kept.into_iter().map(|index| alphabet[index]).collect())
}

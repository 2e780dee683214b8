//! Choices among plain words, which can be far too long for automata.
//!
//! Two words compete only if one begins the other, so a list has one order that stands for all in
//! which the longer of each such pair comes first.

use std::collections::BTreeSet;

use dialex_ir::CharSet;

/// A letter is a set, as it may stand for several cases.
pub(super) type Word<'t> = Vec<&'t CharSet>;

/// How the words of a choice are related.
pub(super) struct Words {
    /// The place of each distinct word, in an order that depends on the words alone and puts none
    /// before one that it begins.
    pub order: Vec<usize>,
    /// Whether the choice already has none before one that it begins.
    pub is_longest_first: bool,
    /// The letters by which a word goes on where another ends.
    pub continuations: CharSet,
}

impl Words {
    /// The relations among `branches`, if each is a word and no two different letters overlap.
    pub(super) fn of<'t>(branches: impl Iterator<Item = Option<Word<'t>>>) -> Option<Self> {
        let words: Vec<_> = branches.collect::<Option<_>>()?;
        let letters: BTreeSet<_> = words.iter().flatten().copied().collect();
        if letters.iter().map(|set| set.len()).sum::<usize>() != union(letters).len() {
            return None;
        }
        let mut order: Vec<_> = (0..words.len()).collect();
        order.sort_by_key(|&place| &words[place]);
        order.dedup_by_key(|place| &words[*place]);

        let mut is_longest_first = true;
        let mut continuations = BTreeSet::new();
        let mut prefixes: Vec<usize> = Vec::new();
        for &place in &order {
            let word = &words[place];
            while prefixes
                .pop_if(|place| !word.starts_with(&words[*place]))
                .is_some()
            {}
            if let Some(&prefix) = prefixes.last() {
                is_longest_first &= place < prefix;
                continuations.insert(word[words[prefix].len()]);
            }
            prefixes.push(place);
        }
        order.reverse();
        Some(Self {
            order,
            is_longest_first,
            continuations: union(continuations),
        })
    }
}

fn union(letters: BTreeSet<&CharSet>) -> CharSet {
    CharSet::from_ranges(letters.into_iter().flat_map(CharSet::ranges).copied())
}

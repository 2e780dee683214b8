//! A set of states that are lists of numbers, with no allocation for each.

use std::collections::HashMap;

/// It may forget a state, which costs a search time but never changes its answer.
#[derive(Default)]
pub struct StateSet {
    /// The states, one after another.
    words: Vec<usize>,
    /// From a state's digest to its start in `words`.
    starts: HashMap<u64, usize>,
}

impl StateSet {
    /// Adds `state`, and says whether it is new. No state may be the start of another.
    pub fn insert(&mut self, state: impl IntoIterator<Item = usize>) -> bool {
        let start = self.words.len();
        self.words.extend(state);
        let (earlier, state) = self.words.split_at(start);
        let place = self.starts.entry(digest(state)).or_insert(start);
        if earlier[*place..].starts_with(state) {
            self.words.truncate(start);
            return false;
        }
        *place = start;
        true
    }

    /// Forgets all states if they fill more than `bytes`.
    pub fn keep_within(&mut self, bytes: usize) {
        if Self::size(self.words.len(), self.starts.len()) > bytes {
            self.clear();
        }
    }

    pub fn clear(&mut self) {
        self.words.clear();
        self.starts.clear();
    }

    pub fn bytes(&self) -> usize {
        Self::size(self.words.capacity(), self.starts.capacity())
    }

    fn size(words: usize, states: usize) -> usize {
        words * size_of::<usize>() + states * size_of::<(u64, usize)>()
    }
}

fn digest(state: &[usize]) -> u64 {
    let mix = |sum: u64, &word: &usize| {
        (sum ^ word as u64)
            .wrapping_mul(0x9E37_79B9_7F4A_7C15)
            .rotate_left(29)
    };
    state.iter().fold(0, mix)
}

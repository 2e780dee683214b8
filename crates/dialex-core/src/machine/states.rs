//! A set of states that have no column in a table, with no allocation for each.

use std::collections::HashMap;

/// A state is a position and a list of numbers. One may be forgotten, which costs a search time
/// but never changes its answer.
#[derive(Default)]
pub struct StateSet {
    /// The keys, one after another: a list, and a block of 64 positions.
    words: Vec<usize>,
    /// By a digest of their key.
    blocks: HashMap<u64, Block>,
}

struct Block {
    /// The start of its key in `words`.
    key: usize,
    positions: u64,
}

impl StateSet {
    /// Adds a state, and says whether it is new. A list's first number must decide its length.
    pub fn insert(&mut self, at: usize, list: impl IntoIterator<Item = usize>) -> bool {
        let start = self.words.len();
        self.words.extend(list.into_iter().chain([at / 64]));
        let (earlier, key) = self.words.split_at(start);
        let fresh = || Block {
            key: start,
            positions: 0,
        };
        let block = self.blocks.entry(digest(key)).or_insert_with(fresh);
        if earlier[block.key..].starts_with(key) {
            self.words.truncate(start);
        } else {
            *block = fresh();
        }
        let is_new = block.positions >> (at % 64) & 1 == 0;
        block.positions |= 1 << (at % 64);
        is_new
    }

    /// Forgets all states if they fill more than `bytes`.
    pub fn keep_within(&mut self, bytes: usize) {
        if Self::size(self.words.len(), self.blocks.len()) > bytes {
            self.clear();
        }
    }

    pub fn clear(&mut self) {
        self.words.clear();
        self.blocks.clear();
    }

    pub fn bytes(&self) -> usize {
        Self::size(self.words.capacity(), self.blocks.capacity())
    }

    fn size(words: usize, blocks: usize) -> usize {
        words * size_of::<usize>() + blocks * size_of::<(u64, Block)>()
    }
}

fn digest(key: &[usize]) -> u64 {
    let mix = |sum: u64, &word: &usize| {
        (sum ^ word as u64)
            .wrapping_mul(0x9E37_79B9_7F4A_7C15)
            .rotate_left(29)
    };
    key.iter().fold(0, mix)
}

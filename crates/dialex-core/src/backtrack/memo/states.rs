//! A set of states that have no column in a table, with no allocation for each.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};

/// A state is a position and a list of numbers. One may be forgotten, which costs a search time
/// but never changes its answer.
#[derive(Default)]
pub struct StateSet {
    /// The keys, one after another. Each is a list, and then the number of a block of 64 positions.
    words: Vec<usize>,
    /// By the hash of their key. Of two keys with the same hash, the later is kept.
    blocks: FxHashMap<u64, Block>,
}

struct Block {
    /// The start of its key in `words`.
    key: usize,
    positions: u64,
}

impl StateSet {
    /// Adds a state, and says whether it is new. A list's first number must decide its length.
    pub fn insert(&mut self, at: usize, write_list: impl FnOnce(&mut Vec<usize>)) -> bool {
        let start = self.words.len();
        write_list(&mut self.words);
        self.words.push(at / 64);
        let (earlier, key) = self.words.split_at(start);
        let fresh = || Block {
            key: start,
            positions: 0,
        };
        let block = self
            .blocks
            .entry(FxBuildHasher.hash_one(key))
            .or_insert_with(fresh);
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

//! The states that a search has tried.
//!
//! Trying no state twice makes backtracking linear, as in RE2's BitState and in Davis, Servant and
//! Lee's selective memoization (2021). Only choices are remembered, since the code between two has
//! no loop. Inside lookaround and atomic groups successes must be kept too, as Fujinami and Hasuo
//! showed (2024).

mod rows;
mod states;

pub use rows::Rows;
pub use states::StateSet;

use crate::program::Slot;

#[derive(Default)]
pub struct Memo {
    /// A row for each 64 positions, with a bit for each.
    pub visits: Rows<u64>,
    /// A row for each position. A cell is zero until its state has been tried.
    pub results: Rows<u32>,
    pub successes: Vec<Success>,
    pub writes: Vec<(Slot, usize)>,
    /// For each slot of a group, the length of `writes` when it was last written there.
    pub last_writes: Vec<usize>,
    /// The states that have no column.
    pub keyed: StateSet,
    serials: usize,
}

/// How a state reached the end of its body.
#[derive(Clone)]
pub struct Success {
    pub end: usize,
    /// The part of [`Memo::writes`] with the groups that it set on the way.
    pub writes: std::ops::Range<usize>,
}

impl Memo {
    pub fn bytes(&self) -> usize {
        self.visits.bytes()
            + self.results.bytes()
            + self.successes.capacity() * size_of::<Success>()
            + self.writes.capacity() * size_of::<(Slot, usize)>()
            + self.keyed.bytes()
    }

    /// Whether it has outgrown the processor's nearer caches.
    pub fn is_large(&self) -> bool {
        self.bytes() > 1 << 20
    }

    pub fn clear(&mut self) {
        self.visits.clear();
        self.results.clear();
        self.successes.clear();
        self.writes.clear();
        self.last_writes.clear();
        self.keyed.clear();
        self.serials = 0;
    }

    /// A number above zero that has not been given out since the memo was cleared.
    pub fn new_serial(&mut self) -> usize {
        self.serials += 1;
        self.serials
    }

    /// Frees the rows of the positions before `at`.
    pub fn forget_before(&mut self, at: usize) {
        self.visits.forget_before(at / 64);
        self.results.forget_before(at);
    }
}

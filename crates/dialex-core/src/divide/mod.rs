//! Divides a match among its groups, for the rules that backtracking order cannot express.
//!
//! The match is divided from the top down, as Henry Spencer's libraries "dissect" one: each part
//! takes the longest, or shortest, stretch that lets the parts after it match. For `((a)|ab)(c|bc)`
//! on `abc`, a backward pass over the NFA finds which states can still reach the end from each
//! position. A forward pass over the first group, kept to those states, ends after `a` and after
//! `ab`. The group takes the longer, and the second gets the rest.
//!
//! Such a forward pass dies where the part must stop, so each level of the tree costs time in
//! proportion to the match times the automaton. The caller has already found the match's span.

mod linear;
mod plan;
mod reach;
mod trial;

use dialex_ir::Limits;

pub use plan::Divider;
pub use reach::{Buffers, Division, Stretch};

use crate::backtrack::Backtracker;
use crate::budget::Budget;
use crate::input::{GroupSpan, Input, SearchError};
use crate::text::Text;

impl<'a, T: Text> Division<'a, T> {
    pub fn new(
        divider: &'a Divider,
        text: T,
        input: &'a Input<'a>,
        limits: &'a Limits,
        buffers: Box<Buffers>,
    ) -> Self {
        Self {
            divider,
            text,
            input,
            budget: Budget::new(input, limits),
            buffers,
            start: input.start,
        }
    }

    /// Its memory, unless that is too much to keep.
    pub fn into_buffers(self) -> Option<Box<Buffers>> {
        Some(self.buffers).filter(|buffers| !buffers.is_large())
    }

    /// Sets `groups` for a match of `stretch`, and says whether any division fits it. Lookarounds
    /// are left to `backtracker`, which is restarted for them.
    #[inline(never)]
    pub fn divide(
        &mut self,
        stretch: Stretch,
        groups: &mut [GroupSpan],
        backtracker: &mut Backtracker<'a, T>,
    ) -> Result<bool, SearchError> {
        self.start = stretch.start;
        self.evaluate_looks(stretch, backtracker)?;
        match self.divider.referable_groups {
            None => self
                .assign(&self.divider.root, stretch, groups)
                .map(|()| true),
            Some(count) => self.try_divisions(stretch, count, groups),
        }
    }
}

//! Divides a match among its groups, for the rules that backtracking order cannot express.
//!
//! The match is divided from the top down: each part takes the longest, or shortest, stretch that
//! lets the parts after it match. For a node and its stretch, one backward pass over an automaton
//! finds the states that can still reach the end. A forward pass kept to those states dies exactly
//! where the part must stop, so each level of the tree costs linear time.

mod linear;
mod plan;
mod reach;
mod trial;

use dialex_ir::{Limits, Node, Selection, Semantics};

use crate::analysis::groups::GroupUse;
use crate::automaton::Automaton;
use crate::machine::{Budget, Scratch};
use crate::text::Text;
use crate::{GroupSpan, Input, SearchError, Tuning};
use plan::{Part, Planner};
pub use reach::Buffers;

/// The start and end of the text that a part must match.
type Stretch = (usize, usize);

pub struct Divider {
    automaton: Automaton,
    root: Part,
    semantics: Semantics,
    /// One more than the highest group's number, if any reference needs them all.
    referable_groups: Option<usize>,
}

/// A divider at work on one text.
pub struct Division<'a, T> {
    divider: &'a Divider,
    text: T,
    input: &'a Input<'a>,
    limits: &'a Limits,
    budget: Budget<'a>,
    buffers: Buffers,
    /// The start of the match in hand.
    start: usize,
}

/// The automaton alone, in which a back reference matches anything.
pub fn automaton_of(root: &Node, semantics: Semantics) -> Automaton {
    let mut planner = Planner::new(root, semantics, Tuning::Off);
    planner.part(root);
    planner.automaton
}

impl Divider {
    pub fn new(root: &Node, semantics: Semantics, tuning: Tuning) -> Self {
        let mut planner = Planner::new(root, semantics, tuning);
        let part = planner.part(root);
        Self {
            referable_groups: root
                .has_references()
                .then(|| GroupUse::of(root).highest + 1),
            automaton: planner.automaton.finish(),
            root: part,
            semantics,
        }
    }

    pub fn begin<'a, T: Text>(
        &'a self,
        text: T,
        input: &'a Input<'a>,
        limits: &'a Limits,
    ) -> Division<'a, T> {
        Division {
            divider: self,
            text,
            input,
            limits,
            budget: Budget::new(input, limits),
            buffers: Buffers::default(),
            start: 0,
        }
    }

    fn follows_preferences(&self) -> bool {
        self.semantics.selection == Selection::Preference
    }
}

impl<T: Text> Division<'_, T> {
    /// Whether the divisions so far have kept within the limit on steps.
    pub fn has_steps_left(&mut self) -> bool {
        self.budget.charge(self.start).is_ok()
    }

    /// Sets `groups` for a match of `stretch`, and says whether any division fits it.
    #[inline(never)]
    pub fn divide(
        &mut self,
        stretch: Stretch,
        groups: &mut [GroupSpan],
        scratch: &mut Scratch,
    ) -> Result<bool, SearchError> {
        self.start = stretch.0;
        std::mem::swap(&mut self.buffers, scratch.division.get_or_insert_default());
        let root = &self.divider.root;
        let fits =
            self.prepare(stretch, scratch)
                .and_then(|()| match self.divider.referable_groups {
                    None => self.assign(root, stretch, groups).map(|()| true),
                    Some(count) => self.try_divisions(stretch, count, groups),
                });
        **scratch.division.get_or_insert_default() = std::mem::take(&mut self.buffers).trimmed();
        fits
    }
}

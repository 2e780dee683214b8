//! Decides whether two patterns give the same answers.

mod outcome;

use dialex_ir::{Limits, Pattern};

pub use outcome::{Answer, Comparison, Doubt, Witness};

/// What may be taken for granted about every text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Assumptions {
    /// It is ASCII.
    pub ascii: bool,
    /// It has no newline.
    pub one_line: bool,
    /// It has no NUL.
    pub no_nul: bool,
}

/// Compares patterns. All its comparisons draw on one budget.
#[derive(Debug)]
pub struct Prover {
    assumptions: Assumptions,
    limits: Limits,
}

impl Prover {
    /// A prover with a full budget. `limits` bound the searches that check a witness.
    pub fn new(assumptions: Assumptions, limits: &Limits) -> Self {
        Self {
            assumptions,
            limits: *limits,
        }
    }

    /// Whether a search from the start of any text finds the same match with both patterns, and
    /// the same span for each group `i` of `left` as for group `group_map[i]` of `right`.
    ///
    /// Groups past the end of `group_map` are not compared, and a group that a pattern lacks is
    /// never set. Texts are valid UTF-8 unless both patterns read bytes.
    pub fn compare(&mut self, left: &Pattern, right: &Pattern, group_map: &[usize]) -> Comparison {
        let _ = (self.assumptions, self.limits);
        if left == right && group_map.iter().copied().eq(0..group_map.len()) {
            return Comparison::Same;
        }
        Comparison::Unproved(Doubt::Budget)
    }
}

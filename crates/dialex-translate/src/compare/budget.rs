//! Counts the work of a proof, so that its verdict does not depend on the machine.

use super::Doubt;

/// Steps that may still be taken. One is about the work of visiting a state of an automaton.
#[derive(Debug)]
pub(super) struct Budget(usize);

impl Budget {
    pub(super) fn new(steps: usize) -> Self {
        Self(steps)
    }

    pub(super) fn spend(&mut self, steps: usize) -> Result<(), Doubt> {
        let left = self.0.checked_sub(steps);
        self.0 = left.unwrap_or(0);
        left.map(drop).ok_or(Doubt::Budget)
    }

    /// Runs `work` on half of the steps, so that some are left to try another way.
    pub(super) fn with_half<T>(&mut self, work: impl FnOnce(&mut Budget) -> T) -> T {
        let mut half = Budget(self.0 / 2);
        self.0 -= half.0;
        let result = work(&mut half);
        self.0 += half.0;
        result
    }
}

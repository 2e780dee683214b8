//! The texts that a verdict is about.

use dialex_ir::{CharSet, Pattern, Unit};

use super::budget::Budget;
use super::term::Term;
use super::{Doubt, alphabet, utf8};
use crate::Assumptions;

pub(super) struct Texts {
    /// What they are made of: bytes only if both patterns read bytes.
    pub unit: Unit,
    /// The characters that they can hold.
    pub universe: CharSet,
    /// The characters or bytes that each pattern can meet in them.
    pub seen_by: [CharSet; 2],
}

impl Texts {
    pub(super) fn new(patterns: [&Pattern; 2], assumptions: Assumptions) -> Self {
        let universe = |unit| assumptions.universe(unit);
        let units = patterns.map(|pattern| pattern.semantics().unit);
        let unit = if units == [Unit::Byte; 2] {
            Unit::Byte
        } else {
            Unit::Char
        };
        Self {
            unit,
            universe: universe(unit),
            seen_by: units.map(universe),
        }
    }

    /// For each pattern, whether it reads bytes where the other reads longer characters.
    pub(super) fn by_bytes(&self) -> [bool; 2] {
        self.seen_by.each_ref().map(|seen| *seen != self.universe)
    }

    /// Whether both patterns cut a text into the same characters.
    pub(super) fn are_read_alike(&self) -> bool {
        self.seen_by[0] == self.seen_by[1]
    }

    /// The kinds of character that `terms` can tell apart, but for their scripts.
    pub(super) fn kinds(
        &self,
        terms: &[Term; 2],
        budget: &mut Budget,
    ) -> Result<Vec<CharSet>, Doubt> {
        let mut sets = Vec::new();
        for (term, by_bytes) in terms.iter().zip(self.by_bytes()) {
            if by_bytes {
                sets.extend(utf8::sets_of(term, budget)?);
            } else {
                sets.extend(alphabet::sets_of(term));
            }
        }
        sets.sort();
        sets.dedup();
        alphabet::partition(&self.universe, sets.iter(), budget)
    }
}

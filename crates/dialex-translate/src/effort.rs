//! Counts the work of writing drafts, so that it is bounded and does not depend on the machine.

use std::cell::Cell;
use std::collections::HashSet;

use dialex_ir::{Assertion, CharSet, Kind, Node};

/// The work that the drafts of one translation may take. A unit is that of writing one node.
const ALLOWANCE: usize = 1_000_000;
/// The work of choosing the spelling of a set, which is done once for each.
const PER_SET: usize = 200;
const PER_SET_RANGE: usize = 8;
/// How many ranges of a set that is already spelled are written for one unit.
const RANGES_PER_UNIT: usize = 4;
/// The work of fitting a boundary to its neighbours.
const PER_BOUNDARY: usize = 1000;

pub(crate) struct Effort(Cell<usize>);

impl Effort {
    pub fn new() -> Self {
        Self(Cell::new(ALLOWANCE))
    }

    /// Spends `work` if that much is left.
    pub fn spend(&self, work: usize) -> bool {
        let left = self.0.get().checked_sub(work);
        left.inspect(|&left| self.0.set(left)).is_some()
    }

    /// The work of writing `root` once, or more than is allowed.
    pub fn of(root: &Node) -> usize {
        let mut seen = HashSet::new();
        let mut of_set = |set: &CharSet| {
            let ranges = set.ranges().len();
            let is_new = seen.insert(set.clone());
            ranges / RANGES_PER_UNIT + usize::from(is_new) * (PER_SET + ranges * PER_SET_RANGE)
        };
        let mut work = 0;
        for node in root.descendants() {
            work += 1 + match node.kind() {
                Kind::Class(class) => of_set(class.set()),
                Kind::Assertion(Assertion::Boundary(it)) => PER_BOUNDARY + of_set(it.word.set()),
                _ => 0,
            };
            if work > ALLOWANCE {
                break;
            }
        }
        work
    }
}

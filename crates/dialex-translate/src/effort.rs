//! Counts the work of writing drafts, so that it is bounded and does not depend on the machine.

use std::cell::Cell;
use std::collections::HashSet;

use dialex_ir::{Assertion, CharSet, Kind, Node};

use crate::failure::Failure;

/// The work that the drafts of one translation may take. A unit is that of writing one node.
pub(crate) const ALLOWANCE: usize = 1_000_000;
/// The work of adding a node, which every later step must then handle.
const PER_COPY: usize = 4;
/// How many times a node is moved for one unit.
const LEVELS_PER_UNIT: usize = 4;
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
    pub fn spend(&self, work: usize) -> Result<(), Failure> {
        let left = self.0.get().checked_sub(work).ok_or(Failure::TooLarge)?;
        self.0.set(left);
        Ok(())
    }

    /// The work of rewriting `root`. A node is copied again for each that is around it.
    pub fn to_lower(root: &Node) -> usize {
        fn levels(node: &Node, depth: usize) -> usize {
            let inside = node.children().map(|child| levels(child, depth + 1));
            LEVELS_PER_UNIT + depth + inside.sum::<usize>()
        }
        levels(root, 0) / LEVELS_PER_UNIT
    }

    /// The work of making `copies` of `node`, which has `depth` nodes around it.
    pub fn to_copy(node: &Node, copies: usize, depth: usize) -> usize {
        let size = node.descendants().count().saturating_mul(copies);
        size.saturating_mul(PER_COPY + (depth + node.depth()) / LEVELS_PER_UNIT)
    }

    /// The work of writing `root` once, or more than is allowed.
    pub fn to_write(root: &Node) -> usize {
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
                Kind::Assertion(Assertion::Boundary(boundary)) => {
                    PER_BOUNDARY + of_set(boundary.word.set())
                }
                _ => 0,
            };
            if work > ALLOWANCE {
                break;
            }
        }
        work
    }
}

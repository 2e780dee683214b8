//! The groups that a tree sets and reads.

use std::collections::BTreeSet;

use dialex_ir::{Condition, Kind, Node};

#[derive(Default)]
pub struct GroupUse {
    /// The highest number that is set or read.
    pub highest: usize,
    /// Those whose text a back reference asks for.
    pub quoted: BTreeSet<usize>,
    /// Those that a conditional tests for being set.
    pub tested: BTreeSet<usize>,
}

impl GroupUse {
    pub fn of(root: &Node) -> Self {
        let mut groups = Self::default();
        if root.has_captures() || root.has_references() {
            root.descendants().for_each(|node| groups.note(node));
        }
        groups
    }

    fn note(&mut self, node: &Node) {
        let group = match node.kind() {
            Kind::Capture(capture) => capture.group,
            Kind::Backref(backref) => {
                self.quoted.insert(backref.group);
                backref.group
            }
            Kind::Conditional(conditional) => {
                let Condition::GroupSet(group) = conditional.condition else {
                    return;
                };
                self.tested.insert(group);
                group
            }
            _ => return,
        };
        self.highest = self.highest.max(group);
    }
}

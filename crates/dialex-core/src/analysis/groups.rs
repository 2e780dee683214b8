//! The groups that a tree sets and reads.

use dialex_ir::{Condition, Kind, Node};
use rustc_hash::FxHashSet;

#[derive(Default)]
pub struct GroupUse {
    /// The highest number that is set or read.
    pub highest: usize,
    /// The groups whose text a back reference asks for.
    pub referenced: FxHashSet<usize>,
    /// The groups that a conditional tests for being set.
    pub tested: FxHashSet<usize>,
}

impl GroupUse {
    pub fn of(root: &Node) -> Self {
        let mut groups = Self::default();
        if root.has_captures() || root.has_references() {
            root.descendants().for_each(|node| groups.note(node));
        }
        groups
    }

    /// Whether the value of `group` can change what matches.
    pub fn is_read(&self, group: usize) -> bool {
        self.referenced.contains(&group) || self.tested.contains(&group)
    }

    fn note(&mut self, node: &Node) {
        let group = match node.kind() {
            Kind::Capture(capture) => capture.group,
            Kind::Backref(backref) => {
                self.referenced.insert(backref.group);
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

/// The number of each capture in `node`, in source order.
pub fn set_by(node: &Node) -> impl Iterator<Item = usize> {
    node.descendants().filter_map(|node| match node.kind() {
        Kind::Capture(capture) => Some(capture.group),
        _ => None,
    })
}

/// The number of each group that a back reference in `node` asks for.
pub fn referenced_by(node: &Node) -> impl Iterator<Item = usize> {
    node.descendants().filter_map(|node| match node.kind() {
        Kind::Backref(backref) => Some(backref.group),
        _ => None,
    })
}

//! The bugs of Racket 8.7 that no spelling avoids.

use std::collections::HashMap;

use dialex_ir::{Condition, Count, Direction, Kind, Node};
use dialex_print::Loss;

/// Fails at the first part of `root` that would meet one.
pub(super) fn check(root: &Node) -> Result<(), Loss> {
    let mut walk = Walk::default();
    for node in root.descendants() {
        if let Kind::Capture(capture) = node.kind() {
            walk.places
                .entry(capture.group)
                .or_insert(walk.may_be_empty.len());
            walk.may_be_empty.push(node.can_be_empty());
        }
    }
    walk.node(root, Around::default())
}

/// What a node is inside of.
#[derive(Clone, Copy, Default)]
struct Around<'n> {
    is_behind: bool,
    /// The operand of the nearest repeat other than `?`.
    operand: Option<&'n Node>,
}

#[derive(Default)]
struct Walk {
    /// The place of each group among those of the text.
    places: HashMap<usize, usize>,
    /// By place.
    may_be_empty: Vec<bool>,
    /// Whether each group that has opened has also closed, by place.
    closed: Vec<bool>,
}

impl Walk {
    fn node<'n>(&mut self, node: &'n Node, mut around: Around<'n>) -> Result<(), Loss> {
        let refuse = |message| Err(Loss::new(node.span(), message));
        let place = self.closed.len();
        match node.kind() {
            Kind::Look(look) if look.direction == Direction::Behind => around.is_behind = true,
            Kind::Look(_) | Kind::Atomic(_) if around.is_behind => {
                return refuse("Racket 8.7 cannot see past the end of a lookbehind");
            }
            Kind::Repeat(repeat) if repeat.count != Count::OPTIONAL => {
                around.operand = Some(&repeat.body)
            }
            Kind::Backref(backref) if self.seems_empty(backref.group, around) => {
                return refuse("Racket 8.7 refuses to repeat this back reference");
            }
            Kind::Conditional(conditional) => {
                if matches!(conditional.condition, Condition::GroupSet(group) if self.seems_empty(group, around))
                {
                    return refuse("Racket 8.7 refuses to repeat this condition");
                }
            }
            Kind::Capture(_) => self.closed.push(false),
            _ => {}
        }
        node.children()
            .try_for_each(|child| self.node(child, around))?;
        if matches!(node.kind(), Kind::Capture(_)) {
            self.closed[place] = true;
        }
        Ok(())
    }

    /// Whether reading `group` here makes Racket think that a repeat's operand could be empty.
    ///
    /// It takes the length of the next group for that of this one. If the next has not closed, it
    /// refuses any operand that reads a group which may be empty.
    fn seems_empty(&self, group: usize, around: Around) -> bool {
        let (Some(operand), Some(&place)) = (around.operand, self.places.get(&group)) else {
            return false;
        };
        match self.closed.get(place + 1) {
            Some(true) => self.may_be_empty[place + 1] && operand.can_be_empty(),
            _ => self.may_be_empty[place],
        }
    }
}

//! Rewriting a tree into the constructs that a target has.
//!
//! Where lowering cannot keep the meaning it says so in [`Shortfalls`],
//! and it is the comparison of the finished patterns that decides whether that mattered.

mod branches;
mod dead;
mod guards;
mod looks;
mod repeats;
mod sides;
mod site;
mod tidy;
mod units;

use dialex_ir::{Condition, Kind, Node};
use dialex_print::{Features, Loss, Notation};

use crate::effort::Effort;
use crate::failure::Failure;

pub(crate) use dead::without_dead_parts;
pub(crate) use guards::lower_guards;
pub(crate) use sides::{holds, is_about_words, is_guard};
pub(crate) use tidy::{Fidelity, Tidier, without_captures};
pub(crate) use units::recode;

/// Where a lowered tree falls short of its source.
#[derive(Clone, Debug, Default)]
pub(crate) struct Shortfalls {
    /// Constructs for which the target has something close.
    pub approximated: Vec<Loss>,
    /// Constructs for which it has nothing, and which were left out.
    pub dropped: Vec<Loss>,
}

/// Lowers everything but assertions, which depend on the mode.
pub(crate) fn lower_structure(
    root: &Node,
    target: &Notation,
    effort: &Effort,
    shortfalls: &mut Shortfalls,
) -> Result<Node, Failure> {
    let mut lowering = Lowering {
        target,
        shortfalls,
        effort,
        depth: 0,
        copying: Ok(()),
    };
    let lowered = lowering.node(root);
    lowering.copying.map(|()| lowered)
}

struct Lowering<'a> {
    target: &'a Notation,
    shortfalls: &'a mut Shortfalls,
    effort: &'a Effort,
    /// How many nodes are around the one being lowered.
    depth: usize,
    /// Whether every copy so far could be made.
    copying: Result<(), Failure>,
}

impl Lowering<'_> {
    fn node(&mut self, node: &Node) -> Node {
        self.depth += 1;
        let node = match node.kind() {
            Kind::Concat(items) => self
                .absorb_looks(items, node)
                .map_children(|item| self.node(item)),
            _ => node.map_children(|child| self.node(child)),
        };
        self.depth -= 1;
        self.top(node)
    }

    /// Lowers a node whose children are lowered already.
    fn top(&mut self, node: Node) -> Node {
        match node.kind() {
            Kind::Repeat(repeat) => self.repeat(repeat, &node),
            Kind::Alternation(branches) => self.alternation(branches, &node),
            Kind::Look(look) => self.look(look, &node),
            Kind::Atomic(body) if !self.has(Features::ATOMIC) => self.atomic(body, &node),
            Kind::Conditional(conditional) if !self.can_test(&conditional.condition) => {
                self.conditional(conditional, &node)
            }
            Kind::MatchStart => self.leave_out("way to move the start of a match", &node),
            Kind::Backref(_) if self.target.max_reference == 0 => {
                self.leave_out("back references", &node)
            }
            Kind::Class(class) if !self.has(Features::WHOLE_CHARACTERS) => {
                units::halved_apart(class.set(), node.span()).unwrap_or(node)
            }
            _ => node,
        }
    }

    fn has(&self, features: Features) -> bool {
        self.target.has(features)
    }

    fn can_test(&self, condition: &Condition) -> bool {
        self.has(match condition {
            Condition::GroupSet(_) => Features::CONDITIONALS,
            Condition::Holds(_) => Features::LOOKING_CONDITIONS,
        })
    }

    /// Notes that the target has no such `things`, and gives the empty node to stand for `node`.
    fn leave_out(&mut self, things: &str, node: &Node) -> Node {
        self.shortfalls.dropped.push(Loss::lacking(things, node));
        Node::empty(node.span())
    }

    /// Whether `copies` more of `node` may be made.
    fn can_copy(&mut self, node: &Node, copies: usize) -> bool {
        if self.copying.is_ok() {
            self.copying = self.effort.spend(Effort::to_copy(node, copies, self.depth));
        }
        self.copying.is_ok()
    }
}

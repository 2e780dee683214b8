//! The parts of a pattern that no text of the target can match.

use dialex_ir::{CharSet, Kind, Node, Polarity};
use dialex_print::{Features, Notation};

use super::is_guard;

/// `root` without the branches and optional parts that cannot match, as `a\n?` is `a` to grep. If
/// nothing is left it stays whole, for the loss to be reported; and so it does if a reference could
/// lose its group.
pub(crate) fn without_dead_parts(root: &Node, target: &Notation) -> Node {
    let pruner = Pruner {
        absent: target.absent_characters(),
        has_tables: target.has(Features::TABLES),
    };
    let pruned = (!root.has_references()).then(|| pruner.prune(root));
    pruned.flatten().unwrap_or_else(|| root.clone())
}

struct Pruner {
    absent: CharSet,
    /// Whether another table could fill an empty class.
    has_tables: bool,
}

impl Pruner {
    /// What is left of `node`; none if it cannot match.
    fn prune(&self, node: &Node) -> Option<Node> {
        let span = node.span();
        let is_optional = match node.kind() {
            _ if self.needs_absent(node) || self.never_matches(node) => return None,
            Kind::Conditional(_) => return Some(node.clone()),
            // A guard is fitted to the possible texts later.
            _ if is_guard(node) => return Some(node.clone()),
            Kind::Alternation(branches) => {
                let left = |branch| self.prune(branch).or_else(|| self.kept(branch));
                let left = Vec::from_iter(branches.iter().filter_map(left));
                return (!left.is_empty()).then(|| Node::alternation(left, span));
            }
            Kind::Repeat(repeat) => repeat.count.min == 0,
            Kind::Look(look) => look.polarity == Polarity::Negative,
            _ => false,
        };
        let mut is_whole = true;
        let pruned = node.map_children(|child| {
            self.prune(child).unwrap_or_else(|| {
                is_whole = false;
                child.clone()
            })
        });
        match is_whole {
            true => Some(pruned),
            false => is_optional.then(|| self.kept(node).unwrap_or_else(|| Node::empty(span))),
        }
    }

    /// A dead part stays, if it can be written, so that later groups keep their numbers.
    fn kept(&self, dead: &Node) -> Option<Node> {
        let is_unwritable = || dead.descendants().any(|node| self.needs_absent(node));
        (dead.has_captures() && !is_unwritable()).then(|| dead.clone())
    }

    fn needs_absent(&self, node: &Node) -> bool {
        let is_absent = |set: CharSet| !set.is_empty() && set.is_subset(&self.absent);
        !self.absent.is_empty() && node.as_set().is_some_and(is_absent)
    }

    fn never_matches(&self, node: &Node) -> bool {
        match node.kind() {
            Kind::Class(class) => class.set().is_empty() && !self.has_tables,
            Kind::Look(look) => look.polarity == Polarity::Negative && look.body.items().is_empty(),
            _ => false,
        }
    }
}

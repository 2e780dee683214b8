//! The parts of a pattern that need a character which no text of the target holds.

use dialex_ir::{CharSet, Kind, Node, Polarity};

use super::is_guard;

/// `root` without the branches and optional parts that need one of the `absent` characters, as
/// `a\n?` is `a` to grep. If every match needs one it stays whole, for the loss to be reported.
pub(crate) fn without_absent(root: &Node, absent: &CharSet) -> Node {
    let pruned = (!absent.is_empty()).then(|| prune(root, absent));
    pruned.flatten().unwrap_or_else(|| root.clone())
}

/// What is left of `node`; none if it cannot match.
fn prune(node: &Node, absent: &CharSet) -> Option<Node> {
    let span = node.span();
    let needs_absent = |set: CharSet| !set.is_empty() && set.is_subset(absent);
    let is_optional = match node.kind() {
        Kind::Char(_) | Kind::Class(_) if node.as_set().is_some_and(needs_absent) => return None,
        Kind::Conditional(_) => return Some(node.clone()),
        // A guard is fitted to the possible texts later.
        _ if is_guard(node) => return Some(node.clone()),
        Kind::Alternation(branches) => {
            let left = Vec::from_iter(branches.iter().filter_map(|branch| prune(branch, absent)));
            return (!left.is_empty()).then(|| Node::alternation(left, span));
        }
        Kind::Repeat(repeat) => repeat.count.min == 0,
        Kind::Look(look) => look.polarity == Polarity::Negative,
        _ => false,
    };
    let mut is_whole = true;
    let pruned = node.map_children(|child| {
        prune(child, absent).unwrap_or_else(|| {
            is_whole = false;
            child.clone()
        })
    });
    match is_whole {
        true => Some(pruned),
        false => is_optional.then(|| Node::empty(span)),
    }
}

//! Which way a lookbehind's body is run, and how far back it can read.

use dialex_ir::{Direction, Kind, Lookbehind, Node, Reentry, Semantics};

/// Whether it can matter which of the paths through `body` is found, or in what order its parts run.
pub fn depends_on_order(body: &Node, semantics: Semantics) -> bool {
    let commits = |node: &Node| matches!(node.kind(), Kind::Atomic(_) | Kind::Conditional(_));
    body.has_captures()
        || body.has_references()
        || semantics.reentry == Reentry::Remembers
        || body.descendants().any(commits)
}

/// Whether `body` is run from right to left. That takes one pass rather than one from each start,
/// so it is done wherever nobody can tell.
pub fn runs_backwards(body: &Node, semantics: Semantics) -> bool {
    semantics.lookbehind == Lookbehind::Backwards || !depends_on_order(body, semantics)
}

/// How many characters before its own start `node` can read, or `usize::MAX` if there is no bound.
pub fn reach(node: &Node) -> usize {
    let inner = node.children().map(reach).max().unwrap_or(0);
    match node.kind() {
        Kind::Look(look) if look.direction == Direction::Behind => {
            inner.saturating_add(look.body.length().max.unwrap_or(usize::MAX))
        }
        _ => inner,
    }
}

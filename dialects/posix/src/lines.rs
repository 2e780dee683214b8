//! Lines that end in a chosen byte, and tools that search each line on its own.

use dialex_ir::{Assertion, Boundary, CharSet, Direction, Kind, Node};

/// `node`, with its line anchors at `terminator`.
pub(crate) fn ending_in(terminator: u8, node: &Node) -> Node {
    let edge = |side| Node::line_edge(side, terminator, node.span());
    match node.kind() {
        Kind::Assertion(Assertion::LineStart) => edge(Direction::Behind),
        Kind::Assertion(Assertion::LineEnd) => edge(Direction::Ahead),
        _ => node.map_children(|child| ending_in(terminator, child)),
    }
}

/// `node`, as it matches when each line is a text of its own.
pub(crate) fn one_at_a_time(terminator: u8, node: &Node) -> Node {
    use Assertion::{FirstLineStart, LastLineEnd, LineEnd, LineStart, TextEnd, TextStart};
    let span = node.span();
    let edge = |side| Node::line_edge(side, terminator, span);
    let in_line = |set: &CharSet| set.difference(&CharSet::single(terminator));
    match (node.kind(), node.as_set()) {
        (Kind::Assertion(TextStart | FirstLineStart | LineStart), _) => edge(Direction::Behind),
        (Kind::Assertion(TextEnd | LastLineEnd | LineEnd), _) => edge(Direction::Ahead),
        (Kind::Assertion(Assertion::Boundary(boundary)), _)
            if boundary.word.set().contains(terminator) =>
        {
            Node::assertion(
                Boundary::plain(boundary.kind, in_line(boundary.word.set())),
                span,
            )
        }
        (_, Some(set)) if set.contains(terminator) => Node::class(in_line(&set), span),
        _ => node.map_children(|child| one_at_a_time(terminator, child)),
    }
}

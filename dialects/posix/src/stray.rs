//! Patterns that name a single byte of a UTF-8 character, as `s/\xc2/X/` does.
//!
//! glibc compares literal text byte by byte, so such a byte matches inside a character too. The
//! pattern is therefore rewritten to read bytes, with each class as the encodings of its members.

use dialex_ir::unit::stray_byte;
use dialex_ir::{
    Assertion, Boundary, BoundaryKind, CharSet, Direction, Error, Fold, Kind, Limit, Limits, Node,
    Polarity, Span,
};

/// Whether `root` has a literal byte that can be a part of a character.
pub(crate) fn splits_characters(root: &Node) -> bool {
    root.descendants().any(|node| match node.kind() {
        Kind::Char(code) => matches!(stray_byte(*code), Some(0x80..=0xBF | 0xC2..=0xF4)),
        _ => false,
    })
}

/// `root`, for a pattern that reads bytes.
pub(crate) fn in_bytes(root: &Node, limits: &Limits) -> Result<Node, Error> {
    /// About how many instructions the encodings of one range of characters take.
    const PER_RANGE: usize = 16;
    let ranges = |node: &Node| match node.kind() {
        Kind::Class(class) => class.set().ranges().len(),
        Kind::Assertion(Assertion::Boundary(boundary)) => 4 * boundary.word.set().ranges().len(),
        _ => 0,
    };
    let size = root
        .descendants()
        .map(ranges)
        .sum::<usize>()
        .saturating_mul(PER_RANGE);
    limits.check(Limit::ProgramSize, size, root.span())?;
    Ok(recode(root))
}

fn recode(node: &Node) -> Node {
    let span = node.span();
    match node.kind() {
        Kind::Char(code) => match stray_byte(*code) {
            Some(byte) => Node::char(byte, span),
            None => Node::utf8_class(&CharSet::single(*code), span),
        },
        Kind::Class(class) => Node::utf8_class(class.set(), span),
        Kind::Assertion(Assertion::Boundary(boundary)) => between_encodings(boundary, span),
        Kind::Backref(backref) => Node::backref(
            backref.group,
            backref.fold.as_ref().map(|_| Fold::ascii()),
            span,
        ),
        _ => node.map_children(recode),
    }
}

fn between_encodings(boundary: &Boundary, span: Span) -> Node {
    use Polarity::{Negative, Positive};
    let word = Node::utf8_class(boundary.word.set(), span);
    let sides: &[_] = match boundary.kind {
        BoundaryKind::Start => &[(Negative, Positive)],
        BoundaryKind::End => &[(Positive, Negative)],
        BoundaryKind::Either => &[(Negative, Positive), (Positive, Negative)],
        BoundaryKind::Neither => &[(Positive, Positive), (Negative, Negative)],
    };
    let look = |side, polarity| Node::look(side, polarity, word.clone(), span);
    let both = |&(before, after)| {
        Node::concat(
            vec![
                look(Direction::Behind, before),
                look(Direction::Ahead, after),
            ],
            span,
        )
    };
    Node::alternation(sides.iter().map(both).collect(), span)
}

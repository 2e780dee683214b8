//! The loops that Emacs 28 runs wrongly when they are written with `*` or `+`.
//!
//! It may stop inside a round of a bare string, so that `\(?:ab\)*` matches `a`. It may also take
//! two classes for disjoint and never give text back. An interval has neither fault.

use dialex_ir::{Greed, Kind, Node, Repeat};

/// Whether `repeat`, with `next` after it, must be written as an interval.
pub(super) fn needs_interval(repeat: &Repeat, next: Option<&Node>) -> bool {
    (repeat.greed, repeat.count.max) == (Greed::Greedy, None)
        && (may_stop_within(&repeat.body, next) || overlap_beyond_ascii(&repeat.body, next))
}

/// Whether `body` is a bare string. An item after it that needs a character hides the fault.
fn may_stop_within(body: &Node, next: Option<&Node>) -> bool {
    let is_literal = |item: &Node| match item.kind() {
        Kind::Class(class) => class.set().len() <= 4,
        other => matches!(other, Kind::Char(_)),
    };
    let items = body.items();
    items.len() > 1 && items.iter().all(is_literal) && next.is_none_or(Node::can_be_empty)
}

/// Whether `body` and the start of `next` are classes that share characters, but none of ASCII.
fn overlap_beyond_ascii(body: &Node, next: Option<&Node>) -> bool {
    let first = next.and_then(|next| {
        next.descendants()
            .find(|node| node.children().next().is_none())
    });
    let (Kind::Class(ours), Some(Kind::Class(theirs))) = (body.kind(), first.map(Node::kind))
    else {
        return false;
    };
    // Between a table's classes the source has the same fault, and keeps its spelling.
    let shared = ours.set().intersection(theirs.set());
    ours.formula().is_none() && shared.ranges().first().is_some_and(|range| range.0 >= 0x80)
}

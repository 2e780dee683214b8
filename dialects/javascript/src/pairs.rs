//! V8 also tries a match between the halves of a surrogate pair, where it sees no character on
//! either side. An empty match that passes only negative tests can be found there.

use dialex_ir::{Direction, Kind, Node, Polarity};
use dialex_print::{Mode, Speller};

/// Holds everywhere but inside a pair.
pub(crate) const BETWEEN_CHARACTERS: &str = r"(?=[\s\S]|$)";

const FIRST_PAIRED: u32 = 0x1_0000;

/// Whether the first match of `root` can lie inside a pair.
pub(crate) fn may_split_a_pair(root: &Node, speller: &Speller) -> bool {
    let is_paired = |range: &(u32, u32)| range.1 >= FIRST_PAIRED;
    // Other tests give the same answer just before the pair, and that match comes first.
    let can_tell = |node: &Node| match node.kind() {
        Kind::Look(look) if look.direction == Direction::Ahead => (look.body.descendants())
            .filter_map(Node::as_set)
            .any(|set| set.ranges().iter().any(is_paired)),
        other => matches!(other, Kind::Look(_) | Kind::Assertion(_)),
    };
    speller.origin().universe.ranges().iter().any(is_paired)
        && holds_inside(root, speller.mode())
        && !matches_anywhere(root)
        && root.descendants().any(can_tell)
}

/// Whether `node` may match where no character can be seen.
fn holds_inside(node: &Node, mode: &Mode) -> bool {
    if let Some(written) = mode.assertion(node) {
        return written == r"\B";
    }
    let holds = |child| holds_inside(child, mode);
    match node.kind() {
        Kind::Char(_) | Kind::Class(_) | Kind::Assertion(_) => false,
        Kind::Look(look) if look.polarity == Polarity::Negative => !matches_anywhere(&look.body),
        Kind::Repeat(repeat) if repeat.count.min == 0 => true,
        Kind::Alternation(_) => node.children().any(holds),
        _ => node.children().all(holds),
    }
}

/// Whether `node` can be empty without passing any test.
fn matches_anywhere(node: &Node) -> bool {
    match node.kind() {
        Kind::Empty => true,
        Kind::Repeat(repeat) => repeat.count.min == 0 || matches_anywhere(&repeat.body),
        Kind::Alternation(_) => node.children().any(matches_anywhere),
        Kind::Concat(_) | Kind::Group(_) | Kind::Capture(_) => {
            node.children().all(matches_anywhere)
        }
        _ => false,
    }
}

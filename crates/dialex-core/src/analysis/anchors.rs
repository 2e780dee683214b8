//! Whether every match is tied to one place in the text.

use dialex_ir::{Assertion, Kind, Node};

/// Whether every match starts where the text does.
pub fn starts_text(root: &Node) -> bool {
    let is_start = |assertion: &Assertion| {
        matches!(assertion, Assertion::TextStart | Assertion::FirstLineStart)
    };
    always_has(root, <[Node]>::first, is_start)
}

/// Whether every match starts where the search does.
pub fn starts_search(root: &Node) -> bool {
    always_has(root, <[Node]>::first, |assertion| {
        matches!(assertion, Assertion::SearchStart)
    })
}

/// Whether every match ends where the text does.
pub fn ends_text(root: &Node) -> bool {
    let is_end =
        |assertion: &Assertion| matches!(assertion, Assertion::TextEnd | Assertion::LastLineEnd);
    always_has(root, <[Node]>::last, is_end)
}

/// Whether every match has an assertion that `is_anchor`, at the end of it that `pick` picks.
fn always_has(
    node: &Node,
    pick: fn(&[Node]) -> Option<&Node>,
    is_anchor: fn(&Assertion) -> bool,
) -> bool {
    let is_anchored = |node| always_has(node, pick, is_anchor);
    match node.kind() {
        Kind::Assertion(assertion) => is_anchor(assertion),
        Kind::Repeat(repeat) => repeat.count.min > 0 && is_anchored(&repeat.body),
        Kind::Concat(items) => pick(items).is_some_and(is_anchored),
        Kind::Alternation(_) | Kind::Capture(_) | Kind::Group(_) | Kind::Atomic(_) => {
            node.children().all(is_anchored)
        }
        _ => false,
    }
}

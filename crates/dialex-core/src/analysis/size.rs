//! The size of a program, known before it is compiled.

use dialex_ir::{Kind, Node};

/// About how many instructions `node` needs, with its counted repeats written out. A back reference
/// to a group takes `reference(group)`.
///
/// Repeats of one character count in full too, as an NFA has a state for each round.
pub fn instruction_count(node: &Node, reference: &dyn Fn(usize) -> usize) -> usize {
    let sizes = node
        .children()
        .map(|child| instruction_count(child, reference));
    let inside = sizes.fold(0, usize::saturating_add);
    match node.kind() {
        Kind::Empty | Kind::Concat(_) | Kind::Group(_) => inside,
        Kind::Alternation(branches) => inside.saturating_add(branches.len()),
        Kind::Backref(backref) => reference(backref.group),
        Kind::Repeat(repeat) => {
            let rounds = repeat.count.max.unwrap_or(repeat.count.min).max(1) as usize;
            let choices = rounds.saturating_sub(repeat.count.min as usize);
            inside.max(1).saturating_mul(rounds).saturating_add(choices)
        }
        _ => inside.saturating_add(1),
    }
}

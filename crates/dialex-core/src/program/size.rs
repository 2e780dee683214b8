//! The size of a program, known before it is compiled.

use dialex_ir::{Kind, Node};

/// About how many instructions `node` needs, with its counted repeats written out.
///
/// Repeats of one character count in full too, as the automaton that divides a match among its
/// groups has a state for each.
pub fn instruction_count(node: &Node) -> usize {
    let inside = node
        .children()
        .map(instruction_count)
        .fold(0, usize::saturating_add);
    match node.kind() {
        Kind::Empty | Kind::Concat(_) | Kind::Group(_) => inside,
        Kind::Alternation(branches) => inside.saturating_add(branches.len()),
        Kind::Repeat(repeat) => {
            let rounds = repeat.count.max.unwrap_or(repeat.count.min).max(1) as usize;
            let choices = rounds.saturating_sub(repeat.count.min as usize);
            inside.max(1).saturating_mul(rounds).saturating_add(choices)
        }
        _ => inside.saturating_add(1),
    }
}

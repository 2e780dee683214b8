//! Quirk of [`Selection::Preference`](dialex_ir::Selection::Preference): a back reference must also
//! match its group's own pattern where it stands, so `(^a)\1` matches nothing.

use std::collections::HashMap;

use dialex_ir::{Kind, Node};

use crate::program::instruction_count;

/// Nested references double a pattern's size, so one larger than this is not asked for again.
const LARGEST: usize = 2000;

/// For each group whose pattern tests what surrounds it, that pattern without groups or references.
pub fn patterns(root: &Node) -> HashMap<usize, Node> {
    let mut echoes = HashMap::new();
    if root.has_references() {
        collect(root, &mut echoes);
    }
    let is_test = |node: &Node| matches!(node.kind(), Kind::Assertion(_) | Kind::Look(_));
    echoes.retain(|_, echo| echo.descendants().any(is_test));
    echoes
}

fn collect(node: &Node, echoes: &mut HashMap<usize, Node>) {
    node.children().for_each(|child| collect(child, echoes));
    if let Kind::Capture(capture) = node.kind() {
        let known = |node: &Node| match node.kind() {
            Kind::Backref(backref) => echoes.get(&backref.group).map(instruction_count),
            _ => Some(0),
        };
        let quoted: Option<usize> = capture.body.descendants().map(known).sum();
        if quoted.is_some_and(|size| size <= LARGEST) {
            let echo = spell_out(&capture.body, echoes);
            echoes.extend((instruction_count(&echo) <= LARGEST).then_some((capture.group, echo)));
        }
    }
}

fn spell_out(node: &Node, echoes: &HashMap<usize, Node>) -> Node {
    match node.kind() {
        Kind::Capture(capture) => spell_out(&capture.body, echoes),
        Kind::Backref(backref) => echoes[&backref.group].clone(),
        _ => node.map_children(|child| spell_out(child, echoes)),
    }
}

//! Spells out [`ReferenceMatch::TextAndPattern`]: the pattern that each back reference must match.
//!
//! A copy of a group's text matches the group's pattern anyway, unless that pattern tests what
//! surrounds it. So only groups with an assertion or a lookaround need to be checked again.

use dialex_ir::{
    Capture, CharSet, Count, Error, Greed, Kind, Limit, Limits, Node, Pattern, ReferenceMatch,
    Semantics,
};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::analysis::groups::referenced_by;
use crate::analysis::size::instruction_count;

/// By the number of its group, the pattern that a reference must match. It has no groups or
/// references of its own.
pub type Rechecks = FxHashMap<usize, Node>;

/// The rechecks of `root`, unless they are too large or deep. Each reference inside a group brings
/// a copy of another group, so a short pattern can have huge ones.
pub fn patterns(root: &Node, semantics: Semantics, limits: &Limits) -> Result<Rechecks, Error> {
    let mut rechecks = Rechecks::default();
    if !root.has_references() || semantics.reference_match == ReferenceMatch::Text {
        return Ok(rechecks);
    }
    let mut captures = Vec::new();
    collect_in_closing_order(root, &mut captures);

    let is_test = |node: &Node| matches!(node.kind(), Kind::Assertion(_) | Kind::Look(_));
    let mut testing = FxHashSet::default();
    for Capture { body, group } in &captures {
        if body.descendants().any(is_test)
            || referenced_by(body).any(|inner| testing.contains(&inner))
        {
            testing.insert(*group);
        }
    }
    let mut needed: FxHashSet<_> = referenced_by(root)
        .filter(|group| testing.contains(group))
        .collect();
    for Capture { body, group } in captures.iter().rev() {
        if needed.contains(group) {
            needed.extend(referenced_by(body));
        }
    }

    let mut total = 0usize;
    for Capture { body, group } in captures
        .iter()
        .filter(|capture| needed.contains(&capture.group))
    {
        total = total.saturating_add(size_with(body, &rechecks));
        limits.check(Limit::ProgramSize, total, body.span())?;
        let spelled_out = Pattern::new(spell_out(body, &rechecks, semantics), semantics, limits)?;
        rechecks.insert(*group, spelled_out.root().clone());
    }
    rechecks.retain(|group, _| testing.contains(group));
    Ok(rechecks)
}

/// The instructions that `node` needs if each of its references brings its recheck.
pub fn size_with(node: &Node, rechecks: &Rechecks) -> usize {
    let sizes = std::cell::RefCell::new(FxHashMap::default());
    let size_of = |group| {
        rechecks
            .get(&group)
            .map_or(1, |recheck| instruction_count(recheck, &|_| 1))
    };
    instruction_count(node, &|group| {
        *sizes
            .borrow_mut()
            .entry(group)
            .or_insert_with(|| size_of(group))
    })
}

fn collect_in_closing_order<'a>(node: &'a Node, captures: &mut Vec<&'a Capture>) {
    node.children()
        .for_each(|child| collect_in_closing_order(child, captures));
    if let Kind::Capture(capture) = node.kind() {
        captures.push(capture);
    }
}

fn spell_out(node: &Node, rechecks: &Rechecks, semantics: Semantics) -> Node {
    let span = node.span();
    match node.kind() {
        Kind::Capture(capture) => spell_out(&capture.body, rechecks, semantics),
        Kind::Backref(backref) => rechecks.get(&backref.group).cloned().unwrap_or_else(|| {
            let any = Node::class(CharSet::all(semantics.unit), span);
            Node::repeat(any, Count::STAR, Greed::Greedy, span)
        }),
        _ => node.map_children(|child| spell_out(child, rechecks, semantics)),
    }
}

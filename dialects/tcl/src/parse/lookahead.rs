//! Groups and back references that are nested inside a lookahead.
//!
//! Tcl means to forbid both there, but checks only the lookahead's top level. Further in, a group
//! gets a number and never captures, and a reference matches whatever its group's pattern could.

use std::collections::HashMap;

use dialex_ir::{CharSet, Error, Kind, Limit, Limits, Node, Pattern};

/// `pattern` with no capture or reference left in any lookahead.
pub(super) fn settle(pattern: Pattern, limits: &Limits) -> Result<Pattern, Error> {
    let root = pattern.root();
    let is_unsettled = |node: &Node| {
        matches!(node.kind(), Kind::Look(_)) && (node.has_captures() || node.has_references())
    };
    if !root.descendants().any(is_unsettled) {
        return Ok(pattern);
    }
    let bodies = root.descendants().filter_map(|node| match node.kind() {
        Kind::Capture(capture) => Some((capture.group, &capture.body)),
        _ => None,
    });
    let mut settler = Settler {
        bodies: bodies.collect(),
        limits,
        nodes: 0,
        error: None,
    };
    let settled = settler.outside(root);
    let settled = settler.error.map_or(Ok(settled), Err)?;
    Ok(
        Pattern::new(settled, pattern.semantics(), limits)?
            .with_groups_up_to(pattern.group_count()),
    )
}

struct Settler<'a> {
    bodies: HashMap<usize, &'a Node>,
    limits: &'a Limits,
    /// How many nodes have been written, since copies of copies grow without bound.
    nodes: usize,
    error: Option<Error>,
}

impl Settler<'_> {
    fn outside(&mut self, node: &Node) -> Node {
        match node.kind() {
            Kind::Look(_) => self.inside(node, 0),
            _ => node.map_children(|child| self.outside(child)),
        }
    }

    fn inside(&mut self, node: &Node, depth: usize) -> Node {
        let span = node.span();
        self.nodes += 1;
        if self.error.is_none() {
            let size = self.limits.check(Limit::ProgramSize, self.nodes, span);
            self.error = size
                .and(self.limits.check(Limit::Nesting, depth, span))
                .err();
        }
        let body = match node.kind() {
            _ if self.error.is_some() => None,
            Kind::Capture(capture) => Some(&capture.body),
            Kind::Backref(backref) => self.bodies.get(&backref.group).copied(),
            Kind::Group(body) => Some(&**body),
            kind => {
                let depth = depth + usize::from(matches!(kind, Kind::Look(_)));
                return node.map_children(|child| self.inside(child, depth));
            }
        };
        match body {
            Some(body) => Node::group(self.inside(body, depth + 1), span),
            None => Node::class(CharSet::empty(), span),
        }
    }
}

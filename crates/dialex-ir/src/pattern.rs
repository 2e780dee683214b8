//! A whole pattern.

use std::sync::Arc;

use crate::{Condition, Error, Kind, Limit, Limits, Node, Semantics, Tables};

/// A parsed pattern. Its depth is within the nesting limit, so code may recurse over it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Pattern {
    root: Arc<Node>,
    semantics: Semantics,
    group_count: usize,
    names: Vec<(Arc<str>, usize)>,
    written: Option<Arc<Pattern>>,
}

/// A level of parentheses makes at most a repeat, a group, an alternation and a sequence.
const NODES_PER_NESTING: usize = 4;

impl Pattern {
    /// The pattern with this tree, unless it is too deep or numbers a group too high.
    pub fn new(root: Node, semantics: Semantics, limits: &Limits) -> Result<Self, Error> {
        let nesting = root.depth().saturating_sub(1) / NODES_PER_NESTING;
        limits.check(Limit::Nesting, nesting, root.span())?;
        let mut group_count = 0;
        for node in root.descendants() {
            if let Kind::Capture(capture) = node.kind() {
                limits.check(Limit::GroupNumber, capture.group, node.span())?;
                group_count = group_count.max(capture.group);
            }
        }
        Ok(Self {
            root: Arc::new(root),
            semantics,
            group_count,
            names: Vec::new(),
            written: None,
        })
    }

    /// Counts groups up to `highest`, even those that left no node in the tree.
    #[must_use]
    pub fn with_groups_up_to(mut self, highest: usize) -> Self {
        self.group_count = self.group_count.max(highest);
        self
    }

    /// Gives groups names, as `(name, number)`.
    #[must_use]
    pub fn with_names(mut self, names: Vec<(Arc<str>, usize)>) -> Self {
        self.names = names;
        self
    }

    /// Keeps the `written` form, from which the frontend derived this pattern's tree.
    #[must_use]
    pub fn with_written_form(mut self, written: Pattern) -> Self {
        self.written = Some(Arc::new(written));
        self
    }

    /// The pattern in its author's terms, to show or print but not to run. It is the pattern
    /// itself, unless the frontend had to rewrite it to say what it means.
    pub fn as_written(&self) -> &Pattern {
        self.written.as_deref().unwrap_or(self)
    }

    /// The tree.
    pub fn root(&self) -> &Node {
        &self.root
    }

    /// The tree, to keep without a copy.
    pub fn shared_root(&self) -> Arc<Node> {
        Arc::clone(&self.root)
    }

    /// The rules.
    #[inline]
    pub fn semantics(&self) -> Semantics {
        self.semantics
    }

    /// The highest group number; 0 if there is only the whole match.
    #[inline]
    pub fn group_count(&self) -> usize {
        self.group_count
    }

    /// The named groups, as `(name, number)`.
    pub fn names(&self) -> &[(Arc<str>, usize)] {
        &self.names
    }

    /// The groups that a back reference or conditional reads, in order. They need not exist.
    pub fn referenced_groups(&self) -> Vec<usize> {
        let referenced = |node: &Node| match node.kind() {
            Kind::Backref(backref) => Some(backref.group),
            Kind::Conditional(conditional) => match conditional.condition {
                Condition::GroupSet(group) => Some(group),
                Condition::Holds(_) => None,
            },
            _ => None,
        };
        let mut groups: Vec<_> = self.root.descendants().filter_map(referenced).collect();
        groups.sort_unstable();
        groups.dedup();
        groups
    }

    /// The same pattern, with the classes that depend on tables resolved by `tables`.
    #[must_use]
    pub fn bind(&self, tables: &dyn Tables) -> Self {
        let mut bound = self.clone();
        Arc::make_mut(&mut bound.root).bind(tables);
        bound
    }
}

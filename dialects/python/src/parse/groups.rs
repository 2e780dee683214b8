//! What is known of a pattern's groups while it is read: their names, and their widths, by which
//! Python decides whether a lookbehind is fixed.

use std::collections::BTreeMap;
use std::sync::Arc;

use dialex_ir::{Error, Kind, Length, Node, Span};

use crate::errors::Fault;

#[derive(Default)]
pub(super) struct Groups {
    /// The width of each group from 1, once it has closed.
    widths: Vec<Option<Length>>,
    numbers: BTreeMap<Arc<str>, usize>,
    /// Inside a lookbehind, how many groups had opened before it.
    pub before_lookbehind: Option<usize>,
    /// The groups that conditionals test, which may open later.
    tested: Vec<(usize, Span)>,
}

impl Groups {
    pub fn count(&self) -> usize {
        self.widths.len()
    }

    /// Opens the next group, and gives its number.
    pub fn open(&mut self, name: Option<&str>) -> Result<usize, Fault> {
        self.widths.push(None);
        let group = self.count();
        match name.and_then(|name| Some((name, self.numbers.insert(name.into(), group)?))) {
            Some((name, earlier)) => Err(Fault::Redefinition(name.into(), group, earlier)),
            None => Ok(group),
        }
    }

    pub fn close(&mut self, group: usize, body: &Node) {
        self.widths[group - 1] = Some(self.width(body));
    }

    pub fn named(&self, name: &str) -> Result<usize, Fault> {
        let group = self.numbers.get(name).copied();
        group.ok_or_else(|| Fault::UnknownName(name.into()))
    }

    /// Checks that a back reference to `group` may stand here.
    pub fn check_reference(&self, group: usize) -> Result<(), Fault> {
        match (self.widths.get(group - 1), self.before_lookbehind) {
            (None, _) => Err(Fault::NoSuchGroup(group)),
            (Some(None), _) => Err(Fault::OpenGroup),
            (_, Some(before)) if group > before => Err(Fault::GroupInSameLookbehind),
            _ => Ok(()),
        }
    }

    /// Notes that the conditional at `span` tests `group`.
    pub fn test(&mut self, group: usize, span: Span) -> Result<(), Fault> {
        self.tested.push((group, span));
        match (group, self.before_lookbehind) {
            (0, _) => Err(Fault::GroupZero),
            (_, Some(_)) => self.check_reference(group),
            (_, None) => Ok(()),
        }
    }

    /// As [`Node::length`], but a back reference is as wide as its group.
    pub fn width(&self, node: &Node) -> Length {
        let widths = node.children().map(|child| self.width(child));
        let width = match node.kind() {
            _ if !node.has_references() => None,
            Kind::Backref(backref) => self.widths[backref.group - 1],
            Kind::Repeat(repeat) => Some(self.width(&repeat.body).times(repeat.count)),
            Kind::Alternation(_) | Kind::Conditional(_) => widths.reduce(Length::or),
            Kind::Look(_) => None,
            _ => widths.reduce(Length::then),
        };
        width.unwrap_or(node.length())
    }

    /// Checks that the tested groups exist, and gives the names in the order of their numbers.
    pub fn finish(self) -> Result<Vec<(Arc<str>, usize)>, Error> {
        if let Some(&(group, span)) = self.tested.iter().find(|test| test.0 > self.count()) {
            return Err(Fault::NoSuchGroup(group).at(span));
        }
        let mut names: Vec<_> = self.numbers.into_iter().collect();
        names.sort_by_key(|&(_, group)| group);
        Ok(names)
    }
}

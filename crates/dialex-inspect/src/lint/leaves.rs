//! A pattern's characters, classes and assertions in the order that they were written.

use std::ops::Deref;

use dialex::Dialect;
use dialex_ir::{Kind, Node, Span};

use crate::Subject;

pub(super) struct Leaf<'a> {
    pub node: &'a Node,
    pub span: Span,
    /// The ASCII character that it stands for, if it was written as that or as a backslash and that.
    pub literal: Option<u8>,
}

pub(super) struct Leaves<'a>(Vec<Leaf<'a>>);

impl<'a> Leaves<'a> {
    pub(super) fn of(subject: &Subject<'a>) -> Self {
        let leaf = |node: &'a Node| {
            let literal = match *subject.written(node.span()) {
                [byte] | [b'\\', byte] => Some(byte).filter(|&byte| is_just(node, byte)),
                _ => None,
            };
            let span = node.span();
            Leaf {
                node,
                span,
                literal,
            }
        };
        // The anchors that `find` puts around a pattern were not written.
        let is_leaf = |node: &&Node| {
            node.children().next().is_none()
                && !matches!(node.kind(), Kind::Empty)
                && !node.span().range().is_empty()
        };
        let nodes = subject.pattern.root().descendants();
        let mut leaves: Vec<_> = nodes.filter(is_leaf).map(leaf).collect();
        leaves.sort_by_key(|leaf| leaf.span.start);
        leaves.dedup_by_key(|leaf| leaf.span.start);
        Self(leaves)
    }

    /// The leaf whose text holds `offset`. Parentheses and quantifiers are in none.
    pub(super) fn at(&self, offset: usize) -> Option<&Leaf<'a>> {
        let index = self.partition_point(|leaf| leaf.span.end <= offset);
        self.get(index).filter(|leaf| leaf.span.start <= offset)
    }
}

impl<'a> Deref for Leaves<'a> {
    type Target = [Leaf<'a>];

    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl Leaf<'_> {
    pub(super) fn is(&self, byte: u8) -> bool {
        self.literal == Some(byte)
    }

    pub(super) fn is_alphanumeric(&self) -> bool {
        (self.literal).is_some_and(|byte| byte.is_ascii_alphanumeric())
    }

    /// Whether it is a literal character that was written with no backslash.
    pub(super) fn is_bare(&self) -> bool {
        self.literal.is_some() && self.span.range().len() == 1
    }
}

/// Whether `node` is `byte`, in one case or in all.
fn is_just(node: &Node, byte: u8) -> bool {
    const MOST_CASES: usize = 3;
    match node.kind() {
        Kind::Char(code) => *code == byte.into(),
        Kind::Class(class) => class.set().contains(byte) && class.set().len() <= MOST_CASES,
        _ => false,
    }
}

/// Whether groups, choices and counts are written with backslashes.
pub(super) fn escapes_operators(dialect: Dialect) -> bool {
    dialex::escape(dialect, "(") == "("
}

//! Unicode classes in byte patterns, where `\p{…}` and `\X` match UTF-8 encodings.

use dialex_ir::{CharSet, Node, Span, Unit};

/// A node that matches one character of `set`, in a pattern that reads by `unit`.
pub(crate) fn one_of(set: CharSet, unit: Unit, span: Span) -> Node {
    if unit == Unit::Char {
        return Node::class(set, span);
    }
    Node::utf8_class(&set, span)
}

//! The patterns for which Emacs 28 has other answers than Emacs 30 and dialex.

use dialex_ir::{Kind, Node, NoteScope, Pattern, Span, VersionNote};

/// Notes each `X\{N,\}` that can be empty at the start of a match.
///
/// In choosing where to try a match, Emacs 28 assumes that such an interval consumes something. So
/// it finds no `\(a*\)\{2,\}` in `b`. `is_interval` tells an interval's span from that of a `+`.
pub(crate) fn notes(pattern: &Pattern, is_interval: impl Fn(Span) -> bool) -> Vec<VersionNote> {
    let (mut notes, mut leading) = (Vec::new(), vec![pattern.root()]);
    while let Some(node) = leading.pop() {
        match node.kind() {
            Kind::Repeat(repeat) if repeat.count.max == Some(0) => {}
            Kind::Concat(items) => {
                let optional = items.iter().take_while(|item| item.can_be_empty());
                leading.extend(items.iter().take(optional.count() + 1));
            }
            _ => leading.extend(node.children()),
        }
        if is_open_and_can_be_empty(node) && is_interval(node.span()) {
            notes.push(VersionNote {
                span: node.span(),
                message: "Emacs 28 misses the matches in which this interval is empty",
                help: "repeat with `+`, which all versions read alike",
                followed: "Emacs 30",
                scope: NoteScope::AnySearch,
            });
        }
    }
    notes
}

fn is_open_and_can_be_empty(node: &Node) -> bool {
    matches!(node.kind(), Kind::Repeat(repeat)
        if repeat.count.min > 0 && repeat.count.max.is_none() && repeat.body.can_be_empty())
}

#[cfg(test)]
mod tests {
    use dialex_ir::{Flags, Frontend};

    use crate::Syntax;

    #[test]
    fn only_a_leading_interval_that_can_be_empty_is_noted() {
        let noted = |syntax: Syntax, pattern: &str| {
            syntax
                .version_notes(pattern.as_bytes(), Flags::empty())
                .len()
        };
        assert_eq!(noted(Syntax::String, r"b?\(a*\)\{2,\}c"), 1);
        assert_eq!(noted(Syntax::Rx, "(or ?b (>= 1 (opt ?a)))"), 1);
        for alike in [r"b\(a*\)\{2,\}", r"a\{2,\}", r"\(a*\)+", r"\(a*\)\{2,9\}"] {
            assert_eq!(noted(Syntax::String, alike), 0, "{alike}");
        }
        assert_eq!(noted(Syntax::Rx, "(+ (opt ?a))"), 0);
    }
}

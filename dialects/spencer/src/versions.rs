//! The patterns whose repeated searches CMake's policy CMP0186 changes.

use dialex_ir::{Assertion, Kind, Node, NoteScope, VersionNote};

pub(crate) fn notes(root: &Node) -> Vec<VersionNote> {
    let note = |node: &Node, message| VersionNote {
        span: node.span(),
        message,
        help: "use spencer@4.1 for the newer reading",
        followed: "CMake 3.25",
        scope: NoteScope::RepeatedSearches,
    };
    let mut notes = Vec::new();
    // After a match that ends with the text, no search is left to differ.
    if !is_anchored_at_end(root) {
        let is_start = |node: &&Node| matches!(node.kind(), Kind::Assertion(Assertion::TextStart));
        let message =
            "this matches again after each match in CMake 3, and only once from CMake 4.1 on";
        let starts = root.descendants().filter(is_start);
        notes.extend(starts.map(|start| note(start, message)));
    }
    if root.can_be_empty() {
        let message = "this can be empty, and from CMake 4.1 on every empty match counts";
        notes.push(note(root, message));
    }
    notes
}

fn is_anchored_at_end(node: &Node) -> bool {
    match node.kind() {
        Kind::Assertion(assertion) => *assertion == Assertion::TextEnd,
        Kind::Concat(items) => items.last().is_some_and(is_anchored_at_end),
        Kind::Alternation(_) | Kind::Capture(_) => node.children().all(is_anchored_at_end),
        _ => false,
    }
}

#[cfg(test)]
mod tests {
    use dialex_ir::{Flags, Frontend};

    use crate::Syntax;

    #[test]
    fn only_what_a_later_search_can_meet_is_noted() {
        let noted = |syntax: Syntax, pattern: &'static str| {
            let notes = syntax.version_notes(pattern.as_bytes(), Flags::empty());
            Vec::from_iter(notes.iter().map(|note| &pattern[note.span.range()]))
        };
        assert_eq!(noted(Syntax::V8, "b|^a"), ["^"]);
        assert_eq!(noted(Syntax::V8, "a*"), ["a*"]);
        assert!(noted(Syntax::V8, "^(a$|b$)").is_empty());
        assert!(noted(Syntax::Cmake4_1, "^a").is_empty());
    }
}

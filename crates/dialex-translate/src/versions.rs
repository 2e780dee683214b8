//! Which versions of the two tools a verdict is for.

use dialex_ir::{Assertion, Kind, Limits, Node, NoteScope, VersionNote};
use dialex_print::Features;

use crate::compare::{Comparison, Witness};
use crate::{Assumptions, Source};

const OTHER_UNICODE: &str = "in other versions, Unicode's classes differ on a few rare characters";

/// A sentence that names the versions which the `comparison` of `sides` is for, unless it holds on
/// every supported version of both tools.
pub fn versions(
    sides: [&Source; 2],
    assumptions: Assumptions,
    comparison: &Comparison,
) -> Option<String> {
    // A change beyond ASCII cannot undo a witness within it.
    let is_beyond_ascii = |witness: &Witness| !witness.text.is_ascii();
    let minds_rare = !assumptions.ascii
        && (comparison.is_same_match() || comparison.witness().is_some_and(is_beyond_ascii));
    // Classes that keep their names change alike on both sides.
    let share_tables = (sides.iter()).all(|side| side.dialect.notation().has(Features::TABLES));
    let (mut named, mut causes) = (Vec::new(), Vec::new());
    for side in sides {
        let note = weightiest_note(side, minds_rare);
        let of_note = note.map(|note| (note.followed, cause(side, &note)));
        let of_classes = (side.dialect.notation().tool_version)
            .filter(|&version| of_note.as_ref().is_none_or(|noted| noted.0 != version))
            .filter(|_| minds_rare && !share_tables && has_dated_classes(side))
            .map(|version| (version, OTHER_UNICODE.to_owned()));
        for (version, cause) in of_note.into_iter().chain(of_classes) {
            if !named.contains(&version) {
                named.push(version);
            }
            if !causes.contains(&cause) {
                causes.push(cause);
            }
        }
    }
    let (tools, causes) = (named.join(" and "), causes.join("; "));
    (!named.is_empty()).then(|| format!("the verdict is for {tools}; {causes}"))
}

/// Of the notes that bear on a verdict, the first that concerns the most texts.
fn weightiest_note(side: &Source, minds_rare: bool) -> Option<VersionNote> {
    let notes = side.dialect.version_notes(side.text, side.flags);
    let first = |scope| notes.iter().find(|note| note.scope == scope).cloned();
    first(NoteScope::AnySearch).or_else(|| first(NoteScope::RareCharacters).filter(|_| minds_rare))
}

/// The message of `note`, after the part that it is about if that fits in a line.
fn cause(side: &Source, note: &VersionNote) -> String {
    const LONGEST_QUOTED: usize = 40;
    let part = str::from_utf8(side.text.get(note.span.range()).unwrap_or_default());
    match part {
        Ok(part) if part.len() <= LONGEST_QUOTED && !part.contains(char::is_control) => {
            format!("`{part}`: {}", note.message)
        }
        _ => format!("at byte {}: {}", note.span.start, note.message),
    }
}

/// Whether a later version of the tool gives a class of `side` other members.
fn has_dated_classes(side: &Source) -> bool {
    let root = side.pattern.root();
    match side.dialect.newer() {
        Some(newer) => {
            let reread = newer.parse(side.text, side.flags, &Limits::default());
            !reread.is_ok_and(|reread| reread.root() == root)
        }
        None => (root.descendants()).any(|node| names_unicode_class(node, side.written(node))),
    }
}

/// Whether `node` is `written` with a property, or has far more ranges than that text could list.
fn names_unicode_class(node: &Node, written: &str) -> bool {
    const MOST_IN_A_FIXED_CLASS: usize = 32;
    let set = match node.kind() {
        Kind::Class(class) => class.set(),
        Kind::Assertion(Assertion::Boundary(boundary)) => boundary.word.set(),
        _ => return false,
    };
    [r"\p{", r"\P{"]
        .iter()
        .any(|opening| written.contains(opening))
        || set.ranges().len() > MOST_IN_A_FIXED_CLASS.max(written.len() / 2)
}

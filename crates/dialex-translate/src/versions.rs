//! Which versions of the target's tool a verdict is for.

use dialex_ir::{Assertion, Kind, Limits, Node};
use dialex_print::Features;

use crate::{Output, Task};

/// A sentence that names the version which `output` was proved for, unless every supported version
/// reads it alike.
pub fn versions(task: Task, output: &Output) -> Option<String> {
    let Task { source, target, .. } = task;
    let version = target.notation().tool_version?;
    let notes = target.version_notes(&output.text, output.flags);
    let note = notes
        .iter()
        .find(|note| !note.is_slight || !task.assumptions.ascii);
    if let Some(note) = note {
        return Some(format!("the verdict is for {version}; {}", note.message));
    }
    let root = output.pattern.root();
    let changes = match target.newer() {
        Some(newer) => {
            let reread = newer.parse(&output.text, output.flags, &Limits::default());
            !reread.is_ok_and(|reread| reread.root() == root)
        }
        // Classes that keep their names change alike on both sides.
        None if [source.dialect, target]
            .iter()
            .all(|side| side.notation().has(Features::TABLES)) =>
        {
            false
        }
        None => root.descendants().any(names_unicode_class),
    };
    let message =
        "a later version has a later Unicode, so its classes differ on a few rare characters";
    (changes && !task.assumptions.ascii).then(|| format!("the verdict is for {version}; {message}"))
}

/// Whether `node` has far more ranges than its text could list.
fn names_unicode_class(node: &Node) -> bool {
    const MOST_IN_A_FIXED_CLASS: usize = 32;
    let set = match node.kind() {
        Kind::Class(class) => class.set(),
        Kind::Assertion(Assertion::Boundary(boundary)) => boundary.word.set(),
        _ => return false,
    };
    set.ranges().len() > MOST_IN_A_FIXED_CLASS.max(node.span().range().len() / 2)
}

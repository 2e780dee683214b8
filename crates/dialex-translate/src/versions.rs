//! Which versions of the two tools a verdict is for.

use dialex_ir::{Assertion, Kind, Limits, Node};
use dialex_print::Features;

use crate::compare::{Comparison, Witness};
use crate::{Output, Task};

const OTHER_UNICODE: &str = "in other versions, Unicode's classes differ on a few rare characters";

/// A sentence that names the versions which `comparison` is for, unless it holds on every
/// supported version of both tools.
pub fn versions(task: Task, output: &Output, comparison: &Comparison) -> Option<String> {
    let [source, target] = [task.source.dialect, task.target].map(|side| side.notation());
    // Classes that keep their names change alike on both sides.
    let share_tables = source.has(Features::TABLES) && target.has(Features::TABLES);
    let may_change = !task.assumptions.ascii && !share_tables;
    let notes = task.target.version_notes(&output.text, output.flags);
    let note = (notes.iter()).find(|note| !note.is_slight || !task.assumptions.ascii);
    let target_changes = note.is_some() || (may_change && has_dated_classes(task, output));
    // The source's classes change only beyond ASCII, which cannot undo a witness within it.
    let is_beyond_ascii = |witness: &Witness| !witness.text.is_ascii();
    let source_changes = may_change
        && (comparison.is_same_match() || comparison.witness().is_some_and(is_beyond_ascii))
        && (task.source.pattern.root().descendants()).any(names_unicode_class);
    let mut named = Vec::from_iter(source.tool_version.filter(|_| source_changes));
    named.extend(target.tool_version.filter(|_| target_changes));
    named.dedup();
    let why = note.map_or_else(|| OTHER_UNICODE.to_owned(), |note| note.message.to_string());
    (!named.is_empty()).then(|| format!("the verdict is for {}; {why}", named.join(" and ")))
}

/// Whether a later version of the target's tool gives a class of `output` other members.
fn has_dated_classes(task: Task, output: &Output) -> bool {
    let root = output.pattern.root();
    match task.target.newer() {
        Some(newer) => {
            let reread = newer.parse(&output.text, output.flags, &Limits::default());
            !reread.is_ok_and(|reread| reread.root() == root)
        }
        None => root.descendants().any(names_unicode_class),
    }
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

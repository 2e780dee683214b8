//! Lazy quantifiers that Tcl overrides.
//!
//! The first repeat or choice of a Tcl pattern decides whether the whole match is longest or
//! shortest. A later lazy quantifier still divides that match, which is often all that it is for;
//! so the warning comes only with a text on which it fails to end the match, as it would in Perl.

use dialex_ir::{Greed, Kind, Node, Repeat, Selection};

use super::naive::{self, Attempt};
use super::{Rule, Usage, Warning};
use crate::Subject;
use crate::explain::words::quoted;
use crate::sample::{self, Text};

const MOST_QUANTIFIERS: usize = 32;
const STEPS: usize = 10_000;

pub(super) fn check(subject: &Subject, usage: Usage) -> Vec<Warning> {
    if subject.pattern.semantics().selection != Selection::Preference
        || usage.contains(Usage::FRAGMENT)
    {
        return Vec::new();
    }
    let lazy = (subject.pattern.root().descendants()).filter_map(|node| match node.kind() {
        Kind::Repeat(repeat) if repeat.greed == Greed::Lazy && !repeat.count.is_exact() => {
            Some((node, repeat))
        }
        _ => None,
    });
    let lazy = lazy.take(MOST_QUANTIFIERS);
    lazy.filter_map(|(node, repeat)| overridden(subject, node, repeat))
        .collect()
}

fn overridden(subject: &Subject, node: &Node, repeat: &Repeat) -> Option<Warning> {
    let (root, unit) = (subject.pattern.root(), subject.unit());
    let (before, after) = sample::around(root, node)?;
    let (mut least, mut round) = (Text::new(), Text::new());
    sample::shortest(node, &mut least);
    sample::shortest(&repeat.body, &mut round);
    // A match, and then a second place where the lazy repeat could end.
    let text = [before, least, round.clone(), after.clone(), round, after].concat();

    let end_of = |root: &Node| match naive::attempt(root, &text, STEPS) {
        Attempt::Done { end, .. } => end,
        _ => None,
    };
    let meant = end_of(root)?;
    if end_of(&made_greedy(root, node))? <= meant {
        return None;
    }
    let mut bytes = Vec::new();
    text.iter().for_each(|&code| unit.encode(code, &mut bytes));
    let found = subject.regex.find(&bytes).ok()??.range();
    let taken = unit.chars(&bytes[found.clone()]).count();
    if found.start != 0 || taken <= meant {
        return None;
    }
    let shown = |length| quoted(text[..length].iter().copied(), unit);
    let message = format!(
        "the pattern as a whole prefers the longest match, so this is not lazy: \
         it takes {} where Perl stops at {}",
        shown(taken),
        shown(meant),
    );
    let fix = "exclude what ends the repeat, as `[^;]*;` does, or make the first quantifier lazy";
    Some(Warning::new(
        Rule::OverriddenLazy,
        node.span(),
        message,
        fix,
    ))
}

fn made_greedy(node: &Node, target: &Node) -> Node {
    match node.kind() {
        Kind::Repeat(repeat) if std::ptr::eq(node, target) => Node::repeat(
            repeat.body.clone(),
            repeat.count,
            Greed::Greedy,
            node.span(),
        ),
        _ => node.map_children(|child| made_greedy(child, target)),
    }
}

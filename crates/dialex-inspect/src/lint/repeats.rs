//! Repeats that add nothing to another repeat.

use dialex::Dialect;
use dialex_ir::{CharSet, Greed, Kind, Node, Repeat, Selection};

use super::{Rule, Warning};
use crate::Subject;
use crate::explain::words::excerpt;

pub(super) fn check(subject: &Subject) -> Vec<Warning> {
    let (mut warnings, mut pending) = (Vec::new(), vec![subject.pattern.root()]);
    while let Some(node) = pending.pop() {
        if subject.is_shorthand(node) {
            continue;
        }
        pending.extend(node.children());
        match node.kind() {
            Kind::Concat(items) => {
                let pairs = items.windows(2);
                warnings.extend(pairs.filter_map(|pair| neighbours(subject, &pair[0], &pair[1])));
            }
            Kind::Repeat(repeat) => {
                warnings.extend(nested(subject, node, repeat));
                // The end of one round meets the start of the next.
                if let (None, [first, .., last]) =
                    (repeat.count.max, ungrouped(&repeat.body).items())
                {
                    warnings.extend(neighbours(subject, last, first).map(Warning::style));
                }
            }
            _ => {}
        }
    }
    warnings
}

fn ungrouped(node: &Node) -> &Node {
    match node.kind() {
        Kind::Capture(capture) => ungrouped(&capture.body),
        Kind::Group(body) => ungrouped(body),
        _ => node,
    }
}

fn nested(subject: &Subject, node: &Node, repeat: &Repeat) -> Option<Warning> {
    let operators = subject.source.get(repeat.body.span().end..node.span().end);
    // Emacs reads a run of quantifiers as one.
    let is_run = subject.dialect == Dialect::Emacs
        && matches!(operators, Some([.., b'*' | b'+' | b'?', b'*' | b'+']));
    if is_run
        && matches!(
            subject.written(node.span()),
            [b'c' | b'C' | b'g', b'+', b'+']
        )
    {
        let message = "`++` is a quantifier, so this matches no plus sign";
        let span = repeat.body.span().end..node.span().end;
        let warning = Warning::new(Rule::StrayOperator, span, message, r"write `\+\+`");
        return Some(warning.replace_with(r"\+\+"));
    }
    let is_loop = repeat.count.max.is_none();
    let (message, help) = match repeat.body.kind() {
        _ if is_run => (
            "a run of quantifiers is one quantifier",
            "keep one, or escape the second",
        ),
        Kind::Repeat(inner)
            if inner.count.min <= 1
                && repeat.count.min <= 1
                && (is_loop || inner.count.max.is_none()) =>
        {
            ("this repeats a repeat", "one quantifier will do")
        }
        _ if !is_loop => return None,
        _ if repeat.body.length().max == Some(0) => {
            ("this repeats what takes no text", "drop the quantifier")
        }
        _ if repeat.body.can_be_empty() => (
            "this repeats what can be empty",
            "make each round take some text",
        ),
        _ => return None,
    };
    Some(Warning::new(Rule::RedundantRepeat, node.span(), message, help).style())
}

/// The repeat that `node` is, with the characters that a round of it can take.
fn repeat_of(node: &Node) -> Option<(&Repeat, Vec<CharSet>)> {
    let Kind::Repeat(repeat) = ungrouped(node).kind() else {
        return None;
    };
    let leaves = (repeat.body.descendants()).filter(|node| node.children().next().is_none());
    Some((repeat, leaves.map(Node::as_set).collect::<Option<_>>()?))
}

fn neighbours(subject: &Subject, left: &Node, right: &Node) -> Option<Warning> {
    // The loop takes any text that the optional repeat beside it would.
    let absorbs = |wide: &Node, narrow: &Node| {
        let Kind::Repeat(wide) = ungrouped(wide).kind() else {
            return None;
        };
        let members = wide.body.as_set().filter(|_| wide.count.max.is_none())?;
        let (narrow, sets) = repeat_of(narrow)?;
        let is_covered = narrow.count.min == 0 && sets.iter().all(|set| set.is_subset(&members));
        is_covered.then_some(wide.greed)
    };
    let shown = |node: &Node| excerpt(subject.written(node.span()));
    let needless = |narrow: &Node, wide: &Node| {
        let message = format!(
            "`{}` adds nothing to `{}` beside it",
            shown(narrow),
            shown(wide)
        );
        Warning::new(Rule::RedundantRepeat, narrow.span(), message, "remove it").style()
    };
    if absorbs(left, right) == Some(Greed::Greedy) {
        let depends_on_table = (left.descendants().chain(right.descendants()))
            .any(|node| matches!(node.kind(), Kind::Class(class) if class.formula().is_some()));
        let is_sure = !depends_on_table
            && !subject.pattern.root().has_references()
            && subject.pattern.semantics().selection != Selection::Preference;
        if let (Kind::Capture(capture), true) = (right.kind(), is_sure) {
            let message = format!(
                "group {} is always empty, since `{}` takes its text first",
                capture.group,
                shown(left)
            );
            let help = "keep the first repeat from taking what the group is for";
            return Some(Warning::new(
                Rule::RedundantRepeat,
                right.span(),
                message,
                help,
            ));
        }
        return (!right.has_captures()).then(|| needless(right, left));
    }
    // Where the loop is captured, the repeat before it decides what the group starts with.
    let is_plain = !left.has_captures() && !right.has_captures();
    (is_plain && absorbs(right, left).is_some()).then(|| needless(left, right))
}

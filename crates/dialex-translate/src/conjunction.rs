//! A pattern with lookahead at an anchored start, as several patterns without it.
//!
//! `^(?=A)(?!B)C` matches a text exactly when `^A` and `^C` match it and `^B` does not, since all
//! three are tried at the one position where `^` holds. Each of them is then translated and proved.

use dialex_ir::{
    Assertion, Direction, Flags, Kind, Look, Node, Pattern, Polarity, Reentry, Semantics,
};
use dialex_print::Mode;

use crate::lower::without_captures;
use crate::{Output, Source, Style, Task, Translation};

/// With more lookaheads than this the advice would be of no use.
const MOST_CONDITIONS: usize = 16;

/// A pattern that a text must match, or must not.
#[derive(Clone, Debug)]
pub struct Condition {
    /// Which of the two.
    pub polarity: Polarity,
    /// The pattern, in the target's dialect.
    pub output: Output,
}

/// Conditions that all hold of a text exactly when the source matches it, if that can be proved.
pub fn conditions(task: Task, style: Style) -> Option<Vec<Condition>> {
    let root = task.source.pattern.root();
    if root.has_references() {
        return None;
    }
    let is_start = |node: &Node| match node.kind() {
        Kind::Assertion(Assertion::TextStart | Assertion::FirstLineStart) => true,
        Kind::Assertion(Assertion::LineStart) => task.assumptions.one_line,
        _ => false,
    };
    let items = unwrapped(root).items();
    let leading = items
        .iter()
        .take_while(|item| is_start(item) || lookahead(item).is_some());
    let (leading, rest) = items.split_at(leading.count());
    let looks: Vec<_> = leading.iter().filter_map(lookahead).collect();
    let anchors = |look: &&Look| {
        look.polarity == Polarity::Positive && look.body.items().first().is_some_and(is_start)
    };
    let is_anchored = leading.iter().any(is_start) || looks.iter().any(anchors);
    if !is_anchored || !(1..=MOST_CONDITIONS).contains(&looks.len()) {
        return None;
    }

    let bodies = looks
        .iter()
        .map(|look| (look.polarity, unwrapped(&look.body).items()));
    let main = (!rest.is_empty()).then_some((Polarity::Positive, rest));
    let condition = |(polarity, items): (Polarity, &[Node])| {
        let start = Node::assertion(Assertion::TextStart, root.span());
        let items = items.iter().skip_while(|item| is_start(item)).cloned();
        let part = Node::concat([start].into_iter().chain(items).collect(), root.span());
        let part = taking_last_lookahead(&without_captures(&part, &[]));
        let output = proved(task, &part, style).or_else(|| proved(task, &part, Style::Exact))?;
        Some(Condition { polarity, output })
    };
    bodies.chain(main).map(condition).collect()
}

fn lookahead(node: &Node) -> Option<&Look> {
    match node.kind() {
        Kind::Look(look) if look.direction == Direction::Ahead => Some(look),
        _ => None,
    }
}

/// `node`, without the groups around the whole of it.
fn unwrapped(node: &Node) -> &Node {
    match node.kind() {
        Kind::Group(body) => unwrapped(body),
        Kind::Capture(capture) => unwrapped(&capture.body),
        _ => node,
    }
}

/// `a(?=b)` as `ab`, which matches the same texts. So PCRE's `$` becomes `\n?\z`.
fn taking_last_lookahead(node: &Node) -> Node {
    match node.kind() {
        Kind::Look(look)
            if (look.direction, look.polarity) == (Direction::Ahead, Polarity::Positive) =>
        {
            taking_last_lookahead(&look.body)
        }
        Kind::Alternation(_) | Kind::Group(_) => node.map_children(taking_last_lookahead),
        Kind::Concat(items) => {
            let mut items = items.clone();
            let last = items.pop().map(|last| taking_last_lookahead(&last));
            Node::concat(items.into_iter().chain(last).collect(), node.span())
        }
        _ => node.clone(),
    }
}

/// A pattern of the target that is proved to match the texts that `part` matches.
fn proved(task: Task, part: &Node, style: Style) -> Option<Output> {
    let own = task.source.pattern.semantics();
    let target = Mode::new(task.target, Flags::empty(), &[]).semantics();
    // Which match wins has no bearing on whether there is one, unless a choice can be final.
    let commits = |node: &Node| matches!(node.kind(), Kind::Atomic(_) | Kind::MatchStart);
    let semantics = match own.reentry == Reentry::Afresh && !part.descendants().any(commits) {
        true => Semantics {
            unit: own.unit,
            stray_bytes: own.stray_bytes,
            reentry: own.reentry,
            ..target
        },
        false => own,
    };
    let pattern = Pattern::new(part.clone(), semantics, task.limits).ok()?;
    let source = &Source {
        pattern: &pattern,
        ..*task.source
    };
    match crate::translate(Task { source, ..task }, style).ok()? {
        Translation::Written {
            output, comparison, ..
        } if comparison.is_same_match() => Some(*output),
        _ => None,
    }
}

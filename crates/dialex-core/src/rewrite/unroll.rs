//! Rewrites loops over an alternation so that its commonest branch is taken in runs, which Friedl
//! calls unrolling the loop. A loop's body is copied up to three times.

use dialex_ir::{CharSet, Count, Direction, Greed, Kind, Node, Polarity, Repeat, Span, Unit};

use crate::analysis::first;
use crate::bytes::ByteSet;

/// `(?:[^"]|x)*` as `[^"]*(?:x[^"]*)*`: the greedy repeat of `branches`, if one is a class that no
/// other can start with.
pub fn around_run(branches: &[Node], count: Count, unit: Unit, span: Span) -> Option<Node> {
    /// `+` needs a second copy of the branches, so they must hold no loops that could do the same.
    const DEEPEST_COPIED: usize = 2;
    let is_fit = |branch: &Node| {
        !branch.can_be_empty()
            && !branch.has_captures()
            && (count.min == 0 || branch.depth() <= DEEPEST_COPIED)
    };
    if count.max.is_some() || count.min > 1 || !branches.iter().all(is_fit) {
        return None;
    }
    let size = |branch: &Node| branch.as_set().map(|set| set.len());
    let (index, _) = branches
        .iter()
        .enumerate()
        .filter_map(|(index, branch)| Some((index, size(branch)?)))
        .max_by_key(|class| class.1)?;
    let mut others = branches.to_vec();
    let class = others.remove(index);
    let leads = others.iter().fold(ByteSet::EMPTY, |leads, other| {
        leads | first::bytes(other, unit)
    });
    if !leads.is_disjoint(first::bytes(&class, unit)) {
        return None;
    }
    let star = |body| Node::repeat(body, Count::STAR, Greed::Greedy, span);
    let round = Node::concat(
        vec![Node::alternation(others, span), star(class.clone())],
        span,
    );
    let first = if count.min == 0 {
        Node::empty(span)
    } else {
        Node::alternation(branches.to_vec(), span)
    };
    Some(Node::concat(vec![first, star(class), star(round)], span))
}

/// Rewrites the loops in `node` whose rounds set groups, as those of `([^"]|x)*` do. Of the rounds
/// that each take a character of the class, only the last shows, so a run can do for the others.
/// The paths keep their order, but `node` must have no references.
pub fn with_groups(node: &Node, unit: Unit) -> Node {
    let inside = || node.map_children(|child| with_groups(child, unit));
    match node.kind() {
        _ if !node.has_captures() => node.clone(),
        Kind::Look(_) => node.clone(),
        Kind::Repeat(repeat) => exclusive_class(repeat, unit).map_or_else(inside, |class| {
            around_last_round(repeat, class, node.span())
        }),
        _ => inside(),
    }
}

/// The one-byte characters that one branch of the loop's body takes, and no other starts with.
fn exclusive_class(repeat: &Repeat, unit: Unit) -> Option<CharSet> {
    if repeat.greed != Greed::Greedy
        || repeat.count.max.is_some()
        || repeat.count.min > 1
        || repeat.body.can_be_empty()
    {
        return None;
    }
    // Such a loop may remember its last round, which a copy of it would not.
    let has_empty_rounds =
        |node: &Node| matches!(node.kind(), Kind::Repeat(inner) if inner.body.can_be_empty());
    if repeat.body.descendants().any(has_empty_rounds) {
        return None;
    }
    let mut body = &repeat.body;
    while let (Kind::Capture(_) | Kind::Group(_), Some(inner)) =
        (body.kind(), body.children().next())
    {
        body = inner;
    }
    let Kind::Alternation(branches) = body.kind() else {
        return None;
    };
    let members = |branch: &Node| Some(ByteSet::narrow(&branch.as_set()?, unit));
    let (index, class) = branches
        .iter()
        .enumerate()
        .filter_map(|(index, branch)| Some((index, members(branch)?)))
        .max_by_key(|(_, class)| class.len())?;
    let others = branches
        .iter()
        .enumerate()
        .filter(|&(other, _)| other != index);
    let lone = others.fold(class, |lone, (_, other)| lone & !first::bytes(other, unit));
    (lone != ByteSet::EMPTY)
        .then(|| CharSet::from_ranges(lone.iter().map(|byte| (byte.into(), byte.into()))))
}

/// `(?:c*(?!c)body)*(?:c*(?=c)body)?`, for the `class` c.
fn around_last_round(repeat: &Repeat, class: CharSet, span: Span) -> Node {
    let class = Node::class(class, span);
    let greedy = |body, count| Node::repeat(body, count, Greed::Greedy, span);
    let round = |polarity| {
        let next = Node::look(Direction::Ahead, polarity, class.clone(), span);
        Node::concat(
            vec![
                greedy(class.clone(), Count::STAR),
                next,
                repeat.body.clone(),
            ],
            span,
        )
    };
    let required = greedy(repeat.body.clone(), Count::exactly(repeat.count.min));
    Node::concat(
        vec![
            required,
            greedy(round(Polarity::Negative), Count::STAR),
            greedy(round(Polarity::Positive), Count::OPTIONAL),
        ],
        span,
    )
}

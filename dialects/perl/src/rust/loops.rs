//! Where the `regex` crate's loops part from a backtracker's.
//!
//! Its engines never enter one state twice at one position. Mostly that comes to
//! [`EmptyRound::OnlyFirst`](dialex_ir::EmptyRound::OnlyFirst). But when a round ends by passing
//! up text that it could have taken, as in `(a*?)*`, the next round cannot take that text by the
//! same choice either, and the IR has no way to say so.

use dialex_ir::{Count, Error, Greed, Kind, Node, Span};

/// The count with which a backtracker repeats `body` as the crate does with `count`, if any.
pub(super) fn effective_count(body: &Node, count: Count) -> Option<Count> {
    if !consumes(body) {
        // The crate cuts such a repeat down to one round before it compiles it.
        let max = count.max.map_or(1, |max| max.min(1));
        return Some(Count::new(count.min.min(1), Some(max)));
    }
    if count.max.is_some() || !meets_own_choice(body, false) {
        return Some(count);
    }
    // Here every further round would begin with the very choice that ended the last.
    is_lazy_star(body).then(|| Count::new(count.min, Some(count.min.max(1))))
}

pub(super) fn unsupported(span: Span) -> Error {
    let message = "a loop is not supported if its body may match nothing and has a lazy choice";
    Error::unsupported(message, span)
        .with_help("make the body match at least one character, or make its repeats greedy")
}

fn consumes(node: &Node) -> bool {
    node.length().max != Some(0)
}

fn is_lazy_star(node: &Node) -> bool {
    match node.kind() {
        Kind::Capture(capture) => is_lazy_star(&capture.body),
        Kind::Repeat(repeat) => {
            (repeat.count, repeat.greed) == (Count::STAR, Greed::Lazy)
                && !repeat.body.can_be_empty()
        }
        _ => false,
    }
}

/// Whether an empty way through `node` has a choice that prefers no text to some, and that can
/// also be reached once the round has taken text. `after_text` is whether `node` itself can.
fn meets_own_choice(node: &Node, mut after_text: bool) -> bool {
    if !node.can_be_empty() || !consumes(node) {
        return false;
    }
    match node.kind() {
        Kind::Concat(items) => items.iter().any(|item| {
            let meets = meets_own_choice(item, after_text);
            after_text |= consumes(item);
            meets
        }),
        Kind::Alternation(branches) => {
            let from_empty = branches.iter().skip_while(|branch| !branch.can_be_empty());
            (after_text && from_empty.skip(1).any(consumes))
                || branches
                    .iter()
                    .any(|branch| meets_own_choice(branch, after_text))
        }
        Kind::Repeat(repeat) => {
            after_text |= repeat.count.max != Some(1);
            (after_text && repeat.greed == Greed::Lazy && !repeat.count.is_exact())
                || meets_own_choice(&repeat.body, after_text)
        }
        _ => node
            .children()
            .any(|child| meets_own_choice(child, after_text)),
    }
}

//! Repeats, for targets that lack intervals, laziness, high counts or empty rounds.

use dialex_ir::{Count, Greed, Kind, Node, Repeat, Span};
use dialex_print::{Features, Loss};

use super::sides::is_guard;
use super::{Lowering, without_captures};

/// The most optional rounds that are nested together, as in `(?:a(?:aa?)?)?`.
const MOST_NESTED: usize = 24;

impl Lowering<'_> {
    pub(super) fn repeat(&mut self, repeat: &Repeat, node: &Node) -> Node {
        let mut greed = repeat.greed;
        if greed == Greed::Lazy && !self.has(Features::LAZY) {
            let loss = Loss::lacking("lazy repeats", node);
            self.shortfalls.approximated.push(loss);
            greed = Greed::Greedy;
        }
        let rounds = Rounds {
            greed,
            span: node.span(),
        };
        self.rounds(&repeat.body, repeat.count, rounds)
    }

    fn rounds(&mut self, body: &Node, count: Count, rounds: Rounds) -> Node {
        let refuses_empty = body.can_be_empty() && !self.has(Features::EMPTY_REPEATS);
        let loses_assertions = self.loses_assertions(body);
        let most = match rounds.greed {
            _ if refuses_empty || loses_assertions => 0,
            Greed::Lazy if !self.has(Features::LAZY_COUNTS) => 0,
            _ => self.target.max_count,
        };
        let highest = count.max.unwrap_or(count.min);
        match count {
            _ if body.items().is_empty() => body.clone(),
            Count::OPTIONAL => rounds.of(body, count),
            Count { max: Some(0), .. } if most == 0 => Node::empty(rounds.span),
            Count { max: None, .. } if refuses_empty => self.without_empty(body, count, rounds),
            Count::STAR => rounds.of(body, count),
            Count::PLUS if !loses_assertions => rounds.of(body, count),
            _ if highest <= most => rounds.of(body, count),
            _ if !self.can_copy(body, (highest / most.max(1)) as usize) => body.clone(),
            _ if body.has_captures() => self.capturing_last(body, count, rounds),
            _ if most > 0 => in_chunks(body, count, most, rounds),
            _ => self.unrolled(body, count, rounds),
        }
    }

    fn loses_assertions(&self, body: &Node) -> bool {
        !self.has(Features::COUNTED_ASSERTIONS) && body.descendants().any(is_guard)
    }

    /// Copies of a group would each get a number, so only the last round keeps its captures.
    fn capturing_last(&mut self, body: &Node, count: Count, rounds: Rounds) -> Node {
        let earlier = Count::new(count.min.saturating_sub(1), count.max.map(|max| max - 1));
        let earlier = self.rounds(&without_captures(body, &[]), earlier, rounds);
        let all = Node::concat(vec![earlier, body.clone()], rounds.span);
        match count.min {
            0 => rounds.of(&all, Count::OPTIONAL),
            _ => all,
        }
    }

    fn unrolled(&self, body: &Node, count: Count, rounds: Rounds) -> Node {
        let mut items = vec![body.clone(); count.min as usize];
        match count.max.map(|max| max - count.min) {
            None if self.loses_assertions(body) => items.push(rounds.of(body, Count::STAR)),
            None => {
                items.pop();
                items.push(rounds.of(body, Count::PLUS));
            }
            // Nesting spares a backtracker from trying each subset of the rounds, but where every
            // group takes a number there may be none to spare.
            Some(extra) if self.has(Features::SHY_GROUPS) => {
                let nest = |inner, _| {
                    let round = Node::concat(vec![body.clone(), inner], rounds.span);
                    rounds.of(&round, Count::OPTIONAL)
                };
                for done in (0..extra).step_by(MOST_NESTED) {
                    let block = (done..extra).take(MOST_NESTED);
                    items.push(block.fold(Node::empty(rounds.span), nest));
                }
            }
            Some(extra) => items.extend((0..extra).map(|_| rounds.of(body, Count::OPTIONAL))),
        }
        Node::concat(items, rounds.span)
    }

    /// An endless repeat of a body that may be empty, as one of its rounds that are not.
    fn without_empty(&mut self, body: &Node, count: Count, rounds: Rounds) -> Node {
        if absorbs_repeat(body) {
            return body.clone();
        }
        let more = match self.consuming(body) {
            Some(round) if count.min == 0 || is_always_empty(body) => {
                return rounds.of(&round, Count::STAR);
            }
            Some(round) => rounds.of(&without_captures(&round, &[]), Count::STAR),
            None if count.min == 0 => return rounds.of(body, Count::OPTIONAL),
            None => return body.clone(),
        };
        let least = self.rounds(body, Count::exactly(count.min), rounds);
        Node::concat(vec![least, more], rounds.span)
    }

    /// The matches of `node` that are not empty, if it has any.
    fn consuming(&mut self, node: &Node) -> Option<Node> {
        let span = node.span();
        let choice = |all: Vec<_>| (!all.is_empty()).then(|| Node::alternation(all, span));
        match node.kind() {
            _ if !node.can_be_empty() => Some(node.clone()),
            _ if node.length().max == Some(0) => None,
            Kind::Alternation(all) => choice(
                all.iter()
                    .filter_map(|branch| self.consuming(branch))
                    .collect(),
            ),
            Kind::Capture(capture) => Some(Node::capture(
                capture.group,
                self.consuming(&capture.body)?,
                span,
            )),
            Kind::Repeat(repeat) => {
                let rounds = Rounds {
                    greed: repeat.greed,
                    span,
                };
                let round = self.consuming(&repeat.body)?;
                Some(rounds.of(&round, Count::new(1, repeat.count.max)))
            }
            Kind::Concat(items) if self.can_copy(node, items.len()) => {
                // One branch for each item that may be the first to consume.
                let mut branches = Vec::new();
                let mut skipped = Vec::new();
                for (index, item) in items.iter().enumerate() {
                    if let Some(first) = self.consuming(item) {
                        let all = [&skipped, &[first][..], &items[index + 1..]].concat();
                        let branch = Node::concat(all, span);
                        branches.push(match branches.is_empty() {
                            true => branch,
                            false => without_captures(&branch, &[]),
                        });
                    }
                    skipped.push(emptied(item));
                }
                choice(branches)
            }
            // What a reference consumes is not known, and the target may know better.
            _ => Some(node.clone()),
        }
    }
}

/// What the repeats that stand for one repeat share.
#[derive(Clone, Copy)]
struct Rounds {
    greed: Greed,
    span: Span,
}

impl Rounds {
    fn of(self, body: &Node, count: Count) -> Node {
        match (count.min, count.max) {
            (_, Some(0)) if !body.has_captures() => Node::empty(self.span),
            (1, Some(1)) => body.clone(),
            _ if count.is_exact() => Node::repeat(body.clone(), count, Greed::Neutral, self.span),
            _ => Node::repeat(body.clone(), count, self.greed, self.span),
        }
    }
}

/// `a{300,}` as `a{255}a{45,}`, where `most` is 255.
fn in_chunks(body: &Node, mut left: Count, most: u32, rounds: Rounds) -> Node {
    let mut items = Vec::new();
    while left.max.unwrap_or(left.min) > most {
        let min = left.min.min(most);
        items.push(rounds.of(body, Count::new(min, Some(most))));
        left = Count::new(left.min - min, left.max.map(|max| max - most));
    }
    items.push(rounds.of(body, left));
    Node::concat(items, rounds.span)
}

/// Whether `node` is a greedy `*` already, so that repeating it adds no match.
fn absorbs_repeat(node: &Node) -> bool {
    match node.kind() {
        Kind::Capture(capture) => absorbs_repeat(&capture.body),
        Kind::Repeat(repeat) => (repeat.count, repeat.greed) == (Count::STAR, Greed::Greedy),
        _ => false,
    }
}

fn is_always_empty(node: &Node) -> bool {
    emptied(node).items().is_empty()
}

/// The condition on which `node`, which may be empty, is so.
fn emptied(node: &Node) -> Node {
    match node.kind() {
        Kind::Repeat(repeat) if repeat.count.min == 0 => Node::empty(node.span()),
        Kind::Repeat(repeat) => emptied(&repeat.body),
        Kind::Capture(capture) => emptied(&capture.body),
        Kind::Concat(_) => node.map_children(emptied),
        Kind::Alternation(branches) => {
            let ways = branches.iter().filter(|branch| branch.can_be_empty());
            let ways: Vec<_> = ways.map(emptied).collect();
            match ways.iter().any(|way| way.items().is_empty()) {
                true => Node::empty(node.span()),
                false => Node::alternation(ways, node.span()),
            }
        }
        _ => without_captures(node, &[]),
    }
}

//! Lookaround, atomic groups and conditionals, for targets that lack or restrict them.

use dialex_ir::{Condition, Conditional, Count, Direction, Greed, Kind, Look, Node, Polarity};
use dialex_print::Features;

use super::sides::is_guard;
use super::{Lowering, without_captures};

/// The most branches into which a lookbehind is expanded.
const MOST_WAYS: usize = 64;

/// The feature of looking in `direction`, and its name.
pub(super) fn looking(direction: Direction) -> (Features, &'static str) {
    match direction {
        Direction::Ahead => (Features::LOOKAHEAD, "lookahead"),
        Direction::Behind => (Features::LOOKBEHIND, "lookbehind"),
    }
}

impl Lowering<'_> {
    /// `(?!a)[a-z]` as `[b-z]`, where the target cannot look.
    pub(super) fn absorb_looks(&self, items: &[Node], node: &Node) -> Node {
        let narrowed = |look: &Node, side: Direction, item: &Node| {
            let Kind::Look(test) = look.kind() else {
                return None;
            };
            if test.direction != side || self.has(looking(side).0) {
                return None;
            }
            let (set, seen) = (item.as_set()?, test.body.as_set()?);
            let set = match test.polarity {
                Polarity::Positive => set.intersection(&seen),
                Polarity::Negative => set.difference(&seen),
            };
            Some(Node::class(set, look.span().to(item.span())))
        };
        let mut result: Vec<Node> = Vec::with_capacity(items.len());
        for item in items {
            let mut item = item.clone();
            while let Some(merged) = result.last().and_then(|last| {
                narrowed(last, Direction::Ahead, &item)
                    .or_else(|| narrowed(&item, Direction::Behind, last))
            }) {
                result.pop();
                item = merged;
            }
            result.push(item);
        }
        Node::concat(result, node.span())
    }

    pub(super) fn look(&mut self, look: &Look, node: &Node) -> Node {
        let (feature, name) = looking(look.direction);
        if !self.has(feature) {
            // One that sees a single character may yet be an assertion of the target's.
            return match is_guard(node) {
                true => node.clone(),
                false => self.leave_out(name, node),
            };
        }
        let mut body = look.body.clone();
        if !self.has(Features::GROUPS_IN_LOOKS) {
            if body.has_references() {
                return self.leave_out("back references inside lookaround", node);
            }
            body = without_captures(&body, &[]);
        }
        if look.direction == Direction::Behind && !self.can_look_behind_unevenly(&body) {
            if !is_even(&body) && !self.can_copy(&body, MOST_WAYS) {
                return node.clone();
            }
            let Some(ways) = even_ways(&body) else {
                return self.leave_out("lookbehind whose length varies so", node);
            };
            let is_uneven = ways.iter().any(|way| way.length() != ways[0].length());
            if is_uneven && !self.has(Features::LOOKBEHIND_BRANCHES) {
                let apart = |way| Node::look(look.direction, look.polarity, way, node.span());
                let looks = ways.into_iter().map(apart).collect();
                return match look.polarity {
                    Polarity::Positive => Node::alternation(looks, node.span()),
                    Polarity::Negative => Node::concat(looks, node.span()),
                };
            }
            body = Node::alternation(ways, body.span());
        }
        Node::look(look.direction, look.polarity, body, node.span())
    }

    fn can_look_behind_unevenly(&self, body: &Node) -> bool {
        let fits = |most| body.length().max.is_some_and(|longest| longest <= most);
        self.has(Features::UNEVEN_LOOKBEHIND) && self.target.max_uneven_lookbehind.is_none_or(fits)
    }

    pub(super) fn atomic(&mut self, body: &Node, node: &Node) -> Node {
        let span = node.span();
        match body.kind() {
            _ if body.length().max == Some(body.length().min) && !body.has_captures() => {}
            // A run that gives nothing back ends where its characters do.
            Kind::Repeat(run)
                if self.has(Features::LOOKAHEAD)
                    && (run.greed, run.count.max) == (Greed::Greedy, None)
                    && run.body.as_set().is_some() =>
            {
                let end = Node::look(Direction::Ahead, Polarity::Negative, run.body.clone(), span);
                return Node::concat(vec![body.clone(), end], span);
            }
            _ => drop(self.leave_out("atomic groups or possessive repeats", node)),
        }
        body.clone()
    }

    /// `(?(?=a)b|c)` as `(?=a)b|(?!a)c`.
    pub(super) fn conditional(&mut self, conditional: &Conditional, node: &Node) -> Node {
        let span = node.span();
        let Conditional { condition, yes, no } = conditional;
        let branches = match condition {
            Condition::Holds(test) if self.has(Features::LOOKAHEAD) && self.can_copy(test, 1) => {
                let fails = match without_captures(test, &[]).kind() {
                    Kind::Look(look) if look.polarity == Polarity::Positive => {
                        Node::look(look.direction, Polarity::Negative, look.body.clone(), span)
                    }
                    _ => Node::look(Direction::Ahead, Polarity::Negative, test.clone(), span),
                };
                let guarded = |test, branch: &Node| Node::concat(vec![test, branch.clone()], span);
                vec![guarded(test.clone(), yes), guarded(fails, no)]
            }
            _ => {
                self.leave_out("conditionals", node);
                vec![yes.clone(), no.clone()]
            }
        };
        self.top(Node::alternation(branches, span))
    }
}

/// Whether `node` is made of branches that each have one length.
fn is_even(node: &Node) -> bool {
    match node.kind() {
        Kind::Alternation(branches) => branches.iter().all(is_even),
        _ => node.length().max == Some(node.length().min),
    }
}

/// The matches of `node` as branches that each have one length.
fn even_ways(node: &Node) -> Option<Vec<Node>> {
    let span = node.span();
    let ways = match node.kind() {
        Kind::Alternation(branches) => {
            let ways = branches.iter().map(even_ways);
            return Some(ways.collect::<Option<Vec<_>>>()?.concat());
        }
        _ if node.length().max? == node.length().min => return Some(vec![node.clone()]),
        Kind::Capture(capture) => even_ways(&capture.body)?,
        Kind::Concat(items) => in_turn(items.iter(), node)?,
        Kind::Repeat(repeat) => {
            let Count { min, max } = repeat.count;
            let max = max.filter(|&max| max as usize <= MOST_WAYS)?;
            let rounds = |count| in_turn(std::iter::repeat_n(&repeat.body, count as usize), node);
            (min..=max)
                .map(rounds)
                .collect::<Option<Vec<_>>>()?
                .concat()
        }
        _ => return None,
    };
    let uncaptured = |way: &Node| without_captures(way, &[]).with_span(span);
    (ways.len() <= MOST_WAYS).then(|| ways.iter().map(uncaptured).collect())
}

/// Each way to match `items` in turn.
fn in_turn<'a>(items: impl Iterator<Item = &'a Node>, whole: &Node) -> Option<Vec<Node>> {
    let mut ways = vec![Vec::new()];
    for item in items {
        let tails = even_ways(item)?;
        if ways.len() * tails.len() > MOST_WAYS {
            return None;
        }
        let copies = |way| std::iter::repeat_n(way, tails.len()).zip(&tails);
        let extended = |(mut way, tail): (Vec<Node>, &Node)| {
            way.push(tail.clone());
            way
        };
        ways = ways.into_iter().flat_map(copies).map(extended).collect();
    }
    let sequence = |way| Node::concat(way, whole.span());
    Some(ways.into_iter().map(sequence).collect())
}

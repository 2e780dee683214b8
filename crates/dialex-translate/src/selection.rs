//! Rewrites that may make a target choose the match that the source chooses.
//!
//! None keeps the meaning by itself. Each is a guess, which stands only if it is then proved.

use std::cmp::Reverse;

use dialex_ir::{Count, Direction, Greed, Kind, Node, Repeat, Selection, Span};

use crate::context::Context;

/// With more branches than this, comparing every pair is too slow.
const MOST_BRANCHES: usize = 1000;

/// How many lazy repeats are fitted to what follows them, which takes time for each.
const MOST_STOPS: usize = 128;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Rewrite {
    /// `a|ab` becomes `ab|a`, and every repeat greedy.
    LongestFirst,
    /// `ab|a` becomes `a|ab`, and every repeat lazy.
    ShortestFirst,
    /// `[a-z]+|\w+` becomes `\w+|[a-z]+`.
    Reversed,
    /// `a|ab` becomes `a`.
    Unshadowed,
    /// `.*?;` becomes `[^;]*;`.
    UpToStop,
}

impl Rewrite {
    /// The rewrites worth trying between two rules of selection, the likeliest first.
    pub fn between(source: Selection, target: Selection) -> &'static [Rewrite] {
        use Rewrite::{LongestFirst, Reversed, ShortestFirst, Unshadowed, UpToStop};
        match (source, target) {
            (Selection::First, Selection::First) => &[UpToStop],
            (Selection::First, Selection::Preference) => &[UpToStop, Unshadowed, ShortestFirst],
            (Selection::First, _) => &[UpToStop, Unshadowed],
            (Selection::Preference, Selection::First) => {
                &[LongestFirst, ShortestFirst, UpToStop, Reversed]
            }
            (Selection::Preference, _) => &[UpToStop],
            (_, Selection::First) => &[LongestFirst, Reversed],
            _ => &[],
        }
    }

    pub fn apply(self, root: &Node) -> Node {
        match self {
            Rewrite::UpToStop => {
                let mut turns = 0..MOST_STOPS;
                Context::Open.replace(root, &mut |node, context| match node.kind() {
                    Kind::Repeat(repeat) if repeat.greed == Greed::Lazy => turns
                        .next()
                        .and_then(|_| up_to_stop(repeat, node.span(), context)),
                    _ => None,
                })
            }
            _ => self.reorder(root),
        }
    }

    fn reorder(self, node: &Node) -> Node {
        if matches!(node.kind(), Kind::Look(_) | Kind::Atomic(_)) {
            return node.clone();
        }
        let node = node.map_children(|child| self.reorder(child));
        self.reorder_top(&node).unwrap_or(node)
    }

    fn reorder_top(self, node: &Node) -> Option<Node> {
        let span = node.span();
        match node.kind() {
            Kind::Repeat(repeat) if !repeat.count.is_exact() => {
                let greed = match self {
                    Rewrite::LongestFirst => Greed::Greedy,
                    Rewrite::ShortestFirst => Greed::Lazy,
                    _ => return None,
                };
                Some(Node::repeat(repeat.body.clone(), repeat.count, greed, span))
            }
            Kind::Alternation(branches) => {
                let branches = match self {
                    Rewrite::LongestFirst => ordered(branches, |branch| Reverse(reach(branch))),
                    Rewrite::ShortestFirst => ordered(branches, reach),
                    Rewrite::Reversed => ordered(branches, |branch| Reverse(branch.span().start)),
                    _ => unshadowed(branches),
                };
                Some(Node::alternation(branches, span))
            }
            _ => None,
        }
    }
}

fn reach(node: &Node) -> (usize, usize) {
    let length = node.length();
    (length.max.unwrap_or(usize::MAX), length.min)
}

/// `branches` in the order of `key`, but moving only those that compete for a text.
fn ordered<K: Ord>(branches: &[Node], key: impl Fn(&Node) -> K) -> Vec<Node> {
    let mut result: Vec<&Node> = Vec::with_capacity(branches.len());
    if branches.len() > MOST_BRANCHES {
        result.extend(branches);
        result.sort_by_key(|branch| key(branch));
    } else {
        for branch in branches {
            let yields = |earlier: &&Node| key(branch) < key(earlier) && compete(branch, earlier);
            let place = result.iter().position(yields).unwrap_or(result.len());
            result.insert(place, branch);
        }
    }
    result.into_iter().cloned().collect()
}

/// Whether both may match at one place, as far as their leading characters tell.
fn compete(a: &Node, b: &Node) -> bool {
    let agree = |(a, b): (&Node, &Node)| match (a.kind(), b.kind()) {
        (Kind::Char(a), Kind::Char(b)) => Some(a == b),
        _ => Some(!a.as_set()?.is_disjoint(&b.as_set()?)),
    };
    a.items()
        .iter()
        .zip(b.items())
        .map_while(agree)
        .all(|agrees| agrees)
}

fn unshadowed(branches: &[Node]) -> Vec<Node> {
    if branches.len() > MOST_BRANCHES {
        return branches.to_vec();
    }
    let covers = |(a, b): (&Node, &Node)| {
        a == b || (a.as_set().zip(b.as_set())).is_some_and(|(a, b)| b.is_subset(&a))
    };
    let shadows = |earlier: &Node, later: &Node| {
        let (earlier, later) = (earlier.items(), later.items());
        earlier.len() <= later.len() && earlier.iter().zip(later).all(covers)
    };
    let mut kept: Vec<Node> = Vec::new();
    for branch in branches {
        if !kept.iter().any(|earlier| shadows(earlier, branch)) {
            kept.push(branch.clone());
        }
    }
    kept
}

/// A lazy `repeat` as a greedy one of what cannot follow it.
fn up_to_stop(repeat: &Repeat, span: Span, context: &Context) -> Option<Node> {
    let Count { min, max } = repeat.count;
    let rounds = |count, greed| Node::repeat(repeat.body.clone(), count, greed, span);
    let least = rounds(Count::exactly(min), Greed::Neutral);
    let stop = context.neighbours(Direction::Ahead);
    if stop.edge {
        return Some(least);
    }
    let set = repeat.body.as_set()?;
    if set.is_disjoint(&stop.set) {
        return Some(rounds(repeat.count, Greed::Greedy));
    }
    if set.is_subset(&stop.set) {
        return Some(least);
    }
    let other = Node::class(set.difference(&stop.set), span);
    let count = Count::new(0, max.map(|max| max - min));
    let rest = Node::repeat(other, count, Greed::Greedy, span);
    Some(Node::concat(vec![least, rest], span))
}

//! Factors the branches of an alternation into a trie, and merges single characters into a class.

use dialex_ir::{CharSet, Count, Greed, Kind, Node, Span};

use crate::analysis::preference::Want;

/// What a rewritten tree must have in common with the original.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Keep {
    /// The order in which its paths are tried.
    Order,
    /// The texts that each item of a sequence matches. Its paths should come longest first.
    Parts,
    /// The texts that it matches. Its paths should come in this order.
    Language(Want),
}

/// A trie is cut off here, so that the tree stays shallow.
const DEEPEST: usize = 16;
/// How many families a branch may move past to join its own. It bounds the cost for each branch.
const FURTHEST_MOVE: usize = 256;

pub fn factor(branches: Vec<Node>, keep: Keep, span: Span) -> Node {
    if keep == Keep::Parts
        && branches
            .iter()
            .any(|branch| branch.has_captures() || branch.has_references())
    {
        return Node::alternation(branches, span);
    }
    let mut tails = Vec::with_capacity(branches.len());
    for branch in &branches {
        match branch.kind() {
            Kind::Alternation(inner) => tails.extend(inner.iter().map(Node::items)),
            _ => tails.push(branch.items()),
        }
    }
    let trie = Trie { keep, span }.build(tails, 0);
    match trie.kind() {
        Kind::Concat(_) if keep == Keep::Parts => Node::group(trie, span),
        _ => trie,
    }
}

#[derive(Clone, Copy)]
struct Trie {
    keep: Keep,
    span: Span,
}

impl Trie {
    /// The alternation of `tails`, which are what is left of some branches after a shared prefix.
    fn build(self, mut tails: Vec<&[Node]>, depth: usize) -> Node {
        let want = match self.keep {
            Keep::Order => None,
            Keep::Parts => Some(Want::Longest),
            Keep::Language(want) => Some(want),
        };
        if let Some(want) = want {
            let (later, earlier): (Vec<_>, _) = tails
                .iter()
                .partition(|tail| tail.is_empty() == (want == Want::Longest));
            tails = [earlier, later].concat();
        }
        let mut branches: Vec<Node> = Vec::new();
        for family in families(tails, depth) {
            let branch = self.branch(family, depth);
            let joined = branches.last().and_then(Node::as_set).zip(branch.as_set());
            match (joined, branches.last_mut()) {
                (Some((earlier, set)), Some(last)) => {
                    *last = Node::class(earlier.union(&set), self.span)
                }
                (_, Some(last)) if last.items().is_empty() && branch.items().is_empty() => {}
                _ => branches.push(branch),
            }
        }
        match branches.as_slice() {
            [one, none] if none.items().is_empty() && one.as_set().is_some() => {
                Node::repeat(one.clone(), Count::OPTIONAL, Greed::Greedy, self.span)
            }
            _ => Node::alternation(branches, self.span),
        }
    }

    /// One branch for all of a `family`: their shared prefix, and then the choice among the rest.
    fn branch(self, family: Vec<&[Node]>, depth: usize) -> Node {
        let (model, others) = (family[0], &family[1..]);
        if others.is_empty() {
            return Node::concat(model.to_vec(), self.span);
        }
        let is_shared = |&(index, item): &(usize, &Node)| {
            is_test(item) && others.iter().all(|other| other.get(index) == Some(item))
        };
        let shared = model.iter().enumerate().take_while(is_shared).count();
        let mut items = model[..shared].to_vec();
        items.push(self.build(
            family.iter().map(|tail| &tail[shared..]).collect(),
            depth + 1,
        ));
        Node::concat(items, self.span)
    }
}

/// Whether `node` has one way to match at most, so that branches can share it.
fn is_test(node: &Node) -> bool {
    matches!(
        node.kind(),
        Kind::Char(_) | Kind::Class(_) | Kind::Assertion(_)
    )
}

/// Gathers the branches that start alike into families. A branch moves ahead only of those that
/// cannot match where it does, so the order of matches is kept.
fn families(tails: Vec<&[Node]>, depth: usize) -> Vec<Vec<&[Node]>> {
    let mut families: Vec<Vec<&[Node]>> = Vec::new();
    for tail in tails {
        let head = tail.first().filter(|head| is_test(head) && depth < DEEPEST);
        let nearest = head.and_then(|head| {
            let mut earlier = families.iter_mut().rev().take(FURTHEST_MOVE);
            earlier.find(|family| !family[0].first().is_some_and(|other| excludes(head, other)))
        });
        match nearest {
            Some(family) if family[0].first() == head => family.push(tail),
            _ => families.push(vec![tail]),
        }
    }
    families
}

/// Whether no character matches both nodes.
fn excludes(left: &Node, right: &Node) -> bool {
    match (left.kind(), right.kind()) {
        (Kind::Char(left), Kind::Char(right)) => left != right,
        (Kind::Char(code), Kind::Class(class)) | (Kind::Class(class), Kind::Char(code)) => {
            !class.set().contains(*code)
        }
        (Kind::Class(left), Kind::Class(right)) => CharSet::is_disjoint(left.set(), right.set()),
        _ => false,
    }
}

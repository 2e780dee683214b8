//! Proofs that backtracking meets the wanted match first, so that no other need be looked at.
//!
//! Two shapes cover most real patterns. In a *chain* every repeat is of one character: taking the
//! later of two paths' positions at each step gives another path, so the greedy one is ahead of all
//! others everywhere, and the lazy one behind. In a *deterministic* node the next byte decides every
//! choice but the choice to stop, so there is one path to each end.

use dialex_ir::{Assertion, Greed, Kind, Node, Selection, Unit};

use super::preference::{self, Want};
use super::{alphabet, first};
use crate::byte_set::ByteSet;

#[derive(Clone, Copy)]
pub struct Order {
    pub unit: Unit,
    pub selection: Selection,
    pub has_references: bool,
}

impl Order {
    /// Whether the first match of `root` from any start is also the one that `want`s.
    pub fn first_is_wanted(self, root: &Node, want: Want) -> bool {
        let items = unwrapped(root).items();
        self.is_sorted(items, want)
            || has_one_end(root)
            || (want == Want::Longest && ends_in_sweep(root))
    }

    /// Whether the first path through `node` to a given end divides the match as the rules do.
    pub fn first_path_divides(self, node: &Node) -> bool {
        if !node.has_captures() || self.is_sorted(node.items(), Want::Longest) {
            return true;
        }
        match node.kind() {
            Kind::Capture(_) | Kind::Group(_) => {
                node.children().all(|body| self.first_path_divides(body))
            }
            Kind::Alternation(branches) if !self.has_references => branches
                .iter()
                .all(|branch| self.first_path_divides(branch)),
            Kind::Concat(items) => self.sequence_divides(items),
            _ => false,
        }
    }

    fn sequence_divides(self, items: &[Node]) -> bool {
        let mut parts = preference::parts_under(self.selection, items);
        let last = parts.pop().map_or(&[][..], |part| part.0);
        if !last.iter().any(Node::has_captures) {
            // Nobody sees how the rest is divided.
            let seen = parts
                .iter()
                .rposition(|part| part.0.iter().any(Node::has_captures));
            parts.truncate(seen.map_or(0, |index| index + 1));
        }
        parts.iter().all(|&(part, want)| self.is_sorted(part, want))
            && last.iter().all(|item| self.first_path_divides(item))
    }

    /// Whether paths through `items` come in order of `want`, each dividing its part rightly.
    fn is_sorted(self, items: &[Node], want: Want) -> bool {
        // A reference tells apart two paths to the same end, unless the group is the whole part.
        let hides_no_group = match items {
            [only] => !unwrapped(only).has_captures(),
            _ => !items.iter().any(Node::has_captures),
        };
        if matches!(items, [only] if matches!(unwrapped(only).kind(), Kind::Backref(_))) {
            return true;
        }
        let is_chain = items.iter().all(|item| is_chain(item, want));
        (is_chain && (hides_no_group || !self.has_references))
            || (want == Want::Longest && self.sequence_is_deterministic(items, ByteSet::EMPTY))
    }

    fn sequence_is_deterministic(self, items: &[Node], mut follow: ByteSet) -> bool {
        items.iter().rev().all(|item| {
            let is_deterministic = self.is_deterministic(item, follow);
            if !item.can_be_empty() {
                follow = ByteSet::EMPTY;
            }
            follow |= first::bytes(item, self.unit);
            is_deterministic
        })
    }

    fn is_deterministic(self, node: &Node, follow: ByteSet) -> bool {
        match node.kind() {
            Kind::Empty
            | Kind::Char(_)
            | Kind::Class(_)
            | Kind::Assertion(_)
            | Kind::Backref(_) => true,
            Kind::Look(_) => !node.has_captures(),
            Kind::MatchStart | Kind::Atomic(_) | Kind::Conditional(_) => false,
            Kind::Capture(_) | Kind::Group(_) => node
                .children()
                .all(|body| self.is_deterministic(body, follow)),
            Kind::Concat(items) => self.sequence_is_deterministic(items, follow),
            Kind::Alternation(branches) => {
                let mut taken = if node.can_be_empty() {
                    follow
                } else {
                    ByteSet::EMPTY
                };
                let mut takes_its_own = |branch| {
                    let leads = first::bytes(branch, self.unit);
                    let is_free = leads.is_disjoint(taken);
                    taken |= leads;
                    is_free && self.is_deterministic(branch, follow)
                };
                !branches.iter().rev().skip(1).any(Node::can_be_empty)
                    && branches.iter().all(&mut takes_its_own)
            }
            Kind::Repeat(repeat) => {
                let leads = first::bytes(&repeat.body, self.unit);
                let again = if repeat.count.max == Some(1) {
                    ByteSet::EMPTY
                } else {
                    leads
                };
                let may_stop = repeat.count.is_exact()
                    || (repeat.greed != Greed::Lazy && leads.is_disjoint(follow));
                may_stop
                    && !repeat.body.can_be_empty()
                    && self.is_deterministic(&repeat.body, follow | again)
            }
        }
    }
}

/// `node` without the parentheses around it.
fn unwrapped(mut node: &Node) -> &Node {
    loop {
        node = match node.kind() {
            Kind::Capture(capture) => &capture.body,
            Kind::Group(body) => body,
            _ => return node,
        };
    }
}

fn is_chain(node: &Node, want: Want) -> bool {
    match node.kind() {
        Kind::Empty | Kind::Char(_) | Kind::Class(_) | Kind::Assertion(_) => true,
        Kind::Concat(_) | Kind::Capture(_) | Kind::Group(_) => {
            node.children().all(|child| is_chain(child, want))
        }
        Kind::Repeat(repeat) => {
            let is_single = matches!(
                unwrapped(&repeat.body).kind(),
                Kind::Char(_) | Kind::Class(_)
            );
            is_single && (repeat.count.is_exact() || Want::of_greed(repeat.greed) == Some(want))
        }
        _ => has_one_path(node),
    }
}

/// Whether `node` has a fixed length and no groups, so that it only tests the text.
fn has_one_path(node: &Node) -> bool {
    node.length().max == Some(node.length().min) && !node.has_captures() && !node.has_references()
}

fn last_item(root: &Node) -> Option<&Node> {
    let last = unwrapped(unwrapped(root).items().last()?);
    if matches!(last.kind(), Kind::Concat(_)) {
        last_item(last)
    } else {
        Some(last)
    }
}

/// Whether all matches from one start end in the same place.
fn has_one_end(root: &Node) -> bool {
    let length = root.length();
    match last_item(root).map(Node::kind) {
        Some(Kind::Assertion(Assertion::TextEnd | Assertion::LastLineEnd)) => true,
        Some(Kind::Assertion(Assertion::LineEnd))
            if !alphabet::bytes(root, Unit::Byte).contains(b'\n') =>
        {
            true
        }
        _ => length.max == Some(length.min),
    }
}

/// Whether `root` ends in a greedy run that could also take whatever any other path does.
fn ends_in_sweep(root: &Node) -> bool {
    match last_item(root).map(Node::kind) {
        Some(Kind::Repeat(repeat))
            if repeat.count.max.is_none() && repeat.greed == Greed::Greedy =>
        {
            repeat
                .body
                .as_set()
                .is_some_and(|set| alphabet::is_within(root, &set))
        }
        _ => false,
    }
}

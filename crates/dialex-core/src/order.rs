//! Proofs that backtracking meets the wanted match first, so that no other need be looked at.
//!
//! POSIX and Tcl let each part of a match take the longest stretch that it can, or the shortest.
//! Call a part *sorted* if backtracking meets its ends in that order. If all parts are sorted, the
//! first path is the right one, and nothing needs dividing. There are three ways to show it:
//!
//! - In a *chain*, every repeat is of one character. Taking the later of two paths' positions at
//!   each step gives another path, so the greedy one is ahead of all others, and the lazy behind.
//! - In a *deterministic* node the next byte decides every choice but the choice to stop, so there
//!   is one path to each end.
//! - Otherwise an automaton can decide it: see [`ends_come_in_order`].
//!
//! The first two take one look at the tree. The third is worth its time only for a busy pattern.

use dialex_ir::{Assertion, Greed, Kind, LastRound, Node, Repeat, Semantics, Unit};

use crate::analysis::preference::{self, Want};
use crate::analysis::{consumed, first};
use crate::automata::ends_come_in_order;
use crate::bytes::ByteSet;
use crate::input::HAS_PERF;

pub struct Prover {
    /// The rules that the program will run by.
    pub semantics: Semantics,
    /// A reference can tell apart two paths to the same end, which most of these proofs ignore.
    pub has_references: bool,
    /// How many states of automata may still be visited.
    pub work_left: usize,
}

impl Prover {
    /// Whether the first match of `root` from any start is also the one that is wanted.
    pub fn first_is_wanted(&mut self, root: &Node, want: Want) -> bool {
        let items = unwrapped(root).items();
        self.is_plainly_sorted(items, want)
            || has_one_end(root)
            || (want == Want::Longest && ends_in_catch_all(root))
            || self.is_provably_sorted(items, want, ByteSet::ALL)
    }

    /// Whether the first path through `node` to a given end divides the match as the rules do.
    /// That end is followed by a byte of `follow`, or by nothing.
    pub fn first_path_divides(&mut self, node: &Node, follow: ByteSet) -> bool {
        if !node.has_captures() || self.is_plainly_sorted(node.items(), Want::Longest) {
            return true;
        }
        match node.kind() {
            Kind::Capture(_) | Kind::Group(_) => node
                .children()
                .all(|body| self.first_path_divides(body, follow)),
            Kind::Concat(items) => self.sequence_divides(items, follow),
            _ if self.has_references => false,
            Kind::Alternation(branches) => branches
                .iter()
                .all(|branch| self.first_path_divides(branch, follow)),
            Kind::Repeat(repeat) => self.loop_divides(repeat, follow),
            _ => false,
        }
    }

    fn sequence_divides(&mut self, mut items: &[Node], follow: ByteSet) -> bool {
        for (part, want) in preference::parts_under(self.semantics.selection, items) {
            if !items.iter().any(Node::has_captures) {
                // Nobody sees how the rest is divided.
                return true;
            }
            items = &items[part.len()..];
            let follow = first::of_sequence(items, follow, self.semantics.unit);
            let end_is_given =
                items.is_empty() || (!self.has_references && items.iter().all(has_one_length));
            let divides = self.is_plainly_sorted(part, want)
                || ((end_is_given || self.is_provably_sorted(part, want, follow))
                    && part
                        .iter()
                        .all(|item| self.first_path_divides(item, follow)));
            if !divides {
                return false;
            }
        }
        true
    }

    fn loop_divides(&mut self, repeat: &Repeat, follow: ByteSet) -> bool {
        let (body, count) = (&repeat.body, repeat.count);
        let want = preference::want_under(self.semantics.selection, body);
        // The rules put an empty round before none, and after a longer one.
        if body.can_be_empty() && (repeat.greed == Greed::Lazy || want == Want::Shortest) {
            return false;
        }
        if count.max == Some(1) {
            return self.first_path_divides(body, follow);
        }
        let follow = follow | first::bytes(body, self.semantics.unit);
        let rounds_choose_in_turn =
            count.min == 0 || self.semantics.last_round == LastRound::InTurn;
        rounds_choose_in_turn
            && (self.is_plainly_sorted(body.items(), want)
                || self.is_provably_sorted(body.items(), want, follow))
            && self.first_path_divides(body, follow)
    }

    fn is_provably_sorted(&mut self, items: &[Node], want: Want, follow: ByteSet) -> bool {
        let part = || Node::concat(items.to_vec(), 0..0);
        !self.has_references
            && (items.iter().all(has_one_length)
                || (HAS_PERF
                    && self.work_left > 0
                    && ends_come_in_order(
                        &part(),
                        want,
                        follow,
                        self.semantics,
                        &mut self.work_left,
                    )))
    }

    /// Whether `items` are a chain or deterministic. The first path then also divides them rightly.
    fn is_plainly_sorted(&self, items: &[Node], want: Want) -> bool {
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

    fn sequence_is_deterministic(&self, items: &[Node], mut follow: ByteSet) -> bool {
        items.iter().rev().all(|item| {
            let is_deterministic = self.is_deterministic(item, follow);
            if !item.can_be_empty() {
                follow = ByteSet::EMPTY;
            }
            follow |= first::bytes(item, self.semantics.unit);
            is_deterministic
        })
    }

    fn is_deterministic(&self, node: &Node, follow: ByteSet) -> bool {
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
                    let leads = first::bytes(branch, self.semantics.unit);
                    let is_free = leads.is_disjoint(taken);
                    taken |= leads;
                    is_free && self.is_deterministic(branch, follow)
                };
                !branches.iter().rev().skip(1).any(Node::can_be_empty)
                    && branches.iter().all(&mut takes_its_own)
            }
            Kind::Repeat(repeat) => {
                let leads = first::bytes(&repeat.body, self.semantics.unit);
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

fn has_one_length(node: &Node) -> bool {
    node.length().max == Some(node.length().min)
}

/// Whether `node` has a fixed length and no groups, so that it only tests the text.
fn has_one_path(node: &Node) -> bool {
    has_one_length(node) && !node.has_captures() && !node.has_references()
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
    match last_item(root).map(Node::kind) {
        Some(Kind::Assertion(Assertion::TextEnd | Assertion::LastLineEnd)) => true,
        Some(Kind::Assertion(Assertion::LineEnd))
            if !consumed::bytes(root, Unit::Byte).contains(b'\n') =>
        {
            true
        }
        _ => has_one_length(root),
    }
}

/// Whether `root` ends in a greedy run that could also take whatever any other path does, as in
/// `(a|ab)[a-z]*`.
fn ends_in_catch_all(root: &Node) -> bool {
    match last_item(root).map(Node::kind) {
        Some(Kind::Repeat(repeat))
            if repeat.count.max.is_none() && repeat.greed == Greed::Greedy =>
        {
            repeat
                .body
                .as_set()
                .is_some_and(|set| consumed::is_within(root, &set))
        }
        _ => false,
    }
}

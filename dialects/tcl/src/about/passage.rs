//! Whether a pattern's constraints let it match at all, or match the empty text.
//!
//! A constraint sees only what sort of character is on each side of a position. So a node is a
//! relation between such situations, and the relations of nodes compose.

use std::array;
use std::collections::HashMap;
use std::sync::LazyLock;

use dialex_ir::{Assertion, CharSet, Count, Kind, Node, Side};

use crate::Syntax;
use crate::classes::Shorthand;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Neighbour {
    Edge,
    Word,
    Newline,
    Other,
}

use Neighbour::{Edge, Newline, Other, Word};

impl Neighbour {
    const ALL: [Self; 4] = [Edge, Word, Newline, Other];

    fn side(self) -> Side {
        match self {
            Edge => Side::Edge,
            Word => Side::Word,
            Newline | Other => Side::Other,
        }
    }
}

/// A position in a match.
#[derive(Clone, Copy)]
struct Situation {
    before: Neighbour,
    after: Neighbour,
    /// Whether the match is already known not to be empty.
    advanced: bool,
}

impl Situation {
    const COUNT: usize = 32;

    fn numbered(number: usize) -> Self {
        Self {
            before: Neighbour::ALL[number % 4],
            after: Neighbour::ALL[number / 4 % 4],
            advanced: number >= 16,
        }
    }

    fn bit(self) -> u32 {
        1 << (self.before as u32 + 4 * self.after as u32 + 16 * u32::from(self.advanced))
    }

    fn satisfies(self, assertion: &Assertion) -> bool {
        let Self { before, after, .. } = self;
        match assertion {
            Assertion::TextStart | Assertion::FirstLineStart => before == Edge,
            Assertion::TextEnd | Assertion::LastLineEnd => after == Edge,
            Assertion::LineStart => matches!(before, Edge | Newline),
            Assertion::LineEnd => matches!(after, Edge | Newline),
            Assertion::Boundary(boundary) => boundary.holds_between(before.side(), after.side()),
            Assertion::Point | Assertion::SearchStart => false,
        }
    }
}

/// For each situation in which a node may start, the set of those in which it can end.
#[derive(Clone, PartialEq, Eq)]
pub(super) struct Passages(Box<[u32; Situation::COUNT]>);

impl Passages {
    pub(super) fn through(root: &Node) -> Self {
        Self::of(root, &mut HashMap::new())
    }

    pub(super) fn include_empty(&self) -> bool {
        // Only a situation that has not advanced leads to one.
        self.0.iter().any(|ends| ends & 0xFFFF != 0)
    }

    pub(super) fn are_none(&self) -> bool {
        self.0.iter().all(|&ends| ends == 0)
    }

    fn of(node: &Node, groups: &mut HashMap<usize, Self>) -> Self {
        match node.kind() {
            Kind::Char(code) => Self::consuming(&CharSet::single(*code)),
            Kind::Class(class) => Self::consuming(class.set()),
            Kind::Assertion(assertion) => {
                Self::new(|at| if at.satisfies(assertion) { at.bit() } else { 0 })
            }
            // Tcl lets any lookahead pass, and no longer counts the match as empty.
            Kind::Look(look) => {
                Self::of(&look.body, groups);
                Self::new(|at| {
                    Situation {
                        advanced: true,
                        ..at
                    }
                    .bit()
                })
            }
            // It takes a reference for a copy of the group, of which `{0}` leaves nothing.
            Kind::Backref(reference) => groups
                .get(&reference.group)
                .cloned()
                .unwrap_or_else(Self::none),
            Kind::Repeat(repeat) => Self::of(&repeat.body, groups).repeated(repeat.count),
            Kind::Capture(capture) => {
                let body = Self::of(&capture.body, groups);
                groups.insert(capture.group, body.clone());
                body
            }
            Kind::Alternation(branches) => branches.iter().fold(Self::none(), |all, branch| {
                all.or(&Self::of(branch, groups))
            }),
            _ => node.children().fold(Self::staying(), |all, child| {
                all.then(&Self::of(child, groups))
            }),
        }
    }

    fn new(ends: impl Fn(Situation) -> u32) -> Self {
        Self(Box::new(array::from_fn(|start| {
            ends(Situation::numbered(start))
        })))
    }

    fn none() -> Self {
        Self::new(|_| 0)
    }

    fn staying() -> Self {
        Self::new(Situation::bit)
    }

    fn consuming(set: &CharSet) -> Self {
        static NOT_OTHER: LazyLock<CharSet> = LazyLock::new(|| {
            Syntax::Advanced
                .shorthand(Shorthand::Word)
                .union(&CharSet::single('\n'))
        });
        let has_word = !set.is_disjoint(&Syntax::Advanced.shorthand(Shorthand::Word));
        let has_other = !set.is_subset(&NOT_OTHER);
        Self::new(|at| {
            let matches = match at.after {
                Edge => false,
                Word => has_word,
                Newline => set.contains('\n'),
                Other => has_other,
            };
            let end = |after| {
                Situation {
                    before: at.after,
                    after,
                    advanced: true,
                }
                .bit()
            };
            if matches {
                Neighbour::ALL.map(end).iter().sum()
            } else {
                0
            }
        })
    }

    fn or(&self, other: &Self) -> Self {
        Self(Box::new(array::from_fn(|start| {
            self.0[start] | other.0[start]
        })))
    }

    fn then(&self, next: &Self) -> Self {
        Self(Box::new(self.0.map(|mut middles| {
            let mut ends = 0;
            while middles != 0 {
                ends |= next.0[middles.trailing_zeros() as usize];
                middles &= middles - 1;
            }
            ends
        })))
    }

    fn repeated(&self, count: Count) -> Self {
        // More optional rounds than there are situations reach nothing new.
        let optional = count
            .max
            .map_or(Situation::COUNT as u32, |max| max - count.min);
        let rest = self.or(&Self::staying()).power(optional);
        self.power(count.min).then(&rest)
    }

    fn power(&self, rounds: u32) -> Self {
        if rounds == 0 {
            return Self::staying();
        }
        let half = self.power(rounds / 2);
        let even = half.then(&half);
        if rounds % 2 == 1 {
            even.then(self)
        } else {
            even
        }
    }
}

//! The sorts of node.

use crate::{Assertion, Class, CodePoint, Fold, Node};

/// What a [`Node`] matches.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Kind {
    /// The empty text.
    Empty,
    /// One character.
    Char(CodePoint),
    /// One character of a class; nothing at all if the class is empty.
    Class(Class),
    /// The empty text, where a condition holds.
    Assertion(Assertion),
    /// The empty text. The reported match starts where the winning path last passed this node:
    /// Perl's `\K`. Other groups are not affected. It is never inside a [`Kind::Look`].
    MatchStart,
    /// The text that a group last captured.
    Backref(Backref),
    /// Two or more items in turn. None is itself a sequence, or empty.
    Concat(Vec<Node>),
    /// One of two or more branches, which are tried in order.
    Alternation(Vec<Node>),
    /// A body, several times.
    Repeat(Box<Repeat>),
    /// A body whose text is recorded.
    Capture(Box<Capture>),
    /// A body that takes its part of a match as one. Only the longest selection rules can tell
    /// this from the bare body, so other frontends need not emit it.
    Group(Box<Node>),
    /// The first match of a body, with no going back into it.
    Atomic(Box<Node>),
    /// The empty text, where a body matches beside it or does not.
    Look(Box<Look>),
    /// One of two branches, as a condition decides.
    Conditional(Box<Conditional>),
}

/// See [`Kind::Repeat`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Repeat {
    /// What is repeated.
    pub body: Node,
    /// How often.
    pub count: Count,
    /// Whether more rounds are better.
    pub greed: Greed,
}

/// How many rounds a repeat has. `min` is never above `max`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Count {
    /// The least.
    pub min: u32,
    /// The most, if there is one.
    pub max: Option<u32>,
}

impl Count {
    /// `*`.
    pub const STAR: Self = Self::new(0, None);
    /// `+`.
    pub const PLUS: Self = Self::new(1, None);
    /// `?`.
    pub const OPTIONAL: Self = Self::new(0, Some(1));

    /// `{min,max}`.
    pub const fn new(min: u32, max: Option<u32>) -> Self {
        Self { min, max }
    }

    /// `{rounds}`.
    pub const fn exactly(rounds: u32) -> Self {
        Self::new(rounds, Some(rounds))
    }

    /// Whether only one number of rounds will do.
    pub fn is_exact(self) -> bool {
        self.max == Some(self.min)
    }
}

/// Whether a repeat wants more rounds or fewer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Greed {
    /// More.
    Greedy,
    /// Fewer.
    Lazy,
    /// It has an exact count, and leaves the preference to its body.
    Neutral,
}

/// See [`Kind::Capture`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Capture {
    /// What is recorded.
    pub body: Node,
    /// The group's number, from 1. Several nodes may share one, and numbers may be left out.
    pub group: usize,
}

/// See [`Kind::Backref`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Backref {
    /// The group's number. A group that does not exist is never set.
    pub group: usize,
    /// How case is ignored, if it is.
    pub fold: Option<Fold>,
}

/// See [`Kind::Look`]. Groups inside a positive one keep what they captured.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Look {
    /// What is looked for.
    pub body: Node,
    /// On which side.
    pub direction: Direction,
    /// Whether it must be there.
    pub polarity: Polarity,
}

/// The side that a [`Look`] looks at.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Direction {
    /// The body starts here.
    Ahead,
    /// The body ends here. [`Lookbehind`](crate::Lookbehind) says how it is matched.
    Behind,
}

/// Whether the body of a [`Look`] must match.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Polarity {
    /// It must.
    Positive,
    /// It must not.
    Negative,
}

/// See [`Kind::Conditional`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Conditional {
    /// What decides.
    pub condition: Condition,
    /// The branch for when it holds.
    pub yes: Node,
    /// The branch for when it does not.
    pub no: Node,
}

/// What a [`Conditional`] tests.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Condition {
    /// This group has captured.
    GroupSet(usize),
    /// This node, a [`Kind::Look`], matches.
    Holds(Node),
}

impl Kind {
    pub(crate) fn children(&self) -> impl DoubleEndedIterator<Item = &Node> {
        use std::slice::from_ref;
        let (first, rest): (&[Node], [Option<&Node>; 2]) = match self {
            Kind::Concat(nodes) | Kind::Alternation(nodes) => (nodes, [None; 2]),
            Kind::Repeat(repeat) => (from_ref(&repeat.body), [None; 2]),
            Kind::Capture(capture) => (from_ref(&capture.body), [None; 2]),
            Kind::Group(body) | Kind::Atomic(body) => (from_ref(body), [None; 2]),
            Kind::Look(look) => (from_ref(&look.body), [None; 2]),
            Kind::Conditional(conditional) => match &conditional.condition {
                Condition::Holds(test) => (
                    from_ref(test),
                    [Some(&conditional.yes), Some(&conditional.no)],
                ),
                Condition::GroupSet(_) => (&[], [Some(&conditional.yes), Some(&conditional.no)]),
            },
            _ => (&[], [None; 2]),
        };
        first.iter().chain(rest.into_iter().flatten())
    }

    pub(crate) fn for_each_child<'a>(&'a mut self, mut visit: impl FnMut(&'a mut Node)) {
        match self {
            Kind::Concat(nodes) | Kind::Alternation(nodes) => nodes.iter_mut().for_each(visit),
            Kind::Repeat(repeat) => visit(&mut repeat.body),
            Kind::Capture(capture) => visit(&mut capture.body),
            Kind::Group(body) | Kind::Atomic(body) => visit(body),
            Kind::Look(look) => visit(&mut look.body),
            Kind::Conditional(conditional) => {
                if let Condition::Holds(test) = &mut conditional.condition {
                    visit(test);
                }
                visit(&mut conditional.yes);
                visit(&mut conditional.no);
            }
            _ => {}
        }
    }
}

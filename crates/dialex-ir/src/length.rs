//! How long a match can be.

use crate::{Count, Kind, Node};

/// Bounds on the characters that a node matches.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Length {
    /// The least.
    pub min: usize,
    /// The most, if one is known.
    pub max: Option<usize>,
}

impl Length {
    const fn exactly(length: usize) -> Self {
        Self {
            min: length,
            max: Some(length),
        }
    }

    /// This, and then `next`.
    pub fn then(self, next: Self) -> Self {
        Self {
            min: self.min.saturating_add(next.min),
            max: self.max.zip(next.max).and_then(|(a, b)| a.checked_add(b)),
        }
    }

    /// This or `other`.
    pub fn or(self, other: Self) -> Self {
        Self {
            min: self.min.min(other.min),
            max: self.max.zip(other.max).map(|(a, b)| a.max(b)),
        }
    }

    /// This, `count` times.
    pub fn times(self, count: Count) -> Self {
        let max = match (self.max, count.max) {
            (Some(0), _) | (_, Some(0)) => Some(0),
            (Some(length), Some(rounds)) => length.checked_mul(rounds as usize),
            _ => None,
        };
        let min = self.min.saturating_mul(count.min as usize);
        Self { min, max }
    }

    pub(crate) fn of(kind: &Kind) -> Self {
        let lengths = kind.children().map(Node::length);
        let nothing = Self::exactly(0);
        match kind {
            Kind::Empty | Kind::Assertion(_) | Kind::MatchStart | Kind::Look(_) => nothing,
            Kind::Char(_) | Kind::Class(_) => Self::exactly(1),
            Kind::Backref(_) => Self { min: 0, max: None },
            Kind::Repeat(repeat) => repeat.body.length().times(repeat.count),
            Kind::Conditional(branches) => branches.yes.length().or(branches.no.length()),
            Kind::Alternation(_) => lengths.reduce(Self::or).unwrap_or(nothing),
            Kind::Concat(_) | Kind::Capture(_) | Kind::Group(_) | Kind::Atomic(_) => {
                lengths.fold(nothing, Self::then)
            }
        }
    }
}

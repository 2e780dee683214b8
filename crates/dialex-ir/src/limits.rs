//! The bounds that keep hostile patterns and texts from exhausting time or memory.

use std::fmt;

use crate::{Error, Span};

/// One of dialex's own limits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Limit {
    /// The bytes of a pattern.
    PatternLength,
    /// How deeply groups and repeats nest. The default fits a thread stack of 2 MB; a higher
    /// value needs a stack that is larger in proportion.
    Nesting,
    /// The highest number of a group.
    GroupNumber,
    /// The instructions of a compiled pattern, with counted repeats written out.
    ProgramSize,
    /// The bytes of scratch memory of one search.
    Memory,
    /// The steps of one search that cannot run in linear time, as with back references.
    Steps,
}

impl fmt::Display for Limit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Limit::PatternLength => "pattern length",
            Limit::Nesting => "nesting",
            Limit::GroupNumber => "group number",
            Limit::ProgramSize => "program size",
            Limit::Memory => "scratch memory",
            Limit::Steps => "steps",
        })
    }
}

/// A value for each [`Limit`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Limits([usize; 6]);

impl Default for Limits {
    fn default() -> Self {
        Self([0; 6])
            .with(Limit::PatternLength, 2 << 20)
            .with(Limit::Nesting, 250)
            .with(Limit::GroupNumber, 100_000)
            .with(Limit::ProgramSize, 2_000_000)
            .with(Limit::Memory, 768 << 20)
            .with(Limit::Steps, 100_000_000)
    }
}

impl Limits {
    /// The value of `limit`.
    #[inline]
    pub fn get(&self, limit: Limit) -> usize {
        self.0[limit as usize]
    }

    /// These limits, with `limit` set to `value`.
    #[must_use]
    pub fn with(mut self, limit: Limit, value: usize) -> Self {
        self.0[limit as usize] = value;
        self
    }

    /// Fails, blaming `span`, if `amount` is past `limit`.
    pub fn check(&self, limit: Limit, amount: usize, span: impl Into<Span>) -> Result<(), Error> {
        if amount > self.get(limit) {
            return Err(Error::limit(limit, self.get(limit), span));
        }
        Ok(())
    }
}

//! What regexp(3) rejects, in its own words.

use std::fmt;

use dialex_ir::{Error, Span};

/// A reason for rejecting a pattern. It displays as the message that `regerror` is given.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Fault {
    /// The compiled program would not fit its 16-bit links.
    TooBig,
    /// There are more groups than the dialect allows.
    TooManyGroups,
    /// A parenthesis has no partner.
    UnmatchedParenthesis,
    /// A `[` is never closed.
    UnmatchedBracket,
    /// A range ends below its start.
    InvalidRange,
    /// `*` or `+` follows what can match the empty text.
    EmptyOperand,
    /// One repeat follows another.
    NestedRepeat,
    /// A repeat has nothing before it.
    NothingToRepeat,
    /// The pattern ends with a lone backslash.
    TrailingBackslash,
}

impl Fault {
    pub(crate) fn at(self, span: impl Into<Span>) -> Error {
        Error::syntax(self, span)
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Fault::TooBig => "regexp too big",
            Fault::TooManyGroups => "too many ()",
            Fault::UnmatchedParenthesis => "unmatched ()",
            Fault::UnmatchedBracket => "unmatched []",
            Fault::InvalidRange => "invalid [] range",
            Fault::EmptyOperand => "*+ operand could be empty",
            Fault::NestedRepeat => "nested *?+",
            Fault::NothingToRepeat => "?+* follows nothing",
            Fault::TrailingBackslash => "trailing \\",
        })
    }
}

impl std::error::Error for Fault {}

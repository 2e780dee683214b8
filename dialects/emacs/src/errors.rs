//! What Emacs rejects, in its own words.

use std::fmt;

/// What is wrong with a regexp or a replacement.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    /// A malformed `\(?` or `\_`.
    Invalid,
    /// The pattern ends inside a construct.
    PrematureEnd,
    /// The pattern ends with a lone backslash.
    TrailingBackslash,
    /// A group is never closed.
    UnmatchedOpen,
    /// `\)` closes no group.
    UnmatchedClose,
    /// A bracket expression is never closed.
    UnmatchedBracket,
    /// An interval is never closed.
    UnmatchedBrace,
    /// An interval's counts are malformed, reversed or too high.
    InvalidInterval,
    /// `[:name:]` names no class.
    InvalidClassName,
    /// `\N` refers to a group that is still open, or not yet opened.
    InvalidBackReference,
    /// The pattern does not fit Emacs's compiled form.
    TooBig,
    /// A backslash in a replacement stands before something that it cannot.
    InvalidReplacement,
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Fault::Invalid => "Invalid regular expression",
            Fault::PrematureEnd => "Premature end of regular expression",
            Fault::TrailingBackslash => "Trailing backslash",
            Fault::UnmatchedOpen => r"Unmatched ( or \(",
            Fault::UnmatchedClose => r"Unmatched ) or \)",
            Fault::UnmatchedBracket => "Unmatched [ or [^",
            Fault::UnmatchedBrace => r"Unmatched \{",
            Fault::InvalidInterval => r"Invalid content of \{\}",
            Fault::InvalidClassName => "Invalid character class name",
            Fault::InvalidBackReference => "Invalid back reference",
            Fault::TooBig => "Regular expression too big",
            Fault::InvalidReplacement => r"Invalid use of ‘\’ in replacement text",
        })
    }
}

impl std::error::Error for Fault {}

/// Why a table was not changed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TableFault {
    /// A syntax descriptor starts with this, which designates no class.
    InvalidDesignator(char),
    /// This is no printing ASCII character, so it cannot name a category.
    InvalidCategory(char),
    /// This category has been defined before.
    AlreadyDefined(char),
    /// This category has not been defined.
    Undefined(char),
}

impl fmt::Display for TableFault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            TableFault::InvalidDesignator(letter) => {
                let shown = letter.escape_debug();
                write!(f, "Invalid syntax description letter: {shown}")
            }
            TableFault::InvalidCategory(name) => {
                write!(f, "Wrong type argument: categoryp, {}", u32::from(name))
            }
            TableFault::AlreadyDefined(name) => write!(f, "Category ‘{name}’ is already defined"),
            TableFault::Undefined(name) => write!(f, "Undefined category: {name}"),
        }
    }
}

impl std::error::Error for TableFault {}

//! What Python rejects, in its own words.

use std::fmt;

use dialex_ir::{Error, Span};

/// A fault in a pattern or template. A string is the part of the source that Python quotes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Fault {
    BackslashAtEnd,
    BadEscape(String),
    BadFlags(&'static str),
    BadName(String),
    BadRange(String),
    CountTooLarge,
    CountsReversed,
    GroupInSameLookbehind,
    GroupZero,
    IncompleteEscape(String),
    InvalidUtf8,
    LateFlags,
    /// What should have come.
    Missing(&'static str),
    MultipleRepeat,
    NoSuchGroup(usize),
    NothingToRepeat,
    OctalTooLarge(String),
    OpenGroup,
    /// The name, the new number and the old.
    Redefinition(String, usize, usize),
    TooManyBranches,
    UnclosedClass,
    UnexpectedEnd,
    UnknownCharacter(String),
    UnknownExtension(String),
    UnknownFlag,
    UnknownName(String),
    UnopenedGroup,
    /// The terminator, and what it would end.
    Unterminated(char, &'static str),
    VariableLookbehind,
}

impl Fault {
    pub(crate) fn at(self, span: impl Into<Span>) -> Error {
        Error::syntax(self, span)
    }
}

impl fmt::Display for Fault {
    #[rustfmt::skip]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Fault::BackslashAtEnd => write!(f, "bad escape (end of pattern)"),
            Fault::BadEscape(escape) => write!(f, "bad escape {escape}"),
            Fault::BadFlags(cause) => write!(f, "bad inline flags: {cause}"),
            Fault::BadName(name) => write!(f, "bad character in group name '{name}'"),
            Fault::BadRange(range) => write!(f, "bad character range {range}"),
            Fault::CountTooLarge => write!(f, "the repetition number is too large"),
            Fault::CountsReversed => write!(f, "min repeat greater than max repeat"),
            Fault::GroupInSameLookbehind => write!(f, "cannot refer to group defined in the same lookbehind subpattern"),
            Fault::GroupZero => write!(f, "bad group number"),
            Fault::IncompleteEscape(escape) => write!(f, "incomplete escape {escape}"),
            Fault::InvalidUtf8 => write!(f, "the pattern is not valid UTF-8"),
            Fault::LateFlags => write!(f, "global flags not at the start of the expression"),
            Fault::Missing(what) => write!(f, "missing {what}"),
            Fault::MultipleRepeat => write!(f, "multiple repeat"),
            Fault::NoSuchGroup(group) => write!(f, "invalid group reference {group}"),
            Fault::NothingToRepeat => write!(f, "nothing to repeat"),
            Fault::OctalTooLarge(escape) => write!(f, "octal escape value {escape} outside of range 0-0o377"),
            Fault::OpenGroup => write!(f, "cannot refer to an open group"),
            Fault::Redefinition(name, new, old) => write!(f, "redefinition of group name '{name}' as group {new}; was group {old}"),
            Fault::TooManyBranches => write!(f, "conditional backref with more than two branches"),
            Fault::UnclosedClass => write!(f, "unterminated character set"),
            Fault::UnexpectedEnd => write!(f, "unexpected end of pattern"),
            Fault::UnknownCharacter(name) => write!(f, "undefined character name '{name}'"),
            Fault::UnknownExtension(opening) => write!(f, "unknown extension {opening}"),
            Fault::UnknownFlag => write!(f, "unknown flag"),
            Fault::UnknownName(name) => write!(f, "unknown group name '{name}'"),
            Fault::UnopenedGroup => write!(f, "unbalanced parenthesis"),
            Fault::Unterminated(terminator, what) => write!(f, "missing {terminator}, unterminated {what}"),
            Fault::VariableLookbehind => write!(f, "look-behind requires fixed-width pattern"),
        }
    }
}

impl std::error::Error for Fault {}

//! What JavaScript rejects, in V8's words.

use std::fmt;

use dialex_ir::{Error, Span};

/// A fault in a pattern.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fault {
    BackslashAtEnd,
    ClassEscape,
    ClassInRange,
    CountsReversed,
    DecimalEscape,
    DuplicateName,
    Escape,
    Group,
    GroupName,
    IncompleteQuantifier,
    InvalidUtf8,
    LoneBracket,
    NamedReference,
    NothingToRepeat,
    Property,
    RangeReversed,
    RepeatedLookaround,
    TooManyGroups,
    UnclosedClass,
    UnclosedGroup,
    UnicodeEscape,
    UnknownName,
    UnopenedGroup,
}

impl Fault {
    pub(crate) fn at(self, span: impl Into<Span>) -> Error {
        Error::syntax(self, span)
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Fault::BackslashAtEnd => r"\ at end of pattern",
            Fault::ClassEscape => "Invalid class escape",
            Fault::ClassInRange => "Invalid character class",
            Fault::CountsReversed => "numbers out of order in {} quantifier",
            Fault::DecimalEscape => "Invalid decimal escape",
            Fault::DuplicateName => "Duplicate capture group name",
            Fault::Escape => "Invalid escape",
            Fault::Group => "Invalid group",
            Fault::GroupName => "Invalid capture group name",
            Fault::IncompleteQuantifier => "Incomplete quantifier",
            Fault::InvalidUtf8 => "the pattern is not valid UTF-8",
            Fault::LoneBracket => "Lone quantifier brackets",
            Fault::NamedReference => "Invalid named reference",
            Fault::NothingToRepeat => "Nothing to repeat",
            Fault::Property => "Invalid property name",
            Fault::RangeReversed => "Range out of order in character class",
            Fault::RepeatedLookaround => "Invalid quantifier",
            Fault::TooManyGroups => "Too many captures",
            Fault::UnclosedClass => "Unterminated character class",
            Fault::UnclosedGroup => "Unterminated group",
            Fault::UnicodeEscape => "Invalid Unicode escape",
            Fault::UnknownName => "Invalid named capture referenced",
            Fault::UnopenedGroup => "Unmatched ')'",
        })
    }
}

impl std::error::Error for Fault {}

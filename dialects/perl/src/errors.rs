//! What the two tools reject, in their own words.

use std::fmt;

use dialex_ir::{Error, Span};

/// A fault in a pattern or template. All but [`Fault::Rust`] are PCRE2's.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Fault {
    /// A message of the `regex` crate.
    Rust(String),
    AlphaAssertion,
    BackslashAtEnd,
    BadControl,
    BadEscapeInClass,
    BadHyphen,
    BadOption,
    BadPythonGroup,
    BadRange,
    BadReplacement,
    CodeTooLarge,
    Collating,
    ConditionExpected,
    ControlAtEnd,
    CountTooLarge,
    CountsReversed,
    DefineBranches,
    DigitsMissing,
    DuplicateName,
    InvalidUtf8,
    MalformedG,
    MalformedK,
    MalformedProperty,
    NameExpected,
    NameStartsWithDigit,
    NameTooLong,
    NameUnterminated,
    NamedCodeWithoutUtf,
    NamesDiffer,
    NoSuchGroup,
    NonHex,
    NonOctal,
    NotNewlineInClass,
    NothingToRepeat,
    OctalBrace,
    PerlEscape,
    PosixOutsideClass,
    RangeReversed,
    ReplacementBrace,
    Surrogate,
    TooDeep,
    TooLarge,
    TooManyBranches,
    UnclosedClass,
    UnclosedComment,
    UnclosedCondition,
    UnclosedGroup,
    UnknownEscape,
    UnknownPosixClass,
    UnknownProperty,
    UnknownSubstring,
    UnopenedGroup,
    VariableLookbehind,
}

impl Fault {
    pub(crate) fn at(self, span: impl Into<Span>) -> Error {
        Error::syntax(self, span)
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Fault::Rust(message) => message,
            Fault::AlphaAssertion => "(*alpha_assertion) not recognized",
            Fault::BackslashAtEnd => r"\ at end of pattern",
            Fault::BadControl => r"\c must be followed by a printable ASCII character",
            Fault::BadEscapeInClass => "escape sequence is invalid in character class",
            Fault::BadHyphen => "invalid hyphen in option setting",
            Fault::BadOption => "unrecognized character after (? or (?-",
            Fault::BadPythonGroup => "unrecognized character after (?P",
            Fault::BadRange => "invalid range in character class",
            Fault::BadReplacement => "invalid replacement string",
            Fault::CodeTooLarge => r"character code point value in \x{} or \o{} is too large",
            Fault::Collating => "POSIX collating elements are not supported",
            Fault::ConditionExpected => "assertion expected after (?( or (?(?C)",
            Fault::ControlAtEnd => r"\c at end of pattern",
            Fault::CountTooLarge => "number too big in {} quantifier",
            Fault::CountsReversed => "numbers out of order in {} quantifier",
            Fault::DefineBranches => "DEFINE subpattern contains more than one branch",
            Fault::DigitsMissing => r"digits missing in \x{} or \o{} or \N{U+}",
            Fault::DuplicateName => "two named subpatterns have the same name (PCRE2_DUPNAMES not set)",
            Fault::InvalidUtf8 => "the pattern is not valid UTF-8",
            Fault::MalformedG => r"\g is not followed by a braced, angle-bracketed, or quoted name/number or by a plain number",
            Fault::MalformedK => r"\k is not followed by a braced, angle-bracketed, or quoted name",
            Fault::MalformedProperty => r"malformed \P or \p sequence",
            Fault::NameExpected => "subpattern name expected",
            Fault::NameStartsWithDigit => "subpattern name must start with a non-digit",
            Fault::NameTooLong => "subpattern name is too long (maximum 32 code units)",
            Fault::NameUnterminated => "syntax error in subpattern name (missing terminator?)",
            Fault::NamedCodeWithoutUtf => r"\N{U+dddd} is supported only in Unicode (UTF) mode",
            Fault::NamesDiffer => "different names for subpatterns of the same number are not allowed",
            Fault::NoSuchGroup => "reference to non-existent subpattern",
            Fault::NonHex => r"non-hex character in \x{} (closing brace missing?)",
            Fault::NonOctal => r"non-octal character in \o{} (closing brace missing?)",
            Fault::NotNewlineInClass => r"\N is not supported in a class",
            Fault::NothingToRepeat => "quantifier does not follow a repeatable item",
            Fault::OctalBrace => r"missing opening brace after \o",
            Fault::PerlEscape => r"PCRE2 does not support \F, \L, \l, \N{name}, \U, or \u",
            Fault::PosixOutsideClass => "POSIX named classes are supported only within a class",
            Fault::RangeReversed => "range out of order in character class",
            Fault::ReplacementBrace => "expected closing curly bracket in replacement string",
            Fault::Surrogate => "disallowed Unicode code point (>= 0xd800 && <= 0xdfff)",
            Fault::TooDeep => "parentheses are too deeply nested",
            Fault::TooLarge => "regular expression is too large",
            Fault::TooManyBranches => "conditional subpattern contains more than two branches",
            Fault::UnclosedClass => "missing terminating ] for character class",
            Fault::UnclosedComment => "missing ) after (?# comment",
            Fault::UnclosedCondition => "missing closing parenthesis for condition",
            Fault::UnclosedGroup => "missing closing parenthesis",
            Fault::UnknownEscape => r"unrecognized character follows \",
            Fault::UnknownPosixClass => "unknown POSIX class name",
            Fault::UnknownProperty => r"unknown property after \P or \p",
            Fault::UnknownSubstring => "unknown substring",
            Fault::UnopenedGroup => "unmatched closing parenthesis",
            Fault::VariableLookbehind => "lookbehind assertion is not fixed length",
        })
    }
}

impl std::error::Error for Fault {}

/// `pattern` as text, or an error at its first invalid byte.
pub(crate) fn require_utf8(pattern: &[u8]) -> Result<&str, Error> {
    str::from_utf8(pattern)
        .map_err(|error| Fault::InvalidUtf8.at(error.valid_up_to()..error.valid_up_to() + 1))
}

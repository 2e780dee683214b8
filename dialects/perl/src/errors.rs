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
    HexDigitsMissing,
    InvalidUtf8,
    LongLookbehind,
    LongVaryingLookbehind,
    MalformedG,
    MalformedK,
    MalformedProperty,
    MatchStartInLook,
    NameExpected,
    NameStartsWithDigit,
    /// With the most bytes that a name may have.
    NameTooLong(usize),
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
    SetCharacter,
    SetEmpty,
    SetOperandExpected,
    SetOperator,
    SetOperatorExpected,
    SetTooDeep,
    SetUnterminated,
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
    UnknownVerb,
    UnlimitedLookbehind,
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
            Fault::HexDigitsMissing => r"digits missing after \x or in \x{} or \o{} or \N{U+}",
            Fault::InvalidUtf8 => "the pattern is not valid UTF-8",
            Fault::LongLookbehind => "lookbehind assertion is too long",
            Fault::LongVaryingLookbehind => "branch too long in variable-length lookbehind assertion",
            Fault::MalformedG => r"\g is not followed by a braced, angle-bracketed, or quoted name/number or by a plain number",
            Fault::MalformedK => r"\k is not followed by a braced, angle-bracketed, or quoted name",
            Fault::MalformedProperty => r"malformed \P or \p sequence",
            Fault::MatchStartInLook => r"\K is not allowed in lookarounds (but see PCRE2_EXTRA_ALLOW_LOOKAROUND_BSK)",
            Fault::NameExpected => "subpattern name expected",
            Fault::NameStartsWithDigit => "subpattern name must start with a non-digit",
            Fault::NameTooLong(most) => return write!(f, "subpattern name is too long (maximum {most} code units)"),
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
            Fault::SetCharacter => "unexpected character in (?[...]) extended character class",
            Fault::SetEmpty => "empty expression in extended character class",
            Fault::SetOperandExpected => "expected operand after operator in extended character class",
            Fault::SetOperator => "unexpected operator in extended character class (no preceding operand)",
            Fault::SetOperatorExpected => "unexpected expression in extended character class (no preceding operator)",
            Fault::SetTooDeep => "extended character class nesting is too deep",
            Fault::SetUnterminated => "terminating ] with no following closing parenthesis in (?[...]",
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
            Fault::UnknownVerb => "(*VERB) not recognized or malformed",
            Fault::UnlimitedLookbehind => "length of lookbehind assertion is not limited",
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

//! What Racket rejects, in its own words.

use std::fmt;

/// Why a pattern is not valid.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fault {
    /// A character pattern is not UTF-8. Racket's strings always are.
    NotUtf8,
    /// This closing bracket closes nothing.
    Unmatched(char),
    /// This quantifier has no operand.
    FollowsNothing(char),
    /// This quantifier follows another.
    Nested(char),
    /// The pattern ends inside a group's body.
    UnclosedGroup,
    /// The pattern ends right after `(`, or inside a conditional.
    MissingParenthesis,
    /// `(?` starts no known kind of group.
    UnknownGroup,
    /// The letters of a mode are not followed by `:`.
    UnknownMode,
    /// `(?(` is followed by neither a number nor a lookaround.
    UnknownTest,
    /// The number in a conditional's test is not followed by `)`.
    UnclosedTest,
    /// A conditional has three branches.
    ThirdBranch,
    /// An interval goes wrong before its comma.
    IntervalStart,
    /// An interval goes wrong after its comma.
    IntervalEnd,
    /// A backslash precedes a letter that has no meaning there.
    AlphabeticEscape,
    /// `\p` or `\P` has no `{`.
    PropertyWithoutBrace(char),
    /// `\p{` or `\P{` has no `}`.
    UnclosedProperty(char),
    /// `\p` or `\P` names no category.
    UnknownProperty(char, String),
    /// `[` has no `]`.
    UnclosedBracket,
    /// The pattern ends with a backslash inside brackets.
    BackslashInBracket,
    /// A `-` inside brackets is neither first, last, nor between two characters.
    MisplacedHyphen,
    /// A range ends before it starts.
    ReversedRange,
    /// The operand of a repeat other than `?` can match the empty text.
    EmptyOperand,
    /// A lookbehind has no longest match.
    UnboundedLookbehind,
    /// A back reference or test names a group that does not exist.
    NoSuchGroup,
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Fault::Unmatched(c) => return write!(f, "unmatched `{c}` in pattern"),
            Fault::FollowsNothing(c) => return write!(f, "`{c}` follows nothing in pattern"),
            Fault::Nested(c) => return write!(f, "nested `{c}` in pattern"),
            Fault::PropertyWithoutBrace(p) => return write!(f, "expected `{{` after `\\{p}`"),
            Fault::UnclosedProperty(p) => return write!(f, "missing `}}` to close `\\{p}{{`"),
            Fault::UnknownProperty(p, name) => {
                return write!(f, "unrecognized property name in `\\{p}{{}}`: `{name}`");
            }
            Fault::NotUtf8 => "a character pattern must be valid UTF-8",
            Fault::UnclosedGroup => "expected a closing `)`",
            Fault::MissingParenthesis => "missing closing parenthesis in pattern",
            Fault::UnknownGroup => {
                "expected `:`, `=`, `!`, `<=`, `<!`, `i`, `-i`, `m`, `-m`, `s`, or `-s` after `(?`"
            }
            Fault::UnknownMode => {
                "expected `:` or another mode after `(?` and a mode sequence; \
                 a mode is `i`, `-i`, `m`, `-m`, `s`, or `-s`"
            }
            Fault::UnknownTest => "expected `(?=`, `(?!`, `(?<`, or digit after `(?(`",
            Fault::UnclosedTest => "expected `)` after `(?(` followed by digits",
            Fault::ThirdBranch => "expected `)` to close `(?(...)...` after second branch",
            Fault::IntervalStart => {
                "expected digit, `,`, or `}' for repetition specification started with `{`"
            }
            Fault::IntervalEnd => {
                "expected digit or `}` to end repetition specification started with `{`"
            }
            Fault::AlphabeticEscape => "illegal alphabetic escape",
            Fault::UnclosedBracket => "missing closing square bracket in pattern",
            Fault::BackslashInBracket => {
                "escaping backslash at end pattern (within square brackets)"
            }
            Fault::MisplacedHyphen => "misplaced hyphen within square brackets in pattern",
            Fault::ReversedRange => "invalid range within square brackets in pattern",
            Fault::EmptyOperand => "`*`, `+`, or `{...}` operand could be empty",
            Fault::UnboundedLookbehind => "lookbehind pattern does not match a bounded length",
            Fault::NoSuchGroup => {
                "backreference number is larger than the highest-numbered cluster"
            }
        })
    }
}

impl std::error::Error for Fault {}

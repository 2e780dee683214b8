//! What is wrong with a pattern or template, in the words of glibc and the GNU tools.

use std::fmt;

use dialex_ir::{Error, Span};

/// Why a pattern or template is rejected.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    /// `REG_BADPAT`: the pattern ends at the start of a bracket expression.
    BadPattern,
    /// `REG_ECOLLATE`: no such collating element.
    Collation,
    /// `REG_ECTYPE`: no such class.
    ClassName,
    /// `REG_EESCAPE`: nothing follows a backslash.
    TrailingBackslash,
    /// `REG_ESUBREG`: the group has not been closed in this branch.
    BackReference,
    /// `REG_EBRACK`: a bracket is never closed.
    UnmatchedBracket,
    /// `REG_EPAREN`: a group is never closed.
    UnmatchedOpen,
    /// `REG_ERPAREN`: a group was never opened.
    UnmatchedClose,
    /// `REG_EBRACE`: an interval is never closed.
    UnmatchedBrace,
    /// `REG_BADBR`: an interval's counts are malformed.
    BadInterval,
    /// `REG_ERANGE`: a range is reversed, chained, or ends in a class.
    RangeEnd,
    /// `REG_BADRPT`: a repeat has nothing to apply to.
    BadRepeat,
    /// `REG_ESIZE`: a count is above 32,767.
    TooBig,
    /// The standard gives this construct no meaning.
    Undefined(&'static str),
    /// grep and sed: `[:space:]` outside a bracket expression.
    BareClass,
    /// sed: `\c` before a backslash that is not doubled.
    EscapedControl,
    /// sed: a template names a group that the pattern lacks.
    TemplateReference(usize),
}

impl Fault {
    pub(crate) fn at(self, span: impl Into<Span>) -> Error {
        Error::syntax(self, span)
    }

    /// The message, where it is always the same.
    pub fn fixed_text(self) -> Option<&'static str> {
        Some(match self {
            Fault::BadPattern => "Invalid regular expression",
            Fault::Collation => "Invalid collation character",
            Fault::ClassName => "Invalid character class name",
            Fault::TrailingBackslash => "Trailing backslash",
            Fault::BackReference => "Invalid back reference",
            Fault::UnmatchedBracket => "Unmatched [, [^, [:, [., or [=",
            Fault::UnmatchedOpen => r"Unmatched ( or \(",
            Fault::UnmatchedClose => r"Unmatched ) or \)",
            Fault::UnmatchedBrace => r"Unmatched \{",
            Fault::BadInterval => r"Invalid content of \{\}",
            Fault::RangeEnd => "Invalid range end",
            Fault::BadRepeat => "Invalid preceding regular expression",
            Fault::TooBig => "Regular expression too big",
            Fault::BareClass => "character class syntax is [[:space:]], not [:space:]",
            Fault::EscapedControl => r"recursive escaping after \c not allowed",
            Fault::Undefined(_) | Fault::TemplateReference(_) => return None,
        })
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Fault::Undefined(construct) => write!(f, "POSIX leaves {construct} undefined"),
            Fault::TemplateReference(group) => {
                write!(f, r"invalid reference \{group} on `s' command's RHS")
            }
            other => f.write_str(other.fixed_text().unwrap_or_default()),
        }
    }
}

impl std::error::Error for Fault {}

/// A repeat with nothing before it, which `grep -E` runs after a warning.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Warning {
    /// The first character of the operator.
    pub(crate) operator: u8,
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.operator {
            b'{' => f.write_str("{...} at start of expression"),
            operator => write!(f, "{} at start of expression", char::from(operator)),
        }
    }
}

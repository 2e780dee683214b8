//! What Tcl and PostgreSQL reject, in the words that they share.

use std::fmt;

use dialex_ir::{Error, Span};

/// A reason for rejecting a pattern. It displays as Tcl's message.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Fault {
    /// The director `***?`, which asks for the engine's version by way of an error.
    VersionQuery,
    /// An unknown name in `[.….]` or `[=…=]`.
    CollatingElement,
    /// An unknown name in `[:…:]`.
    Class,
    /// An unknown or unfinished escape, or one that brackets do not allow.
    Escape,
    /// A back reference to no finished group, or inside a lookahead.
    Backref,
    /// A `[` that is never closed.
    Brackets,
    /// A parenthesis with no partner.
    Parentheses,
    /// A bound that is never closed.
    Braces,
    /// A bound whose counts are malformed, reversed or too high.
    Count,
    /// A range that is reversed, or has a class or another range for an end.
    Range,
    /// A quantifier with no atom before it.
    Quantifier,
    /// An unknown or unfinished embedded option.
    Option,
    /// Invalid UTF-8, which PostgreSQL refuses before its engine sees it.
    Encoding,
}

impl Fault {
    /// The name that Tcl's `errorCode` gives the fault, such as `REG_EPAREN`.
    pub fn code(self) -> &'static str {
        self.code_and_message().0
    }

    pub(crate) fn at(self, span: impl Into<Span>) -> Error {
        Error::syntax(self, span)
    }

    fn code_and_message(self) -> (&'static str, &'static str) {
        match self {
            Fault::VersionQuery => ("REG_BADPAT", "invalid regexp (reg version 0.8)"),
            Fault::CollatingElement => ("REG_ECOLLATE", "invalid collating element"),
            Fault::Class => ("REG_ECTYPE", "invalid character class"),
            Fault::Escape => ("REG_EESCAPE", "invalid escape \\ sequence"),
            Fault::Backref => ("REG_ESUBREG", "invalid backreference number"),
            Fault::Brackets => ("REG_EBRACK", "brackets [] not balanced"),
            Fault::Parentheses => ("REG_EPAREN", "parentheses () not balanced"),
            Fault::Braces => ("REG_EBRACE", "braces {} not balanced"),
            Fault::Count => ("REG_BADBR", "invalid repetition count(s)"),
            Fault::Range => ("REG_ERANGE", "invalid character range"),
            Fault::Quantifier => ("REG_BADRPT", "quantifier operand invalid"),
            Fault::Option => ("REG_BADOPT", "invalid embedded option"),
            Fault::Encoding => ("REG_INVARG", "invalid byte sequence for encoding \"UTF8\""),
        }
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.code_and_message().1)
    }
}

impl std::error::Error for Fault {}

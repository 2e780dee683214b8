//! Error codes and their messages.

use std::fmt;
use std::ops::Range;

use dialex_posix::Fault;

use crate::{ErrorKind, SearchError};

/// An error code of `<regex.h>`. `code as i32` is its value in glibc.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[allow(non_camel_case_types)]
pub enum Code {
    /// There is no match. [`regexec`](super::regexec) says this with `Ok(false)`.
    REG_NOMATCH = 1,
    /// The pattern or template is invalid, for a reason that has no code of its own.
    REG_BADPAT,
    /// There is no such collating element.
    REG_ECOLLATE,
    /// There is no such class.
    REG_ECTYPE,
    /// Nothing follows a backslash.
    REG_EESCAPE,
    /// A reference names no group.
    REG_ESUBREG,
    /// A bracket is never closed.
    REG_EBRACK,
    /// Parentheses do not pair up.
    REG_EPAREN,
    /// An interval is never closed.
    REG_EBRACE,
    /// An interval's counts are malformed.
    REG_BADBR,
    /// The end of a range is invalid.
    REG_ERANGE,
    /// One of dialex's limits was passed.
    REG_ESPACE,
    /// A repeat has nothing to apply to.
    REG_BADRPT,
    /// A count is above 32,767.
    REG_ESIZE = 15,
}

/// glibc's message for `code`.
///
/// ```
/// use dialex::posix::{REG_BADRPT, regerror};
///
/// assert_eq!(regerror(REG_BADRPT), "Invalid preceding regular expression");
/// ```
pub fn regerror(code: Code) -> &'static str {
    let fault = FAULTS.iter().find(|entry| entry.0 == code);
    match code {
        Code::REG_NOMATCH => "No match",
        Code::REG_ESPACE => "Memory exhausted",
        _ => fault
            .and_then(|entry| entry.1.fixed_text())
            .unwrap_or_default(),
    }
}

const FAULTS: [(Code, Fault); 13] = [
    (Code::REG_BADPAT, Fault::BadPattern),
    (Code::REG_ECOLLATE, Fault::Collation),
    (Code::REG_ECTYPE, Fault::ClassName),
    (Code::REG_EESCAPE, Fault::TrailingBackslash),
    (Code::REG_ESUBREG, Fault::BackReference),
    (Code::REG_EBRACK, Fault::UnmatchedBracket),
    (Code::REG_EPAREN, Fault::UnmatchedOpen),
    (Code::REG_EPAREN, Fault::UnmatchedClose),
    (Code::REG_EBRACE, Fault::UnmatchedBrace),
    (Code::REG_BADBR, Fault::BadInterval),
    (Code::REG_ERANGE, Fault::RangeEnd),
    (Code::REG_BADRPT, Fault::BadRepeat),
    (Code::REG_ESIZE, Fault::TooBig),
];

/// A pattern or template that cannot be used, or a search that passed a limit.
///
/// It displays as the GNU tools print it, which can say more than [`regerror`] of its code.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(Cause);

#[derive(Clone, Debug, PartialEq, Eq)]
enum Cause {
    Source(crate::Error),
    Search(SearchError),
    OccurrenceZero,
}

impl Error {
    pub(super) const OCCURRENCE_ZERO: Self = Self(Cause::OccurrenceZero);

    /// The code that the C function would return.
    pub fn code(&self) -> Code {
        let error = match &self.0 {
            Cause::Source(error) if error.kind() == ErrorKind::Syntax => error,
            Cause::Source(_) | Cause::Search(_) => return Code::REG_ESPACE,
            Cause::OccurrenceZero => return Code::REG_BADPAT,
        };
        match error.fault::<Fault>() {
            Some(Fault::TemplateReference(_)) => Code::REG_ESUBREG,
            fault => {
                let entry = FAULTS.iter().find(|entry| Some(&entry.1) == fault);
                entry.map_or(Code::REG_BADPAT, |entry| entry.0)
            }
        }
    }

    /// The bytes of the pattern or template that are at fault, if any are.
    pub fn span(&self) -> Option<Range<usize>> {
        self.source_error().map(crate::Error::span)
    }

    /// What to write instead, where that can be told.
    pub fn help(&self) -> Option<&str> {
        self.source_error()?.help()
    }

    fn source_error(&self) -> Option<&crate::Error> {
        match &self.0 {
            Cause::Source(error) => Some(error),
            Cause::Search(_) | Cause::OccurrenceZero => None,
        }
    }
}

impl From<crate::Error> for Error {
    fn from(error: crate::Error) -> Self {
        Self(Cause::Source(error))
    }
}

impl From<SearchError> for Error {
    fn from(error: SearchError) -> Self {
        Self(Cause::Search(error))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Cause::Source(error) => f.write_str(&error.message()),
            Cause::Search(error) => error.fmt(f),
            Cause::OccurrenceZero => f.write_str("number option to `s' command may not be zero"),
        }
    }
}

impl std::error::Error for Error {}

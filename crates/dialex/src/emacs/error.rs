//! What Emacs would signal.

use std::fmt;

use dialex_core::SearchError;
use dialex_emacs::TableFault;

/// What Emacs would signal. It displays as Emacs's `error-message-string` does.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// `invalid-regexp`, with the place of the fault; or a regexp past one of dialex's limits.
    InvalidRegexp(dialex_ir::Error),
    /// A replacement misuses a backslash.
    InvalidReplacement(dialex_ir::Error),
    /// `search-failed`, with what was searched for.
    SearchFailed(String),
    /// `args-out-of-range`, with the arguments as Lisp prints them.
    ArgsOutOfRange(String),
    /// A search's bound is on the wrong side of point.
    InvalidBound,
    /// The subexpression to replace took no part in the match.
    NoSuchSubexpression(usize),
    /// Any other bad argument, with Emacs's message.
    InvalidArgument(String),
    /// A search passed one of dialex's limits, so there is no telling whether there is a match.
    Search(SearchError),
    /// `beginning-of-buffer`.
    BeginningOfBuffer,
    /// `end-of-buffer`.
    EndOfBuffer,
}

impl Error {
    pub(super) fn out_of_range(first: impl fmt::Display, second: usize) -> Self {
        Error::ArgsOutOfRange(format!("{first}, {second}"))
    }

    pub(super) fn table(fault: TableFault) -> Self {
        Error::InvalidArgument(fault.to_string())
    }
}

/// Text as Lisp prints a string, with control characters escaped.
pub(super) struct Printed<'a>(pub &'a [u8]);

impl fmt::Display for Printed<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("\"")?;
        for character in String::from_utf8_lossy(self.0).chars() {
            match character {
                '"' | '\\' => write!(f, "\\{character}")?,
                _ if character.is_control() => write!(f, "\\{:03o}", u32::from(character))?,
                _ => write!(f, "{character}")?,
            }
        }
        f.write_str("\"")
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Error::InvalidRegexp(cause) => {
                write!(f, "Invalid regexp: {}", Printed(cause.message().as_bytes()))
            }
            Error::InvalidReplacement(cause) => f.write_str(&cause.message()),
            Error::SearchFailed(sought) => {
                write!(f, "Search failed: {}", Printed(sought.as_bytes()))
            }
            Error::ArgsOutOfRange(arguments) => write!(f, "Args out of range: {arguments}"),
            Error::InvalidBound => f.write_str("Invalid search bound (wrong side of point)"),
            Error::NoSuchSubexpression(group) => {
                write!(f, "replace-match subexpression does not exist: {group}")
            }
            Error::InvalidArgument(message) => f.write_str(message),
            Error::Search(cause) => cause.fmt(f),
            Error::BeginningOfBuffer => f.write_str("Beginning of buffer"),
            Error::EndOfBuffer => f.write_str("End of buffer"),
        }
    }
}

impl std::error::Error for Error {}

/// So that `?` takes the errors of [`rx`](super::rx) too.
impl From<dialex_ir::Error> for Error {
    fn from(cause: dialex_ir::Error) -> Self {
        Error::InvalidRegexp(cause)
    }
}

impl From<SearchError> for Error {
    fn from(cause: SearchError) -> Self {
        Error::Search(cause)
    }
}

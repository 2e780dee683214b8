//! Why a function gave no answer.

use std::{fmt, io};

use crate::SearchError;

/// Why a matching function gave no answer. Finding no match is no error.
#[derive(Debug)]
#[non_exhaustive]
pub enum MatchError {
    /// This start is past the end of the string or bytes.
    StartOutOfRange(usize),
    /// This end is before the start, or past the end of the string or bytes.
    EndOutOfRange(usize),
    /// The search passed a limit.
    Search(SearchError),
    /// The input port or the output port failed. Bytes that may be part of a match are still in
    /// the input port.
    Io(io::Error),
}

impl fmt::Display for MatchError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            MatchError::StartOutOfRange(at) => write!(f, "starting index is out of range: {at}"),
            MatchError::EndOutOfRange(at) => write!(f, "ending index is out of range: {at}"),
            MatchError::Search(error) => error.fmt(f),
            MatchError::Io(error) => error.fmt(f),
        }
    }
}

impl std::error::Error for MatchError {}

impl From<SearchError> for MatchError {
    fn from(error: SearchError) -> Self {
        MatchError::Search(error)
    }
}

impl From<io::Error> for MatchError {
    fn from(error: io::Error) -> Self {
        MatchError::Io(error)
    }
}

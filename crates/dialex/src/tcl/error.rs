//! A command's failure, as a Tcl script would see it.

use std::fmt;

use super::Value;
use crate::{ErrorKind, SearchError};

/// Why a command failed. It displays as Tcl's message.
///
/// ```
/// use dialex::tcl::{Switches, regexp};
///
/// let error = regexp(Switches::new(), "a(b", "").unwrap_err();
/// assert_eq!(
///     error.to_string(),
///     "couldn't compile regular expression pattern: parentheses () not balanced"
/// );
/// assert_eq!(error.error_code().to_string(), "REGEXP REG_EPAREN {parentheses () not balanced}");
/// assert_eq!(error.pattern_error().map(|cause| cause.span()), Some(1..2));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Details {
    message: String,
    code: Value,
    pattern_error: Option<crate::Error>,
    search_error: Option<SearchError>,
}

/// The `errorCode` of an error that sets none.
pub(super) const NO_CODE: &[&str] = &["NONE"];

impl Error {
    /// The list that Tcl puts in `errorCode`. One of dialex's limits shows as `REG_ETOOBIG` in a
    /// pattern, and as `REG_ESPACE` in a search.
    pub fn error_code(&self) -> &Value {
        &self.0.code
    }

    /// The place in the pattern and any help, if the pattern was refused.
    pub fn pattern_error(&self) -> Option<&crate::Error> {
        self.0.pattern_error.as_ref()
    }

    /// The cause, if a search gave no answer.
    pub fn search_error(&self) -> Option<SearchError> {
        self.0.search_error
    }

    pub(super) fn new(message: impl Into<String>, code: &[&str]) -> Self {
        Self(Box::new(Details {
            message: message.into(),
            code: Value::list(code.iter().copied()),
            pattern_error: None,
            search_error: None,
        }))
    }

    pub(super) fn classic_lacks(switch: &str) -> Self {
        Self::new(format!("Tcl 8.0 has no switch {switch}"), NO_CODE)
    }
}

impl From<crate::Error> for Error {
    fn from(cause: crate::Error) -> Self {
        let reason = cause.message();
        let message = format!("couldn't compile regular expression pattern: {reason}");
        let mut error = match (cause.fault::<dialex_tcl::Fault>(), cause.kind()) {
            (Some(fault), _) => Self::new(message, &["REGEXP", fault.code(), &reason]),
            (None, ErrorKind::Limit) => Self::new(message, &["REGEXP", "REG_ETOOBIG", &reason]),
            (None, _) => Self::new(message, NO_CODE),
        };
        error.0.pattern_error = Some(cause);
        error
    }
}

impl From<SearchError> for Error {
    fn from(cause: SearchError) -> Self {
        let reason = cause.to_string();
        let message = format!("error while matching regular expression: {reason}");
        let mut error = match cause {
            SearchError::Limit(_) => Self::new(message, &["REGEXP", "REG_ESPACE", &reason]),
            _ => Self::new(message, NO_CODE),
        };
        error.0.search_error = Some(cause);
        error
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.message)
    }
}

impl std::error::Error for Error {}

//! Why a pattern or template was refused, and where.

use std::error::Error as StdError;
use std::fmt;
use std::ops::Range;
use std::sync::Arc;

/// A half-open range of bytes in a pattern or template.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Span {
    /// The offset of the first byte.
    pub start: usize,
    /// The offset after the last byte.
    pub end: usize,
}

impl Span {
    /// The bytes from `start` up to `end`.
    pub const fn new(start: usize, end: usize) -> Self {
        Self { start, end }
    }

    /// The least span that covers both.
    pub fn to(self, other: Span) -> Self {
        Self::new(self.start.min(other.start), self.end.max(other.end))
    }

    /// The span as a range, for slicing.
    pub fn range(self) -> Range<usize> {
        self.start..self.end
    }
}

impl From<Range<usize>> for Span {
    fn from(range: Range<usize>) -> Self {
        Self::new(range.start, range.end)
    }
}

/// The sort of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The dialect's own tool rejects it, for its syntax or for the tool's maximums.
    Syntax,
    /// It is past one of dialex's limits.
    Limit,
    /// It is valid in the dialect, but not available here.
    Unsupported,
}

/// A pattern or template that cannot be used.
#[derive(Clone, Debug)]
pub struct Error {
    kind: ErrorKind,
    span: Span,
    cause: Arc<dyn StdError + Send + Sync>,
    help: Option<Box<str>>,
    pattern_index: Option<usize>,
}

impl Error {
    /// What the dialect rejects. `cause` displays as the tool's own message.
    #[doc(hidden)]
    pub fn syntax(cause: impl StdError + Send + Sync + 'static, span: impl Into<Span>) -> Self {
        Self::new(ErrorKind::Syntax, Arc::new(cause), span.into())
    }

    /// What is past `limit`, which stands at `value`.
    #[doc(hidden)]
    pub fn limit(limit: impl fmt::Display, value: usize, span: impl Into<Span>) -> Self {
        let message = format!("the limit on {limit} ({value}) was passed");
        Self::new(ErrorKind::Limit, Arc::new(Message(message)), span.into())
    }

    /// What dialex lacks.
    #[doc(hidden)]
    pub fn unsupported(message: impl Into<String>, span: impl Into<Span>) -> Self {
        let cause = Arc::new(Message(message.into()));
        Self::new(ErrorKind::Unsupported, cause, span.into())
    }

    fn new(kind: ErrorKind, cause: Arc<dyn StdError + Send + Sync>, span: Span) -> Self {
        Self {
            kind,
            span,
            cause,
            help: None,
            pattern_index: None,
        }
    }

    /// Adds what to write instead.
    #[doc(hidden)]
    pub fn with_help(mut self, help: impl Into<String>) -> Self {
        self.help = Some(help.into().into());
        self
    }

    /// Moves the error, for a pattern that is part of a larger source.
    #[doc(hidden)]
    pub fn at(mut self, span: impl Into<Span>) -> Self {
        self.span = span.into();
        self
    }

    /// Says which pattern of a set is at fault.
    #[doc(hidden)]
    pub fn in_pattern(mut self, index: usize) -> Self {
        self.pattern_index = Some(index);
        self
    }

    /// The frontend's own description of the fault, if it is an `F`.
    #[doc(hidden)]
    pub fn fault<F: StdError + 'static>(&self) -> Option<&F> {
        self.cause.downcast_ref()
    }

    /// The sort of error.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The bytes of the pattern or template that are at fault.
    pub fn span(&self) -> Range<usize> {
        self.span.range()
    }

    /// For a set of patterns, the index of the one that is at fault.
    pub fn pattern_index(&self) -> Option<usize> {
        self.pattern_index
    }

    /// The cause, without its place. For a syntax error these are the words of the dialect's tool.
    pub fn message(&self) -> String {
        self.cause.to_string()
    }

    /// What to write instead, where the fault looks like a habit from another dialect.
    pub fn help(&self) -> Option<&str> {
        self.help.as_deref()
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} (at byte {}", self.cause, self.span.start)?;
        match self.pattern_index {
            Some(index) => write!(f, " of the pattern at index {index})"),
            None => f.write_str(")"),
        }
    }
}

impl StdError for Error {}

impl PartialEq for Error {
    fn eq(&self, other: &Self) -> bool {
        (self.kind, self.span, self.pattern_index) == (other.kind, other.span, other.pattern_index)
            && self.message() == other.message()
    }
}

impl Eq for Error {}

#[derive(Debug)]
struct Message(String);

impl fmt::Display for Message {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl StdError for Message {}

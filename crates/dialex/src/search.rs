//! A text, and how to search it.

use std::sync::atomic::AtomicBool;

use dialex_core::{Hints, Input};

use crate::Text;

/// A text with options for one search. Every search method takes this in place of a plain text.
///
/// ```
/// use dialex::{Dialect, Regex, Search};
///
/// // To Racket the text starts at the start offset. To Emacs it does not.
/// let search = Search::new("ab").start(1);
/// assert!(Regex::new(Dialect::Racket, "^b")?.is_match(search)?);
/// assert!(!Regex::new(Dialect::Emacs, "^b")?.is_match(search)?);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct Search<'t, T: Text + ?Sized = str> {
    pub(crate) text: &'t T,
    pub(crate) start: Option<usize>,
    hints: Hints,
    cancel: Option<&'t AtomicBool>,
}

impl<'t, T: Text + ?Sized> Search<'t, T> {
    /// A search through all of `text`.
    #[inline]
    pub fn new(text: &'t T) -> Self {
        Self {
            text,
            start: None,
            hints: Hints::empty(),
            cancel: None,
        }
    }

    /// Starts at this byte offset, with the meaning that the dialect's tool gives a start offset.
    /// Past the end of the text nothing matches.
    #[must_use]
    pub fn start(mut self, offset: usize) -> Self {
        self.start = Some(offset);
        self
    }

    /// Says that no line starts where the text does: POSIX's `REG_NOTBOL`.
    #[must_use]
    pub fn not_bol(mut self, yes: bool) -> Self {
        self.hints.set(Hints::NOT_BOL, yes);
        self
    }

    /// Says that no line ends where the text does: POSIX's `REG_NOTEOL`.
    #[must_use]
    pub fn not_eol(mut self, yes: bool) -> Self {
        self.hints.set(Hints::NOT_EOL, yes);
        self
    }

    /// Ends the search with [`SearchError::Cancelled`](crate::SearchError::Cancelled) soon after
    /// any thread sets `flag`.
    #[must_use]
    pub fn cancel_on(mut self, flag: &'t AtomicBool) -> Self {
        self.cancel = Some(flag);
        self
    }

    #[inline]
    pub(crate) fn input(&self) -> Input<'t> {
        Input {
            start: self.start.unwrap_or(0),
            hints: self.hints,
            cancel: self.cancel,
            ..Input::new(self.text.as_ref())
        }
    }
}

impl<T: Text + ?Sized> Clone for Search<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T: Text + ?Sized> Copy for Search<'_, T> {}

impl<'t, T: Text + ?Sized, S: AsRef<T> + ?Sized> From<&'t S> for Search<'t, T> {
    #[inline]
    fn from(text: &'t S) -> Self {
        Self::new(text.as_ref())
    }
}

//! The compiled set, and its searches.

use std::fmt;
use std::ops::ControlFlow;
use std::sync::Arc;

use dialex_core::{SearchError, SetFilter};

use super::matches::SetMatches;
use crate::{RegexOver, Search, Text};

/// Compiled patterns, for asking which of them match a `str`.
///
/// ```
/// use dialex::{Dialect, RegexSet};
///
/// let rules = RegexSet::new(Dialect::Emacs, [r"^(defun\_>", "TODO", r"\(.\)\1"])?;
/// let matched = rules.matches("(defun add ()")?;
/// assert_eq!(Vec::from_iter(matched), [0, 2]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub type RegexSet = RegexSetOver<str>;

/// Compiled patterns for texts of type `T`: a [`RegexSet`] or a [`bytes::RegexSet`](crate::bytes::RegexSet).
///
/// Each pattern matches as it would alone, back references included. It is cheap to clone, and
/// threads may share one.
pub struct RegexSetOver<T: Text + ?Sized>(Arc<Members<T>>);

struct Members<T: Text + ?Sized> {
    regexes: Vec<RegexOver<T>>,
    patterns: Vec<String>,
    filter: SetFilter,
}

impl<T: Text + ?Sized> RegexSetOver<T> {
    /// The set of no patterns, which matches nothing.
    pub fn empty() -> Self {
        Self::from_iter([])
    }

    /// Whether any pattern matches.
    pub fn is_match<'t>(&self, text: impl Into<Search<'t, T>>) -> Result<bool, SearchError>
    where
        T: 't,
    {
        let search = text.into();
        let decided = self.0.filter.candidates(search.text.as_ref(), |index| {
            match self.0.regexes[index].is_match(search) {
                Ok(false) => ControlFlow::Continue(()),
                answer => ControlFlow::Break(answer),
            }
        });
        decided.break_value().unwrap_or(Ok(false))
    }

    /// Whether any pattern matches from the byte offset `start`: see [`Search::start`].
    pub fn is_match_at(&self, text: &T, start: usize) -> Result<bool, SearchError> {
        self.is_match(Search::new(text).start(start))
    }

    /// Which patterns match.
    pub fn matches<'t>(&self, text: impl Into<Search<'t, T>>) -> Result<SetMatches, SearchError>
    where
        T: 't,
    {
        let (search, mut matched) = (text.into(), Vec::new());
        let failed = self.0.filter.candidates(search.text.as_ref(), |index| {
            match self.0.regexes[index].is_match(search) {
                Ok(is_match) => matched.extend(is_match.then_some(index)),
                Err(error) => return ControlFlow::Break(error),
            }
            ControlFlow::Continue(())
        });
        failed
            .break_value()
            .map_or_else(|| Ok(SetMatches::new(matched, self.len())), Err)
    }

    /// Which patterns match from the byte offset `start`: see [`Search::start`].
    pub fn matches_at(&self, text: &T, start: usize) -> Result<SetMatches, SearchError> {
        self.matches(Search::new(text).start(start))
    }

    /// The number of patterns.
    pub fn len(&self) -> usize {
        self.0.regexes.len()
    }

    /// Whether there are no patterns.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The patterns as they were given, with U+FFFD for any bytes that are not UTF-8.
    pub fn patterns(&self) -> &[String] {
        &self.0.patterns
    }

    /// Each pattern by itself, to find where one matches without compiling it again.
    pub fn regexes(&self) -> &[RegexOver<T>] {
        &self.0.regexes
    }
}

/// A set of compiled patterns, which may differ in dialect and flags.
impl<T: Text + ?Sized> FromIterator<RegexOver<T>> for RegexSetOver<T> {
    fn from_iter<I: IntoIterator<Item = RegexOver<T>>>(regexes: I) -> Self {
        let regexes = Vec::from_iter(regexes);
        Self(Arc::new(Members {
            patterns: regexes.iter().map(|regex| regex.as_str().into()).collect(),
            filter: SetFilter::new(regexes.iter().map(|regex| regex.engine.pattern())),
            regexes,
        }))
    }
}

impl<T: Text + ?Sized> Default for RegexSetOver<T> {
    fn default() -> Self {
        Self::empty()
    }
}

impl<T: Text + ?Sized> Clone for RegexSetOver<T> {
    fn clone(&self) -> Self {
        Self(Arc::clone(&self.0))
    }
}

impl<T: Text + ?Sized> fmt::Debug for RegexSetOver<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("RegexSet").field(&self.patterns()).finish()
    }
}

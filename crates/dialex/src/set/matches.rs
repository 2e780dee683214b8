//! Which patterns of a set matched.

use std::iter::FusedIterator;

/// The answer of [`RegexSetOver::matches`](crate::RegexSetOver::matches). Patterns are known by
/// their indexes, in the order in which they were given.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SetMatches {
    /// In ascending order.
    matched: Vec<usize>,
    patterns: usize,
}

impl SetMatches {
    pub(super) fn new(mut matched: Vec<usize>, patterns: usize) -> Self {
        matched.sort_unstable();
        Self { matched, patterns }
    }

    /// Whether any pattern matched.
    pub fn matched_any(&self) -> bool {
        !self.matched.is_empty()
    }

    /// Whether every pattern matched.
    pub fn matched_all(&self) -> bool {
        self.matched.len() == self.patterns
    }

    /// Whether the pattern at `index` matched. One that does not exist did not.
    pub fn matched(&self, index: usize) -> bool {
        self.matched.binary_search(&index).is_ok()
    }

    /// The number of patterns in the set, matched or not, as in the `regex` crate.
    #[expect(
        clippy::len_without_is_empty,
        reason = "that would be taken for `!matched_any()`"
    )]
    pub fn len(&self) -> usize {
        self.patterns
    }

    /// The indexes of the patterns that matched, in ascending order.
    pub fn iter(&self) -> SetMatchesIter<'_> {
        SetMatchesIter(self.matched.iter().copied())
    }
}

impl IntoIterator for SetMatches {
    type Item = usize;
    type IntoIter = SetMatchesIntoIter;

    fn into_iter(self) -> SetMatchesIntoIter {
        SetMatchesIntoIter(self.matched.into_iter())
    }
}

impl<'a> IntoIterator for &'a SetMatches {
    type Item = usize;
    type IntoIter = SetMatchesIter<'a>;

    fn into_iter(self) -> SetMatchesIter<'a> {
        self.iter()
    }
}

/// See [`SetMatches::iter`].
#[derive(Clone, Debug)]
pub struct SetMatchesIter<'a>(std::iter::Copied<std::slice::Iter<'a, usize>>);

/// As [`SetMatchesIter`], but it owns the indexes.
#[derive(Clone, Debug)]
pub struct SetMatchesIntoIter(std::vec::IntoIter<usize>);

macro_rules! iterate_over_field {
    ($($wrapper:ty),*) => {$(
        impl Iterator for $wrapper {
            type Item = usize;

            fn next(&mut self) -> Option<usize> {
                self.0.next()
            }

            fn size_hint(&self) -> (usize, Option<usize>) {
                self.0.size_hint()
            }
        }

        impl DoubleEndedIterator for $wrapper {
            fn next_back(&mut self) -> Option<usize> {
                self.0.next_back()
            }
        }

        impl FusedIterator for $wrapper {}
    )*};
}

iterate_over_field!(SetMatchesIter<'_>, SetMatchesIntoIter);

//! What a search finds.

use std::fmt;
use std::iter::FusedIterator;
use std::ops::{Index, Range};
use std::panic::AssertUnwindSafe;

use dialex_core::{GroupSpan, SearchError};
use tinyvec::TinyVec;

use crate::engine::Engine;
use crate::expand::{adapt_case, expand};
use crate::{ReplaceError, Text, groups};

/// The spans of a match's groups. Those of most patterns need no allocation.
pub(crate) type Spans = TinyVec<[GroupSpan; 4]>;

/// Room for the spans of all groups of `engine`.
#[inline]
pub(crate) fn new_spans(engine: &Engine) -> Spans {
    let inline =
        tinyvec::ArrayVec::try_from_array_len([None; 4], engine.pattern().group_count() + 1);
    inline.map_or_else(|_| Spans::Heap(engine.new_groups()), Spans::Inline)
}

/// One match, or one group of it.
#[derive(Debug, PartialEq, Eq)]
pub struct Match<'t, T: Text + ?Sized = str> {
    start: usize,
    text: &'t T,
}

impl<'t, T: Text + ?Sized> Match<'t, T> {
    #[inline]
    pub(crate) fn new(whole: &'t T, range: Range<usize>) -> Result<Self, SearchError> {
        let start = range.start;
        whole
            .part(range)
            .map(|text| Self { start, text })
            .ok_or(SearchError::SplitsCharacter)
    }

    /// The byte offset at which it starts.
    pub fn start(&self) -> usize {
        self.start
    }

    /// The byte offset at which it ends.
    pub fn end(&self) -> usize {
        self.start + self.len()
    }

    /// Its byte offsets.
    pub fn range(&self) -> Range<usize> {
        self.start..self.end()
    }

    /// Its length in bytes.
    pub fn len(&self) -> usize {
        self.as_bytes().len()
    }

    /// Whether it is empty.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Its bytes.
    pub fn as_bytes(&self) -> &'t [u8] {
        self.text.as_ref()
    }

    pub(crate) fn text(&self) -> &'t T {
        self.text
    }
}

impl<'t> Match<'t> {
    /// Its text.
    pub fn as_str(&self) -> &'t str {
        self.text
    }
}

impl<T: Text + ?Sized> Clone for Match<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T: Text + ?Sized> Copy for Match<'_, T> {}

impl<'t> From<Match<'t>> for &'t str {
    fn from(found: Match<'t>) -> Self {
        found.text
    }
}

impl<'t> From<Match<'t, [u8]>> for &'t [u8] {
    fn from(found: Match<'t, [u8]>) -> Self {
        found.text
    }
}

impl<T: Text + ?Sized> From<Match<'_, T>> for Range<usize> {
    fn from(found: Match<'_, T>) -> Self {
        found.range()
    }
}

/// The groups of one match. Group 0 is the whole match.
pub struct Captures<'t, T: Text + ?Sized = str> {
    text: &'t T,
    groups: Spans,
    /// For its group names and template syntax. Those never change, so a panic cannot spoil them.
    engine: AssertUnwindSafe<Engine>,
}

impl<'t, T: Text + ?Sized> Captures<'t, T> {
    #[inline]
    pub(crate) fn new(engine: &Engine, text: &'t T, groups: Spans) -> Result<Self, SearchError> {
        for &(start, end) in groups.iter().flatten() {
            Match::new(text, start..end)?;
        }
        Ok(Self {
            text,
            groups,
            engine: AssertUnwindSafe(engine.clone()),
        })
    }

    /// A group, unless it took no part in the match or does not exist.
    pub fn get(&self, group: usize) -> Option<Match<'t, T>> {
        let (start, end) = self.groups.get(group).copied()??;
        Match::new(self.text, start..end).ok()
    }

    /// The whole match.
    pub fn get_match(&self) -> Match<'t, T> {
        self.get(0).expect("group 0 is always set")
    }

    /// The group called `name`, in the dialects that have names.
    pub fn name(&self, name: &str) -> Option<Match<'t, T>> {
        self.engine
            .pattern()
            .names()
            .iter()
            .filter(|named| &*named.0 == name)
            .find_map(|named| self.get(named.1))
    }

    /// The text of the whole match, and of the `N` groups that took part in it.
    ///
    /// ```
    /// use dialex::{Dialect, Regex};
    ///
    /// let date = Regex::new(Dialect::Ere, "([0-9]{4})-([0-9]{2})")?;
    /// let (_, [year, month]) = date.captures("since 1986-01")?.expect("a match").extract();
    /// assert_eq!((year, month), ("1986", "01"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Panics
    ///
    /// If another number of groups took part.
    /// [`static_captures_len`](crate::RegexOver::static_captures_len) tells whether that can happen.
    pub fn extract<const N: usize>(&self) -> (&'t T, [&'t T; N]) {
        let mut set = self.iter().skip(1).flatten();
        let count = set.clone().count();
        // The rounds of `(?:(a)|(b))+` may set both groups. The `regex` crate takes the first.
        let is_loop = || count > N && groups::static_count(self.engine.pattern()) == Some(N);
        assert!(
            count == N || is_loop(),
            "asked for {N} groups, but {count} took part in the match"
        );
        let texts = std::array::from_fn(|_| set.next().expect("they were counted").text);
        (self.get_match().text, texts)
    }

    /// Appends to `dst` what a replacement would make of `template`, which is in the dialect's
    /// own syntax. After an error `dst` is unchanged.
    pub fn expand(
        &self,
        template: impl AsRef<[u8]>,
        dst: &mut T::Owned,
    ) -> Result<(), ReplaceError> {
        let engine = &self.engine.0;
        let template = engine
            .frontend()
            .parse_template(template.as_ref(), engine.pattern());
        let (template, mut out) = (template.map_err(ReplaceError::Template)?, Vec::new());
        expand(
            engine,
            &template,
            self.text.as_ref(),
            &self.groups,
            &mut out,
        );
        adapt_case(engine, self.get_match().as_bytes(), &mut out, 0);
        let expanded = T::from_bytes(out).ok_or(SearchError::SplitsCharacter)?;
        std::borrow::Borrow::<T>::borrow(&expanded).append_to(dst);
        Ok(())
    }

    /// Each group, from 0 to the highest.
    pub fn iter(&self) -> SubCaptureMatches<'_, 't, T> {
        SubCaptureMatches {
            captures: self,
            groups: 0..self.groups.len(),
        }
    }

    /// The number of groups, set or not, counting group 0.
    #[expect(clippy::len_without_is_empty, reason = "there is always group 0")]
    pub fn len(&self) -> usize {
        self.groups.len()
    }
}

/// The text of a group. Panics if the group is not set; [`Captures::get`] does not.
impl<T: Text + ?Sized> Index<usize> for Captures<'_, T> {
    type Output = T;

    fn index(&self, group: usize) -> &T {
        self.get(group)
            .unwrap_or_else(|| panic!("group {group} is not set"))
            .text
    }
}

/// The text of a named group. Panics if the group is not set; [`Captures::name`] does not.
impl<T: Text + ?Sized> Index<&str> for Captures<'_, T> {
    type Output = T;

    fn index(&self, name: &str) -> &T {
        self.name(name)
            .unwrap_or_else(|| panic!("no group named {name:?} is set"))
            .text
    }
}

impl<T: Text + ?Sized> Clone for Captures<'_, T> {
    fn clone(&self) -> Self {
        Self {
            text: self.text,
            groups: self.groups.clone(),
            engine: AssertUnwindSafe(self.engine.0.clone()),
        }
    }
}

impl<T: Text + ?Sized> fmt::Debug for Captures<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.iter()).finish()
    }
}

/// See [`Captures::iter`].
#[derive(Debug)]
pub struct SubCaptureMatches<'c, 't, T: Text + ?Sized = str> {
    captures: &'c Captures<'t, T>,
    groups: Range<usize>,
}

impl<'t, T: Text + ?Sized> Iterator for SubCaptureMatches<'_, 't, T> {
    type Item = Option<Match<'t, T>>;

    fn next(&mut self) -> Option<Self::Item> {
        self.groups.next().map(|group| self.captures.get(group))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.groups.size_hint()
    }
}

impl<T: Text + ?Sized> ExactSizeIterator for SubCaptureMatches<'_, '_, T> {}

impl<T: Text + ?Sized> FusedIterator for SubCaptureMatches<'_, '_, T> {}

impl<T: Text + ?Sized> Clone for SubCaptureMatches<'_, '_, T> {
    fn clone(&self) -> Self {
        Self {
            captures: self.captures,
            groups: self.groups.clone(),
        }
    }
}

/// Reusable room for the groups of a match: see [`RegexOver::captures_read`](crate::RegexOver::captures_read).
#[derive(Clone, Debug)]
pub struct CaptureLocations(pub(crate) Vec<GroupSpan>);

impl CaptureLocations {
    /// The start and end of a group, unless it took no part in the match or does not exist.
    #[inline]
    pub fn get(&self, group: usize) -> Option<(usize, usize)> {
        // A search that fails unsets only group 0.
        self.0.first()?.and(*self.0.get(group)?)
    }

    /// The number of groups, set or not, counting group 0.
    #[expect(clippy::len_without_is_empty, reason = "there is always group 0")]
    #[inline]
    pub fn len(&self) -> usize {
        self.0.len()
    }
}

//! What a search finds.

use std::fmt;
use std::ops::{Index, Range};
use std::sync::Arc;

use dialex_core::{GroupSpan, SearchError};

use crate::Text;
use crate::engine::Engine;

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

/// The groups of one match. Group 0 is the whole match.
pub struct Captures<'t, T: Text + ?Sized = str> {
    text: &'t T,
    groups: Vec<GroupSpan>,
    names: Vec<(Arc<str>, usize)>,
}

impl<'t, T: Text + ?Sized> Captures<'t, T> {
    #[inline]
    pub(crate) fn new(
        engine: &Engine,
        text: &'t T,
        groups: Vec<GroupSpan>,
    ) -> Result<Self, SearchError> {
        for &(start, end) in groups.iter().flatten() {
            Match::new(text, start..end)?;
        }
        Ok(Self {
            text,
            groups,
            names: engine.pattern().names().to_vec(),
        })
    }

    /// A group, unless it took no part in the match or does not exist.
    pub fn get(&self, group: usize) -> Option<Match<'t, T>> {
        let (start, end) = self.groups.get(group).copied()??;
        Match::new(self.text, start..end).ok()
    }

    /// The group called `name`, in the dialects that have names.
    pub fn name(&self, name: &str) -> Option<Match<'t, T>> {
        self.names
            .iter()
            .filter(|named| &*named.0 == name)
            .find_map(|named| self.get(named.1))
    }

    /// Each group, from 0 to the highest.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Option<Match<'t, T>>> {
        (0..self.groups.len()).map(|group| self.get(group))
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

impl<T: Text + ?Sized> Clone for Captures<'_, T> {
    fn clone(&self) -> Self {
        Self {
            text: self.text,
            groups: self.groups.clone(),
            names: self.names.clone(),
        }
    }
}

impl<T: Text + ?Sized> fmt::Debug for Captures<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.iter()).finish()
    }
}

/// Reusable room for the groups of a match: see [`RegexOver::captures_read`](crate::RegexOver::captures_read).
#[derive(Clone, Debug)]
pub struct CaptureLocations(pub(crate) Vec<GroupSpan>);

impl CaptureLocations {
    /// The start and end of a group, unless it took no part in the match or does not exist.
    pub fn get(&self, group: usize) -> Option<(usize, usize)> {
        self.0.get(group).copied()?
    }
}

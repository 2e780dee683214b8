//! The compiled pattern, and its searches.

use std::borrow::Cow;
use std::fmt;
use std::marker::PhantomData;
use std::ops::Range;
use std::sync::Arc;

use dialex_core::{GroupSpan, Hints, Input, SearchError, Starts};
use dialex_ir::{Error, Iteration, Purpose};

use crate::captures::new_spans;
use crate::engine::Engine;
use crate::iter::Found;
use crate::replace::Replacing;
use crate::scan::Scan;
use crate::{
    CaptureLocations, CaptureMatches, CaptureNames, Captures, Dialect, Match, Matches,
    RegexBuilder, ReplaceError, Replacer, Search, Split, SplitN, Text, groups,
};

/// A compiled pattern for searching `str`.
///
/// ```
/// use dialex::{Dialect, Regex};
///
/// let re = Regex::new(Dialect::Bre, r"\([a-z]*\)=\([0-9]*\)")?;
/// let groups = re.captures("width=80")?.expect("a match");
/// assert_eq!((&groups[1], &groups[2]), ("width", "80"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub type Regex = RegexOver<str>;

/// A compiled pattern for searching texts of type `T`: a [`Regex`] or a [`bytes::Regex`](crate::bytes::Regex).
///
/// It is cheap to clone, and threads may share one without waiting for each other.
pub struct RegexOver<T: Text + ?Sized> {
    pub(crate) engine: Engine,
    dialect: Dialect,
    listing: Iteration,
    /// The pattern as text, which may differ from its bytes.
    shown: Arc<str>,
    text: PhantomData<fn(&T)>,
}

impl<T: Text + ?Sized> RegexOver<T> {
    /// Compiles `pattern` with no flags. [`RegexBuilder`] has the options.
    pub fn new(dialect: Dialect, pattern: impl AsRef<[u8]>) -> Result<Self, Error> {
        RegexBuilder::new(dialect, pattern).build_for()
    }

    pub(crate) fn from_engine(dialect: Dialect, engine: Engine) -> Self {
        Self {
            listing: engine.frontend().iteration(Purpose::List),
            shown: String::from_utf8_lossy(engine.source()).into(),
            engine,
            dialect,
            text: PhantomData,
        }
    }

    /// The pattern's dialect.
    pub fn dialect(&self) -> Dialect {
        self.dialect
    }

    /// The pattern as it was given.
    pub fn as_bytes(&self) -> &[u8] {
        self.engine.source()
    }

    /// The pattern as it was given, with U+FFFD for any bytes that are not UTF-8.
    pub fn as_str(&self) -> &str {
        &self.shown
    }

    /// The name of each group, if it has one, from group 0 on.
    pub fn capture_names(&self) -> CaptureNames<'_> {
        CaptureNames::new(self.engine.pattern())
    }

    /// The number of groups that take part in every match, counting group 0, if it is always the
    /// same: 2 for `(a)|(b)`, and none for `(a)?`.
    pub fn static_captures_len(&self) -> Option<usize> {
        groups::static_count(self.engine.pattern()).map(|count| count + 1)
    }

    /// The number of groups, counting the whole match as group 0.
    pub fn captures_len(&self) -> usize {
        self.engine.pattern().group_count() + 1
    }

    /// Whether there is a match.
    #[inline]
    pub fn is_match<'t>(&self, text: impl Into<Search<'t, T>>) -> Result<bool, SearchError>
    where
        T: 't,
    {
        Ok(self.shortest_match(text)?.is_some())
    }

    /// Whether there is a match from the byte offset `start`: see [`Search::start`].
    pub fn is_match_at(&self, text: &T, start: usize) -> Result<bool, SearchError> {
        self.is_match(Search::new(text).start(start))
    }

    /// An offset at which some match ends, for the cost of [`is_match`](Self::is_match). As in the
    /// `regex` crate, it need not be the least such offset, nor the end that `find` gives.
    #[inline]
    pub fn shortest_match<'t>(
        &self,
        text: impl Into<Search<'t, T>>,
    ) -> Result<Option<usize>, SearchError>
    where
        T: 't,
    {
        let mut input = text.into().input();
        input.hints |= Hints::ANY_MATCH;
        Ok(self.first(&input, &mut [])?.map(|found| found.end))
    }

    /// [`shortest_match`](Self::shortest_match) from the byte offset `start`.
    pub fn shortest_match_at(&self, text: &T, start: usize) -> Result<Option<usize>, SearchError> {
        self.shortest_match(Search::new(text).start(start))
    }

    /// The leftmost match.
    #[inline]
    pub fn find<'t>(
        &self,
        text: impl Into<Search<'t, T>>,
    ) -> Result<Option<Match<'t, T>>, SearchError> {
        let search = text.into();
        self.first(&search.input(), &mut [])?
            .map(|found| Match::new(search.text, found))
            .transpose()
    }

    /// The leftmost match from the byte offset `start`: see [`Search::start`].
    pub fn find_at<'t>(
        &self,
        text: &'t T,
        start: usize,
    ) -> Result<Option<Match<'t, T>>, SearchError> {
        self.find(Search::new(text).start(start))
    }

    /// The groups of the leftmost match.
    pub fn captures<'t>(
        &self,
        text: impl Into<Search<'t, T>>,
    ) -> Result<Option<Captures<'t, T>>, SearchError> {
        let (search, mut groups) = (text.into(), new_spans(&self.engine));
        let found = self.first(&search.input(), &mut groups)?;
        found
            .map(|_| Captures::new(&self.engine, search.text, groups))
            .transpose()
    }

    /// The groups of the leftmost match from the byte offset `start`: see [`Search::start`].
    pub fn captures_at<'t>(
        &self,
        text: &'t T,
        start: usize,
    ) -> Result<Option<Captures<'t, T>>, SearchError> {
        self.captures(Search::new(text).start(start))
    }

    /// The groups of the match that starts last, of those that end by [`Search::start`] or else by
    /// the end of the text. This is like Emacs's `re-search-backward`, with point at that offset.
    pub fn captures_back<'t>(
        &self,
        text: impl Into<Search<'t, T>>,
    ) -> Result<Option<Captures<'t, T>>, SearchError> {
        let (search, mut groups) = (text.into(), new_spans(&self.engine));
        let input = search.input();
        let from = search.start.unwrap_or(usize::MAX).min(input.front.len());
        let input = Input {
            start: from,
            end: from,
            point: Some(from),
            starts: Starts::BackTo(0),
            ..input
        };
        let found = self.engine.find(&input, &mut groups)?;
        found
            .map(|_| Captures::new(&self.engine, search.text, groups))
            .transpose()
    }

    /// Room for the groups of a match, for [`captures_read`](Self::captures_read).
    pub fn capture_locations(&self) -> CaptureLocations {
        CaptureLocations(self.engine.new_groups())
    }

    /// The leftmost match, with its groups written to `locations`, so that nothing is allocated.
    #[inline]
    pub fn captures_read<'t>(
        &self,
        locations: &mut CaptureLocations,
        text: impl Into<Search<'t, T>>,
    ) -> Result<Option<Match<'t, T>>, SearchError> {
        let search = text.into();
        if locations.0.len() != self.captures_len() {
            *locations = self.capture_locations();
        }
        let found = self.first(&search.input(), &mut locations.0);
        if !matches!(found, Ok(Some(_))) {
            locations.0[0] = None;
        }
        found?
            .map(|found| Match::new(search.text, found))
            .transpose()
    }

    /// [`captures_read`](Self::captures_read) from the byte offset `start`.
    #[inline]
    pub fn captures_read_at<'t>(
        &self,
        locations: &mut CaptureLocations,
        text: &'t T,
        start: usize,
    ) -> Result<Option<Match<'t, T>>, SearchError> {
        self.captures_read(locations, Search::new(text).start(start))
    }

    #[inline(always)]
    fn first(
        &self,
        input: &Input<'_>,
        groups: &mut [GroupSpan],
    ) -> Result<Option<Range<usize>>, SearchError> {
        match input.start {
            0 if self.engine.matcher().rules_out(input.front) => Ok(None),
            0 => self.engine.find(input, groups),
            _ => self.first_from_offset(input, groups),
        }
    }

    #[inline(never)]
    fn first_from_offset(
        &self,
        input: &Input<'_>,
        groups: &mut [GroupSpan],
    ) -> Result<Option<Range<usize>>, SearchError> {
        Scan::new(self.listing, *input).first(&self.engine, groups)
    }

    /// Each match in turn, counting empty ones as the dialect's tool does.
    #[inline]
    pub fn find_iter<'r, 't>(&'r self, text: impl Into<Search<'t, T>>) -> Matches<'r, 't, T> {
        Matches(Found::new(&self.engine, self.listing, text.into()))
    }

    /// The groups of each match in turn.
    #[inline]
    pub fn captures_iter<'r, 't>(
        &'r self,
        text: impl Into<Search<'t, T>>,
    ) -> CaptureMatches<'r, 't, T> {
        CaptureMatches(Found::new(&self.engine, self.listing, text.into()))
    }

    /// The parts of the text between matches, empty ones included.
    pub fn split<'r, 't>(&'r self, text: impl Into<Search<'t, T>>) -> Split<'r, 't, T> {
        Split::new(&self.engine, text.into())
    }

    /// At most `limit` parts of the text, of which the last is all that remains.
    pub fn splitn<'r, 't>(
        &'r self,
        text: impl Into<Search<'t, T>>,
        limit: usize,
    ) -> SplitN<'r, 't, T> {
        SplitN {
            split: self.split(text),
            limit,
        }
    }

    /// The text with its first match replaced. A template is in the dialect's own syntax.
    pub fn replace<'t>(
        &self,
        text: impl Into<Search<'t, T>>,
        replacer: impl Replacer<T>,
    ) -> Result<Cow<'t, T>, ReplaceError> {
        self.replacen(text, 1, replacer)
    }

    /// The text with every match replaced.
    ///
    /// ```
    /// use dialex::{Captures, Dialect, Regex};
    ///
    /// let re = Regex::new(Dialect::Tcl, r"(\w+)@(\w+)")?;
    /// assert_eq!(re.replace_all("me@home", r"\2: \1")?, "home: me");
    /// assert_eq!(re.replace_all("me@home", |m: &Captures| m[1].to_uppercase())?, "ME");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn replace_all<'t>(
        &self,
        text: impl Into<Search<'t, T>>,
        replacer: impl Replacer<T>,
    ) -> Result<Cow<'t, T>, ReplaceError> {
        self.replacen(text, 0, replacer)
    }

    /// The text with its first `limit` matches replaced, or all of them if `limit` is 0.
    pub fn replacen<'t>(
        &self,
        text: impl Into<Search<'t, T>>,
        limit: usize,
        replacer: impl Replacer<T>,
    ) -> Result<Cow<'t, T>, ReplaceError> {
        let (engine, search) = (&self.engine, text.into());
        Replacing {
            engine,
            search,
            limit,
        }
        .with(replacer)
    }
}

impl<T: Text + ?Sized> Clone for RegexOver<T> {
    fn clone(&self) -> Self {
        Self {
            engine: self.engine.clone(),
            shown: Arc::clone(&self.shown),
            ..*self
        }
    }
}

/// Shows the pattern.
impl<T: Text + ?Sized> fmt::Display for RegexOver<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.as_str())
    }
}

impl<T: Text + ?Sized> fmt::Debug for RegexOver<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Regex")
            .field(&self.dialect)
            .field(&self.engine)
            .finish()
    }
}

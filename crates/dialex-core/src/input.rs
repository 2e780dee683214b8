//! What one search is asked, and what it answers.

use std::fmt;
use std::ops::Range;
use std::sync::atomic::AtomicBool;

use dialex_ir::Limit;

/// Whether the optimisations that take the most code are built. Where this is false, the linker
/// leaves them out.
pub(crate) const HAS_PERF: bool = cfg!(feature = "perf");

/// Whether optimisations are used. The answers are the same either way.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Tuning {
    /// They are.
    #[default]
    On,
    /// No rewriting, no prefilter, no DFA, no shortcut to the groups, and the memo from the first
    /// step.
    Off,
}

/// A text, and where in it to search. Offsets are bytes of the whole text.
///
/// Assertions and lookbehind see all of the text, so slice it to hide a part from them.
#[derive(Clone, Copy, Debug)]
pub struct Input<'t> {
    /// The text, or its part before the gap.
    pub front: &'t [u8],
    /// The rest of the text; empty when it is contiguous. The gap may split a character.
    pub back: &'t [u8],
    /// The first position at which a match may start.
    pub start: usize,
    /// Which positions are tried after that.
    pub starts: Starts,
    /// No match consumes text beyond this. It is clamped to the text's length.
    pub end: usize,
    /// Where [`Assertion::Point`](dialex_ir::Assertion::Point) holds.
    pub point: Option<usize>,
    /// What else is known or wanted.
    pub hints: Hints,
    /// Ends the search with [`SearchError::Cancelled`] soon after it is set.
    pub cancel: Option<&'t AtomicBool>,
}

/// The positions at which a search tries to match.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Starts {
    /// Each from [`Input::start`] up to [`Input::end`].
    Forward,
    /// [`Input::start`] alone.
    Anchored,
    /// Each from [`Input::start`] down to this one.
    BackTo(usize),
}

bitflags::bitflags! {
    /// Facts about the edges of a text, and demands on the match.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub struct Hints: u8 {
        /// No line starts at the start of the text.
        const NOT_BOL = 1;
        /// No line ends at the end of the text.
        const NOT_EOL = 1 << 1;
        /// An empty match at [`Input::start`] does not count.
        const NOT_EMPTY_AT_START = 1 << 2;
        /// More text may follow, so the search may answer [`Outcome::Starved`].
        const UNFINISHED = 1 << 3;
        /// Only whether there is a match is wanted. The answer's end is that of the first match
        /// that is noticed, and its start may be too early.
        const ANY_MATCH = 1 << 4;
    }
}

impl<'t> Input<'t> {
    /// A forward search through all of `text`.
    #[inline]
    pub fn new(text: &'t [u8]) -> Self {
        Self::in_pieces(text, &[])
    }

    /// A forward search through `front` and then `back`, as one text.
    #[inline]
    pub fn in_pieces(front: &'t [u8], back: &'t [u8]) -> Self {
        Self {
            front,
            back,
            start: 0,
            starts: Starts::Forward,
            end: usize::MAX,
            point: None,
            hints: Hints::empty(),
            cancel: None,
        }
    }

    /// Whether the text is all there.
    #[inline]
    pub(crate) fn is_finished(&self) -> bool {
        !self.hints.contains(Hints::UNFINISHED)
    }
}

/// How a search ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// There is a match from `start` to `end`.
    Match {
        /// Where it starts.
        start: usize,
        /// Where it ends.
        end: usize,
    },
    /// There is none, whatever text may follow.
    NoMatch,
    /// More text could change the answer, but no match starts before this position.
    Starved(usize),
}

impl Outcome {
    /// If it is a match, makes that group 0 of `groups`, and unsets the others.
    #[inline(always)]
    pub(crate) fn set_whole_match(self, groups: &mut [GroupSpan]) {
        if let (Outcome::Match { start, end }, [whole, others @ ..]) = (self, groups) {
            *whole = Some((start, end));
            others.fill(None);
        }
    }

    /// If it is a match, makes that group 0 of `groups`, and leaves the others as they are.
    #[inline(always)]
    pub(crate) fn set_group_zero(self, groups: &mut [GroupSpan]) {
        if let Some(whole) = groups.get_mut(..1) {
            self.set_whole_match(whole);
        }
    }

    /// Where the match is, if there is one.
    #[inline]
    pub fn span(self) -> Option<Range<usize>> {
        match self {
            Outcome::Match { start, end } => Some(start..end),
            Outcome::NoMatch | Outcome::Starved(_) => None,
        }
    }
}

/// Room for many matches, which a matcher can find faster in one go than one by one.
#[derive(Clone, Debug, Default)]
pub struct Batch {
    /// The groups of each match in turn, from group 0 on.
    pub groups: Vec<GroupSpan>,
    /// How many groups each match has there. At least 1.
    pub width: usize,
    /// How many matches are wanted.
    pub most: usize,
}

/// What lies beyond the matches of a [`Batch`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ahead {
    /// Perhaps more.
    Unknown,
    /// No more.
    Nothing,
}

/// Why a search gave no answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SearchError {
    /// It passed this limit.
    Limit(Limit),
    /// It was cancelled.
    Cancelled,
    /// The pattern matches bytes, and its match or one of its groups splits a character of a
    /// `str`. Search the text as bytes instead.
    SplitsCharacter,
}

impl fmt::Display for SearchError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            SearchError::Limit(limit) => write!(f, "the search passed the limit on {limit}"),
            SearchError::SplitsCharacter => f.write_str("the match splits a character of the text"),
            SearchError::Cancelled => f.write_str("the search was cancelled"),
        }
    }
}

impl std::error::Error for SearchError {}

/// The start and end of a group, if it is set.
pub type GroupSpan = Option<(usize, usize)>;

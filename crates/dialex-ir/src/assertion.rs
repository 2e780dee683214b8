//! Conditions on a position, judged by the characters on either side of it.

use std::fmt::Debug;
use std::sync::Arc;

use crate::{CharSet, Class, CodePoint};

/// A condition that consumes nothing.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Assertion {
    /// The start of the text.
    TextStart,
    /// The end of the text.
    TextEnd,
    /// The start of the text, unless the search says that no line starts there.
    FirstLineStart,
    /// The end of the text, unless the search says that no line ends there.
    LastLineEnd,
    /// After a newline, or [`Assertion::FirstLineStart`].
    LineStart,
    /// Before a newline, or [`Assertion::LastLineEnd`].
    LineEnd,
    /// The position that the search names as point; nowhere if it names none.
    Point,
    /// The offset at which this search began: Perl's `\G`. When one match is sought after another,
    /// each is a search of its own.
    SearchStart,
    /// An edge of a word.
    Boundary(Arc<Boundary>),
}

/// An assertion about words, for whatever set of characters makes a word.
#[derive(Clone, Debug)]
pub struct Boundary {
    /// Which edges count.
    pub kind: BoundaryKind,
    /// The characters of a word.
    pub word: Class,
    /// What the ends of the text count as.
    pub edges: Edges,
    /// Where one word ends and the next starts with nothing between them.
    pub breaks: Option<Arc<dyn WordBreaks>>,
}

/// Which edges of a word a [`Boundary`] asks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum BoundaryKind {
    /// The start of a word.
    Start,
    /// The end of a word.
    End,
    /// The start or the end.
    Either,
    /// Anywhere that [`BoundaryKind::Either`] does not hold.
    Neither,
}

/// What the ends of the text mean to a [`Boundary`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Edges {
    /// They are like any character outside words.
    NonWord,
    /// [`BoundaryKind::Either`] holds there even with no word beside it.
    AlwaysBoundary,
    /// As [`Edges::NonWord`], but [`BoundaryKind::Either`] holds in an empty text.
    BoundaryIfEmpty,
}

/// What lies on one side of a position.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Side {
    /// The end of the text.
    Edge,
    /// A character of a word.
    Word,
    /// Any other character.
    Other,
}

/// A rule that parts adjacent word characters, such as those of two scripts.
pub trait WordBreaks: Debug + Send + Sync {
    /// Whether a word ends between two word characters. Never so for two ASCII characters.
    fn between(&self, before: CodePoint, after: CodePoint) -> bool;

    /// Disjoint sets whose members the rule treats alike, as it does all that are in none.
    fn kinds(&self) -> Vec<CharSet>;
}

impl Boundary {
    /// A boundary of the usual sort: text edges are outside words, and nothing parts a word.
    pub fn plain(kind: BoundaryKind, word: impl Into<Class>) -> Self {
        Self {
            kind,
            word: word.into(),
            edges: Edges::NonWord,
            breaks: None,
        }
    }

    /// Whether the boundary lies between these characters; `None` is an end of the text.
    pub fn holds(&self, before: Option<CodePoint>, after: Option<CodePoint>) -> bool {
        let side = |code: Option<CodePoint>| match code {
            None => Side::Edge,
            Some(code) if self.word.set().contains(code) => Side::Word,
            Some(_) => Side::Other,
        };
        let sides = (side(before), side(after));
        if let ((Side::Word, Side::Word), Some(breaks), Some(before), Some(after)) =
            (sides, &self.breaks, before, after)
            && breaks.between(before, after)
        {
            return self.kind != BoundaryKind::Neither;
        }
        self.holds_between(sides.0, sides.1)
    }

    /// Whether the boundary lies between these sides, where [`Boundary::breaks`] has no say.
    pub fn holds_between(&self, before: Side, after: Side) -> bool {
        let starts = before != Side::Word && after == Side::Word;
        let ends = before == Side::Word && after != Side::Word;
        let by_edge = match self.edges {
            Edges::NonWord => false,
            Edges::AlwaysBoundary => before == Side::Edge || after == Side::Edge,
            Edges::BoundaryIfEmpty => before == Side::Edge && after == Side::Edge,
        };
        let either = starts || ends || by_edge;
        match self.kind {
            BoundaryKind::Start => starts,
            BoundaryKind::End => ends,
            BoundaryKind::Either => either,
            BoundaryKind::Neither => !either,
        }
    }
}

impl PartialEq for Boundary {
    fn eq(&self, other: &Self) -> bool {
        let same_breaks = match (&self.breaks, &other.breaks) {
            (Some(ours), Some(theirs)) => Arc::ptr_eq(ours, theirs),
            (ours, theirs) => ours.is_none() && theirs.is_none(),
        };
        same_breaks && (self.kind, self.edges, &self.word) == (other.kind, other.edges, &other.word)
    }
}

impl Eq for Boundary {}

impl From<Boundary> for Assertion {
    fn from(boundary: Boundary) -> Self {
        Assertion::Boundary(Arc::new(boundary))
    }
}

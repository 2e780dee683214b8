//! What `perform-replace` is given, and what it asks.

use std::borrow::Cow;

use crate::emacs::search::Direction;
use crate::emacs::text::{self, LispString};
use crate::emacs::{Buffer, MatchData};

/// An answer to the question whether to replace a match, as `query-replace-map` names them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Answer {
    /// Replace it.
    Act,
    /// Leave it.
    Skip,
    /// Leave it, and stop.
    Exit,
    /// Replace it, and stop.
    ActAndExit,
    /// Replace it and all the rest, with no more questions.
    Automatic,
    /// Replace it, and ask again before going on.
    ActAndShow,
    /// Go back to the match before, whether it was replaced or not.
    Backup,
    /// Take back the last replacement, and ask about that match again.
    Undo,
    /// Take back every replacement, and ask about the first of those matches again. One that
    /// [`Backup`](Self::Backup) has gone back past stays.
    UndoAll,
}

/// A match that `perform-replace` has come to.
#[derive(Debug)]
pub struct Occurrence<'a, S> {
    pub(super) buffer: &'a Buffer<S>,
    pub(super) found: MatchData,
    pub(super) replaced: usize,
    pub(super) is_replaced: bool,
}

impl<S> Occurrence<'_, S> {
    /// The buffer, with the replacements so far.
    pub fn buffer(&self) -> &Buffer<S> {
        self.buffer
    }

    /// Where the match is, or what has replaced it.
    pub fn match_data(&self) -> &MatchData {
        &self.found
    }

    /// Whether it has been replaced already, as after [`Answer::ActAndShow`]. No answer replaces
    /// it again.
    pub fn is_replaced(&self) -> bool {
        self.is_replaced
    }

    /// The number of replacements already made.
    pub fn replaced(&self) -> usize {
        self.replaced
    }
}

/// What `perform-replace` replaces matches with. A string converts into this.
pub struct Replacements<'a, S>(pub(super) Supply<'a, S>);

pub(super) enum Supply<'a, S> {
    Fixed(Cow<'a, [u8]>),
    Varying(Box<Function<'a, S>>),
}

type Function<'a, S> = dyn FnMut(&Occurrence<'_, S>) -> Cow<'a, [u8]> + 'a;

impl<'a, S> Replacements<'a, S> {
    /// Each of `strings` in turn, for `repeat_count` replacements each, and then round again. With
    /// no strings, matches are deleted.
    pub fn cycle(strings: &'a [impl LispString], repeat_count: usize) -> Self {
        Self(Supply::Varying(Box::new(move |at| {
            let turn = (at.replaced / repeat_count.max(1)).checked_rem(strings.len());
            turn.map_or(&[][..], |turn| text::bytes(&strings[turn]))
                .into()
        })))
    }

    /// What `function` returns for each match.
    pub fn function<R: Into<Vec<u8>>>(
        mut function: impl FnMut(&Occurrence<'_, S>) -> R + 'a,
    ) -> Self {
        Self(Supply::Varying(Box::new(move |at| {
            function(at).into().into()
        })))
    }
}

impl<'a, S, T: LispString + ?Sized> From<&'a T> for Replacements<'a, S> {
    fn from(string: &'a T) -> Self {
        Self(Supply::Fixed(text::bytes(string).into()))
    }
}

impl<S> std::fmt::Debug for Replacements<'_, S> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Replacements").finish_non_exhaustive()
    }
}

/// The flags and region of `perform-replace`. At first all are `nil`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct QueryOptions {
    pub(super) regexp: bool,
    pub(super) delimited: bool,
    pub(super) region: Option<(usize, usize)>,
    pub(super) direction: Direction,
}

impl QueryOptions {
    /// A literal search from point to the end of the accessible portion.
    pub fn new() -> Self {
        Self::default()
    }

    /// REGEXP-FLAG: what is searched for is a regexp, and backslashes in replacements are special.
    #[must_use]
    pub fn regexp(self, regexp: bool) -> Self {
        Self { regexp, ..self }
    }

    /// DELIMITED-FLAG: only matches between word boundaries count. As in Emacs, the words of a
    /// literal string may then have any punctuation between them.
    #[must_use]
    pub fn delimited(self, delimited: bool) -> Self {
        Self { delimited, ..self }
    }

    /// START and END: only the text between two positions is searched.
    #[must_use]
    pub fn region(self, start: usize, end: usize) -> Self {
        let region = Some((start, end));
        Self { region, ..self }
    }

    /// BACKWARD: the search goes towards the start of the buffer.
    #[must_use]
    pub fn backward(self, backward: bool) -> Self {
        let direction = match backward {
            true => Direction::Backward,
            false => Direction::Forward,
        };
        Self { direction, ..self }
    }
}

//! Searching buffers.

use std::ops::Range;

use dialex_core::{Input, Starts};
use dialex_emacs::unquote;
use dialex_ir::Unit;

use super::buffer::Pieces;
use super::cache::Cached;
use super::compiled::{Compiled, Sought};
use super::match_data::Groups;
use super::text::{self, LispString};
use super::{Buffer, Context, Error, MatchData, Storage};

/// What a search does when it finds nothing: Lisp's NOERROR.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum OnFailure {
    /// `nil`: it fails with [`Error::SearchFailed`].
    Signal,
    /// `t`: it returns `None`, and point stays.
    Stay,
    /// Anything else: it returns `None`, and point moves to the bound.
    Move,
}

/// How far back the match of [`Context::looking_back`] reaches: Lisp's GREEDY.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Extent {
    /// `nil`: to the nearest start.
    Nearest,
    /// `t`: from there, for as long as one more character also makes a match, even past the limit.
    Greedy,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Direction {
    #[default]
    Forward,
    Backward,
}

impl Direction {
    /// The end of `matched` at which a search leaves point.
    pub fn far_end(self, matched: Range<usize>) -> usize {
        match self {
            Direction::Forward => matched.end,
            Direction::Backward => matched.start,
        }
    }
}

/// The characters before point among which a match that ends there is sought first.
const FIRST_REACH: usize = 16;

/// The arguments that all searches share.
struct Arguments {
    direction: Direction,
    bound: Option<usize>,
    noerror: OnFailure,
    count: isize,
}

macro_rules! searches {
    ($($(#[$doc:meta])* $name:ident($source:ident): $sought:ident, $direction:ident;)*) => {$(
        $(#[$doc])*
        pub fn $name(
            &self,
            buffer: &mut Buffer<impl Storage>,
            $source: impl LispString,
            bound: Option<usize>,
            noerror: OnFailure,
            count: isize,
        ) -> Result<Option<MatchData>, Error> {
            let direction = Direction::$direction;
            let arguments = Arguments { direction, bound, noerror, count };
            self.search(buffer, &$source, Sought::$sought, arguments)
        }
    )*};
}

/// Searching buffers.
impl Context {
    searches! {
        /// `re-search-forward`: finds the `count`th match after point, and moves point to its end.
        ///
        /// No match extends past `bound`. A negative `count` searches the other way.
        ///
        /// ```
        /// use dialex::emacs::{Buffer, Context, OnFailure};
        ///
        /// let mut buffer = Buffer::from("one two three");
        /// Context::new().re_search_forward(&mut buffer, r"\w+", None, OnFailure::Signal, 2)?;
        /// assert_eq!(buffer.point(), 8);
        /// # Ok::<(), dialex::emacs::Error>(())
        /// ```
        re_search_forward(regexp): Regexp, Forward;
        /// `re-search-backward`: finds the `count`th match that starts before point, nearest
        /// first, and moves point to its start.
        ///
        /// No match starts before `bound` or extends past point.
        re_search_backward(regexp): Regexp, Backward;
        /// `search-forward`: as [`Context::re_search_forward`], for a literal string.
        search_forward(string): String, Forward;
        /// `search-backward`: as [`Context::re_search_backward`], for a literal string.
        search_backward(string): String, Backward;
        /// `posix-search-forward`: as [`Context::re_search_forward`], with the longest match.
        posix_search_forward(regexp): LongestRegexp, Forward;
        /// `posix-search-backward`: as [`Context::re_search_backward`], with the longest match.
        posix_search_backward(regexp): LongestRegexp, Backward;
    }

    /// `looking-at`: the match that starts at point.
    pub fn looking_at(
        &self,
        buffer: &Buffer<impl Storage>,
        regexp: impl LispString,
    ) -> Result<Option<MatchData>, Error> {
        self.match_at_point(buffer, &regexp, Sought::Regexp)
    }

    /// `posix-looking-at`: the longest match that starts at point.
    pub fn posix_looking_at(
        &self,
        buffer: &Buffer<impl Storage>,
        regexp: impl LispString,
    ) -> Result<Option<MatchData>, Error> {
        self.match_at_point(buffer, &regexp, Sought::LongestRegexp)
    }

    /// `looking-back`: a match that ends at point, and starts no earlier than `limit`.
    pub fn looking_back(
        &self,
        buffer: &Buffer<impl Storage>,
        regexp: impl LispString,
        limit: Option<usize>,
        greedy: Extent,
    ) -> Result<Option<MatchData>, Error> {
        let to_point = self.compile_between(r"\(?:", &regexp, r"\)\=", buffer.unit)?;
        let limit = buffer.bound(limit, Direction::Backward)?;
        let Some(mut found) = buffer.find_to_point(&to_point, limit)? else {
            return Ok(None);
        };
        if greedy == Extent::Greedy {
            let to_end = self.compile_between(r"\(?:", &regexp, r"\)\'", buffer.unit)?;
            let visible = buffer.min.bytes..buffer.point.bytes;
            // Quirk: while the match grows, `\=` is at its start.
            let match_at = |start| {
                let view = View {
                    point: start,
                    ..buffer.view(visible.clone())
                };
                view.search(&to_end, start, Starts::Anchored, visible.end)
            };
            let mut start = found.whole().start;
            // With the text after point hidden, assertions may judge the same start differently.
            found = match_at(start)?.unwrap_or(found);
            while start > visible.start
                && let Some(earlier) = buffer.pieces().backward(start, 1)
                && let Some(longer) = match_at(earlier)?
            {
                (start, found) = (earlier, longer);
            }
        }
        Ok(Some(buffer.match_data(found)))
    }

    fn match_at_point(
        &self,
        buffer: &Buffer<impl Storage>,
        regexp: &impl LispString,
        sought: Sought,
    ) -> Result<Option<MatchData>, Error> {
        let compiled = self.compile(regexp, sought, buffer.unit)?;
        let found = buffer.find_at(&compiled, buffer.point.bytes, buffer.max.bytes)?;
        Ok(found.map(|groups| buffer.match_data(groups)))
    }

    fn search(
        &self,
        buffer: &mut Buffer<impl Storage>,
        source: &impl LispString,
        sought: Sought,
        arguments: Arguments,
    ) -> Result<Option<MatchData>, Error> {
        let direction = match (arguments.direction, arguments.count.signum()) {
            (Direction::Forward, 1) | (Direction::Backward, -1) => Direction::Forward,
            _ => Direction::Backward,
        };
        let bound = buffer.bound(arguments.bound, direction)?;
        let mut from = buffer.point.bytes;
        let mut found = Some(Groups::new(from..from, &[]));
        if arguments.count != 0 {
            let compiled = self.compile_for_buffer(source, sought, buffer.unit)?;
            for _ in 0..arguments.count.unsigned_abs() {
                found = buffer.find(&compiled, from, bound, direction)?;
                match found.as_ref().map(|found| direction.far_end(found.whole())) {
                    Some(reached) if reached != from => from = reached,
                    _ => break,
                }
            }
        }
        match (&found, arguments.noerror) {
            (Some(_), _) => buffer.point = buffer.at_offset(from),
            (None, OnFailure::Stay) => {}
            (None, OnFailure::Move) => buffer.point = buffer.at_offset(bound),
            (None, OnFailure::Signal) => {
                let sought = String::from_utf8_lossy(text::bytes(source));
                return Err(Error::SearchFailed(sought.into_owned()));
            }
        }
        Ok(found.map(|groups| buffer.match_data(groups)))
    }

    /// Emacs's searches take a regexp with nothing special in it for a string, which is never too
    /// big.
    fn compile_for_buffer(
        &self,
        source: &impl LispString,
        sought: Sought,
        unit: Unit,
    ) -> Result<Cached<'_>, Error> {
        self.compile(source, sought, unit).or_else(|error| {
            let string = unquote(text::bytes(source)).filter(|_| sought != Sought::String);
            let emacs = self.with_bytes_like(source);
            let compiled = emacs.compile(&string.ok_or(error)?, Sought::String, unit)?;
            Ok(Cached::Owned(compiled.into_owned()))
        })
    }
}

/// Searches in the bytes of the whole text.
impl<S: Storage> Buffer<S> {
    /// The offset at which a search from point must stop.
    fn bound(&self, bound: Option<usize>, direction: Direction) -> Result<usize, Error> {
        let bound = match (bound, direction) {
            (None, Direction::Forward) => return Ok(self.max.bytes),
            (None, Direction::Backward) => return Ok(self.min.bytes),
            (Some(bound), Direction::Forward) if bound >= self.point() => bound,
            (Some(bound), Direction::Backward) if bound <= self.point() => bound,
            _ => return Err(Error::InvalidBound),
        };
        let accessible = bound.clamp(self.point_min(), self.point_max());
        Ok(self.at_position(accessible).bytes)
    }

    /// The first match on the way from `from` to `bound`.
    pub(super) fn find(
        &self,
        compiled: &Compiled,
        from: usize,
        bound: usize,
        direction: Direction,
    ) -> Result<Option<Groups>, Error> {
        let (starts, end) = match direction {
            Direction::Forward => (Starts::Forward, bound),
            Direction::Backward => (Starts::BackTo(bound - self.min.bytes), from),
        };
        self.accessible().search(compiled, from, starts, end)
    }

    /// The nearest match back to `bound`, for a pattern that ends in `\=`.
    pub(super) fn find_to_point(
        &self,
        compiled: &Compiled,
        bound: usize,
    ) -> Result<Option<Groups>, Error> {
        // A match ends at point only if it can hold all the text from its start, so the search goes
        // back in growing steps, and ends behind the first character that cannot be held.
        let (text, point) = (self.pieces(), self.point.bytes);
        let (mut reached, mut length, mut goal) = (point, 0, FIRST_REACH);
        loop {
            let mut can_grow = true;
            while can_grow && reached > bound && length < goal {
                let Some((code, bytes)) = text.char_before(reached) else {
                    break;
                };
                (reached, length) = (reached - bytes, length + 1);
                can_grow = compiled.can_hold(code, length);
            }
            let found = self.find(compiled, point, reached.max(bound), Direction::Backward)?;
            if found.is_some() || !can_grow || length < goal {
                return Ok(found);
            }
            goal *= 4;
        }
    }

    /// The match that starts at `start`.
    pub(super) fn find_at(
        &self,
        compiled: &Compiled,
        start: usize,
        bound: usize,
    ) -> Result<Option<Groups>, Error> {
        self.accessible()
            .search(compiled, start, Starts::Anchored, bound)
    }

    fn accessible(&self) -> View<'_> {
        self.view(self.min.bytes..self.max.bytes)
    }

    fn view(&self, visible: Range<usize>) -> View<'_> {
        View {
            base: visible.start,
            text: self.pieces().slice(visible),
            point: self.point.bytes,
        }
    }
}

/// The part of a buffer that a pattern can see. It starts at the offset `base`.
struct View<'t> {
    text: Pieces<'t>,
    base: usize,
    point: usize,
}

impl View<'_> {
    #[inline]
    fn search(
        &self,
        compiled: &Compiled,
        start: usize,
        starts: Starts,
        end: usize,
    ) -> Result<Option<Groups>, Error> {
        let Self { text, base, point } = *self;
        let input = Input {
            start: start - base,
            starts,
            end: end - base,
            point: Some(point - base),
            ..Input::in_pieces(text.front, text.back)
        };
        Ok(compiled
            .search(&input)?
            .map(|found| found.map(|at| at + base)))
    }
}

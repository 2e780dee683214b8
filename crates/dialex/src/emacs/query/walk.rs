//! How `perform-replace` finds its matches.

use std::ops::Range;
use std::sync::Arc;

use dialex_emacs::quote;

use super::arguments::QueryOptions;
use crate::emacs::compiled::{Compiled, Sought};
use crate::emacs::match_data::Groups;
use crate::emacs::search::Direction;
use crate::emacs::text::{self, LispString};
use crate::emacs::{Buffer, Context, Error, SplitOptions, Storage};

/// The way from one match to the next.
///
/// Edits happen behind it, so it measures what lies ahead from the edge of the accessible portion
/// that it is heading for.
pub(super) struct Walk {
    compiled: Arc<Compiled>,
    /// For a regexp, what finds a match that touches the one before.
    adjacent: Option<Arc<Compiled>>,
    direction: Direction,
    /// The bytes beyond the region, if there is one.
    margin: Option<usize>,
    next: Next,
}

enum Next {
    Search,
    SearchOneFurther,
    /// A match that was found before the last one was replaced, which might have spoiled it.
    Known(Groups),
}

impl Walk {
    pub fn new(
        emacs: &Context,
        buffer: &mut Buffer<impl Storage>,
        from: &impl LispString,
        options: QueryOptions,
    ) -> Result<Self, Error> {
        let (unit, direction) = (buffer.unit, options.direction);
        let edge = if options.delimited { r"\b" } else { "" };
        let grouped = |suffix| {
            let (open, close) = (format!(r"{edge}\(?:"), format!(r"\){edge}{suffix}"));
            emacs.compile_between(&open, from, &close, unit)
        };
        let compiled = match (options.regexp, options.delimited) {
            (false, false) => emacs.compile(from, Sought::String, unit)?.into_owned(),
            (false, true) => {
                let emacs = emacs.with_bytes_like(from);
                let words = word_search_regexp(&emacs, text::bytes(from))?;
                emacs.compile(&words, Sought::Regexp, unit)?.into_owned()
            }
            (true, false) => emacs.compile(from, Sought::Regexp, unit)?.into_owned(),
            (true, true) => grouped("")?,
        };
        let adjacent = match (options.regexp, direction) {
            (false, _) => None,
            (true, Direction::Forward) => Some(Arc::clone(&compiled)),
            (true, Direction::Backward) => Some(grouped(r"\=")?),
        };
        let mut walk = Self {
            compiled,
            adjacent,
            direction,
            margin: None,
            next: Next::Search,
        };
        if let Some((start, end)) = options.region {
            let (first, last) = match (buffer.region(start, end)?, direction) {
                ((low, high), Direction::Forward) => (low, high),
                ((low, high), Direction::Backward) => (high, low),
            };
            buffer.point = first;
            walk.margin = Some(walk.mirror(buffer, last.bytes));
        }
        Ok(walk)
    }

    /// Turns an offset into its distance from the edge ahead, and back.
    fn mirror(&self, buffer: &Buffer<impl Storage>, offset: usize) -> usize {
        match self.direction {
            Direction::Forward => buffer.max.bytes - offset,
            Direction::Backward => offset,
        }
    }

    /// The offset at which the region ends, if there is one.
    pub fn bound(&self, buffer: &Buffer<impl Storage>) -> Option<usize> {
        self.margin.map(|margin| self.mirror(buffer, margin))
    }

    /// Asks where [`Walk::bound`] is after an edit that may have been anywhere.
    pub fn move_bound(&mut self, buffer: &Buffer<impl Storage>, moved: impl FnOnce() -> usize) {
        self.margin = self.margin.map(|_| self.mirror(buffer, moved()));
    }

    /// The offset at which searches stop.
    fn limit(&self, buffer: &Buffer<impl Storage>) -> usize {
        self.mirror(buffer, self.margin.unwrap_or(0))
            .max(buffer.min.bytes)
    }

    /// Finds the next match, and moves point past it.
    pub fn next(&mut self, buffer: &mut Buffer<impl Storage>) -> Result<Option<Groups>, Error> {
        let (from, direction) = (buffer.point.bytes, self.direction);
        let bound = self.limit(buffer);
        let has_room = |offset: &usize| match direction {
            Direction::Forward => *offset < bound,
            Direction::Backward => *offset > bound,
        };
        if !has_room(&from) {
            return Ok(None);
        }
        let found = match std::mem::replace(&mut self.next, Next::SearchOneFurther) {
            Next::Known(groups) => Some(groups.map(|offset| self.mirror(buffer, offset))),
            Next::Search => buffer.find(&self.compiled, from, bound, direction)?,
            Next::SearchOneFurther => {
                let further = match direction {
                    Direction::Forward => buffer.pieces().forward(from, 1),
                    Direction::Backward => buffer.pieces().backward(from, 1),
                };
                let Some(further) = further.filter(has_room) else {
                    return Ok(None);
                };
                let point = buffer.point;
                buffer.point = buffer.at_offset(further);
                let found = buffer.find(&self.compiled, further, bound, direction);
                buffer.point = point;
                found?
            }
        };
        if let Some(found) = &found {
            self.go_past(buffer, found.whole(), found.whole().is_empty())?;
        }
        Ok(found)
    }

    /// Moves point past `place`, which holds a match or its replacement, to go on from there.
    pub fn go_past(
        &mut self,
        buffer: &mut Buffer<impl Storage>,
        place: Range<usize>,
        was_empty: bool,
    ) -> Result<(), Error> {
        buffer.point = buffer.at_offset(self.direction.far_end(place));
        self.next = match was_empty {
            true => Next::SearchOneFurther,
            false => self.after_text(buffer, self.limit(buffer))?,
        };
        Ok(())
    }

    /// How to go on after a match that is not empty. An empty match may not touch it.
    fn after_text(&self, buffer: &Buffer<impl Storage>, bound: usize) -> Result<Next, Error> {
        let Some(adjacent) = &self.adjacent else {
            return Ok(Next::Search);
        };
        let found = match self.direction {
            Direction::Forward => buffer.find_at(adjacent, buffer.point.bytes, bound)?,
            Direction::Backward => buffer.find_to_point(adjacent, bound)?,
        };
        Ok(match found.filter(|found| !found.whole().is_empty()) {
            Some(found) => Next::Known(found.map(|offset| self.mirror(buffer, offset))),
            None => Next::SearchOneFurther,
        })
    }
}

/// `word-search-regexp`: the words of `string`, with any punctuation between them.
fn word_search_regexp(emacs: &Context, string: &[u8]) -> Result<Vec<u8>, Error> {
    const GAP: &[u8] = br"\W+";
    let words = emacs.split_string(string, SplitOptions::separators(GAP))?;
    let edge = |word: Option<&&[u8]>, boundary: &'static [u8]| match word {
        Some([_, ..]) => boundary,
        _ => &[],
    };
    let inner = words.iter().map(|word| Vec::from_iter(quote(word)));
    let inner = Vec::from_iter(inner).join(GAP);
    Ok([
        edge(words.first(), br"\<"),
        &inner,
        edge(words.last(), br"\>"),
    ]
    .concat())
}

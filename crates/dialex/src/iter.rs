//! Iterators over matches. An error is an iterator's last item.

use std::iter::FusedIterator;
use std::ops::Range;

use dialex_core::{GroupSpan, SearchError};
use dialex_ir::{Iteration, Purpose};

use crate::captures::new_spans;
use crate::engine::Engine;
use crate::scan::Scan;
use crate::{Captures, Match, Search, Text};

/// The matches in a text of type `T`.
#[derive(Debug)]
pub(crate) struct Found<'r, 't, T: Text + ?Sized> {
    engine: &'r Engine,
    text: &'t T,
    scan: Option<Scan<'t>>,
}

impl<'r, 't, T: Text + ?Sized> Found<'r, 't, T> {
    #[inline]
    pub fn new(engine: &'r Engine, iteration: Iteration, search: Search<'t, T>) -> Self {
        let input = search.input();
        let is_hopeless = input.start == 0 && engine.matcher().rules_out(input.front);
        Self {
            engine,
            text: search.text,
            scan: (!is_hopeless).then(|| Scan::new(iteration, input)),
        }
    }

    /// The next match, passing over the empty ones that a byte pattern finds inside a character.
    #[inline(always)]
    pub fn next(&mut self, groups: &mut [GroupSpan]) -> Result<Option<Range<usize>>, SearchError> {
        while let Some(scan) = &mut self.scan {
            match scan.next(self.engine, groups)? {
                Some(found) if found.is_empty() && self.text.part(found.clone()).is_none() => {}
                found => return Ok(found),
            }
        }
        Ok(None)
    }

    #[inline]
    fn end_on_error<I>(&mut self, item: Result<I, SearchError>) -> Option<Result<I, SearchError>> {
        if item.is_err() {
            self.scan = None;
        }
        Some(item)
    }
}

/// See [`RegexOver::find_iter`](crate::RegexOver::find_iter).
#[derive(Debug)]
pub struct Matches<'r, 't, T: Text + ?Sized = str>(pub(crate) Found<'r, 't, T>);

impl<'t, T: Text + ?Sized> Iterator for Matches<'_, 't, T> {
    type Item = Result<Match<'t, T>, SearchError>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let found = self.0.next(&mut []).transpose()?;
        self.0
            .end_on_error(found.and_then(|found| Match::new(self.0.text, found)))
    }
}

impl<T: Text + ?Sized> FusedIterator for Matches<'_, '_, T> {}

/// See [`RegexOver::captures_iter`](crate::RegexOver::captures_iter).
#[derive(Debug)]
pub struct CaptureMatches<'r, 't, T: Text + ?Sized = str>(pub(crate) Found<'r, 't, T>);

impl<'t, T: Text + ?Sized> Iterator for CaptureMatches<'_, 't, T> {
    type Item = Result<Captures<'t, T>, SearchError>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        self.0.scan.as_ref()?;
        let mut groups = new_spans(self.0.engine);
        let found = self.0.next(&mut groups).transpose()?;
        self.0
            .end_on_error(found.and_then(|_| Captures::new(self.0.engine, self.0.text, groups)))
    }
}

impl<T: Text + ?Sized> FusedIterator for CaptureMatches<'_, '_, T> {}

/// See [`RegexOver::split`](crate::RegexOver::split).
#[derive(Debug)]
pub struct Split<'r, 't, T: Text + ?Sized = str> {
    found: Found<'r, 't, T>,
    /// The start of the next part, if there is one.
    from: Option<usize>,
}

impl<'r, 't, T: Text + ?Sized> Split<'r, 't, T> {
    pub(crate) fn new(engine: &'r Engine, search: Search<'t, T>) -> Self {
        let input = search.input();
        Self {
            found: Found::new(engine, engine.frontend().iteration(Purpose::Split), search),
            from: Some(input.start.min(input.front.len())),
        }
    }

    fn part(&mut self, from: usize) -> Result<&'t T, SearchError> {
        let (text, found) = (self.found.text, self.found.next(&mut [])?);
        let to = found
            .as_ref()
            .map_or(text.as_ref().len(), |found| found.start);
        let part = Match::new(text, from..to)?.text();
        self.from = found.map(|found| found.end);
        Ok(part)
    }
}

impl<'t, T: Text + ?Sized> Iterator for Split<'_, 't, T> {
    type Item = Result<&'t T, SearchError>;

    fn next(&mut self) -> Option<Self::Item> {
        self.from.take().map(|from| self.part(from))
    }
}

impl<T: Text + ?Sized> FusedIterator for Split<'_, '_, T> {}

/// See [`RegexOver::splitn`](crate::RegexOver::splitn).
#[derive(Debug)]
pub struct SplitN<'r, 't, T: Text + ?Sized = str> {
    pub(crate) split: Split<'r, 't, T>,
    /// How many more parts there may be.
    pub(crate) limit: usize,
}

impl<'t, T: Text + ?Sized> Iterator for SplitN<'_, 't, T> {
    type Item = Result<&'t T, SearchError>;

    fn next(&mut self) -> Option<Self::Item> {
        self.limit = self.limit.checked_sub(1)?;
        if self.limit == 0 {
            // With no more matches, the next part is all the rest.
            self.split.found.scan = None;
        }
        self.split.next()
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (0, Some(self.limit))
    }
}

impl<T: Text + ?Sized> FusedIterator for SplitN<'_, '_, T> {}

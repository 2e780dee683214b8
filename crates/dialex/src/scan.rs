//! The one way through a text from match to match, which each dialect's [`Iteration`] steers.

use std::ops::Range;

use dialex_core::{GroupSpan, Hints, Input, SearchError};
use dialex_ir::{AdjacentEmpty, AfterEmpty, AtEnd, Iteration, Origin};

use crate::engine::Engine;

/// The successive matches in a contiguous text.
#[derive(Clone, Debug)]
pub(crate) struct Scan<'t> {
    iteration: Iteration,
    /// The whole text, with the caller's start, end and hints.
    input: Input<'t>,
    /// Where the text starts as far as the pattern can see, and what it is told of its edges.
    floor: usize,
    hints: Hints,
    /// Where the next search starts, unless the scan is over.
    next: Option<usize>,
    last: Option<Range<usize>>,
}

impl<'t> Scan<'t> {
    /// A scan from `input.start`, with the meaning that `iteration` gives it.
    #[inline]
    pub fn new(iteration: Iteration, input: Input<'t>) -> Self {
        let next = Some(input.start).filter(|&start| start <= input.front.len().min(input.end));
        let mut scan = Self {
            iteration,
            input,
            floor: 0,
            hints: input.hints,
            next,
            last: None,
        };
        if let Some(start @ 1..) = next {
            scan.restart(iteration.start, start);
        }
        scan
    }

    /// The first match, by a tool's function for finding just one.
    #[inline]
    pub fn first(
        &self,
        engine: &Engine,
        groups: &mut [GroupSpan],
    ) -> Result<Option<Range<usize>>, SearchError> {
        self.next
            .map_or(Ok(None), |at| self.search(engine, at, groups))
    }

    /// The next match, by a tool's function for finding them all. An error ends the scan.
    #[inline]
    pub fn next(
        &mut self,
        engine: &Engine,
        groups: &mut [GroupSpan],
    ) -> Result<Option<Range<usize>>, SearchError> {
        while let Some(at) = self.next.take().filter(|&at| self.may_search(at)) {
            if self.last.is_some() {
                self.restart(self.iteration.resume, at);
            }
            let Some(found) = self.search(engine, at, groups)? else {
                break;
            };
            let touches_last =
                found.is_empty() && self.last.as_ref().is_some_and(|last| last.end == found.end);
            self.move_past(engine, &found);
            if !touches_last || self.iteration.adjacent_empty == AdjacentEmpty::Reported {
                return Ok(Some(found));
            }
        }
        Ok(None)
    }

    #[inline]
    fn end(&self) -> usize {
        self.input.front.len().min(self.input.end)
    }

    #[inline]
    fn may_search(&self, at: usize) -> bool {
        at < self.end()
            || match self.iteration.at_end {
                AtEnd::Searches => true,
                AtEnd::SearchesFirstOnly => self.last.is_none(),
                AtEnd::StopsOnceReached => self.last.as_ref().is_some_and(|last| last.end < at),
                AtEnd::Stops => false,
            }
    }

    #[inline]
    fn restart(&mut self, origin: Origin, at: usize) {
        let starts_line = match origin {
            Origin::InContext => return,
            Origin::NewText => !self.input.hints.contains(Hints::NOT_BOL),
            Origin::MidLine => false,
            Origin::NewTextAfterAnyLine => self.input.front[..at].ends_with(b"\n"),
        };
        self.floor = at;
        self.hints.set(Hints::NOT_BOL, !starts_line);
    }

    #[inline]
    fn move_past(&mut self, engine: &Engine, found: &Range<usize>) {
        let retries = self.iteration.after_empty == AfterEmpty::RetryNonEmpty;
        self.hints
            .set(Hints::NOT_EMPTY_AT_START, found.is_empty() && retries);
        self.next = if found.is_empty() && !retries {
            let rest = &self.input.front[found.end..self.end()];
            engine
                .unit()
                .first(rest)
                .map(|(_, length)| found.end + length)
        } else {
            Some(found.end)
        };
        self.last = Some(found.clone());
    }

    #[inline]
    fn search(
        &self,
        engine: &Engine,
        at: usize,
        groups: &mut [GroupSpan],
    ) -> Result<Option<Range<usize>>, SearchError> {
        let floor = self.floor;
        let input = Input {
            front: &self.input.front[floor..],
            start: at - floor,
            end: self.input.end - floor,
            point: self.input.point.and_then(|point| point.checked_sub(floor)),
            hints: self.hints,
            ..self.input
        };
        let found = engine.find(&input, groups)?;
        if floor > 0 {
            groups
                .iter_mut()
                .flatten()
                .for_each(|span| *span = (span.0 + floor, span.1 + floor));
        }
        Ok(found.map(|found| found.start + floor..found.end + floor))
    }
}

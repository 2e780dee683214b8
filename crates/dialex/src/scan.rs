//! The one way through a text from match to match, which each dialect's [`Iteration`] steers.

use std::ops::Range;

use dialex_core::{Ahead, GroupSpan, Hints, Input, SearchError};
use dialex_ir::{
    AdjacentEmpty, AfterEmpty, Assertion, AtEnd, Direction, Iteration, Kind, Node, Origin, PastEnd,
};

use crate::engine::Engine;

/// After this many matches a scan finds further ones ahead of need, up to this many at a time.
const MATCHES_BEFORE_BATCHING: usize = 16;
const LARGEST_BATCH: usize = 128;

/// The successive matches in a contiguous text.
#[derive(Clone, Debug)]
pub(crate) struct Scan<'t> {
    iteration: Iteration,
    text: &'t [u8],
    /// The caller's word on whether a line starts where the text does.
    starts_line: bool,
    /// Where the text starts as far as the pattern can see, and the search of it from there.
    floor: usize,
    view: Input<'t>,
    /// Where the next search starts, unless the scan is over.
    next: Option<usize>,
    last_end: Option<usize>,
    searches: usize,
    batch: Batch,
}

/// Matches that were found ahead of need.
#[derive(Clone, Debug, Default)]
struct Batch {
    groups: Vec<GroupSpan>,
    /// The groups of each match, and how many of all have been handed out.
    width: usize,
    taken: usize,
    is_last: bool,
}

impl<'t> Scan<'t> {
    /// A scan from `input.start`, with the meaning that `iteration` gives it.
    #[inline]
    pub fn new(iteration: Iteration, mut input: Input<'t>) -> Self {
        if iteration.past_end == PastEnd::StartsAtEnd {
            input.start = input.start.min(input.front.len());
        }
        let mut scan = Self {
            iteration,
            text: input.front,
            starts_line: !input.hints.contains(Hints::NOT_BOL),
            floor: 0,
            view: input,
            next: Some(input.start).filter(|&start| start <= input.front.len().min(input.end)),
            last_end: None,
            searches: 0,
            batch: Batch::default(),
        };
        if let Some(start @ 1..) = scan.next {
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
        self.next.map_or(Ok(None), |_| self.search(engine, groups))
    }

    /// The next match, by a tool's function for finding them all. An error ends the scan.
    #[inline(always)]
    pub fn next(
        &mut self,
        engine: &Engine,
        groups: &mut [GroupSpan],
    ) -> Result<Option<Range<usize>>, SearchError> {
        let Batch {
            groups: ready,
            width,
            taken,
            ..
        } = &mut self.batch;
        if let Some(row @ [Some((start, end)), ..]) = ready.get(*taken..*taken + *width)
            && groups.len() <= *width
        {
            groups
                .iter_mut()
                .zip(row)
                .for_each(|(group, span)| *group = *span);
            *taken += *width;
            (self.next, self.last_end) = (Some(*end), Some(*end));
            return Ok(Some(*start..*end));
        }
        self.search_on(engine, groups)
    }

    fn search_on(
        &mut self,
        engine: &Engine,
        groups: &mut [GroupSpan],
    ) -> Result<Option<Range<usize>>, SearchError> {
        if self.batch.is_last && self.batch.taken == self.batch.groups.len() {
            return Ok(None);
        }
        (self.batch.taken, self.batch.is_last) = (0, false);
        self.batch.groups.clear();
        while let Some(at) = self.next.take().filter(|&at| self.may_search(at)) {
            if self.last_end.is_some() {
                self.restart(self.iteration.resume, at);
            }
            let Some(found) = self.search(engine, groups)? else {
                break;
            };
            let is_skipped = found.is_empty() && self.skips_empty_match(found.end);
            self.move_past(engine, &found);
            if !is_skipped {
                self.search_ahead(engine, groups.len().max(1));
                return Ok(Some(found));
            }
        }
        Ok(None)
    }

    fn skips_empty_match(&self, at: usize) -> bool {
        let touches_last = self.last_end == Some(at);
        match self.iteration.adjacent_empty {
            AdjacentEmpty::Reported => false,
            AdjacentEmpty::Skipped => touches_last,
            AdjacentEmpty::SkippedAndAtEnds => touches_last || at == 0 || at == self.end(),
        }
    }

    fn search_ahead(&mut self, engine: &Engine, width: usize) {
        let root = engine.pattern().root();
        self.searches += 1;
        if self.searches == MATCHES_BEFORE_BATCHING
            && !root
                .descendants()
                .any(|node| minds(node, self.iteration.resume))
        {
            self.iteration.resume = Origin::InContext;
        }
        if let (Some(at), MATCHES_BEFORE_BATCHING.., Origin::InContext) =
            (self.next, self.searches, self.iteration.resume)
            && !root.can_be_empty()
        {
            self.view.start = at - self.floor;
            let size = (self.searches.min(LARGEST_BATCH), width);
            let ahead = engine
                .matcher()
                .search_ahead(&self.view, size, &mut self.batch.groups);
            (self.batch.width, self.batch.is_last) = (width, ahead == Ahead::Nothing);
            shift(&mut self.batch.groups, self.floor);
        }
    }

    fn end(&self) -> usize {
        self.floor + self.view.front.len().min(self.view.end)
    }

    fn may_search(&self, at: usize) -> bool {
        at < self.end()
            || match self.iteration.at_end {
                AtEnd::Searches => true,
                AtEnd::SearchesFirstOnly => self.last_end.is_none(),
                AtEnd::StopsOnceReached => self.last_end.is_some_and(|end| end < at),
                AtEnd::Stops => false,
            }
    }

    /// Makes the next search start at `at`, and see what `origin` lets it.
    #[inline]
    fn restart(&mut self, origin: Origin, at: usize) {
        self.view.start = at - self.floor;
        let starts_line = match origin {
            Origin::InContext => return,
            Origin::NewText => self.starts_line,
            Origin::MidLine => false,
            Origin::NewTextAfterAnyLine => self.text[..at].ends_with(b"\n"),
        };
        let hidden = std::mem::take(&mut self.view.start);
        self.floor = at;
        self.view.front = &self.text[at..];
        self.view.end -= hidden;
        self.view.point = self.view.point.and_then(|point| point.checked_sub(hidden));
        self.view.hints.set(Hints::NOT_BOL, !starts_line);
    }

    fn move_past(&mut self, engine: &Engine, found: &Range<usize>) {
        let retries = self.iteration.after_empty == AfterEmpty::RetryNonEmpty;
        self.view
            .hints
            .set(Hints::NOT_EMPTY_AT_START, found.is_empty() && retries);
        self.next = if found.is_empty() && !retries {
            let rest = &self.text[found.end..self.end()];
            engine
                .unit()
                .first(rest)
                .map(|(_, length)| found.end + length)
        } else {
            Some(found.end)
        };
        self.last_end = Some(found.end);
    }

    #[inline]
    fn search(
        &self,
        engine: &Engine,
        groups: &mut [GroupSpan],
    ) -> Result<Option<Range<usize>>, SearchError> {
        let found = engine.find(&self.view, groups)?;
        shift(groups, self.floor);
        Ok(found.map(|found| found.start + self.floor..found.end + self.floor))
    }
}

#[inline]
fn shift(groups: &mut [GroupSpan], by: usize) {
    if by > 0 {
        groups
            .iter_mut()
            .flatten()
            .for_each(|span| *span = (span.0 + by, span.1 + by));
    }
}

/// Whether `node` could tell a search from `origin` from one that sees the text before it.
fn minds(node: &Node, origin: Origin) -> bool {
    match node.kind() {
        Kind::Assertion(Assertion::LineStart) => origin != Origin::NewTextAfterAnyLine,
        Kind::Assertion(
            Assertion::TextStart | Assertion::FirstLineStart | Assertion::Boundary(_),
        ) => true,
        Kind::Look(look) => look.direction == Direction::Behind,
        _ => false,
    }
}

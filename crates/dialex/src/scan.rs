//! The one way through a text from match to match, which each dialect's [`Iteration`] steers.

use std::ops::Range;

use dialex_core::{Ahead, Batch, GroupSpan, Hints, Input, SearchError, Starts};
use dialex_ir::{AdjacentEmpty, AfterEmpty, AtEnd, Iteration, Origin, PastEnd};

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
    /// Whether the pattern lets matches be found ahead of need. It is asked once there are many.
    can_search_ahead: bool,
    /// Those matches, how many of their groups have been handed out, and what lies beyond them.
    batch: Batch,
    taken: usize,
    beyond_batch: Ahead,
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
            can_search_ahead: false,
            batch: Batch::default(),
            taken: 0,
            beyond_batch: Ahead::Unknown,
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
        let width = self.batch.width;
        if let Some(row @ [Some((start, end)), ..]) =
            self.batch.groups.get(self.taken..self.taken + width)
            && groups.len() <= width
        {
            groups
                .iter_mut()
                .zip(row)
                .for_each(|(group, span)| *group = *span);
            self.taken += width;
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
        if self.beyond_batch == Ahead::Nothing && self.taken == self.batch.groups.len() {
            return Ok(None);
        }
        (self.taken, self.beyond_batch) = (0, Ahead::Unknown);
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
        self.searches += 1;
        if self.searches == MATCHES_BEFORE_BATCHING {
            self.can_search_ahead =
                engine.matcher().can_search_many() && !engine.minds(self.iteration.resume);
        }
        if let Some(at) = self.next.filter(|_| self.can_search_ahead) {
            self.view.start = at - self.floor;
            (self.batch.most, self.batch.width) = (self.searches.min(LARGEST_BATCH), width);
            self.beyond_batch = engine.matcher().search_many(&self.view, &mut self.batch);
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
            Origin::InContext | Origin::InContextAtCharacter => return,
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
        let mut view = self.view;
        if self.iteration.start == Origin::InContextAtCharacter {
            view.start = engine.unit().boundary_from(view.front, view.start);
        }
        let is_retry = view.hints.contains(Hints::NOT_EMPTY_AT_START);
        let found = match is_retry && engine.matcher().tests_search_start() {
            true => retry_in_steps(engine, view, groups)?,
            false => engine.find(&view, groups)?,
        };
        Ok(found.map(|found| {
            shift(groups, self.floor);
            found.start + self.floor..found.end + self.floor
        }))
    }
}

/// The search after an empty match, as PCRE2 makes it: again from the same place, then there alone
/// for a match that is not empty, then from the next character. Only `\G` can tell that from one
/// search that refuses the empty match.
#[cold]
fn retry_in_steps(
    engine: &Engine,
    retry: Input<'_>,
    groups: &mut [GroupSpan],
) -> Result<Option<Range<usize>>, SearchError> {
    let (at, hints) = (retry.start, retry.hints - Hints::NOT_EMPTY_AT_START);
    let again = engine.find(&Input { hints, ..retry }, groups)?;
    if again != Some(at..at) {
        return Ok(again);
    }
    let longer = engine.find(
        &Input {
            starts: Starts::Anchored,
            ..retry
        },
        groups,
    )?;
    match (longer, engine.unit().first(&retry.front[at..])) {
        (None, Some((_, length))) => engine.find(
            &Input {
                start: at + length,
                hints,
                ..retry
            },
            groups,
        ),
        (longer, _) => Ok(longer),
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

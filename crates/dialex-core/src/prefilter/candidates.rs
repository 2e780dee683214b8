//! The positions that one search must try, in the order in which it must try them.
//!
//! They may include false starts, but never leave out a true one. All calls of one search together
//! take linear time.

use std::ops::Range;

use super::filter::{Anchor, Ending, Prefilter};
use super::plan::Inner;
use crate::automata::Inexact;
use crate::bytes::vector::BLOCK;
use crate::input::{HAS_PERF, Input, Starts};
use crate::text::Text;

/// With one start to try, an inner scan pays only on a text as short as a line. Set by the real
/// patterns, a line at a time.
const LONGEST_TEXT_FOR_ANCHORED_INNER: usize = 256;
/// Reading back from the end stops after so many bytes, or this fraction of a long text. A match
/// that is longer is found as fast from its start. Set by "path and name" and "anchored at the end".
const BYTES_FROM_END: usize = 8;
const FRACTION_FROM_END: usize = 16;

pub struct Candidates<'a, T> {
    prefilter: &'a Prefilter,
    text: T,
    /// The positions that have not been given out or ruled out.
    untried: Range<usize>,
    is_backward: bool,
    /// Whether the search goes forwards, and only the first byte says where.
    is_by_first_byte: bool,
    /// The search's own start, which is tried even if it is inside a character.
    origin: usize,
    /// No match consumes text beyond this.
    end: usize,
    /// The inner scan has let through the untried positions before this.
    open_until: usize,
    /// A position from which the pattern is known to match all the rest of the text.
    pub sure_start: Option<usize>,
}

impl<'a, T: Text> Candidates<'a, T> {
    #[inline(always)]
    pub fn new(prefilter: &'a Prefilter, text: T, input: &Input<'_>) -> Self {
        let end = text.len().min(input.end);
        let (mut low, mut high) = match input.starts {
            Starts::Forward if prefilter.anchor != Anchor::SearchStart => (input.start, end + 1),
            Starts::BackTo(lowest) => (lowest, input.start.min(end) + 1),
            Starts::Forward | Starts::Anchored => (input.start, input.start.min(end) + 1),
        };
        if prefilter.anchor == Anchor::TextStart {
            high = 1;
        }
        let is_finished = T::IS_CONTIGUOUS || input.is_finished();
        let mut sure_start = None;
        if is_finished {
            high = high.min((end + 1).saturating_sub(prefilter.shortest));
            if let Some(ending) = &prefilter.ending
                && low < high
            {
                let earliest = earliest_start(ending, text, input, low);
                (low, sure_start) = (earliest.at, earliest.is_sure.then_some(earliest.at));
            }
        }
        let is_backward = matches!(input.starts, Starts::BackTo(_));
        Self {
            prefilter,
            text,
            untried: low..high,
            is_backward,
            is_by_first_byte: prefilter.has_only_first_bytes && !is_backward,
            origin: input.start,
            sure_start,
            end,
            open_until: if is_finished { 0 } else { usize::MAX },
        }
    }

    /// No match consumes text beyond this.
    #[inline(always)]
    pub fn end(&self) -> usize {
        self.end
    }

    /// Whether the last position that was given out was the last of all.
    #[inline(always)]
    pub fn is_spent(&self) -> bool {
        self.untried.is_empty()
    }

    /// Makes `at` the next position to consider.
    #[inline(always)]
    pub fn resume_from(&mut self, at: usize) {
        match self.is_backward {
            false => self.untried.start = at,
            true => self.untried.end = at + 1,
        }
    }

    /// Rules out the positions up to `at`, if the search goes forwards.
    #[inline(always)]
    pub fn skip_through(&mut self, at: usize) {
        if !self.is_backward {
            self.untried.start = self.untried.start.max(at + 1);
        }
    }

    #[inline(always)]
    pub fn next(&mut self) -> Option<usize> {
        // Where candidates are dense, the next is mostly here or one further on.
        if self.is_by_first_byte {
            for at in [self.untried.start, self.untried.start.saturating_add(1)] {
                match self.text.peek(at) {
                    Some(byte) if self.prefilter.skippable.contains(byte) => {}
                    Some(..0x80) if at < self.untried.end => {
                        self.untried.start = at + 1;
                        return Some(at);
                    }
                    _ => break,
                }
            }
        }
        while !self.untried.is_empty() {
            let start = match &self.prefilter.plan.inner {
                _ if self.is_backward => {
                    self.untried.end = self.last()?;
                    self.untried.end
                }
                inner => {
                    let start = match inner {
                        _ if self.untried.start + 1 == self.untried.end => self.only()?,
                        None => self.first_before(self.untried.end)?,
                        Some(inner) => self.first_near(inner)?,
                    };
                    self.untried.start = start + 1;
                    start
                }
            };
            if self.text.is_boundary(self.prefilter.unit, start) || start == self.origin {
                return Some(start);
            }
        }
        None
    }

    #[inline(never)]
    fn only(&self) -> Option<usize> {
        let (prefilter, start) = (self.prefilter, self.untried.start);
        if self
            .text
            .peek(start)
            .is_some_and(|byte| prefilter.skippable.contains(byte))
            || prefilter
                .plan
                .start
                .as_ref()
                .is_some_and(|scanner| !scanner.fits(&self.text, start))
        {
            return None;
        }
        if let Some(inner) = &prefilter.plan.inner
            && start >= self.open_until
            && self.end - start <= LONGEST_TEXT_FOR_ANCHORED_INNER
        {
            return inner
                .starts(&self.text, start, self.end)
                .filter(|starts| starts.start == start)
                .map(|_| start);
        }
        Some(start)
    }

    /// The first untried position before `end` that looks like the start of a match.
    #[inline(always)]
    fn first_before(&self, end: usize) -> Option<usize> {
        let Prefilter {
            plan,
            skippable,
            strings,
            ..
        } = self.prefilter;
        let (text, start) = (&self.text, self.untried.start);
        let found = match (&plan.start, strings) {
            (Some(scanner), _) => return scanner.find(text, start..end),
            (None, Some(strings)) if T::IS_CONTIGUOUS && plan.inner.is_none() => {
                strings.find(text.chunk(0), start..self.end)?.start
            }
            // Looking a little further lets the kernel load a whole block.
            (None, _) => skippable.run(&text.until(end + BLOCK), start),
        };
        (found < end).then_some(found)
    }

    /// The first such position that also leads up to an occurrence of `inner`.
    #[inline(never)]
    fn first_near(&mut self, inner: &Inner) -> Option<usize> {
        while !self.untried.is_empty() {
            if self.untried.start >= self.open_until {
                let open = inner.starts(&self.text, self.untried.start, self.end)?;
                (self.untried.start, self.open_until) = (open.start, open.end);
            }
            let end = self.untried.end.min(self.open_until);
            if let Some(found) = self.first_before(end) {
                return Some(found);
            }
            self.untried.start = self.untried.start.max(end);
        }
        None
    }

    #[inline(never)]
    fn last(&self) -> Option<usize> {
        let Range { start, end } = self.untried;
        match &self.prefilter.plan.start {
            Some(scanner) => scanner.find_back(&self.text, start..end),
            None if end > self.text.len() => Some(end - 1),
            None => self
                .prefilter
                .skippable
                .run_back(&self.text, start, end)
                .checked_sub(1)
                .filter(|&at| at >= start),
        }
    }
}

/// A position before which no match can start. It is past the end if there is no match.
struct Earliest {
    at: usize,
    /// Whether a match does start there.
    is_sure: bool,
}

/// Reads back from the end of the text, as far as `from`.
#[inline(never)]
fn earliest_start(ending: &Ending, text: impl Text, input: &Input<'_>, from: usize) -> Earliest {
    let from = from.max(text.len().saturating_sub(ending.longest));
    let (text, rest) = (&text, from..text.len());
    let most = match ending.has_catch_all {
        true => BYTES_FROM_END,
        false => BYTES_FROM_END.max(rest.len() / FRACTION_FROM_END),
    };
    if HAS_PERF
        && let Some(dfa) = &ending.dfa
        && input.end >= text.len()
        && dfa.suits(text, input, rest.clone())
        && let scan = dfa.backward(text, input, rest, most)
        && scan.is_complete
    {
        return Earliest {
            at: scan.found.unwrap_or(text.len() + 1),
            is_sure: (dfa.inexact() - Inexact::ORDER).is_empty(),
        };
    }
    Earliest {
        at: from,
        is_sure: false,
    }
}

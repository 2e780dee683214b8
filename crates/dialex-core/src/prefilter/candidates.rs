//! The positions that one search must try, in the order in which it must try them.

use std::ops::Range;

use super::filter::{Anchor, Prefilter};
use crate::automata::Dfa;
use crate::bytes::vector::BLOCK;
use crate::input::{Input, Starts};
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
    /// The search's own start, which is tried even if it is inside a character.
    origin: usize,
    /// No match consumes text beyond this.
    end: usize,
    /// The inner scan has let through the untried positions before this.
    open_until: usize,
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
        if is_finished {
            low = low.max(text.len().saturating_sub(prefilter.furthest_from_end));
            high = high.min((end + 1).saturating_sub(prefilter.shortest));
        }
        if let Some(dfa) = &prefilter.from_end
            && is_finished
            && end == text.len()
            && low < high
        {
            low = earliest_start(dfa, &text, input, low);
        }
        Self {
            prefilter,
            text,
            untried: low..high,
            is_backward: matches!(input.starts, Starts::BackTo(_)),
            origin: input.start,
            end,
            open_until: if is_finished && prefilter.plan.inner.is_some() {
                0
            } else {
                usize::MAX
            },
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
        loop {
            let start = match self.untried.len() {
                0 => return None,
                1 => self.only()?,
                _ if self.is_backward => self.last()?,
                _ => self.first()?,
            };
            match self.is_backward {
                false => self.untried.start = start + 1,
                true => self.untried.end = start,
            }
            if start == self.origin || self.text.is_boundary(self.prefilter.unit, start) {
                return Some(start);
            }
        }
    }

    #[inline(always)]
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

    #[inline(always)]
    fn first(&mut self) -> Option<usize> {
        let Prefilter {
            plan,
            skippable,
            strings,
            ..
        } = self.prefilter;
        while !self.untried.is_empty() {
            if let Some(inner) = &plan.inner
                && self.untried.start >= self.open_until
            {
                let open = inner.starts(&self.text, self.untried.start, self.end)?;
                (self.untried.start, self.open_until) = (open.start, open.end);
            }
            let open = self.untried.start..self.untried.end.min(self.open_until);
            let found = match (&plan.start, strings) {
                _ if open.is_empty() => None,
                (Some(scanner), _) => scanner.find(&self.text, open.clone()),
                (None, Some(strings)) if T::IS_CONTIGUOUS && self.open_until == usize::MAX => {
                    strings
                        .find(self.text.chunk(0), open.start..self.end)
                        .map(|found| found.start)
                }
                // Looking a little further lets the kernel load a whole block.
                (None, _) => Some(skippable.run(&self.text.until(open.end + BLOCK), open.start)),
            };
            if let Some(found) = found.filter(|&found| found < open.end) {
                return Some(found);
            }
            self.untried.start = open.start.max(open.end);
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

/// A position from `from` on, before which no match that ends with the text can start. It is past
/// the end if there is no such match.
#[inline(never)]
fn earliest_start(dfa: &Dfa, text: &impl Text, input: &Input<'_>, from: usize) -> usize {
    let rest = from..text.len();
    if !dfa.suits(text, input, rest.clone()) {
        return from;
    }
    let scan = dfa.backward(
        text,
        input,
        rest.clone(),
        BYTES_FROM_END.max(rest.len() / FRACTION_FROM_END),
    );
    if scan.is_complete {
        scan.found.unwrap_or(text.len() + 1)
    } else {
        from
    }
}

//! Repeats of a single character, which need one frame however long they are.

use std::ops::Range;

use super::Backtracker;
use super::stack::Frame;
use crate::index::Id;
use crate::program::{Inst, Pc, Place, Run};
use crate::tables::Wide;
use crate::text::Text;

/// How many bytes a vector scan skips in the time of a step. Set by "quadratic".
const BYTES_SKIPPED_PER_STEP: usize = 8;

/// Where a run may end.
pub(super) struct Ends {
    pub earliest: usize,
    pub latest: usize,
}

impl<T: Text> Backtracker<'_, T> {
    /// Where `run` may end, if it starts at `at`.
    #[inline(always)]
    pub(super) fn take_all(&mut self, run: &Run, at: usize) -> Option<Ends> {
        match run.extra {
            Run::UNBOUNDED => self.take_unbounded(run, at),
            _ => self.take_counted(run, at),
        }
    }

    #[inline(always)]
    pub(super) fn take_unbounded(&mut self, run: &Run, at: usize) -> Option<Ends> {
        let set = &self.program.tables.sets[run.set];
        let latest = set.run(&self.text, at);
        self.note_end_of_members(run, at..latest);
        // Counting characters can be left out where each is known to be one byte.
        let by_bytes = at + run.min as usize;
        let is_narrow = |at: usize| self.text.peek(at).is_some_and(|byte| byte.is_ascii());
        let earliest = match run.min {
            _ if latest < by_bytes => return None,
            0 => at,
            _ if set.wide == Wide::None || (run.min == 1 && is_narrow(at)) => by_bytes,
            _ => self.take_least(run, at)?,
        };
        Some(Ends { earliest, latest })
    }

    #[inline(always)]
    fn take_counted(&mut self, run: &Run, at: usize) -> Option<Ends> {
        let most = run.min + run.extra;
        let (latest, taken) = self.program.tables.sets[run.set].run_at_most(&self.text, at, most);
        if taken < most {
            self.note_end_of_members(run, at..latest);
        }
        let earliest = match taken.checked_sub(run.min) {
            None => {
                self.budget.spend(taken as usize);
                return None;
            }
            Some(0) => latest,
            Some(_) if latest - at == taken as usize => at + run.min as usize,
            Some(_) => self.take_least(run, at)?,
        };
        Some(Ends { earliest, latest })
    }

    /// See [`Place`]. In a loop, only the round at the attempt's start counts.
    #[inline(always)]
    fn note_end_of_members(&mut self, run: &Run, members: Range<usize>) {
        if run.place != Place::Elsewhere && members.start == self.failed_through {
            self.failed_through = members
                .end
                .saturating_sub(usize::from(run.place == Place::Second));
        }
    }

    #[inline(never)]
    fn take_least(&mut self, run: &Run, at: usize) -> Option<usize> {
        let (end, taken) = self.program.tables.sets[run.set].run_at_most(&self.text, at, run.min);
        if taken < run.min {
            self.budget.spend(taken as usize);
            return None;
        }
        Some(end)
    }

    #[inline(always)]
    pub(super) fn take_greedily(&mut self, pc: Pc, run: &Run, at: usize) -> Option<usize> {
        let Ends {
            earliest: floor,
            latest: end,
        } = self.take_all(run, at)?;
        if self.is_viable(pc.next(), end) {
            return (end == floor || self.push(Frame::GiveBack { pc, at: end, floor }))
                .then_some(end);
        }
        self.budget.reach(end);
        self.give_back(pc, end.checked_sub(1).filter(|&last| last >= floor)?, floor)
    }

    #[inline(always)]
    fn is_viable(&self, pc: Pc, at: usize) -> bool {
        let viable = &self.program.viable[pc];
        self.whole.peek(at).is_none_or(|byte| viable.contains(byte))
    }

    /// The last end, from `latest` down to `floor`, at which what follows the run can start.
    pub(super) fn give_back(&mut self, pc: Pc, latest: usize, floor: usize) -> Option<usize> {
        let Inst::Greedy(run) = &self.program.insts[pc] else {
            unreachable!("only a greedy run gives back");
        };
        debug_assert!(floor <= latest);
        let (skip, text) = (&self.program.skips[run.skip], self.text);
        let (mut after, mut misses) = (latest + 1, 0);
        let found = loop {
            after = skip.bytes.run_back(&text, floor, after);
            if after == floor {
                break None;
            }
            after -= 1;
            if text.has(after, &skip.literal)
                && text.is_boundary_from(self.program.unit(), floor, after)
            {
                break Some(after);
            }
            misses += 1;
        };
        self.budget
            .spend(misses + (latest + 1 - after) / BYTES_SKIPPED_PER_STEP);
        let at = found?;
        (at == floor || self.push(Frame::GiveBack { pc, at, floor })).then_some(at)
    }

    #[inline(always)]
    pub(super) fn take_lazily(&mut self, pc: Pc, run: &Run, at: usize) -> Option<usize> {
        let at = if run.min == 0 {
            at
        } else {
            self.take_least(run, at)?
        };
        self.next_lazy_end(pc, *run, at)
    }

    pub(super) fn take_more(&mut self, pc: Pc, at: usize, extra: u32) -> Option<usize> {
        let Inst::Lazy(run) = self.program.insts[pc] else {
            unreachable!("only a lazy run takes more");
        };
        let Some(at) = self.program.tables.sets[run.set].step(&self.text, at) else {
            return self.exhaust_lazy(&run, at);
        };
        self.next_lazy_end(
            pc,
            Run {
                extra: one_less(extra),
                ..run
            },
            at,
        )
    }

    /// The first end, from `from` on, at which what follows the run can start.
    fn next_lazy_end(&mut self, pc: Pc, run: Run, from: usize) -> Option<usize> {
        let set = &self.program.tables.sets[run.set];
        let (mut at, mut extra, skip) = (from, run.extra, &self.program.skips[run.skip]);
        let found = loop {
            if extra == Run::UNBOUNDED {
                at = skip.bytes.run(&self.text, at);
            }
            if self.is_viable(pc.next(), at) && self.text.has(at, &skip.literal) {
                break true;
            }
            match (extra > 0).then(|| set.step(&self.text, at)).flatten() {
                Some(next) => (at, extra) = (next, one_less(extra)),
                None => break false,
            }
        };
        self.budget.reach(at);
        self.budget.spend(at - from);
        if !found {
            return self.exhaust_lazy(&run, at);
        }
        (extra == 0 || self.push(Frame::TakeMore { pc, at, extra })).then_some(at)
    }

    /// Fails a lazy run that can take no more at `at`.
    fn exhaust_lazy(&mut self, run: &Run, at: usize) -> Option<usize> {
        if run.place == Place::First {
            self.failed_through = at;
        }
        None
    }
}

fn one_less(extra: u32) -> u32 {
    if extra == Run::UNBOUNDED {
        extra
    } else {
        extra - 1
    }
}

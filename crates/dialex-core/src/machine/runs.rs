//! Repeats of a single character, which need one frame however long they are.

use super::{Frame, Machine};
use crate::program::{Inst, Pc, Run, Wide};
use crate::text::Text;

impl<T: Text> Machine<'_, T> {
    /// The earliest and latest end of the run at `pc`.
    #[inline(always)]
    pub(super) fn take_all(&mut self, pc: Pc, run: Run, at: usize) -> Option<(usize, usize)> {
        let set = &self.program.sets[run.set as usize];
        if run.extra != Run::UNBOUNDED {
            let floor = self.take_least(run, at)?;
            return Some((floor, set.run_at_most(&self.text, floor, run.extra).0));
        }
        let end = set.run(&self.text, at);
        if self.program.leading_run == Some(pc) {
            self.doomed_until = end;
        }
        let floor = at + run.min as usize;
        let is_narrow = |at: usize| self.text.peek(at).is_some_and(|byte| byte.is_ascii());
        match run.min {
            _ if end < floor => None,
            0 => Some((at, end)),
            _ if set.wide == Wide::None || (run.min == 1 && is_narrow(at)) => Some((floor, end)),
            _ => Some((self.take_least(run, at)?, end)),
        }
    }

    #[inline(always)]
    fn take_least(&mut self, run: Run, at: usize) -> Option<usize> {
        let (end, taken) = self.program.sets[run.set as usize].run_at_most(&self.text, at, run.min);
        if taken < run.min {
            self.budget.spend(taken as usize);
            return None;
        }
        Some(end)
    }

    #[inline(always)]
    pub(super) fn take_greedily(&mut self, pc: Pc, run: Run, at: usize) -> Option<usize> {
        let (floor, end) = self.take_all(pc, run, at)?;
        if self.is_viable(pc + 1, end) {
            let left = end == floor || self.push(Frame::GiveBack { pc, at: end, floor });
            return left.then_some(end);
        }
        self.budget.reach(end);
        self.give_back(pc, end.checked_sub(1).filter(|&last| last >= floor)?, floor)
    }

    #[inline(always)]
    fn is_viable(&self, pc: Pc, at: usize) -> bool {
        let viable = &self.program.viable[pc as usize];
        self.whole.peek(at).is_none_or(|byte| viable.contains(byte))
    }

    /// The last end, from `latest` down to `floor`, at which what follows the run can start.
    pub(super) fn give_back(&mut self, pc: Pc, latest: usize, floor: usize) -> Option<usize> {
        let Inst::Greedy(run) = self.program.insts[pc as usize] else {
            unreachable!("only a greedy run gives back");
        };
        let useless = &self.program.skips[run.skip as usize];
        let mut after = latest + 1;
        let found = loop {
            after = useless.run_back(&self.text, floor, after);
            if after == floor {
                break None;
            }
            after -= 1;
            if self.text.is_boundary(self.program.unit(), after) {
                break Some(after);
            }
        };
        self.budget.spend(latest + 1 - after);
        let at = found?;
        (at == floor || self.push(Frame::GiveBack { pc, at, floor })).then_some(at)
    }

    #[inline(always)]
    pub(super) fn take_lazily(&mut self, pc: Pc, run: Run, at: usize) -> Option<usize> {
        let at = self.take_least(run, at)?;
        self.next_lazy_end(pc, run, at)
    }

    pub(super) fn take_more(&mut self, pc: Pc, at: usize, extra: u32) -> Option<usize> {
        let Inst::Lazy(run) = self.program.insts[pc as usize] else {
            unreachable!("only a lazy run takes more");
        };
        let at = self.program.sets[run.set as usize].step(&self.text, at)?;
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
        let set = &self.program.sets[run.set as usize];
        let (mut at, mut extra) = (from, run.extra);
        let found = loop {
            if extra == Run::UNBOUNDED {
                at = self.program.skips[run.skip as usize].run(&self.text, at);
            }
            if self.is_viable(pc + 1, at) {
                break true;
            }
            match (extra > 0).then(|| set.step(&self.text, at)).flatten() {
                Some(next) => (at, extra) = (next, one_less(extra)),
                None => break false,
            }
        };
        self.budget.reach(at);
        self.budget.spend(at - from);
        (found && (extra == 0 || self.push(Frame::TakeMore { pc, at, extra }))).then_some(at)
    }

    /// Moves a lookbehind's start back by `count` characters, leaving a choice of `extra` more.
    pub(super) fn step_back(
        &mut self,
        pc: Pc,
        mut at: usize,
        count: u32,
        extra: u32,
    ) -> Option<usize> {
        for _ in 0..count {
            at -= self.whole.char_before(self.program.unit(), at)?.1;
        }
        (extra == 0 || self.push(Frame::FurtherBack { pc, at, extra })).then_some(at)
    }
}

fn one_less(extra: u32) -> u32 {
    if extra == Run::UNBOUNDED {
        extra
    } else {
        extra - 1
    }
}

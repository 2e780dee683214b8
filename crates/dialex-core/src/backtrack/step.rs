//! What each instruction does.

use std::ops::Range;

use dialex_ir::UnsetReference;

use super::Backtracker;
use super::runs::Ends;
use super::stack::{Frame, Thread, UNSET, empty_round, round_mark};
use crate::index::Id;
use crate::program::{BackrefId, IfEmpty, Inst, Pc, Rare, Slot};
use crate::text::Text;

/// What the instructions between two [`Rare::CountSteps`] cost.
const STEPS_OF_STRETCH: usize = 32;
/// How many bytes are compared in the time of a step.
const BYTES_COMPARED_PER_STEP: usize = 4;

impl<T: Text> Backtracker<'_, T> {
    /// Runs from `pc` until an instruction fails, or the program matches and this returns true.
    /// Either way, `position` is left where it stopped.
    #[inline(always)]
    pub(super) fn advance(&mut self, mut pc: Pc, position: &mut usize) -> bool {
        let (program, text) = (self.program, self.text);
        let insts = program.insts.as_slice();
        let mut at = *position;
        let matched = loop {
            let here = pc;
            pc = pc.next();
            let stay = |holds: bool| holds.then_some(at);
            let moved = match insts[here.index()] {
                Inst::Byte(byte) => (text.byte(at) == Some(byte)).then_some(at + 1),
                Inst::Literal(literal) => {
                    let bytes = &program.literals[literal];
                    text.has(at, bytes).then_some(at + bytes.len())
                }
                Inst::One(set) => program.tables.sets[set].step(&text, at),
                Inst::Possessive(ref run) => self.take_all(run, at).map(|ends| ends.latest),
                Inst::Greedy(ref run) => self.take_greedily(here, run, at),
                Inst::Lazy(ref run) => self.take_lazily(here, run, at),
                Inst::Split { first, second } => stay(self.split(first, second, at, &mut pc)),
                Inst::Switch(switch) => {
                    if let Some(byte) = self.whole.peek(at) {
                        pc = program.switches[switch][usize::from(byte)];
                    }
                    continue;
                }
                Inst::Jump(target) => {
                    pc = target;
                    continue;
                }
                Inst::Mark(slot) => {
                    self.scratch.slots[slot] = at;
                    continue;
                }
                Inst::Field(start) => {
                    let Inst::Possessive(run) = &insts[pc.index()] else {
                        unreachable!("a field has a run");
                    };
                    pc = pc.next().next();
                    self.take_unbounded(run, at).map(|Ends { latest, .. }| {
                        self.scratch.slots.as_mut_slice()[start.index()..start.index() + 2]
                            .copy_from_slice(&[at, latest]);
                        latest
                    })
                }
                Inst::Save(slot) => stay(self.write(slot, at)),
                Inst::Test(test) => stay(program.tables.holds(test, &self.whole, self.input, at)),
                Inst::Backref(backref) => self.backref(backref, at),
                Inst::Match => break true,
                Inst::Rare(ref rare) => self.rare_step(rare, here, at).map(|next| {
                    pc = next.pc;
                    next.at
                }),
            };
            match moved {
                Some(next) => at = next,
                None => break false,
            }
        };
        *position = at;
        matched
    }

    #[inline(never)]
    fn rare_step(&mut self, rare: &Rare, pc: Pc, at: usize) -> Option<Thread> {
        let slots = &mut self.scratch.slots;
        let stay = |holds: bool| holds.then_some(at);
        let moved = match *rare {
            Rare::OneBefore(set) => {
                self.budget.reach_back(at);
                self.program.tables.sets[set].step_back(&self.whole, self.program.unit(), at)
            }
            Rare::BackrefBefore(backref) => self.backref_before(backref, at),
            Rare::Clear(slot) => stay(self.write(slot, UNSET)),
            Rare::Close { start, opened } => {
                let opened = slots[opened];
                stay(self.write(start, opened.min(at)) && self.write(start.next(), opened.max(at)))
            }
            Rare::IfSet { end, otherwise } if slots[end] == UNSET => {
                return Some(Thread { pc: otherwise, at });
            }
            Rare::IfSet { .. } => Some(at),
            Rare::RoundStart { slot, if_empty } => stay(self.write(slot, round_mark(at, if_empty))),
            Rare::RoundEnd { slot, exit } => match empty_round(slots[slot], at) {
                Some(IfEmpty::Exit) => return Some(Thread { pc: exit, at }),
                Some(IfEmpty::Fail) => None,
                None => Some(at),
            },
            // No path goes back into a body after leaving it, so these writes need no undoing.
            Rare::Enter { body, .. } => {
                (slots[body.height()], slots[body.entry()]) = (self.scratch.stack.len(), at);
                Some(at)
            }
            Rare::Leave { body, then } => self.leave(body, then, Thread { pc, at }),
            Rare::Back { body, min, max } => self.first_start(body, min..=max, Thread { pc, at }),
            Rare::AtEntry(body) => stay(at == slots[body.entry()]),
            Rare::CountSteps => {
                self.budget.spend(STEPS_OF_STRETCH);
                Some(at)
            }
            Rare::Memo(point) => return self.visit(point, Thread { pc, at }),
        };
        moved.map(|at| Thread { pc: pc.next(), at })
    }

    /// Sets `pc` to the first way that the next byte allows, and leaves a choice if both are open.
    #[inline(always)]
    fn split(&mut self, first: Pc, second: Pc, at: usize, pc: &mut Pc) -> bool {
        *pc = first;
        if let Some(byte) = self.whole.peek(at) {
            if !self.program.viable[first].contains(byte) {
                *pc = second;
                return true;
            }
            if !self.program.viable[second].contains(byte) {
                return true;
            }
        }
        self.push(Frame::Try { pc: second, at })
    }

    /// The text that a back reference must repeat, unless it is bound to fail.
    #[inline(always)]
    fn referenced(&self, backref: BackrefId) -> Option<Range<usize>> {
        let (slots, group) = (&self.scratch.slots, self.program.backrefs[backref].group);
        match slots[Slot::end_of(group)] {
            UNSET => (self.program.semantics.unset_reference == UnsetReference::MatchesEmpty)
                .then_some(0..0),
            end => Some(slots[Slot::start_of(group)]..end),
        }
    }

    #[inline(always)]
    fn backref(&mut self, backref: BackrefId, at: usize) -> Option<usize> {
        let (span, fold) = (
            self.referenced(backref)?,
            self.program.backrefs[backref].fold.as_ref(),
        );
        if span.is_empty() {
            return Some(at);
        }
        // Most copies differ in their first byte.
        if fold.is_none() && self.text.peek(span.start) != self.text.byte(at) {
            return None;
        }
        let copy = self.text.repeats(self.program.unit(), fold, span, at);
        let bytes_per_step = if fold.is_none() {
            BYTES_COMPARED_PER_STEP
        } else {
            1
        };
        self.budget.spend(copy.err().unwrap_or(0) / bytes_per_step);
        copy.ok()
    }

    /// Where a copy of a group's text starts, if one ends at `at`. It has as many characters as the
    /// text, though in another case they may have other lengths.
    fn backref_before(&mut self, backref: BackrefId, at: usize) -> Option<usize> {
        let (span, unit) = (self.referenced(backref)?, self.program.unit());
        let (mut original, mut start) = (span.end, at);
        self.budget.spend(span.len().min(at));
        while original > span.start {
            original -= self.whole.char_before(unit, original)?.1;
            start -= self.whole.char_before(unit, start)?.1;
        }
        (self.backref(backref, start) == Some(at)).then_some(start)
    }
}

//! What each instruction does.

use dialex_ir::{Backref, Direction, Polarity, Unit, UnsetReference};

use super::{Frame, Machine, UNSET};
use crate::program::{Anchor, IfEmpty, Index, Inst, Pc};
use crate::text::Text;
use crate::{Hints, Input};

/// What the instructions between two tolls cost.
const TOLL_STEPS: usize = 32;

impl<T: Text> Machine<'_, T> {
    /// Runs from `pc` until an instruction fails, or the program matches and this returns true.
    /// Either way, `position` is left where it stopped.
    #[inline(always)]
    pub(super) fn advance(&mut self, mut pc: Pc, position: &mut usize) -> bool {
        let (program, text) = (self.program, self.text);
        let insts = program.insts.as_slice();
        let mut at = *position;
        let matched = loop {
            let here = pc;
            pc += 1;
            let stay = |holds: bool| holds.then_some(at);
            let moved = match insts[here as usize] {
                Inst::Byte(byte) => (text.byte(at) == Some(byte)).then_some(at + 1),
                Inst::Literal { start, end } => {
                    let bytes = &program.literals[start as usize..end as usize];
                    text.has(at, bytes).then_some(at + bytes.len())
                }
                Inst::One(set) => program.sets[set as usize].step(&text, at),
                Inst::Possessive(run) => self.take_all(here, run, at).map(|ends| ends.1),
                Inst::Greedy(run) => self.take_greedily(here, run, at),
                Inst::Lazy(run) => self.take_lazily(here, run, at),
                Inst::Split { first, second } => stay(self.split(first, second, at, &mut pc)),
                Inst::Switch(table) => {
                    if let Some(byte) = text.peek(at) {
                        pc = program.switches[table as usize][usize::from(byte)];
                    }
                    continue;
                }
                Inst::Jump(target) => {
                    pc = target;
                    continue;
                }
                Inst::Mark(slot) => {
                    self.scratch.slots[slot as usize] = at;
                    continue;
                }
                Inst::Save(slot) => stay(self.write(slot, at)),
                Inst::Anchor(anchor) => stay(anchor_holds(anchor, &self.whole, self.input, at)),
                Inst::WordEdge(edge) => {
                    stay(program.word_edges[edge as usize].holds(&self.whole, at))
                }
                Inst::Peek {
                    set,
                    direction,
                    polarity,
                } => stay(self.is_beside(set, direction, at) == (polarity == Polarity::Positive)),
                Inst::Backref(index) => self.backref(index, at),
                Inst::Match => break true,
                _ => self.rare_step(here, at).map(|(next, at)| {
                    pc = next;
                    at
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

    /// The instructions that would only crowd the registers of the main loop.
    #[inline(never)]
    fn rare_step(&mut self, pc: Pc, at: usize) -> Option<(Pc, usize)> {
        let slots = &self.scratch.slots;
        let goes_on = match self.program.insts[pc as usize] {
            Inst::Clear(slot) => self.write(slot, UNSET),
            Inst::Close { group, opened } => {
                let start = slots[opened as usize];
                self.write(2 * group, start) && self.write(2 * group + 1, at)
            }
            Inst::IfSet { group, otherwise } if slots[2 * group as usize + 1] == UNSET => {
                return Some((otherwise, at));
            }
            Inst::RoundStart { slot, if_empty } => self.write(slot, round_mark(at, if_empty)),
            Inst::RoundEnd { slot, exit } => match empty_round(slots[slot as usize], at) {
                Some(IfEmpty::Exit) => return Some((exit, at)),
                empty => empty.is_none(),
            },
            Inst::Enter { slot, .. } => self.enter(slot, at),
            Inst::Leave { slot, then } => return Some((pc + 1, self.leave(pc, slot, then, at)?)),
            Inst::Back { min, max } => {
                return Some((pc + 1, self.step_back(pc, at, min, max - min)?));
            }
            Inst::AtEntry(slot) => at == slots[slot as usize + 1],
            Inst::Toll => {
                self.budget.spend(TOLL_STEPS);
                true
            }
            Inst::Memo(point) => return self.visit(point, pc, at),
            _ => true,
        };
        goes_on.then_some((pc + 1, at))
    }

    /// Sets `pc` to the first way that the next byte allows, and leaves a choice if both are open.
    #[inline(always)]
    fn split(&mut self, first: Pc, second: Pc, at: usize, pc: &mut Pc) -> bool {
        *pc = first;
        if let Some(byte) = self.whole.peek(at) {
            if !self.program.viable[first as usize].contains(byte) {
                *pc = second;
                return true;
            }
            if !self.program.viable[second as usize].contains(byte) {
                return true;
            }
        }
        self.push(Frame::Try { pc: second, at })
    }

    #[inline(always)]
    fn is_beside(&self, set: Index, direction: Direction, at: usize) -> bool {
        let set = &self.program.sets[set as usize];
        match direction {
            Direction::Ahead => set.step(&self.text, at).is_some(),
            Direction::Behind => self
                .whole
                .char_before(self.program.unit(), at)
                .is_some_and(|before| set.contains(before.0)),
        }
    }

    #[inline(always)]
    fn backref(&mut self, index: Index, at: usize) -> Option<usize> {
        let backref = &self.program.backrefs[index as usize];
        let slots = &self.scratch.slots[2 * backref.group..];
        let (start, end) = (slots[0], slots[1]);
        if end == UNSET {
            let rule = self.program.semantics.unset_reference;
            return (rule == UnsetReference::MatchesEmpty).then_some(at);
        }
        if backref.fold.is_none() && start < end && self.text.peek(start) != self.text.byte(at) {
            return None;
        }
        let quoted = quote(backref, self.program.unit(), &self.text, (start, end), at);
        self.budget.spend(quoted.err().unwrap_or(0) / 4);
        quoted.ok()
    }
}

/// What a round's slot holds: its start, and what it does if it ends there.
fn round_mark(at: usize, if_empty: IfEmpty) -> usize {
    at << 1 | usize::from(if_empty == IfEmpty::Fail)
}

/// What the round with this `mark` would do on ending at `at`, if that would make it empty.
pub(super) fn empty_round(mark: usize, at: usize) -> Option<IfEmpty> {
    [IfEmpty::Exit, IfEmpty::Fail]
        .into_iter()
        .find(|&if_empty| mark == round_mark(at, if_empty))
}

#[inline(always)]
pub fn anchor_holds(anchor: Anchor, text: &impl Text, input: &Input<'_>, at: usize) -> bool {
    let starts_line = !input.hints.contains(Hints::NOT_BOL);
    let ends_line = !input.hints.contains(Hints::NOT_EOL);
    match anchor {
        Anchor::TextStart => at == 0,
        Anchor::TextEnd => text.byte(at).is_none(),
        Anchor::FirstLineStart => at == 0 && starts_line,
        Anchor::LastLineEnd => text.byte(at).is_none() && ends_line,
        Anchor::LineStart if at == 0 => starts_line,
        Anchor::LineStart => text.peek(at - 1) == Some(b'\n'),
        Anchor::LineEnd => text.byte(at).map_or(ends_line, |byte| byte == b'\n'),
        Anchor::Point => input.point == Some(at),
    }
}

/// The end of a copy of the text in `span` that starts at `at`, or else how much of it was there.
pub fn quote(
    backref: &Backref,
    unit: Unit,
    text: &impl Text,
    (start, end): (usize, usize),
    at: usize,
) -> Result<usize, usize> {
    let Some(fold) = &backref.fold else {
        let same = (start..end)
            .zip(at..)
            .take_while(|&(a, b)| text.peek(a) == text.byte(b))
            .count();
        let is_whole = same == end - start && text.is_boundary(unit, at + same);
        return if is_whole { Ok(at + same) } else { Err(same) };
    };
    let (mut original, mut copy) = (start, at);
    while original < end {
        match (text.char_at(unit, original), text.char_at(unit, copy)) {
            (Some(a), Some(b)) if a.0 == b.0 || fold.canonical(a.0) == fold.canonical(b.0) => {
                original += a.1;
                copy += b.1;
            }
            _ => return Err(4 * (copy - at)),
        }
    }
    Ok(copy)
}

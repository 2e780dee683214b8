//! Compiles repeats. Counted ones are written out, so that a state is an instruction and a
//! position, with no counter.

use dialex_ir::{
    CharSet, Count, CountedRounds, Direction, EmptyRound, Greed, GroupsInLoops, Kind, Node,
    Reentry, Repeat,
};

use super::{Compiler, pending};
use crate::analysis::groups;
use crate::index::Id;
use crate::input::Tuning;
use crate::program::code::Style;
use crate::program::inst::{IfEmpty, Inst, Pc, Place, Rare, Run, SkipId, Slot};

impl Compiler {
    pub(super) fn repeat(&mut self, repeat: &Repeat) {
        let Count { min, max } = repeat.count;
        if self.tuning == Tuning::On
            && self.scope.direction == Direction::Ahead
            && let Some(set) = repeat.body.as_set()
        {
            if self.program.style == Style::Quick || max.is_some() {
                return self.run(&set, repeat.count, repeat.greed);
            }
            // An unbounded run would hide its positions from the memo.
            self.run(&set, Count::exactly(min), repeat.greed);
            return self.cycle(repeat, 0);
        }
        let is_outermost = self.remembering.is_empty() && max != Some(1);
        let outer_rounds = self.scope.rounds.len();
        if is_outermost && self.program.semantics.reentry == Reentry::Remembers {
            self.share_inner_slots(repeat);
        }
        let written_out = if max.is_some() {
            min
        } else {
            min.saturating_sub(1)
        };
        let mut counted = self.here();
        for _ in 0..written_out {
            self.round(&repeat.body);
            self.count_steps(&repeat.body, &mut counted);
        }
        self.choices += 1;
        match max {
            Some(max) => self.optional_rounds(repeat, max - min),
            None => self.cycle(repeat, min),
        }
        self.choices -= 1;
        if is_outermost {
            self.remembering.clear();
            self.scope.rounds.truncate(outer_rounds);
        }
    }

    fn run(&mut self, set: &CharSet, count: Count, greed: Greed) {
        if count.max == Some(0) {
            return;
        }
        let run = Run {
            set: self.program.tables.set(set),
            min: count.min,
            extra: count.max.map_or(Run::UNBOUNDED, |max| max - count.min),
            skip: SkipId::new(0),
            place: Place::Elsewhere,
        };
        self.program.longest_run = self
            .program
            .longest_run
            .max(count.max.unwrap_or(count.min) as usize);
        if run.extra > 0 {
            self.memo_point();
        }
        self.emit(match greed {
            _ if run.extra == 0 => Inst::Possessive(run),
            Greed::Lazy => Inst::Lazy(run),
            Greed::Greedy | Greed::Neutral => Inst::Greedy(run),
        });
    }

    /// Emits one round of a loop.
    fn round(&mut self, body: &Node) {
        if self.program.semantics.groups_in_loops == GroupsInLoops::Reset && body.has_captures() {
            // The body's own group is about to be set anyway, unless a reference comes first.
            let is_set_anyway = matches!(body.kind(), Kind::Capture(_)) && !body.has_references();
            for group in groups::set_by(body).skip(usize::from(is_set_anyway)) {
                self.emit(Rare::Clear(Slot::end_of(group)));
            }
        }
        self.node(body);
    }

    /// Emits a round whose start is in `slot`, and returns the jump that it takes if it is empty.
    fn checked_round(&mut self, body: &Node, slot: Slot) -> Pc {
        let outer_rounds = self.scope.rounds.len();
        if !self.scope.rounds.contains(&slot) {
            self.scope.rounds.push(slot);
        }
        self.round(body);
        self.scope.rounds.truncate(outer_rounds);
        self.emit(Rare::RoundEnd {
            slot,
            exit: pending(),
        })
    }

    /// Emits the choice between a round at `again`, or else the next instruction, and a pending exit.
    fn offer_round(&mut self, greed: Greed, again: Option<Pc>) -> Pc {
        self.memo_point();
        let round = again.unwrap_or(self.here().next());
        self.emit(match greed {
            Greed::Lazy => Inst::Split {
                first: pending(),
                second: round,
            },
            Greed::Greedy | Greed::Neutral => Inst::Split {
                first: round,
                second: pending(),
            },
        })
    }

    /// What an empty round does after `done` others.
    fn if_empty(&self, done: u32) -> IfEmpty {
        match self.program.semantics.empty_round {
            EmptyRound::EndsLoop => IfEmpty::Exit,
            EmptyRound::OnlyFirst if done == 0 => IfEmpty::Exit,
            EmptyRound::OnlyFirst | EmptyRound::Fails => IfEmpty::Fail,
        }
    }

    /// Emits the `rounds` that may follow the required ones.
    fn optional_rounds(&mut self, repeat: &Repeat, rounds: u32) {
        let mut exits = Vec::new();
        let is_checked = self.program.semantics.counted_rounds == CountedRounds::Checked;
        let slot = (is_checked && rounds > 0 && repeat.body.can_be_empty())
            .then(|| self.round_slot(repeat));
        exits.extend(slot.and_then(|slot| self.check_reentry(repeat, slot)));
        let mut counted = self.here();
        for round in 0..rounds {
            self.count_steps(&repeat.body, &mut counted);
            exits.push(self.offer_round(repeat.greed, None));
            let if_empty = self.if_empty(repeat.count.min + round);
            let exits_anyway =
                round + 1 == rounds && if_empty == IfEmpty::Exit && !self.remembers(repeat);
            match slot.filter(|_| !exits_anyway) {
                Some(slot) => {
                    self.emit(Rare::RoundStart { slot, if_empty });
                    exits.push(self.checked_round(&repeat.body, slot));
                }
                None => self.round(&repeat.body),
            }
        }
        exits.into_iter().for_each(|exit| self.land(exit));
    }

    /// Emits an unbounded loop, whose first round is the last of the `min` that are required.
    fn cycle(&mut self, repeat: &Repeat, min: u32) {
        let mut exits = Vec::new();
        let slot = repeat.body.can_be_empty().then(|| self.round_slot(repeat));
        if min == 0 {
            exits.extend(slot.and_then(|slot| self.check_reentry(repeat, slot)));
            exits.push(self.offer_round(repeat.greed, None));
        }
        if let Some(slot) = slot {
            let is_written_out = self.program.semantics.counted_rounds == CountedRounds::WrittenOut;
            if min == 0 || is_written_out {
                self.emit(Rare::RoundStart {
                    slot,
                    if_empty: self.if_empty(0),
                });
            } else if !self.remembers(repeat) {
                self.emit(Rare::Clear(slot));
            }
            let body = self.here();
            exits.push(self.checked_round(&repeat.body, slot));
            exits.push(self.offer_round(repeat.greed, None));
            self.emit(Rare::RoundStart {
                slot,
                if_empty: self.if_empty(1),
            });
            self.emit(Inst::Jump(body));
        } else {
            let body = self.here();
            self.round(&repeat.body);
            exits.push(self.offer_round(repeat.greed, Some(body)));
        }
        exits.into_iter().for_each(|exit| self.land(exit));
    }

    /// Whether `repeat` can be entered again, and then knows where its last round began.
    fn remembers(&self, repeat: &Repeat) -> bool {
        self.remembering.contains_key(&std::ptr::from_ref(repeat))
    }

    fn round_slot(&mut self, repeat: &Repeat) -> Slot {
        let shared = self.remembering.get(&std::ptr::from_ref(repeat)).copied();
        shared.unwrap_or_else(|| self.new_slots(1))
    }

    /// Emits the exit that `repeat` takes if it has begun a round at this very position before.
    fn check_reentry(&mut self, repeat: &Repeat, slot: Slot) -> Option<Pc> {
        self.remembers(repeat).then(|| {
            self.emit(Rare::RoundEnd {
                slot,
                exit: pending(),
            })
        })
    }

    /// Gives each loop inside the outermost loop `outer` one slot for all its copies. Those slots are
    /// part of the state throughout `outer`.
    fn share_inner_slots(&mut self, outer: &Repeat) {
        for node in outer.body.descendants() {
            if let Kind::Repeat(inner) = node.kind()
                && inner.body.can_be_empty()
                && inner.count.max != Some(1)
                && !inner.count.is_exact()
            {
                let slot = self.new_slots(1);
                self.remembering.insert(std::ptr::from_ref(&**inner), slot);
                self.scope.rounds.push(slot);
            }
        }
    }
}

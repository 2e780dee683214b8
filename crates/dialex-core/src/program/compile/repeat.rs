//! Compiles repeats. Counted ones are written out, so that a state is an instruction and a
//! position, with no counter.

use dialex_ir::{
    CharSet, Count, CountedRounds, EmptyRound, Greed, GroupsInLoops, Kind, Node, Reentry, Repeat,
};

use super::{Compiler, PENDING};
use crate::Tuning;
use crate::program::{IfEmpty, Inst, Pc, Run, Slot, Style};

impl Compiler {
    pub(super) fn repeat(&mut self, repeat: &Repeat) {
        let Count { min, max } = repeat.count;
        if let Some(set) = repeat.body.as_set().filter(|_| self.tuning == Tuning::On) {
            if self.style == Style::Quick || max.is_some() {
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
        let mut paid = self.here();
        for _ in 0..written_out {
            self.round(&repeat.body);
            self.toll(&repeat.body, &mut paid);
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
            set: self.tables.set(set),
            min: count.min,
            extra: count.max.map_or(Run::UNBOUNDED, |max| max - count.min),
            skip: 0,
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

    fn round(&mut self, body: &Node) {
        if self.program.semantics.groups_in_loops == GroupsInLoops::Reset && body.has_captures() {
            // The body's own group is about to be set anyway.
            for node in body.descendants().skip(1) {
                if let Kind::Capture(capture) = node.kind() {
                    self.emit(Inst::Clear(2 * capture.group as Slot + 1));
                }
            }
        }
        self.node(body);
    }

    /// Emits a round whose start is in `slot`, and returns the jump that it takes if it is empty.
    fn watched_round(&mut self, body: &Node, slot: Slot) -> Pc {
        let outer_rounds = self.scope.rounds.len();
        if !self.scope.rounds.contains(&slot) {
            self.scope.rounds.push(slot);
        }
        self.round(body);
        self.scope.rounds.truncate(outer_rounds);
        self.emit(Inst::RoundEnd {
            slot,
            exit: PENDING,
        })
    }

    /// Emits the choice between a round at `again`, or else the next instruction, and a pending exit.
    fn offer_round(&mut self, greed: Greed, again: Option<Pc>) -> Pc {
        self.memo_point();
        let round = again.unwrap_or(self.here() + 1);
        self.emit(match greed {
            Greed::Lazy => Inst::Split {
                first: PENDING,
                second: round,
            },
            Greed::Greedy | Greed::Neutral => Inst::Split {
                first: round,
                second: PENDING,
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

    fn optional_rounds(&mut self, repeat: &Repeat, rounds: u32) {
        let mut exits = Vec::new();
        let is_checked = self.program.semantics.counted_rounds == CountedRounds::Checked;
        let slot = (is_checked && rounds > 0 && repeat.body.can_be_empty())
            .then(|| self.round_slot(repeat));
        exits.extend(slot.and_then(|slot| self.check_reentry(repeat, slot)));
        let mut paid = self.here();
        for round in 0..rounds {
            self.toll(&repeat.body, &mut paid);
            exits.push(self.offer_round(repeat.greed, None));
            let if_empty = self.if_empty(repeat.count.min + round);
            let exits_anyway =
                round + 1 == rounds && if_empty == IfEmpty::Exit && !self.remembers(repeat);
            match slot.filter(|_| !exits_anyway) {
                Some(slot) => {
                    self.emit(Inst::RoundStart { slot, if_empty });
                    exits.push(self.watched_round(&repeat.body, slot));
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
                self.emit(Inst::RoundStart {
                    slot,
                    if_empty: self.if_empty(0),
                });
            } else if !self.remembers(repeat) {
                self.emit(Inst::Clear(slot));
            }
            let body = self.here();
            exits.push(self.watched_round(&repeat.body, slot));
            exits.push(self.offer_round(repeat.greed, None));
            self.emit(Inst::RoundStart {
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

    fn check_reentry(&mut self, repeat: &Repeat, slot: Slot) -> Option<Pc> {
        self.remembers(repeat).then(|| {
            self.emit(Inst::RoundEnd {
                slot,
                exit: PENDING,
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

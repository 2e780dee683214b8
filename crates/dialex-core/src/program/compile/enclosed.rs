//! Compiles what is matched once and never gone back into: lookaround, atomic groups and the tests
//! of conditionals.

use dialex_ir::{Condition, Conditional, Direction, Look, Polarity};

use super::{Compiler, PENDING, Scope};
use crate::Tuning;
use crate::program::{Index, Inst, Leave, Slot};

impl Compiler {
    /// Emits `body` between an `Enter` and a `Leave`, whose slot it is given.
    pub(super) fn enclosed(&mut self, then: Leave, body: impl FnOnce(&mut Self, Slot)) {
        self.program.looks_ahead = true;
        let slot = self.new_slots(2);
        let enter = self.emit(Inst::Enter {
            slot,
            leave: PENDING,
        });
        let scope = Scope {
            inner_points: Some(Vec::new()),
            ..Scope::default()
        };
        let outer = std::mem::replace(&mut self.scope, scope);
        self.choices += 1;
        body(self, slot);
        self.choices -= 1;
        self.land(enter);
        let leave = self.emit(Inst::Leave { slot, then });
        let inner = std::mem::replace(&mut self.scope, outer);
        if self.scope.inner_points.is_none() {
            self.program.enclosures.push(enter + 1..=leave);
        }
        for point in inner.inner_points.unwrap_or_default() {
            self.program.memo_points[point].leave = Some(leave);
        }
    }

    pub(super) fn look(&mut self, look: &Look) {
        self.program.looks_ahead = true;
        if let Some(set) = look.body.as_set().filter(|_| self.tuning == Tuning::On) {
            let set = self.tables.set(&set);
            self.emit(Inst::Peek {
                set,
                direction: look.direction,
                polarity: look.polarity,
            });
            return;
        }
        let mut escape = None;
        let then = match look.polarity {
            Polarity::Positive => Leave::Rewind,
            Polarity::Negative => Leave::Fail,
        };
        self.enclosed(then, |this, slot| {
            escape = (look.polarity == Polarity::Negative).then(|| this.fork());
            if look.direction == Direction::Ahead {
                return this.node(&look.body);
            }
            let count = |length: usize| u32::try_from(length).unwrap_or(u32::MAX);
            let length = look.body.length();
            this.emit(Inst::Back {
                min: count(length.min),
                max: length.max.map_or(u32::MAX, count),
            });
            this.scope.forgetful = true;
            this.node(&look.body);
            this.emit(Inst::AtEntry(slot));
        });
        if let Some(escape) = escape {
            self.land(escape);
        }
    }

    pub(super) fn conditional(&mut self, conditional: &Conditional) {
        let mut test = PENDING;
        match &conditional.condition {
            Condition::GroupSet(group) => {
                test = self.emit(Inst::IfSet {
                    group: *group as Index,
                    otherwise: PENDING,
                });
            }
            Condition::Holds(look) => self.enclosed(Leave::Stay, |this, _| {
                test = this.fork();
                this.node(look);
            }),
        }
        self.choices += 1;
        self.node(&conditional.yes);
        let exit = self.emit(Inst::Jump(PENDING));
        self.land(test);
        self.node(&conditional.no);
        self.land(exit);
        self.choices -= 1;
    }
}

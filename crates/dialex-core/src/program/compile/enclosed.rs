//! Compiles what is matched once and never gone back into: lookaround, atomic groups and the tests
//! of conditionals.

use dialex_ir::{Condition, Conditional, Direction, Look, Node, Polarity};

use super::{Compiler, Memory, Scope, pending};
use crate::analysis::{groups, lookbehind};
use crate::input::Tuning;
use crate::program::code::Keeps;
use crate::program::inst::{BodySlots, Inst, Leave, Rare, Slot};

impl Compiler {
    /// Has `emit` put the instructions for `body` between an `Enter` and a `Leave`.
    pub(super) fn enclosed(
        &mut self,
        body: &Node,
        then: Leave,
        emit: impl FnOnce(&mut Self, BodySlots),
    ) {
        self.program.looks_ahead = true;
        let slots = BodySlots(self.new_slots(BodySlots::COUNT));
        let enter = self.emit(Rare::Enter {
            body: slots,
            leave: pending(),
        });
        let memory = if self.has_lasting_results(body) {
            Memory::Results
        } else {
            Memory::Nothing
        };
        let scope = Scope::new(self.scope.direction, memory);
        let outer = std::mem::replace(&mut self.scope, scope);
        let first = self.here();
        self.choices += 1;
        emit(self, slots);
        self.choices -= 1;
        self.land(enter);
        let leave = self.emit(Rare::Leave { body: slots, then });
        let inner = std::mem::replace(&mut self.scope, outer);
        if self.scope.memory == Memory::Visits {
            self.program.enclosures.push(first..=leave);
        }
        for point in inner.open_points {
            self.program.memo_points[point].keeps = Keeps::Result { leave };
        }
    }

    /// Whether a state inside `body` always has the same result, whatever text the groups hold.
    fn has_lasting_results(&self, body: &Node) -> bool {
        !self.program.reads_groups()
            || (groups::referenced_by(body).next().is_none()
                && !groups::set_by(body).any(|group| self.closes_at_once(group)))
    }

    pub(super) fn look(&mut self, look: &Look) {
        if self.tuning == Tuning::On
            && let Some(test) = self.program.tables.look(look)
        {
            self.emit(Inst::Test(test));
            return;
        }
        self.program.looks_ahead = true;
        let mut escape = None;
        let then = match look.polarity {
            Polarity::Positive => Leave::Rewind,
            Polarity::Negative => Leave::Fail,
        };
        self.enclosed(&look.body, then, |this, slots| {
            escape = (look.polarity == Polarity::Negative).then(|| this.fork());
            if look.direction == Direction::Behind
                && !lookbehind::runs_backwards(&look.body, this.program.semantics)
            {
                return this.body_at_each_start(&look.body, slots);
            }
            this.scope.direction = look.direction;
            this.node(&look.body);
        });
        if let Some(escape) = escape {
            self.land(escape);
        }
    }

    /// Emits a lookbehind's `body` to run forwards, from each start that it can have.
    fn body_at_each_start(&mut self, body: &Node, slots: BodySlots) {
        // Remembering the whole result keeps the costs of nested lookbehinds from multiplying.
        self.memo_point();
        let count = |length: usize| u32::try_from(length).unwrap_or(u32::MAX);
        let (min, max) = (
            count(body.length().min),
            body.length().max.map_or(u32::MAX, count),
        );
        self.emit(Rare::Back {
            body: slots,
            min,
            max,
        });
        self.scope.direction = Direction::Ahead;
        if self.scope.memory == Memory::Results {
            self.scope.memory = Memory::VisitsDuring(slots);
        }
        self.node(body);
        self.emit(Rare::AtEntry(slots));
    }

    pub(super) fn conditional(&mut self, conditional: &Conditional) {
        let mut test = pending();
        match &conditional.condition {
            Condition::GroupSet(group) => {
                self.has_read_a_group = true;
                test = self.emit(Rare::IfSet {
                    end: Slot::end_of(*group),
                    otherwise: pending(),
                });
            }
            Condition::Holds(look) => self.enclosed(look, Leave::Stay, |this, _| {
                test = this.fork();
                this.node(look);
            }),
        }
        self.choices += 1;
        self.node(&conditional.yes);
        let exit = self.emit(Inst::Jump(pending()));
        self.land(test);
        self.node(&conditional.no);
        self.land(exit);
        self.choices -= 1;
    }
}

//! Turns a tree into instructions, by one walk over it.
//!
//! This file has sequences, alternations and groups. `repeat` and `enclosed` have the rest.

mod enclosed;
mod repeat;

use dialex_ir::{Capture, CharSet, Direction, Kind, Node, Repeat, Selection, Semantics};
use rustc_hash::FxHashMap;

use super::code::{Keeps, MemoPoint, Program, Style};
use super::inst::{BodySlots, Inst, Leave, MemoId, Pc, Rare, Slot};
use crate::analysis::groups::GroupUse;
use crate::analysis::literals::is_literal;
use crate::analysis::{consumed, lookbehind};
use crate::bytes::ByteSet;
use crate::index::Id;
use crate::input::Tuning;

/// An alternation with this many branches is worth a table. Set by "keywords between word edges".
const SWITCH_BRANCHES: usize = 4;
/// Each table takes 1 kB, so this bounds their memory.
const MOST_SWITCHES: usize = 1 << 14;
/// The instructions from one [`Rare::CountSteps`] to the next.
const COUNTING_DISTANCE: usize = 64;

pub fn compile(root: &Node, semantics: Semantics, style: Style, tuning: Tuning) -> Program {
    let groups = GroupUse::of(root);
    let mut compiler = Compiler {
        program: Program::new(semantics, style, groups.highest),
        tuning,
        groups,
        opening_slots: FxHashMap::default(),
        remembering: FxHashMap::default(),
        has_read_a_group: false,
        scope: Scope::new(Direction::Ahead, Memory::Visits),
        choices: 0,
    };
    compiler.allot_slots_of_read_groups();
    compiler.node(root);
    compiler.emit(Inst::Match);
    let mut program = compiler.program;
    program.viable.resize(program.insts.len(), ByteSet::ALL);
    if !program.enclosures.is_empty() {
        program.reach_behind = lookbehind::reach(root);
    }
    if tuning == Tuning::On && semantics.selection != Selection::First {
        program.consumed = consumed::bytes(root, semantics.unit);
    }
    program
}

struct Compiler {
    program: Program,
    tuning: Tuning,
    groups: GroupUse,
    /// For each group that is read, the slot that holds where it began until it closes.
    opening_slots: FxHashMap<usize, Slot>,
    /// The slots of the loops that remember their last round when they are entered again.
    remembering: FxHashMap<*const Repeat, Slot>,
    /// Whether a back reference or a test of a group has been emitted.
    has_read_a_group: bool,
    scope: Scope,
    /// How many choices surround the node in hand.
    choices: usize,
}

/// What surrounds the node in hand, within the innermost lookaround or atomic group.
struct Scope {
    /// Which way the text is read.
    direction: Direction,
    /// The slots of the rounds that may be empty.
    rounds: Vec<Slot>,
    memory: Memory,
    /// The memo points that wait to be told where the scope ends.
    open_points: Vec<MemoId>,
}

/// What the memo points of a [`Scope`] keep: see [`Keeps`].
#[derive(Clone, Copy, PartialEq, Eq)]
enum Memory {
    Visits,
    Results,
    VisitsDuring(BodySlots),
    Nothing,
}

impl Scope {
    fn new(direction: Direction, memory: Memory) -> Self {
        Self {
            direction,
            rounds: Vec::new(),
            memory,
            open_points: Vec::new(),
        }
    }
}

/// The target of a jump until [`Compiler::land`] sets it.
fn pending() -> Pc {
    Pc::new(u32::MAX as usize)
}

impl Compiler {
    fn allot_slots_of_read_groups(&mut self) {
        let GroupUse {
            referenced, tested, ..
        } = &self.groups;
        for group in referenced.union(tested).copied().collect::<Vec<_>>() {
            let (opened, end) = (self.new_slots(1), Slot::end_of(group));
            self.opening_slots.insert(group, opened);
            if self.groups.referenced.contains(&group) {
                self.program
                    .referenced_slots
                    .extend([Slot::start_of(group), end, opened]);
            } else {
                self.program.tested_slots.push(end);
            }
        }
    }

    fn here(&self) -> Pc {
        self.program.insts.next_id()
    }

    fn emit(&mut self, inst: impl Into<Inst>) -> Pc {
        self.program.insts.add(inst.into())
    }

    /// Points the pending jump of the instruction at `pc` to the next one emitted.
    fn land(&mut self, pc: Pc) {
        let here = self.here();
        let target = match &mut self.program.insts[pc] {
            Inst::Split { first, .. } if *first == pending() => first,
            Inst::Split { second: target, .. }
            | Inst::Jump(target)
            | Inst::Rare(
                Rare::IfSet {
                    otherwise: target, ..
                }
                | Rare::RoundEnd { exit: target, .. }
                | Rare::Enter { leave: target, .. },
            ) => target,
            without_jump => unreachable!("{without_jump:?} has no jump"),
        };
        debug_assert_eq!(*target, pending());
        *target = here;
    }

    /// Emits a choice between going on and a pending jump.
    fn fork(&mut self) -> Pc {
        self.emit(Inst::Split {
            first: self.here().next(),
            second: pending(),
        })
    }

    fn new_slots(&mut self, count: usize) -> Slot {
        self.program.slot_count += count;
        Slot::new(self.program.slot_count - count)
    }

    /// Counts steps for the instructions since `counted`, if they are many and the `last` node may
    /// read nothing. If only reading and failing were steps, a huge pattern could do any amount of
    /// work for each.
    fn count_steps(&mut self, last: &Node, counted: &mut Pc) {
        if last.can_be_empty() && self.here().index() - counted.index() >= COUNTING_DISTANCE {
            *counted = self.emit(Rare::CountSteps);
        }
    }

    /// Marks the choice that comes next as one to remember.
    fn memo_point(&mut self) {
        let keeps = match self.scope.memory {
            _ if self.program.style == Style::Quick => return,
            Memory::Nothing => return,
            Memory::Visits => Keeps::Visit,
            Memory::VisitsDuring(body) => Keeps::VisitDuring(body),
            Memory::Results => {
                self.scope
                    .open_points
                    .push(self.program.memo_points.next_id());
                Keeps::Result { leave: pending() }
            }
        };
        let rounds = self.scope.rounds.clone();
        let columns = self.program.columns(rounds.len());
        let width = match keeps {
            Keeps::Visit => &mut self.program.visit_columns,
            Keeps::Result { .. } | Keeps::VisitDuring(_) => &mut self.program.result_columns,
        };
        let column = std::mem::replace(width, *width + columns);
        let point = self.program.memo_points.add(MemoPoint {
            rounds,
            column,
            keeps,
        });
        self.emit(Rare::Memo(point));
    }

    fn node(&mut self, node: &Node) {
        match node.kind() {
            Kind::Empty => {}
            Kind::Char(_) | Kind::Concat(_) => self.sequence(node.items()),
            Kind::Class(class) => self.one(class.set()),
            Kind::Assertion(assertion) => {
                let test = self.program.tables.assertion(assertion);
                self.emit(Inst::Test(test));
            }
            Kind::MatchStart => {
                self.program.moves_start = true;
                self.emit(Inst::Save(Slot::start_of(0)));
            }
            Kind::Backref(backref) => {
                self.has_read_a_group = true;
                let id = self.program.backrefs.add(backref.clone());
                self.emit(match self.scope.direction {
                    Direction::Ahead => Inst::Backref(id),
                    Direction::Behind => Rare::BackrefBefore(id).into(),
                });
            }
            Kind::Alternation(branches) => self.alternation(branches),
            Kind::Repeat(repeat) => self.repeat(repeat),
            Kind::Capture(capture) => self.capture(capture),
            Kind::Group(body) => self.node(body),
            Kind::Atomic(body) => self.enclosed(body, Leave::Stay, |this, _| this.node(body)),
            Kind::Look(look) => self.look(look),
            Kind::Conditional(conditional) => self.conditional(conditional),
        }
    }

    fn sequence(&mut self, items: &[Node]) {
        let (unit, direction) = (self.program.unit(), self.scope.direction);
        let (mut literal, mut counted) = (Vec::new(), self.here());
        for index in 0..items.len() {
            let item = match direction {
                Direction::Ahead => &items[index],
                Direction::Behind => &items[items.len() - 1 - index],
            };
            match *item.kind() {
                Kind::Char(code) if direction == Direction::Ahead && is_literal(code, unit) => {
                    unit.encode(code, &mut literal)
                }
                Kind::Char(code) => {
                    self.literal(&mut literal);
                    self.one(&CharSet::single(code));
                }
                _ => {
                    self.literal(&mut literal);
                    self.node(item);
                    self.count_steps(item, &mut counted);
                }
            }
        }
        self.literal(&mut literal);
    }

    /// Emits `bytes`, and empties them.
    fn literal(&mut self, bytes: &mut Vec<u8>) {
        let inst = match bytes[..] {
            [] => return,
            [byte] => Inst::Byte(byte),
            _ => Inst::Literal(self.program.literals.add(bytes[..].into())),
        };
        self.emit(inst);
        bytes.clear();
    }

    fn one(&mut self, set: &CharSet) {
        let set = self.program.tables.set(set);
        self.emit(Inst::one(set, self.scope.direction));
    }

    fn alternation(&mut self, branches: &[Node]) {
        let Some((last, earlier)) = branches.split_last() else {
            return;
        };
        self.memo_point();
        if self.tuning == Tuning::On
            && branches.len() >= SWITCH_BRANCHES
            && self.program.switches.len() < MOST_SWITCHES
        {
            let switch = self.program.switches.add([pending(); 256]);
            self.emit(Inst::Switch(switch));
        }
        self.choices += 1;
        let mut exits = Vec::with_capacity(earlier.len());
        for branch in earlier {
            let fork = self.fork();
            self.node(branch);
            exits.push(self.emit(Inst::Jump(pending())));
            self.land(fork);
        }
        self.node(last);
        self.choices -= 1;
        exits.into_iter().for_each(|exit| self.land(exit));
    }

    fn capture(&mut self, capture: &Capture) {
        let (start, end) = (Slot::start_of(capture.group), Slot::end_of(capture.group));
        // A mark outlives a failed attempt, so nothing may read the group before it is set again.
        let may_be_read_early = self.groups.is_read(capture.group)
            && (self.has_read_a_group || capture.body.has_references());
        let (open, close) = match self.scope.direction {
            _ if self.choices == 0 && self.tuning == Tuning::On && !may_be_read_early => {
                (Inst::Mark(start), Inst::Mark(end))
            }
            _ if self.closes_at_once(capture.group) => {
                let opened = self.opening_slots[&capture.group];
                (Inst::Save(opened), Rare::Close { start, opened }.into())
            }
            Direction::Ahead => (Inst::Save(start), Inst::Save(end)),
            Direction::Behind => (Inst::Save(end), Inst::Save(start)),
        };
        self.emit(open);
        self.node(&capture.body);
        self.emit(close);
    }

    /// Whether something could see `group` with only one of its ends set anew.
    fn closes_at_once(&self, group: usize) -> bool {
        let may_open_at_its_end =
            self.program.semantics.lookbehind == dialex_ir::Lookbehind::Backwards;
        self.groups.referenced.contains(&group)
            || (may_open_at_its_end && self.groups.tested.contains(&group))
    }
}

//! Turns a tree into instructions.

mod enclosed;
mod repeat;

use std::collections::HashMap;

use dialex_ir::unit::FIRST_STRAY;
use dialex_ir::{Capture, CharSet, CodePoint, Kind, Node, Selection, Semantics};

use super::{Anchor, Index, Inst, Leave, MemoPoint, Pc, Program, Slot, Style, Tables, lookahead};
use crate::Tuning;
use crate::analysis::alphabet;
use crate::analysis::groups::GroupUse;
use crate::byte_set::ByteSet;

/// An alternation with this many branches is worth a table.
const SWITCH_BRANCHES: usize = 4;
/// Tables beyond this many would cost more in cache misses than they save.
const MOST_SWITCHES: usize = 4096;
/// The instructions from one toll to the next.
const TOLL_DISTANCE: Pc = 64;
/// A jump whose target is not known yet.
const PENDING: Pc = Pc::MAX;

pub fn compile(root: &Node, semantics: Semantics, style: Style, tuning: Tuning) -> Program {
    let mut compiler = Compiler::new(root, semantics, style, tuning);
    compiler.node(root);
    compiler.emit(Inst::Match);
    let mut program = compiler.program;
    (program.sets, program.word_edges) = (compiler.tables.sets, compiler.tables.word_edges);
    program.viable = vec![ByteSet::ALL; program.insts.len()];
    if tuning == Tuning::On {
        lookahead::exploit(&mut program);
        if semantics.selection != Selection::First {
            program.alphabet = alphabet::bytes(root, semantics.unit);
        }
    }
    program
}

struct Compiler {
    program: Program,
    style: Style,
    tuning: Tuning,
    tables: Tables,
    /// For each group that is referred to, the slot that holds its start until it closes.
    opening_slots: HashMap<usize, Slot>,
    /// The slots of the loops that remember their last round when they are entered again.
    remembering: HashMap<*const dialex_ir::Repeat, Slot>,
    /// Whether a back reference or a test of a group has been emitted.
    has_read_a_group: bool,
    scope: Scope,
    /// How many choices surround the node in hand.
    choices: usize,
}

/// What surrounds the node in hand, within the innermost lookaround or atomic group.
#[derive(Default)]
struct Scope {
    rounds: Vec<Slot>,
    /// The memo points so far, if the scope is a lookaround or atomic group.
    inner_points: Option<Vec<usize>>,
    /// In a lookbehind, a state's fate depends on where the body must end.
    forgetful: bool,
}

impl Compiler {
    fn new(root: &Node, semantics: Semantics, style: Style, tuning: Tuning) -> Self {
        let groups = GroupUse::of(root);
        let mut compiler = Self {
            program: Program::new(semantics, groups.highest),
            style,
            tuning,
            tables: Tables::new(semantics.unit),
            opening_slots: HashMap::new(),
            remembering: HashMap::new(),
            has_read_a_group: false,
            scope: Scope::default(),
            choices: 0,
        };
        compiler.note_references(&groups);
        compiler
    }

    fn note_references(&mut self, groups: &GroupUse) {
        for &group in groups.quoted.union(&groups.tested) {
            let (opened, start) = (self.new_slots(1), 2 * group as Slot);
            self.opening_slots.insert(group, opened);
            if groups.quoted.contains(&group) {
                self.program.quoted_slots.extend([start, start + 1, opened]);
            } else {
                self.program.tested_slots.push(start + 1);
            }
        }
    }

    fn here(&self) -> Pc {
        self.program.insts.len() as Pc
    }

    fn emit(&mut self, inst: Inst) -> Pc {
        self.has_read_a_group |= matches!(inst, Inst::Backref(_) | Inst::IfSet { .. });
        self.program.insts.push(inst);
        self.here() - 1
    }

    /// Points the pending jump of the instruction at `pc` to the next one emitted.
    fn land(&mut self, pc: Pc) {
        let here = self.here();
        match &mut self.program.insts[pc as usize] {
            Inst::Split {
                first: target @ PENDING,
                ..
            }
            | Inst::Split { second: target, .. }
            | Inst::Jump(target)
            | Inst::IfSet {
                otherwise: target, ..
            }
            | Inst::RoundEnd { exit: target, .. }
            | Inst::Enter { leave: target, .. } => *target = here,
            other => unreachable!("{other:?} has no jump"),
        }
    }

    /// Emits a choice between going on and a pending jump.
    fn fork(&mut self) -> Pc {
        self.emit(Inst::Split {
            first: self.here() + 1,
            second: PENDING,
        })
    }

    fn new_slots(&mut self, count: usize) -> Slot {
        self.program.slot_count += count;
        (self.program.slot_count - count) as Slot
    }

    /// Emits a toll if the instructions since `paid` are many, and the `last` node may read nothing.
    /// If only reading and failing were steps, a huge pattern could do any amount of work for each.
    fn toll(&mut self, last: &Node, paid: &mut Pc) {
        if last.can_be_empty() && self.here() - *paid >= TOLL_DISTANCE {
            *paid = self.emit(Inst::Toll);
        }
    }

    /// Marks the choice that comes next as one to remember.
    fn memo_point(&mut self) {
        let is_inner = self.scope.inner_points.is_some();
        if self.style == Style::Quick
            || self.scope.forgetful
            || (is_inner && self.program.has_references())
        {
            return;
        }
        let index = self.program.memo_points.len();
        let columns = match &mut self.scope.inner_points {
            Some(points) => {
                points.push(index);
                &mut self.program.result_columns
            }
            None => &mut self.program.visit_columns,
        };
        let column = *columns;
        *columns += MemoPoint::columns(self.scope.rounds.len());
        let rounds = self.scope.rounds.clone();
        self.program.has_keyed_states |=
            rounds.len() > MemoPoint::DEEPEST || self.program.has_references();
        self.program.memo_points.push(MemoPoint {
            rounds,
            column,
            leave: None,
        });
        self.emit(Inst::Memo(index as Index));
    }

    fn node(&mut self, node: &Node) {
        match node.kind() {
            Kind::Empty | Kind::MatchStart => {}
            Kind::Char(_) | Kind::Concat(_) => self.sequence(node.items()),
            Kind::Class(class) => self.one(class.set()),
            Kind::Assertion(assertion) => self.assertion(assertion),
            Kind::Backref(backref) => {
                self.emit(Inst::Backref(self.program.backrefs.len() as Index));
                self.program.backrefs.push(backref.clone());
            }
            Kind::Alternation(branches) => self.alternation(branches),
            Kind::Repeat(repeat) => self.repeat(repeat),
            Kind::Capture(capture) => self.capture(capture),
            Kind::Group(body) => self.node(body),
            Kind::Atomic(body) => self.enclosed(Leave::Stay, |this, _| this.node(body)),
            Kind::Look(look) => self.look(look),
            Kind::Conditional(conditional) => self.conditional(conditional),
        }
    }

    fn sequence(&mut self, items: &[Node]) {
        let (mut start, mut paid) = (self.program.literals.len(), self.here());
        for item in items {
            match *item.kind() {
                Kind::Char(code) if self.is_literal(code) => {
                    self.program.unit().encode(code, &mut self.program.literals);
                    continue;
                }
                Kind::Char(code) => {
                    self.literal(start);
                    self.one(&CharSet::single(code));
                }
                _ => {
                    self.literal(start);
                    self.node(item);
                    self.toll(item, &mut paid);
                }
            }
            start = self.program.literals.len();
        }
        self.literal(start);
    }

    /// Whether the bytes of `code` mean `code` wherever they stand. A stray byte's do not.
    fn is_literal(&self, code: CodePoint) -> bool {
        match self.program.unit() {
            dialex_ir::Unit::Byte => code <= 0xFF,
            dialex_ir::Unit::Char => code < FIRST_STRAY && char::from_u32(code).is_some(),
        }
    }

    fn literal(&mut self, start: usize) {
        let end = self.program.literals.len() as Index;
        match self.program.literals[start..] {
            [] => return,
            [byte] => self.emit(Inst::Byte(byte)),
            _ => self.emit(Inst::Literal {
                start: start as Index,
                end,
            }),
        };
    }

    fn one(&mut self, set: &CharSet) {
        let set = self.tables.set(set);
        self.emit(Inst::One(set));
    }

    fn assertion(&mut self, assertion: &dialex_ir::Assertion) {
        let inst = match Anchor::of(assertion) {
            Ok(anchor) => Inst::Anchor(anchor),
            Err(boundary) => Inst::WordEdge(self.tables.word_edge(boundary)),
        };
        self.emit(inst);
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
            self.emit(Inst::Switch(self.program.switches.len() as Index));
            self.program.switches.push([self.here(); 256]);
        }
        self.choices += 1;
        let mut exits = Vec::with_capacity(earlier.len());
        for branch in earlier {
            let fork = self.fork();
            self.node(branch);
            exits.push(self.emit(Inst::Jump(PENDING)));
            self.land(fork);
        }
        self.node(last);
        self.choices -= 1;
        exits.into_iter().for_each(|exit| self.land(exit));
    }

    fn capture(&mut self, capture: &Capture) {
        let start = 2 * capture.group as Slot;
        let is_sure = self.choices == 0 && self.tuning == Tuning::On;
        let (open, close) = match self.opening_slots.get(&capture.group) {
            Some(_) if is_sure && self.is_settled(capture) => {
                (Inst::Mark(start), Inst::Mark(start + 1))
            }
            Some(&opened) => {
                let group = capture.group as Index;
                (Inst::Save(opened), Inst::Close { group, opened })
            }
            None if is_sure => (Inst::Mark(start), Inst::Mark(start + 1)),
            None => (Inst::Save(start), Inst::Save(start + 1)),
        };
        self.emit(open);
        self.node(&capture.body);
        self.emit(close);
    }

    /// Whether nothing can read the group before `capture` has set it.
    fn is_settled(&self, capture: &Capture) -> bool {
        !self.has_read_a_group && !capture.body.has_references()
    }
}

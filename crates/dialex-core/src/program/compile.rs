//! Turns a tree into instructions.

mod repeat;

use std::collections::HashMap;

use dialex_ir::unit::FIRST_STRAY;
use dialex_ir::{
    Capture, CharSet, CodePoint, Condition, Conditional, Direction, Kind, Look, Node, Polarity,
    Selection, Semantics,
};

use super::{
    Anchor, Index, Inst, Leave, MemoPoint, Pc, Program, Set, Slot, Style, WordEdge, lookahead,
};
use crate::Tuning;
use crate::analysis::alphabet;
use crate::byte_set::ByteSet;

/// An alternation with this many branches is worth a table.
const SWITCH_BRANCHES: usize = 4;
/// Tables beyond this many would cost more in cache misses than they save.
const MOST_SWITCHES: usize = 4096;
/// A jump whose target is not known yet.
const PENDING: Pc = Pc::MAX;

pub fn compile(root: &Node, semantics: Semantics, style: Style, tuning: Tuning) -> Program {
    let mut compiler = Compiler::new(root, semantics, style, tuning);
    compiler.node(root);
    compiler.emit(Inst::Match);
    let mut program = compiler.program;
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
    set_indexes: HashMap<CharSet, Index>,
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
        let mut highest_group = 0;
        let (mut quoted, mut tested) = (Vec::new(), Vec::new());
        if root.has_captures() || root.has_references() {
            for node in root.descendants() {
                let group = match node.kind() {
                    Kind::Capture(capture) => capture.group,
                    Kind::Backref(backref) => {
                        quoted.push(backref.group);
                        backref.group
                    }
                    Kind::Conditional(conditional) => match conditional.condition {
                        Condition::GroupSet(group) => {
                            tested.push(group);
                            group
                        }
                        Condition::Holds(_) => 0,
                    },
                    _ => 0,
                };
                highest_group = highest_group.max(group);
            }
        }
        let group_slots = 2 * highest_group + 2;
        let mut compiler = Self {
            program: Program {
                insts: Vec::with_capacity(16),
                viable: Vec::new(),
                literals: Vec::new(),
                sets: Vec::new(),
                skips: Vec::new(),
                switches: Vec::new(),
                word_edges: Vec::new(),
                backrefs: Vec::new(),
                memo_points: Vec::new(),
                visit_columns: 0,
                result_columns: 0,
                quoted_slots: Vec::new(),
                tested_slots: Vec::new(),
                group_slots,
                slot_count: group_slots,
                leading_run: None,
                alphabet: ByteSet::ALL,
                looks_ahead: false,
                longest_run: 0,
                enclosures: Vec::new(),
                semantics,
            },
            style,
            tuning,
            set_indexes: HashMap::new(),
            opening_slots: HashMap::new(),
            remembering: HashMap::new(),
            has_read_a_group: false,
            scope: Scope::default(),
            choices: 0,
        };
        compiler.note_references(&quoted, &tested);
        compiler
    }

    fn note_references(&mut self, quoted: &[usize], tested: &[usize]) {
        let quoted = quoted.iter().map(|&group| (group, true));
        for (group, is_quoted) in quoted.chain(tested.iter().map(|&group| (group, false))) {
            if self.opening_slots.contains_key(&group) {
                continue;
            }
            let (opened, start) = (self.new_slots(1), 2 * group as Slot);
            self.opening_slots.insert(group, opened);
            if is_quoted {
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

    fn set_index(&mut self, set: &CharSet) -> Index {
        if let Some(&index) = self.set_indexes.get(set) {
            return index;
        }
        let index = self.program.sets.len() as Index;
        self.program.sets.push(Set::new(set, self.program.unit()));
        self.set_indexes.insert(set.clone(), index);
        index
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
        self.program.memo_points.push(MemoPoint {
            rounds,
            column,
            leave: None,
        });
        self.emit(Inst::Memo(index as Index));
    }

    fn node(&mut self, node: &Node) {
        match node.kind() {
            Kind::Empty => {}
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
        let mut start = self.program.literals.len();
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
        let set = self.set_index(set);
        self.emit(Inst::One(set));
    }

    fn assertion(&mut self, assertion: &dialex_ir::Assertion) {
        let inst = Anchor::of(assertion)
            .map(Inst::Anchor)
            .unwrap_or_else(|boundary| {
                let edges = &mut self.program.word_edges;
                let known = edges.iter().position(|edge| edge.source == *boundary);
                Inst::WordEdge(known.unwrap_or_else(|| {
                    edges.push(WordEdge::new(boundary, self.program.semantics.unit));
                    edges.len() - 1
                }) as Index)
            });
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

    /// Emits `body` between an `Enter` and a `Leave`, whose slot it is given.
    fn enclosed(&mut self, then: Leave, body: impl FnOnce(&mut Self, Slot)) {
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

    fn look(&mut self, look: &Look) {
        self.program.looks_ahead = true;
        if let Some(set) = look.body.as_set().filter(|_| self.tuning == Tuning::On) {
            let set = self.set_index(&set);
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

    fn conditional(&mut self, conditional: &Conditional) {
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

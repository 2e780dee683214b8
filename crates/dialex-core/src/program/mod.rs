//! Compiled patterns, and their compiler.

mod compile;
mod inst;
mod listing;
mod lookahead;
mod set;
mod size;
mod tables;

use std::sync::OnceLock;

use dialex_ir::{Backref, Node, Semantics, Unit};

pub use inst::{Anchor, IfEmpty, Index, Inst, Leave, Pc, Run, Slot};
pub use set::{Set, Wide, WordEdge};
pub use size::instruction_count;
pub use tables::Tables;

use crate::Tuning;
use crate::byte_set::ByteSet;
use crate::prefilter::ByteTable;
use crate::simplify::superset;

/// A choice at which the machine remembers having been.
pub struct MemoPoint {
    /// The slots of the rounds around it: a state differs by which of them are still empty.
    pub rounds: Vec<Slot>,
    /// Its first column in the table of visits, or in that of results if it has a `leave`.
    pub column: usize,
    /// The end of the innermost lookaround or atomic group around it.
    pub leave: Option<Pc>,
}

impl MemoPoint {
    /// Within more rounds than this, only states in which none is empty have a column.
    pub const DEEPEST: usize = 3;

    /// A round is not empty so far, or is and may exit, or is and may not.
    pub fn columns(rounds: usize) -> usize {
        if rounds > Self::DEEPEST {
            1
        } else {
            3usize.pow(rounds as u32)
        }
    }
}

/// A compiled pattern.
pub struct Program {
    pub insts: Vec<Inst>,
    /// For each instruction, the next bytes with which it may lead to a match.
    pub viable: Vec<ByteSet>,
    pub literals: Vec<u8>,
    pub sets: Vec<Set>,
    pub skips: Vec<ByteTable>,
    pub switches: Vec<[Pc; 256]>,
    pub word_edges: Vec<WordEdge>,
    pub backrefs: Vec<Backref>,
    pub memo_points: Vec<MemoPoint>,
    pub visit_columns: usize,
    pub result_columns: usize,
    /// Whether some states have no column, for the rounds around them or for a conditional.
    pub has_keyed_states: bool,
    /// The slots whose positions a back reference depends on.
    pub quoted_slots: Vec<Slot>,
    /// The slots that a conditional tests for being set.
    pub tested_slots: Vec<Slot>,
    pub group_slots: usize,
    pub slot_count: usize,
    /// An unbounded run that every attempt begins with. If the attempt fails, so would any other
    /// that starts within that run.
    pub leading_run: Option<Pc>,
    /// The greatest count of a bounded run, which is how much one instruction may read again.
    pub longest_run: usize,
    /// The instructions of each outermost lookaround or atomic group, in order.
    pub enclosures: Vec<std::ops::RangeInclusive<Pc>>,
    /// The bytes that a match can hold.
    pub alphabet: ByteSet,
    /// Whether it may read beyond the end of a match.
    pub looks_ahead: bool,
    pub semantics: Semantics,
}

impl Program {
    /// A program with no instructions yet, for groups up to `highest_group`.
    fn new(semantics: Semantics, highest_group: usize) -> Self {
        let group_slots = 2 * highest_group + 2;
        Self {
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
            has_keyed_states: false,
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
        }
    }

    #[inline(always)]
    pub fn unit(&self) -> Unit {
        self.semantics.unit
    }

    pub fn is_enclosed(&self, pc: Pc) -> bool {
        let index = self.enclosures.partition_point(|range| *range.end() < pc);
        self.enclosures
            .get(index)
            .is_some_and(|range| range.contains(&pc))
    }

    pub fn has_references(&self) -> bool {
        !self.quoted_slots.is_empty() || !self.tested_slots.is_empty()
    }
}

/// Whether a program remembers the states that it has tried.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Style {
    Quick,
    Memoised,
}

/// The programs for one tree. Few searches ever need any but the quick one.
pub struct Programs {
    pub quick: Program,
    memoised: OnceLock<Program>,
    superset: OnceLock<Box<Programs>>,
    root: Node,
    tuning: Tuning,
}

impl Programs {
    pub fn new(root: Node, semantics: Semantics, tuning: Tuning) -> Self {
        // Untuned, the memoised program runs from the start, so that tests cover it on short texts.
        let style = match tuning {
            Tuning::On => Style::Quick,
            Tuning::Off => Style::Memoised,
        };
        Self {
            quick: compile::compile(&root, semantics, style, tuning),
            memoised: OnceLock::new(),
            superset: OnceLock::new(),
            root,
            tuning,
        }
    }

    pub fn root(&self) -> &Node {
        &self.root
    }

    /// The programs of a wider pattern that has no references.
    pub fn superset(&self) -> &Programs {
        self.superset.get_or_init(|| {
            let unit = self.quick.unit();
            let root = superset::without_references(&self.root, unit);
            Box::new(Programs::new(root, self.quick.semantics, self.tuning))
        })
    }

    pub fn memoised(&self) -> &Program {
        let semantics = self.quick.semantics;
        self.memoised
            .get_or_init(|| compile::compile(&self.root, semantics, Style::Memoised, self.tuning))
    }
}

//! A program: its instructions, and the tables that they name.

use std::ops::RangeInclusive;

use dialex_ir::{Backref, Semantics, Unit};

use super::inst::{BackrefId, BodySlots, Inst, LiteralId, MemoId, Pc, SkipId, Slot, SwitchId};
use crate::budget::{Allowance, STEPS_PER_BYTE};
use crate::bytes::{ByteSet, ByteTable};
use crate::index::{Id, List};
use crate::tables::Tables;

/// Whether a program remembers the states that it has tried.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Style {
    Quick,
    Memoised,
}

/// A choice at which the backtracker remembers having been.
pub struct MemoPoint {
    /// The slots of the rounds around it. States differ by which of those are still empty.
    pub rounds: Vec<Slot>,
    /// Its first column in the memo's table. It has one for each state that a position can have.
    pub column: usize,
    pub keeps: Keeps,
}

/// What the memo keeps of a state.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Keeps {
    /// That it was tried. It has failed, or the search would be over.
    Visit,
    /// Whether it failed, or else where it came to the `leave` of the body around it.
    Result { leave: Pc },
    /// That it was tried in this evaluation of a lookbehind that runs forwards. In the next, the
    /// body must end somewhere else.
    VisitDuring(BodySlots),
}

impl MemoPoint {
    /// With more rounds around a point than this, or more tested groups, too many columns would be
    /// needed, and states go to a hash set instead.
    pub const MOST_DIGITS: usize = 3;
}

/// The places at which a run need not stop, as what follows it would fail.
pub struct Skip {
    /// It need not before any of these.
    pub bytes: ByteTable,
    /// Nor anywhere but before this, which may be empty.
    pub literal: Box<[u8]>,
}

pub struct Program {
    pub insts: List<Pc, Inst>,
    /// For each instruction, the next bytes with which it may lead to a match.
    pub viable: List<Pc, ByteSet>,
    pub tables: Tables,
    pub literals: List<LiteralId, Box<[u8]>>,
    pub skips: List<SkipId, Skip>,
    /// For each byte, where to go on.
    pub switches: List<SwitchId, [Pc; 256]>,
    pub backrefs: List<BackrefId, Backref>,
    pub memo_points: List<MemoId, MemoPoint>,
    /// The widths of the memo's two tables.
    pub visit_columns: usize,
    pub result_columns: usize,
    /// The slots whose positions a back reference depends on.
    pub referenced_slots: Vec<Slot>,
    /// The slots that a conditional tests for being set.
    pub tested_slots: Vec<Slot>,
    /// The slots of groups come first, and there are this many.
    pub group_slots: usize,
    pub slot_count: usize,
    /// Whether slots must start out unset. They need not if each is written by an [`Inst::Mark`].
    pub reads_unset_slots: bool,
    /// The greatest count of a bounded run, which is how much one instruction may read again.
    pub longest_run: usize,
    /// How many characters before its start an attempt may read, or `usize::MAX`.
    pub reach_behind: usize,
    /// Whether an attempt may consume text beyond the end of its match.
    pub looks_ahead: bool,
    /// Whether the start of group 0 is recorded, and so may not be that of the attempt.
    pub moves_start: bool,
    /// The instructions of each outermost lookaround or atomic group, in order.
    pub enclosures: Vec<RangeInclusive<Pc>>,
    /// The bytes that a match can hold.
    pub consumed: ByteSet,
    pub allowance: Allowance,
    pub semantics: Semantics,
    pub style: Style,
}

impl Program {
    /// A program with no instructions yet, for groups up to `highest_group`.
    pub(super) fn new(semantics: Semantics, style: Style, highest_group: usize) -> Self {
        let group_slots = 2 * highest_group + 2;
        Self {
            insts: List::new(),
            viable: List::new(),
            tables: Tables::new(semantics.unit),
            literals: List::new(),
            skips: List::new(),
            switches: List::new(),
            backrefs: List::new(),
            memo_points: List::new(),
            visit_columns: 0,
            result_columns: 0,
            referenced_slots: Vec::new(),
            tested_slots: Vec::new(),
            group_slots,
            slot_count: group_slots,
            reads_unset_slots: true,
            longest_run: 0,
            reach_behind: 0,
            looks_ahead: false,
            moves_start: false,
            enclosures: Vec::new(),
            consumed: ByteSet::ALL,
            allowance: Allowance::PerStart,
            semantics,
            style,
        }
    }

    #[inline(always)]
    pub fn unit(&self) -> Unit {
        self.semantics.unit
    }

    /// See [`Program::reads_unset_slots`]. It must be asked before marks are fused into fields.
    pub(super) fn has_unmarked_slots(&self) -> bool {
        let mut is_marked = vec![false; self.slot_count];
        for inst in self.insts.iter() {
            if let Inst::Mark(slot) = inst {
                is_marked[slot.index()] = true;
            }
        }
        self.moves_start || is_marked[Slot::start_of(1).index()..].contains(&false)
    }

    /// Whether `pc` is inside a lookaround or atomic group.
    pub fn is_enclosed(&self, pc: Pc) -> bool {
        let index = self.enclosures.partition_point(|range| *range.end() < pc);
        self.enclosures
            .get(index)
            .is_some_and(|range| range.contains(&pc))
    }

    pub fn has_backrefs(&self) -> bool {
        !self.referenced_slots.is_empty()
    }

    /// Whether the values of groups can change what matches.
    pub fn reads_groups(&self) -> bool {
        self.has_backrefs() || !self.tested_slots.is_empty()
    }

    /// Whether a memo point is inside too many rounds to have a column for each of its states.
    pub fn has_deep_memo_points(&self) -> bool {
        let is_deep = |point: &MemoPoint| point.rounds.len() > MemoPoint::MOST_DIGITS;
        self.memo_points.iter().any(is_deep)
    }

    /// How many columns the memo needs for a point inside `rounds` rounds. Each of those has
    /// consumed text, or is empty and may exit, or is empty and may not. Each tested group is set
    /// or not. Beyond the most digits, only the state in which all digits are zero has a column.
    pub fn columns(&self, rounds: usize) -> usize {
        let count = |base: usize, digits: usize| match digits {
            ..=MemoPoint::MOST_DIGITS => base.pow(digits as u32),
            _ => 1,
        };
        count(3, rounds) * count(2, self.tested_slots.len())
    }

    /// The steps that this program can take in linear time. It passes them only if a position has
    /// very many states, as it can inside many loops whose rounds may be empty.
    pub(super) fn linear_allowance(&self) -> Allowance {
        /// A state in the hash set costs this many times the steps of one in a column.
        const KEYED_FACTOR: usize = 16;
        if self.has_backrefs() {
            return Allowance::PerStart;
        }
        let has_keyed_states = self.reads_groups() || self.has_deep_memo_points();
        let least = STEPS_PER_BYTE * if has_keyed_states { KEYED_FACTOR } else { 1 };
        let behind = Some(self.reach_behind)
            .filter(|&reach| reach < usize::MAX)
            .unwrap_or(0);
        let rereads = (self.longest_run + 1).saturating_mul(behind + 1);
        Allowance::PerByteReached(least.max(4 * self.insts.len()).saturating_mul(rereads))
    }
}

//! The instructions that the machine runs, and their compiler.

mod compile;
mod listing;
mod lookahead;
mod set;
mod size;

use std::sync::OnceLock;

use dialex_ir::{Assertion, Backref, Direction, Node, Polarity, Semantics, Unit};

pub use set::{Set, Wide, WordEdge};
pub use size::instruction_count;

use crate::Tuning;
use crate::byte_set::ByteSet;
use crate::prefilter::ByteTable;
use crate::simplify::superset;

/// The index of an instruction.
pub type Pc = u32;
/// The index of a position that the machine remembers. Group `g` has `2g` and `2g + 1`.
pub type Slot = u32;
/// An index into one of the [`Program`]'s tables.
pub type Index = u32;

/// One step. Unless it says otherwise, it goes on to the next or fails.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub enum Inst {
    Byte(u8),
    /// The bytes in this range of [`Program::literals`].
    Literal {
        start: Index,
        end: Index,
    },
    /// One member of a set.
    One(Index),
    /// As many members as there are, for good.
    Possessive(Run),
    /// As many members as there are, given back one by one.
    Greedy(Run),
    /// As few members as allowed, and more one by one.
    Lazy(Run),
    /// Goes to `first`, and to `second` if that fails.
    Split {
        first: Pc,
        second: Pc,
    },
    /// Skips the `Split`s of the branches that the next byte rules out.
    Switch(Index),
    Jump(Pc),
    /// Records the position, with no undoing: every path to a match comes by here.
    Mark(Slot),
    /// Records the position.
    Save(Slot),
    Clear(Slot),
    /// Sets both ends of a group at once, so that a reference never sees half of each of two.
    Close {
        group: Index,
        opened: Slot,
    },
    Anchor(Anchor),
    WordEdge(Index),
    /// A lookaround for one member of a set.
    Peek {
        set: Index,
        direction: Direction,
        polarity: Polarity,
    },
    Backref(Index),
    /// Jumps unless the group is set.
    IfSet {
        group: Index,
        otherwise: Pc,
    },
    /// Records where a round starts, and what happens if it ends there too.
    RoundStart {
        slot: Slot,
        if_empty: IfEmpty,
    },
    RoundEnd {
        slot: Slot,
        exit: Pc,
    },
    /// Starts a lookaround or atomic group: records the stack's height and the position.
    Enter {
        slot: Slot,
        leave: Pc,
    },
    /// Ends it, dropping the choices made since.
    Leave {
        slot: Slot,
        then: Leave,
    },
    /// Moves back by the least number of characters, and further one by one.
    Back {
        min: u32,
        max: u32,
    },
    /// Requires the position that `Enter` recorded.
    AtEntry(Slot),
    /// Fails if this state was tried before.
    Memo(Index),
    Match,
}

/// A repeat of a single character.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Run {
    pub set: Index,
    pub min: u32,
    /// How many may follow the first `min`, or [`Run::UNBOUNDED`].
    pub extra: u32,
    /// The table in [`Program::skips`] of the bytes before which it need not stop.
    pub skip: Index,
}

impl Run {
    pub const UNBOUNDED: u32 = u32::MAX;
}

/// An [`Assertion`] that needs no character set.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Anchor {
    TextStart,
    TextEnd,
    FirstLineStart,
    LastLineEnd,
    LineStart,
    LineEnd,
    Point,
}

impl Anchor {
    /// The anchor, or else the boundary, that `assertion` is.
    pub fn of(assertion: &Assertion) -> Result<Self, &dialex_ir::Boundary> {
        Ok(match assertion {
            Assertion::TextStart => Anchor::TextStart,
            Assertion::TextEnd => Anchor::TextEnd,
            Assertion::FirstLineStart => Anchor::FirstLineStart,
            Assertion::LastLineEnd => Anchor::LastLineEnd,
            Assertion::LineStart => Anchor::LineStart,
            Assertion::LineEnd => Anchor::LineEnd,
            Assertion::Point => Anchor::Point,
            Assertion::Boundary(boundary) => return Err(boundary),
        })
    }
}

/// What an empty round does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum IfEmpty {
    Exit,
    Fail,
}

/// What follows the success of a lookaround's or atomic group's body.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Leave {
    Stay,
    Rewind,
    Fail,
}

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
    /// Within more rounds than this, only states in which none is empty are remembered.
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

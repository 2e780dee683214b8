//! The instructions that the machine runs.

use dialex_ir::{Assertion, Direction, Polarity};

/// The index of an instruction.
pub type Pc = u32;
/// The index of a position that the machine remembers. Group `g` has `2g` and `2g + 1`.
pub type Slot = u32;
/// An index into one of the [`Program`](super::Program)'s tables.
pub type Index = u32;

/// One step. Unless it says otherwise, it goes on to the next or fails.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub enum Inst {
    Byte(u8),
    /// The bytes in this range of `Program::literals`.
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
    /// Counts steps for a long stretch of instructions that may read no text.
    Toll,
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
    /// The table in `Program::skips` of the bytes before which it need not stop.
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
            Assertion::Point | Assertion::SearchStart => Anchor::Point,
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

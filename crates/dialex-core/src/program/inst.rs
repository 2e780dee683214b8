//! The instructions that the backtracker runs.

use dialex_ir::Direction;

use crate::index::{Id, ids};
use crate::tables::{SetId, Test};

ids! {
    /// The index of an instruction: a program counter.
    Pc;
    /// The index of a number that the backtracker keeps, such as where a group starts.
    Slot;
    /// An index into `Program::literals`.
    LiteralId;
    /// An index into `Program::skips`.
    SkipId;
    /// An index into `Program::switches`.
    SwitchId;
    /// An index into `Program::backrefs`.
    BackrefId;
    /// An index into `Program::memo_points`.
    MemoId;
}

impl Slot {
    #[inline(always)]
    pub fn start_of(group: usize) -> Self {
        Self::new(2 * group)
    }

    /// A group is set if this slot is.
    #[inline(always)]
    pub fn end_of(group: usize) -> Self {
        Self::new(2 * group + 1)
    }
}

/// One step. Unless it says otherwise, it goes on to the next instruction or fails.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub enum Inst {
    Byte(u8),
    Literal(LiteralId),
    /// One member of a set.
    One(SetId),
    /// As many members as there are, and none is ever given back.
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
    /// Jumps past the `Split`s of the branches that the next byte rules out.
    Switch(SwitchId),
    Jump(Pc),
    /// Records the position. That is undone on backtracking.
    Save(Slot),
    /// Records the position, with no undoing, since every path to a match comes by here.
    Mark(Slot),
    /// A `Mark` that also does the two instructions after it: a `Possessive` run, and the `Mark` of
    /// the group's end.
    Field(Slot),
    Test(Test),
    Backref(BackrefId),
    Match,
    Rare(Rare),
}

/// The instructions that few patterns need. They run outside the backtracker's main loop, which
/// keeps that loop's variables in registers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rare {
    /// One member of a set, read from right to left.
    OneBefore(SetId),
    BackrefBefore(BackrefId),
    Clear(Slot),
    /// Sets both ends of a group at once, so that a reference inside it sees its old text whole.
    /// The group began at the position in `opened`, and is on one side of it or the other.
    Close {
        start: Slot,
        opened: Slot,
    },
    /// Jumps unless `end` is set.
    IfSet {
        end: Slot,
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
    /// Starts the body of a lookaround or atomic group.
    Enter {
        body: BodySlots,
        leave: Pc,
    },
    /// Ends that body, and drops the choices that were made inside it.
    Leave {
        body: BodySlots,
        then: Leave,
    },
    /// Moves to each start that a lookbehind's body can have, from `min` to `max` characters back.
    Back {
        body: BodySlots,
        min: u32,
        max: u32,
    },
    /// Requires the position at which the body was entered.
    AtEntry(BodySlots),
    /// Counts steps for a long stretch of instructions that may read no text.
    CountSteps,
    /// Fails if this state was tried before.
    Memo(MemoId),
}

impl From<Rare> for Inst {
    fn from(rare: Rare) -> Self {
        Inst::Rare(rare)
    }
}

impl Inst {
    pub fn one(set: SetId, direction: Direction) -> Self {
        match direction {
            Direction::Ahead => Inst::One(set),
            Direction::Behind => Rare::OneBefore(set).into(),
        }
    }
}

/// The consecutive slots of a lookaround or atomic group.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BodySlots(pub Slot);

impl BodySlots {
    pub const COUNT: usize = 3;

    /// The height of the stack when the body was entered.
    pub fn height(self) -> Slot {
        self.0
    }

    /// The position at which it was entered.
    pub fn entry(self) -> Slot {
        self.0.next()
    }

    /// A number that tells this evaluation of a lookbehind from all others.
    pub fn serial(self) -> Slot {
        self.0.next().next()
    }
}

/// A repeat of a single character.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Run {
    pub set: SetId,
    pub min: u32,
    /// How many may follow the first `min`, or [`Run::UNBOUNDED`].
    pub extra: u32,
    /// Where it is useless to stop. A possessive run has no such table.
    pub skip: SkipId,
    pub place: Place,
}

/// Where a [`Run`] stands in its program. If an attempt fails after a leading run, the starts inside
/// that run would only try the same ends again, so they are skipped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    Elsewhere,
    /// Every attempt begins with it.
    First,
    /// It follows a first run of other characters that may be empty, as in `\s*\w+`. The position
    /// after its members is not ruled out, since the first run may go on from there.
    Second,
}

impl Run {
    pub const UNBOUNDED: u32 = u32::MAX;
}

/// What an empty round does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum IfEmpty {
    Exit,
    Fail,
}

/// What follows the success of a body.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Leave {
    /// The path goes on from the body's end: an atomic group.
    Stay,
    /// It goes on from where the body was entered: a positive lookaround.
    Rewind,
    /// It fails: a negative lookaround.
    Fail,
}

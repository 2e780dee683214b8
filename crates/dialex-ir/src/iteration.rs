//! How a tool finds one match after another.

/// Why matches are wanted. Some tools count empty ones differently for each.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    /// To find one, or to list them all.
    List,
    /// To replace them.
    Replace,
    /// To split the text at them.
    Split,
}

/// The rules for going through a text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Iteration {
    /// What the caller's start offset means to the first search.
    pub start: Origin,
    /// What a start offset past the end of the text means.
    pub past_end: PastEnd,
    /// What its start means to each later search.
    pub resume: Origin,
    /// What becomes of an empty match that touches the match before it.
    pub adjacent_empty: AdjacentEmpty,
    /// Where the search goes on after an empty match.
    pub after_empty: AfterEmpty,
    /// Whether a search may begin at the end of the text.
    pub at_end: AtEnd,
}

impl Iteration {
    /// The rules of sed and of the `regex` crate, for others to vary.
    pub const COMMON: Self = Self {
        start: Origin::InContext,
        past_end: PastEnd::FindsNothing,
        resume: Origin::InContext,
        adjacent_empty: AdjacentEmpty::Skipped,
        after_empty: AfterEmpty::NextCharacter,
        at_end: AtEnd::Searches,
    };
}

/// What a search that begins inside a text knows of what comes before.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    /// Assertions see it.
    InContext,
    /// Assertions see it, and a search that would begin inside a character begins after it.
    InContextAtCharacter,
    /// Nothing: the text, and a line, start here.
    NewText,
    /// The text starts here, but no line does.
    MidLine,
    /// The text starts here, and a line does if a newline came before.
    NewTextAfterAnyLine,
}

/// What becomes of a search that would start past the end of the text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PastEnd {
    /// It finds nothing.
    FindsNothing,
    /// It starts at the end, where it may find an empty match.
    StartsAtEnd,
}

/// What becomes of an empty match at the very end of the match before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AdjacentEmpty {
    /// It counts.
    Reported,
    /// It is passed over.
    Skipped,
    /// It is passed over, and so is an empty match at either end of the text.
    SkippedAndAtEnds,
}

/// Where the search goes on after an empty match.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AfterEmpty {
    /// One character further.
    NextCharacter,
    /// At the same place, where only a match that is not empty will do.
    RetryNonEmpty,
}

/// Whether a search may begin at the end of the text. One that began earlier may still find an
/// empty match there.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AtEnd {
    /// Any may.
    Searches,
    /// Only the first may.
    SearchesFirstOnly,
    /// One may only after an empty match just before the last character, when all are wanted.
    StopsOnceReached,
    /// None may, when all matches are wanted.
    Stops,
}

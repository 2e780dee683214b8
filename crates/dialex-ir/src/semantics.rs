//! The rules that a pattern runs by, each named for its behaviour.

use crate::Unit;

/// Which of the matches at the leftmost position wins, and which text its groups get.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Selection {
    /// The first that backtracking finds.
    First,
    /// The longest, with the groups of the first path that gets there.
    LongestFirstPath,
    /// The longest; then each node, from left to right and from outside in, takes the longest
    /// part that lets the rest match.
    Longest,
    /// Each node prefers longest or shortest, and the match and its parts follow that.
    ///
    /// A repeat prefers what its [`Greed`](crate::Greed) says, an alternation the longest, a group
    /// what its body does, and a sequence what its first item with a preference does. Adjacent
    /// items with no captures and no clash of preferences take their part as one.
    Preference,
}

impl Selection {
    /// Whether each part of a match takes the best stretch that it can, whichever path
    /// backtracking would meet first.
    pub fn ranks_parts(self) -> bool {
        matches!(self, Selection::Longest | Selection::Preference)
    }
}

/// What becomes of a round that matches nothing, once a loop has had its least number of rounds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum EmptyRound {
    /// It counts, and is the loop's last.
    EndsLoop,
    /// It counts only as the loop's very first round, and then it is the last. It fails if the
    /// loop's body prefers the shortest.
    OnlyFirst,
    /// It fails.
    Fails,
}

/// Which rounds of a counted repeat the [`EmptyRound`] rule applies to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum CountedRounds {
    /// Each one beyond the least number.
    Checked,
    /// None if there is a maximum, so that `x{1,3}` is plainly `x(?:x(?:x)?)?`. Otherwise the last
    /// required round is the loop's first: if it is empty, it counts and ends the loop.
    WrittenOut,
}

/// What entering a loop again does to its memory of where its last optional round began.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Reentry {
    /// It forgets.
    Afresh,
    /// It remembers, and takes no optional round at that position. This is only for repeats whose
    /// body can be empty and whose maximum is not 1.
    Remembers,
}

/// What a new round of a loop does to the groups inside it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum GroupsInLoops {
    /// They keep their last value until they match again.
    Keep,
    /// They are unset.
    Reset,
}

/// What a back reference to an unset group does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum UnsetReference {
    /// It fails.
    Fails,
    /// It fails, and so does a repeat that applies directly to it, even with no rounds.
    FailsItsRepeat,
    /// It matches the empty text.
    MatchesEmpty,
}

/// Where parts are [ranked](Selection::ranks_parts): what a back reference must match.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ReferenceMatch {
    /// Its group's text.
    Text,
    /// Its group's text, and also its group's pattern at the place where the reference stands. So
    /// `(^a)\1` matches nothing, as the second `a` is not at the start.
    TextAndPattern,
}

/// Where parts are [ranked](Selection::ranks_parts): how the last round of a loop is chosen, if
/// the loop must have a round and holds no back reference. The example is `(a+)+` on `aaa`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum LastRound {
    /// Each round chooses in turn, and the last is what is left: `aaa`.
    InTurn,
    /// The rounds before it choose together, as if `x+` were `x*x`: `a`.
    Apart,
}

/// Where parts are [ranked](Selection::ranks_parts): where a loop that holds a back reference puts
/// the empty rounds that make up its least number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Padding {
    /// Wherever they rank best, which for a greedy body is last.
    Anywhere,
    /// First, and only while fewer characters are left than rounds are needed.
    First,
}

/// Where parts are [ranked](Selection::ranks_parts): whether a part that has been divided among its
/// groups is divided another way when a later back reference fails.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Redivision {
    /// It is, so `((a*)a*)b\2$` matches `aaba`.
    Allowed,
    /// It is not, though it may still be given another stretch of the text.
    Never,
}

/// How the body of a lookbehind is matched. The body may be of any length under each rule.
///
/// The rules agree on whether a body of plain characters matches, and differ in what its groups
/// capture. The examples are `(?<=(a|aa))b` and `(?<=(a+)(a+))b` on `aaab`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Lookbehind {
    /// It runs forwards, from the nearest start first: `a`; then `a` and `a`.
    NearestStartFirst,
    /// It runs forwards, from the farthest start first: `aa`; then `aa` and `a`.
    FarthestStartFirst,
    /// It runs from right to left: `a`; then `a` and `aa`.
    ///
    /// A sequence takes its last item first and a repeat its last round first, while branches keep
    /// their order. A back reference matches the text that ends at the position, and sees the
    /// groups to its right. A lookahead inside the body runs forwards again.
    Backwards,
}

/// What a byte of invalid UTF-8 is to a pattern that reads characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum StrayBytes {
    /// A [stray](crate::unit::stray) character, matched by the sets that hold it.
    Distinct,
    /// The Latin-1 character of that value.
    Latin1,
}

/// The rules that hold throughout a pattern.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Semantics {
    /// What one character is.
    pub unit: Unit,
    /// Which match wins.
    pub selection: Selection,
    /// What an empty round does.
    pub empty_round: EmptyRound,
    /// Which rounds that applies to.
    pub counted_rounds: CountedRounds,
    /// What a loop inside another remembers.
    pub reentry: Reentry,
    /// Whether groups outlive their round.
    pub groups_in_loops: GroupsInLoops,
    /// What a reference to an unset group does.
    pub unset_reference: UnsetReference,
    /// What a reference must match.
    pub reference_match: ReferenceMatch,
    /// How a loop's last round is chosen.
    pub last_round: LastRound,
    /// Where a loop puts the empty rounds that it needs.
    pub padding: Padding,
    /// Whether a failed reference can change how an earlier part is divided.
    pub redivision: Redivision,
    /// How the body of a lookbehind is matched.
    pub lookbehind: Lookbehind,
    /// How invalid UTF-8 reads.
    pub stray_bytes: StrayBytes,
}

impl Semantics {
    /// The rules of a classic backtracker, for others to vary.
    pub const fn backtracking(unit: Unit) -> Self {
        Self {
            unit,
            selection: Selection::First,
            empty_round: EmptyRound::EndsLoop,
            counted_rounds: CountedRounds::Checked,
            reentry: Reentry::Afresh,
            groups_in_loops: GroupsInLoops::Keep,
            unset_reference: UnsetReference::Fails,
            reference_match: ReferenceMatch::Text,
            last_round: LastRound::InTurn,
            padding: Padding::Anywhere,
            redivision: Redivision::Allowed,
            lookbehind: Lookbehind::NearestStartFirst,
            stray_bytes: StrayBytes::Distinct,
        }
    }

    /// The rules of the POSIX standard.
    pub const fn longest(unit: Unit) -> Self {
        Self {
            selection: Selection::Longest,
            empty_round: EmptyRound::OnlyFirst,
            groups_in_loops: GroupsInLoops::Reset,
            ..Self::backtracking(unit)
        }
    }

    /// The rules of Henry Spencer's 1998 library, in which each node has a preference and a match
    /// is divided from the top down with no second thoughts.
    pub const fn top_down(unit: Unit) -> Self {
        Self {
            selection: Selection::Preference,
            empty_round: EmptyRound::Fails,
            unset_reference: UnsetReference::FailsItsRepeat,
            reference_match: ReferenceMatch::TextAndPattern,
            last_round: LastRound::Apart,
            padding: Padding::First,
            redivision: Redivision::Never,
            ..Self::longest(unit)
        }
    }
}

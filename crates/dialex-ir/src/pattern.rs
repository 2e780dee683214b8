//! A whole pattern, and the rules that it runs by.

use std::sync::Arc;

use crate::{Condition, Error, Kind, Limit, Limits, Node, Tables, Unit};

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

/// What becomes of a round that matches nothing, once a loop has had its least number of rounds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum EmptyRound {
    /// It counts, and is the loop's last.
    EndsLoop,
    /// It counts only as the loop's very first round, and then it is the last.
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
}

/// A parsed pattern. Its depth is within the nesting limit, so code may recurse over it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Pattern {
    root: Arc<Node>,
    semantics: Semantics,
    group_count: usize,
    names: Vec<(Arc<str>, usize)>,
}

/// A level of parentheses makes at most a repeat, a group, an alternation and a sequence.
const NODES_PER_NESTING: usize = 4;

impl Pattern {
    /// The pattern with this tree, unless it is too deep or numbers a group too high.
    pub fn new(root: Node, semantics: Semantics, limits: &Limits) -> Result<Self, Error> {
        let nesting = root.depth().saturating_sub(1) / NODES_PER_NESTING;
        limits.check(Limit::Nesting, nesting, root.span())?;
        let mut group_count = 0;
        for node in root.descendants() {
            if let Kind::Capture(capture) = node.kind() {
                limits.check(Limit::GroupNumber, capture.group, node.span())?;
                group_count = group_count.max(capture.group);
            }
        }
        Ok(Self {
            root: Arc::new(root),
            semantics,
            group_count,
            names: Vec::new(),
        })
    }

    /// Counts groups up to `highest`, even those that left no node in the tree.
    #[must_use]
    pub fn with_groups_up_to(mut self, highest: usize) -> Self {
        self.group_count = self.group_count.max(highest);
        self
    }

    /// Gives groups names, as `(name, number)`.
    #[must_use]
    pub fn with_names(mut self, names: Vec<(Arc<str>, usize)>) -> Self {
        self.names = names;
        self
    }

    /// The tree.
    pub fn root(&self) -> &Node {
        &self.root
    }

    /// The tree, to keep without a copy.
    pub fn shared_root(&self) -> Arc<Node> {
        Arc::clone(&self.root)
    }

    /// The rules.
    #[inline]
    pub fn semantics(&self) -> Semantics {
        self.semantics
    }

    /// The highest group number; 0 if there is only the whole match.
    #[inline]
    pub fn group_count(&self) -> usize {
        self.group_count
    }

    /// The named groups, as `(name, number)`.
    pub fn names(&self) -> &[(Arc<str>, usize)] {
        &self.names
    }

    /// The groups that a back reference or conditional reads, in order. They need not exist.
    pub fn referenced_groups(&self) -> Vec<usize> {
        let referenced = |node: &Node| match node.kind() {
            Kind::Backref(backref) => Some(backref.group),
            Kind::Conditional(conditional) => match conditional.condition {
                Condition::GroupSet(group) => Some(group),
                Condition::Holds(_) => None,
            },
            _ => None,
        };
        let mut groups: Vec<_> = self.root.descendants().filter_map(referenced).collect();
        groups.sort_unstable();
        groups.dedup();
        groups
    }

    /// The same pattern, with the classes that depend on tables resolved by `tables`.
    #[must_use]
    pub fn bind(&self, tables: &dyn Tables) -> Self {
        let mut bound = self.clone();
        Arc::make_mut(&mut bound.root).bind(tables);
        bound
    }
}

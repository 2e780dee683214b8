//! Sorts characters into equivalence classes that no set of an automaton tells apart, so that a
//! DFA needs one column for each class rather than for each character.

use dialex_ir::unit::LAST_STRAY;
use dialex_ir::{CharSet, CodePoint};

use super::nfa::{Nfa, State};
use crate::index::{Id, List, ids};
use crate::tables::Neighbour;

ids! {
    /// A class of characters, or an end of the text.
    Column;
}

/// The characters below this, which have two bytes at most, are looked up directly.
const DIRECT: usize = 0x800;
/// These bound the memory and the time of building an alphabet.
const MOST_COLUMNS: usize = 1024;
const MOST_WORK: usize = 4_000_000;

pub struct Alphabet {
    direct: Box<[u16; DIRECT]>,
    /// The first character of each run of one class, with its column.
    runs: Vec<(CodePoint, u16)>,
    /// A member of each column.
    pub members: List<Column, Neighbour>,
    /// For each column, the first that no test can tell from it. A state need remember no more
    /// than this of the character before it.
    pub contexts: List<Column, Column>,
}

impl Alphabet {
    /// The ends of the text have the first columns.
    const EDGES: [Neighbour; 2] = [Neighbour::LineEdge, Neighbour::Cut];

    /// The classes of `nfa`, which are also kept apart by `extra`; unless there are too many.
    pub fn new(nfa: &Nfa, extra: Option<&CharSet>) -> Option<Self> {
        let mut seen_by_tests = Vec::new();
        for &state in nfa.states.iter() {
            if let State::Test(test) = state {
                let sets = nfa.tables.sets_seen_by(test).into_iter();
                let new: Vec<_> = sets.filter(|set| !seen_by_tests.contains(set)).collect();
                seen_by_tests.extend(new);
            }
        }
        let consumed = nfa.tables.sets.iter().map(|set| &set.source);
        let sets: Vec<_> = consumed.chain(&seen_by_tests).chain(extra).collect();
        let (runs, representatives) = partition(&sets)?;

        let mut direct = Box::new([0; DIRECT]);
        for (index, &(start, column)) in runs
            .iter()
            .enumerate()
            .take_while(|(_, run)| (run.0 as usize) < DIRECT)
        {
            let end = runs
                .get(index + 1)
                .map_or(DIRECT, |next| DIRECT.min(next.0 as usize));
            direct[start as usize..end].fill(column);
        }
        let members: List<_, _> = Self::EDGES
            .into_iter()
            .chain(representatives.into_iter().map(Neighbour::Char))
            .collect();
        let look_alike = |left: Neighbour, right: Neighbour| match (left, right) {
            (Neighbour::Char(left), Neighbour::Char(right)) => seen_by_tests
                .iter()
                .all(|set| set.contains(left) == set.contains(right)),
            _ => left == right,
        };
        let context_of = |column: Column| {
            members
                .ids()
                .find(|&other| look_alike(members[other], members[column]))
                .unwrap_or(column)
        };
        let contexts = members.ids().map(context_of).collect();
        Some(Self {
            direct,
            runs,
            members,
            contexts,
        })
    }

    #[inline(always)]
    pub fn of(&self, code: CodePoint) -> Column {
        let column = match self.direct.get(code as usize) {
            Some(&column) => column,
            None => self.runs[self.runs.partition_point(|run| run.0 <= code) - 1].1,
        };
        Column::new(column.into())
    }

    /// The column for an end of the text.
    #[inline(always)]
    pub fn edge(is_in_mid_line: bool) -> Column {
        Column::new(is_in_mid_line.into())
    }

    /// The columns that stand for their context.
    pub fn distinct_contexts(&self) -> impl Iterator<Item = Column> {
        self.members
            .ids()
            .filter(|&column| self.contexts[column] == column)
    }
}

type Runs = Vec<(CodePoint, u16)>;

/// The runs of the coarsest classes that keep `sets` apart, and a member of each class.
fn partition(sets: &[&CharSet]) -> Option<(Runs, Vec<CodePoint>)> {
    let bounds = sets
        .iter()
        .flat_map(|set| set.ranges())
        .flat_map(|&(low, high)| [low, high + 1]);
    let mut starts: Vec<CodePoint> = bounds
        .chain([0])
        .filter(|&start| start <= LAST_STRAY)
        .collect();
    starts.sort_unstable();
    starts.dedup();
    if starts.len() * sets.len() > MOST_WORK {
        return None;
    }
    let mut runs: Runs = starts.into_iter().map(|start| (start, 0)).collect();
    let mut members = vec![0];
    for set in sets {
        // Each class splits into its part outside the set and its part inside.
        let mut parts = vec![[None; 2]; members.len()];
        members.clear();
        let mut ranges = set.ranges().iter().peekable();
        for (start, class) in &mut runs {
            while ranges.next_if(|range| range.1 < *start).is_some() {}
            let is_inside = ranges.peek().is_some_and(|range| range.0 <= *start);
            *class = *parts[usize::from(*class)][usize::from(is_inside)].get_or_insert_with(|| {
                members.push(*start);
                members.len() as u16 - 1
            });
        }
        if members.len() > MOST_COLUMNS {
            return None;
        }
    }
    runs.iter_mut()
        .for_each(|(_, class)| *class += Alphabet::EDGES.len() as u16);
    Some((runs, members))
}

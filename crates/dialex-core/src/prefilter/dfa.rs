//! A deterministic automaton for a regular superset of a pattern, for texts in which scanning
//! leaves too many false starts.
//!
//! A state is the set of threads that have consumed something, with the sort of character that they
//! last did. A match that ends where the automaton first accepts, or later, began after it was last
//! without threads. The table is built in one go, so threads share it without locks; states beyond
//! its size simply accept.

use std::collections::HashMap;

use dialex_ir::{CharSet, CodePoint, Node, Semantics, Unit};

use super::classes::Classes;
use crate::automaton::{Automaton, State, StateId, Test};
use crate::program::Anchor;
use crate::text::Text;

/// The most threads that are followed while building, and the most entries of the table.
const MOST_WORK: usize = 2_000_000;
const MOST_ENTRIES: usize = 1 << 18;

/// The entries for a match, and for a byte that needs decoding.
const ACCEPT: u32 = u32::MAX;
const DECODE: u32 = u32::MAX - 1;

pub struct Dfa {
    classes: Classes,
    /// The column of each byte.
    columns: [u8; 256],
    /// A row for each state. An entry is the offset of the next state's row.
    table: Vec<u32>,
    /// The rows before this one have no threads.
    first_busy: u32,
    /// The row to start in after a character of each class.
    starts: Vec<u32>,
    unit: Unit,
}

impl Dfa {
    pub fn new(root: &Node, semantics: Semantics) -> Option<Self> {
        let automaton = crate::divide::automaton_of(root, semantics);
        let fixed = [CharSet::of("\n"), CharSet::ascii()];
        let words = automaton
            .tables
            .word_edges
            .iter()
            .map(|edge| edge.source.word.set());
        let classes = Classes::new(
            automaton
                .tables
                .sets
                .iter()
                .map(|set| &set.source)
                .chain(words)
                .chain(&fixed),
        )?;
        let mut builder = Builder::new(&automaton, &classes.members);
        let starts = (0..classes.members.len())
            .map(|class| builder.row(Vec::new(), class))
            .collect();
        let first_busy = (builder.states.len() * builder.width()) as u32;
        let table = builder.table();
        let column = |byte: usize| match semantics.unit {
            Unit::Char if byte >= 0x80 => classes.members.len() as u8,
            _ => classes.of(byte as CodePoint),
        };
        Some(Self {
            columns: std::array::from_fn(column),
            classes,
            table,
            first_busy,
            starts,
            unit: semantics.unit,
        })
    }

    /// The first and last position, from `from` to `end`, of the next stretch in which a match may start.
    pub fn region(&self, text: &impl Text, from: usize, end: usize) -> (usize, usize) {
        // At the start of the text, or inside a character, leave this one position to the machine.
        let Some((before, _)) = text
            .char_before(self.unit, from)
            .filter(|_| text.is_boundary(self.unit, from))
        else {
            return (from, from);
        };
        let mut row = self.starts[usize::from(self.classes.of(before))];
        let (text, mut at, mut idle) = (text.until(end), from, from);
        while at < end {
            let chunk = text.chunk(at);
            let (taken, last_idle) = self.run(chunk, &mut row);
            idle = last_idle.map_or(idle, |offset| at + offset);
            at += taken;
            if taken < chunk.len() {
                let Some((code, length)) = text.char_at(self.unit, at) else {
                    break;
                };
                row = self.table[row as usize + usize::from(self.classes.of(code))];
                if row == ACCEPT {
                    break;
                }
                at += length;
                idle = if row < self.first_busy { at } else { idle };
            }
        }
        (idle, at)
    }

    /// Runs up to a byte that accepts or needs decoding. Returns its offset, and the last without threads.
    #[inline(always)]
    fn run(&self, bytes: &[u8], row: &mut u32) -> (usize, Option<usize>) {
        let (mut current, mut idle, mut taken) = (*row as usize, 0, 0);
        for &byte in bytes {
            let next = self.table[usize::from(self.columns[usize::from(byte)])..][current];
            if next >= DECODE {
                break;
            }
            (current, taken) = (next as usize, taken + 1);
            idle = std::hint::select_unpredictable(next < self.first_busy, taken, idle);
        }
        *row = current as u32;
        (taken, Some(idle).filter(|&idle| idle > 0))
    }
}

struct Builder<'a> {
    automaton: &'a Automaton,
    members: &'a [CodePoint],
    /// For each class, the first one that no test tells from it.
    sorts: Vec<usize>,
    states: Vec<(Vec<StateId>, usize)>,
    rows: HashMap<(Vec<StateId>, usize), u32>,
    visited: Vec<usize>,
    clock: usize,
    work: usize,
}

impl<'a> Builder<'a> {
    fn new(automaton: &'a Automaton, members: &'a [CodePoint]) -> Self {
        let has_lines = automaton.states.iter().any(|state| {
            matches!(
                state,
                State::Test(Test::Anchor(Anchor::LineStart | Anchor::LineEnd))
            )
        });
        let traits = |&code: &CodePoint| {
            let edges = automaton.tables.word_edges.iter().map(|edge| &edge.source);
            let words = edges.map(|edge| {
                (
                    edge.word.set().contains(code),
                    edge.breaks.is_some() && code >= 0x80,
                )
            });
            (has_lines && code == 0x0A, words.collect::<Vec<_>>())
        };
        let traits: Vec<_> = members.iter().map(traits).collect();
        let sorts = traits
            .iter()
            .map(|own| traits.iter().take_while(|other| *other != own).count())
            .collect();
        let visited = vec![0; automaton.states.len() + 1];
        Self {
            automaton,
            members,
            sorts,
            states: Vec::new(),
            rows: HashMap::new(),
            visited,
            clock: 0,
            work: 0,
        }
    }

    fn width(&self) -> usize {
        self.members.len() + 1
    }

    /// The row of the state with `threads`, after a character of `class`.
    fn row(&mut self, threads: Vec<StateId>, class: usize) -> u32 {
        let state = (threads, self.sorts[class]);
        if let Some(&row) = self.rows.get(&state) {
            return row;
        }
        let row = self.states.len() * self.width();
        if row > MOST_ENTRIES || self.work > MOST_WORK {
            return ACCEPT;
        }
        self.states.push(state.clone());
        self.rows.insert(state, row as u32);
        row as u32
    }

    fn table(&mut self) -> Vec<u32> {
        let mut table = Vec::new();
        let mut ready: Vec<Option<Vec<StateId>>> = vec![None; self.members.len()];
        while let Some((threads, before)) = self.states.get(table.len() / self.width()).cloned() {
            for class in 0..self.members.len() {
                if self.sorts[class] == class {
                    ready[class] = self.close(&threads, self.members[before], self.members[class]);
                }
                let takes =
                    |&&state: &&StateId| self.automaton.consumes(state, self.members[class]);
                let waiting = ready[self.sorts[class]]
                    .as_ref()
                    .filter(|_| self.work <= 2 * MOST_WORK);
                let next = waiting.map(|waiting| {
                    waiting
                        .iter()
                        .filter(takes)
                        .map(|state| state + 1)
                        .collect()
                });
                self.work += waiting.map_or(0, Vec::len);
                table.push(next.map_or(ACCEPT, |next| self.row(next, class)));
            }
            table.push(DECODE);
        }
        table
    }

    /// The consuming states that `threads` and a new one reach between two characters, unless one matches.
    fn close(
        &mut self,
        threads: &[StateId],
        before: CodePoint,
        after: CodePoint,
    ) -> Option<Vec<StateId>> {
        let (mut pending, mut waiting) = ([threads, &[0]].concat(), Vec::new());
        self.clock += 1;
        while let Some(state) = pending.pop().filter(|_| self.work <= 2 * MOST_WORK) {
            if std::mem::replace(&mut self.visited[state], self.clock) == self.clock {
                continue;
            }
            self.work += 1;
            match *self.automaton.states.get(state)? {
                State::Consume(_) => waiting.push(state),
                State::Test(test) => {
                    pending.extend(self.may_pass(test, before, after).then_some(state + 1))
                }
                State::Fork(other) => pending.extend([state + 1, other]),
                State::Jump(target) => pending.push(target),
            }
        }
        waiting.sort_unstable();
        Some(waiting)
    }

    fn may_pass(&self, test: Test, before: CodePoint, after: CodePoint) -> bool {
        match test {
            Test::Anchor(Anchor::LineStart) => before == 0x0A,
            Test::Anchor(Anchor::LineEnd) => after == 0x0A,
            Test::Anchor(Anchor::Point) | Test::Look(_) => true,
            Test::Anchor(_) => false,
            Test::WordEdge(index) => {
                let edge = &self.automaton.tables.word_edges[index as usize].source;
                let may_break = edge.breaks.is_some() && (before | after) >= 0x80;
                may_break || edge.holds(Some(before), Some(after))
            }
        }
    }
}

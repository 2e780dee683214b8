//! A lazy DFA, as in RE2: each transition is worked out when a text first needs it.
//!
//! Reading a character costs one look into a table. All threads share that table. Its entries are
//! atomic and each is complete in itself, so reading takes no lock, and only working out a new one
//! does. A table that is full is copied into a larger one, and stays for the searches that are
//! still reading it. Past the largest size the DFA gives up, and the backtracker takes over.

use std::ops::Range;
use std::sync::atomic::{
    AtomicU32, AtomicUsize,
    Ordering::{Acquire, Relaxed, Release},
};
use std::sync::{Mutex, OnceLock, PoisonError};

use dialex_ir::{Direction, Node, Semantics, Unit};
use rustc_hash::FxHashMap;

use super::alphabet::{Alphabet, Column};
use super::closure::Closure;
use super::determinize::{Determinizer, Mode, Subset};
use super::nfa::{Inexact, Nfa, State};
use crate::index::{Id, List};
use crate::input::{Hints, Input};
use crate::tables::Test;
use crate::text::Text;

/// Each table has this many times the rows of the one before.
const GROWTH: usize = 4;
const TABLES: usize = 6;
/// These keep a DFA within about 30 MB, and the time spent on building it under a second.
const MOST_ENTRIES: usize = 1 << 21;
const MOST_THREADS: usize = 1 << 21;
const MOST_WORK: usize = 50_000_000;

// An entry is the offset of the next state's row, or one of these, which lie beyond every table.
const UNKNOWN: u32 = 1 << 30;
const DEAD: u32 = UNKNOWN + 1;
const GIVE_UP: u32 = UNKNOWN + 2;
/// Added to an entry if a match ends before its character.
const MATCH: u32 = 1 << 31;

/// A column beyond every table, which can be added to any entry without overflow.
const NO_COLUMN: u32 = 1 << 29;
/// A scan that cannot go four bytes at a time tries that again after this many. Set by "The DFA, to
/// `regex-automata`'s lazy one".
const SINGLE_STEPS: usize = 256;

type Table = [AtomicU32];

pub struct Dfa {
    nfa: Nfa,
    alphabet: Alphabet,
    /// The column of each byte that is a character. The others have [`NO_COLUMN`].
    byte_columns: [u32; 256],
    tables: [OnceLock<Box<Table>>; TABLES],
    /// The index of the largest table so far.
    newest: AtomicUsize,
    /// By the character before, the row to start in for each [`Mode`].
    starts: List<Column, [u32; 3]>,
    /// The rows before this are idle: they are unanchored and have no threads.
    first_busy_row: u32,
    /// Whether it has a lookahead, which must not see past the end of the search.
    looks_ahead: bool,
    states: Mutex<States>,
}

#[derive(Default)]
struct States {
    subsets: Vec<Subset>,
    rows: FxHashMap<Subset, u32>,
    closure: Closure,
    threads: usize,
    work: usize,
}

impl States {
    fn row(&mut self, subset: Subset, width: usize) -> u32 {
        *self.rows.entry(subset).or_insert_with_key(|subset| {
            self.threads += subset.threads.len();
            self.subsets.push(subset.clone());
            ((self.subsets.len() - 1) * width) as u32
        })
    }
}

/// What a forward scan is to do.
pub struct Forward {
    pub mode: Mode,
    /// Whether to stop at the first end of a match, rather than go on to the last.
    pub earliest: bool,
    /// From here on, the scan stops if it is idle, so that a prefilter can skip ahead.
    pub yield_from: usize,
}

/// Where a forward scan is.
struct Cursor {
    row: u32,
    at: usize,
    /// See [`Scan::idle`].
    idle: usize,
}

/// How a scan ended.
pub struct Scan {
    /// The position at which the wanted match ended, or began if the scan ran backwards.
    pub found: Option<usize>,
    /// The last position at which it was idle. No match starts before that.
    pub idle: usize,
    /// How far it read.
    pub reached: usize,
    /// Whether `found` is final. If not, the scan yielded, was cut short or gave up.
    pub is_complete: bool,
    pub gave_up: bool,
}

impl Dfa {
    /// The DFA of `root`, unless that has too many classes of characters.
    pub fn new(root: &Node, semantics: Semantics, direction: Direction) -> Option<Self> {
        let nfa = Nfa::new(root, semantics, direction);
        let alphabet = Alphabet::new(&nfa, None)?;
        let (mut states, width) = (States::default(), alphabet.members.len());
        let mut start = |mode, context| states.row(Subset::start(mode, context), width);
        let idle_rows = alphabet
            .distinct_contexts()
            .map(|context| start(Mode::Unanchored, context));
        let first_busy_row = idle_rows.max()? + 1;
        let modes = [Mode::Unanchored, Mode::First, Mode::All];
        let starts = alphabet
            .contexts
            .iter()
            .map(|&context| modes.map(|mode| start(mode, context)))
            .collect();
        let tables: [OnceLock<_>; TABLES] = Default::default();
        tables[0].get_or_init(|| copy_of(&[], (states.subsets.len() + 32) * width));
        let is_lookahead = |state: &State| {
            matches!(
                state,
                State::Test(Test::Beside {
                    direction: Direction::Ahead,
                    ..
                })
            )
        };
        Some(Self {
            looks_ahead: nfa.states.iter().any(is_lookahead),
            byte_columns: std::array::from_fn(|byte| {
                match byte < 0x80 || semantics.unit == Unit::Byte {
                    true => alphabet.of(byte as u32).index() as u32,
                    false => NO_COLUMN,
                }
            }),
            nfa,
            alphabet,
            tables,
            newest: AtomicUsize::new(0),
            starts,
            first_busy_row,
            states: Mutex::new(states),
        })
    }

    pub fn inexact(&self) -> Inexact {
        self.nfa.inexact
    }

    /// Whether it accepts only what the pattern matches.
    pub fn has_exact_language(&self) -> bool {
        !self
            .nfa
            .inexact
            .intersects(Inexact::TESTS | Inexact::LANGUAGE)
    }

    /// Whether it can be run on this part of `text`.
    pub fn suits(&self, text: &impl Text, input: &Input<'_>, part: Range<usize>) -> bool {
        let is_boundary = |at| at == text.len() || text.is_boundary(self.nfa.tables.unit, at);
        is_boundary(part.start)
            && is_boundary(part.end)
            && (input.end >= text.len() || !self.looks_ahead)
    }

    /// Reads `part` of `text` from its start.
    pub fn forward(
        &self,
        text: &impl Text,
        input: &Input<'_>,
        part: Range<usize>,
        ask: Forward,
    ) -> Scan {
        debug_assert!(
            self.nfa.direction == Direction::Ahead && self.suits(text, input, part.clone())
        );
        let (mut at, mut table) = (part.start, self.table());
        let mut row = self.starts[self.before(text, input, at).0][ask.mode as usize];
        let mut scan = Scan {
            found: None,
            idle: at,
            reached: at,
            is_complete: false,
            gave_up: false,
        };
        loop {
            // The fast loop stops at any entry that is not a row from `lowest` on.
            let (lowest, until) = match at < ask.yield_from {
                true => (0, ask.yield_from.min(part.end)),
                false => (self.first_busy_row, part.end),
            };
            let mut cursor = Cursor {
                row,
                at,
                idle: scan.idle,
            };
            self.stride(table, text.until(until).chunk(at), lowest, &mut cursor);
            let mut idle;
            Cursor { row, at, idle } = cursor;
            let until = until.min(at + SINGLE_STEPS);
            while at < until {
                let (column, length) = self.after(text, input, at);
                let entry = table[row as usize + column.index()].load(Relaxed);
                if !(lowest..UNKNOWN).contains(&entry) {
                    break;
                }
                (row, at) = (entry, at + length);
                idle = std::hint::select_unpredictable(row < self.first_busy_row, at, idle);
            }
            // Once there is a match, the scan is never idle again, and seeks only a later end.
            if let Some(mut found) = scan.found {
                while at < part.end {
                    let (column, length) = self.after(text, input, at);
                    let entry = table[row as usize + column.index()].load(Relaxed);
                    if entry & !MATCH >= UNKNOWN {
                        break;
                    }
                    found = std::hint::select_unpredictable(entry >= MATCH, at, found);
                    (row, at) = (entry & !MATCH, at + length);
                }
                scan.found = Some(found);
            }
            (scan.idle, scan.reached) = (idle, at);

            let (column, length) = self.after(text, input, at);
            let entry = self.entry(&mut table, row, column);
            scan.found = (entry >= MATCH).then_some(at).or(scan.found);
            row = entry & !MATCH;
            scan.gave_up = row == GIVE_UP;
            scan.is_complete = !scan.gave_up
                && (row == DEAD || at == part.end || (ask.earliest && scan.found.is_some()));
            if scan.is_complete || scan.gave_up {
                return scan;
            }
            at += length;
            if row < self.first_busy_row {
                (scan.idle, scan.reached) = (at, at);
                if at > ask.yield_from {
                    return scan;
                }
            }
        }
    }

    /// Reads `part` of `text` from its end, to find the first start of a match that ends there.
    /// It is cut short after about `most` bytes.
    pub fn backward(
        &self,
        text: &impl Text,
        input: &Input<'_>,
        part: Range<usize>,
        most: usize,
    ) -> Scan {
        debug_assert!(
            self.nfa.direction == Direction::Behind && self.suits(text, input, part.clone())
        );
        let (mut at, mut table) = (part.end, self.table());
        let mut row = self.starts[self.after(text, input, at).0][Mode::All as usize];
        let (mut found, floor) = (usize::MAX, part.start.max(part.end.saturating_sub(most)));
        loop {
            while at > floor
                && let Some(byte @ ..0x80) = text.peek(at - 1)
                && let entry =
                    table[row as usize + self.alphabet.of(byte.into()).index()].load(Relaxed)
                && entry & !MATCH < UNKNOWN
            {
                found = std::hint::select_unpredictable(entry >= MATCH, at, found);
                (row, at) = (entry & !MATCH, at - 1);
            }
            let (column, length) = self.before(text, input, at);
            let entry = self.entry(&mut table, row, column);
            found = if entry >= MATCH { at } else { found };
            row = entry & !MATCH;
            if row >= UNKNOWN || at <= floor {
                let gave_up = row == GIVE_UP;
                let is_complete = !gave_up && (row == DEAD || at == part.start);
                return Scan {
                    found: Some(found).filter(|&found| found < usize::MAX),
                    idle: part.start,
                    reached: at,
                    is_complete,
                    gave_up,
                };
            }
            at -= length;
        }
    }

    /// Moves `cursor` over `bytes`, four at a time, while each is a character and they lead to a row
    /// from `lowest` on. A special entry, or a byte that is no character, gives an index beyond the
    /// table, so the bounds check catches those too.
    #[inline(never)]
    fn stride(&self, table: &Table, bytes: &[u8], lowest: u32, cursor: &mut Cursor) {
        let step = |row: u32, &byte: &u8| {
            let index = row as usize + self.byte_columns[usize::from(byte)] as usize;
            Some(table.get(index)?.load(Relaxed))
        };
        for quad in bytes.as_chunks::<4>().0 {
            match quad.iter().try_fold(cursor.row, step) {
                Some(row) if (lowest..UNKNOWN).contains(&row) => {
                    (cursor.row, cursor.at) = (row, cursor.at + 4)
                }
                _ => return,
            }
            cursor.idle = std::hint::select_unpredictable(
                cursor.row < self.first_busy_row,
                cursor.at,
                cursor.idle,
            );
        }
    }

    /// The column and length of the character that starts at `at`.
    #[inline(always)]
    fn after(&self, text: &impl Text, input: &Input<'_>, at: usize) -> (Column, usize) {
        let found = match text.peek(at) {
            Some(byte) if byte.is_ascii() || self.nfa.tables.unit == Unit::Byte => {
                return (self.alphabet.of(byte.into()), 1);
            }
            _ => text.char_at(Unit::Char, at),
        };
        let edge = || (Alphabet::edge(input.hints.contains(Hints::NOT_EOL)), 0);
        found.map_or_else(edge, |(code, length)| (self.alphabet.of(code), length))
    }

    /// The column and length of the character that ends at `at`.
    #[inline(always)]
    fn before(&self, text: &impl Text, input: &Input<'_>, at: usize) -> (Column, usize) {
        let found = match text.peek(at.wrapping_sub(1)) {
            Some(byte) if byte.is_ascii() => return (self.alphabet.of(byte.into()), 1),
            _ => text.char_before(self.nfa.tables.unit, at),
        };
        let edge = || (Alphabet::edge(input.hints.contains(Hints::NOT_BOL)), 0);
        found.map_or_else(edge, |(code, length)| (self.alphabet.of(code), length))
    }

    #[inline(always)]
    fn table(&self) -> &Table {
        self.tables[self.newest.load(Acquire)]
            .get()
            .expect("a table is set before it is announced")
    }

    /// The entry of `row` for `column`. If that had to be worked out, `table` may be a newer one.
    #[inline(always)]
    fn entry<'d>(&'d self, table: &mut &'d Table, row: u32, column: Column) -> u32 {
        let mut entry = table[row as usize + column.index()].load(Relaxed);
        if entry == UNKNOWN {
            entry = self.work_out(row, column);
            *table = self.table();
        }
        entry
    }

    #[cold]
    fn work_out(&self, row: u32, column: Column) -> u32 {
        let states = &mut *self.states.lock().unwrap_or_else(PoisonError::into_inner);
        let entry = self.transition(states, row, column).unwrap_or(GIVE_UP);
        self.table()[row as usize + column.index()].store(entry, Relaxed);
        entry
    }

    fn transition(&self, states: &mut States, row: u32, column: Column) -> Option<u32> {
        let width = self.alphabet.members.len();
        if states.work > MOST_WORK || states.threads > MOST_THREADS {
            return None;
        }
        let States {
            subsets,
            closure,
            work,
            ..
        } = states;
        let mut determinizer = Determinizer {
            nfa: &self.nfa,
            alphabet: &self.alphabet,
            closure,
            work,
        };
        let (next, has_matched) = determinizer.next(&subsets[row as usize / width], column)?;
        let next_row = if next.is_dead() {
            DEAD
        } else {
            if !states.rows.contains_key(&next) {
                self.make_room((states.subsets.len() + 1) * width)?;
            }
            states.row(next, width)
        };
        Some(if has_matched {
            next_row | MATCH
        } else {
            next_row
        })
    }

    /// Makes the newest table have at least `entries`. The caller holds the lock.
    fn make_room(&self, entries: usize) -> Option<()> {
        let (table, next) = (self.table(), self.newest.load(Relaxed) + 1);
        if entries > table.len() {
            let size =
                Some((table.len() * GROWTH).min(MOST_ENTRIES)).filter(|&size| size >= entries)?;
            self.tables.get(next)?.get_or_init(|| copy_of(table, size));
            self.newest.store(next, Release);
        }
        Some(())
    }
}

/// `table`, filled up to `size` with unknown entries.
fn copy_of(table: &Table, size: usize) -> Box<Table> {
    let known = table.iter().map(|entry| entry.load(Relaxed));
    known
        .chain(std::iter::repeat(UNKNOWN))
        .take(size)
        .map(AtomicU32::new)
        .collect()
}

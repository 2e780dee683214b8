//! Decides whether backtracking meets the ends of a pattern's matches in order of length.
//!
//! If it does, then whatever follows the pattern, the first path that works is also the longest
//! that works, or the shortest. The proof visits every state of a DFA whose threads are in two
//! lists, split where a match was last seen. It is exponential at worst, so its work is bounded.

use dialex_ir::{CharSet, CodePoint, Direction, Node, Semantics, Unit};
use rustc_hash::FxHashSet;

use super::alphabet::{Alphabet, Column};
use super::closure::Closure;
use super::determinize::{Determinizer, Step};
use super::nfa::{Nfa, StateId};
use crate::analysis::preference::Want;
use crate::analysis::size::instruction_count;
use crate::bytes::ByteSet;
use crate::tables::Neighbour;

/// The threads that come before the matches seen so far, and those that come after.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Race {
    threads: [Vec<StateId>; 2],
    context: Column,
}

/// Whether, on every text, the first paths to the ends of `node` come with the ends that are
/// wanted more first. Only the ends count that a byte of `follow` comes after, or nothing.
///
/// The answer is no if `node` has no exact automaton, or once `work_left` is used up.
pub fn ends_come_in_order(
    node: &Node,
    want: Want,
    follow: ByteSet,
    semantics: Semantics,
    work_left: &mut usize,
) -> bool {
    /// What it costs to set up, for each instruction, and to make each transition, in NFA states.
    const SETUP: usize = 20;
    const TRANSITION: usize = 10;
    let setup = instruction_count(node, &|_| 1).saturating_mul(SETUP);
    if setup >= *work_left {
        return false;
    }
    let nfa = Nfa::new(node, semantics, Direction::Ahead);
    let follow = characters(follow, semantics.unit);
    let Some(alphabet) = Alphabet::new(&nfa, Some(&follow)).filter(|_| nfa.inexact.is_empty())
    else {
        return false;
    };
    // Until a match is seen, no thread is in the list that must never match.
    let threads = match want {
        Want::Longest => [vec![Nfa::start()], vec![]],
        Want::Shortest => [vec![], vec![Nfa::start()]],
    };
    let start = |context| Race {
        threads: threads.clone(),
        context,
    };
    let mut pending: Vec<_> = alphabet.distinct_contexts().map(start).collect();
    let mut seen: FxHashSet<_> = pending.iter().cloned().collect();
    let (mut work, closure) = (setup, &mut Closure::default());
    let mut determinizer = Determinizer {
        nfa: &nfa,
        alphabet: &alphabet,
        closure,
        work: &mut work,
    };
    let mut visit = |race: &Race, column: Column| {
        *determinizer.work += TRANSITION;
        let steps =
            determinizer.step([&race.threads[0], &race.threads[1]], race.context, column)?;
        let counts =
            !matches!(alphabet.members[column], Neighbour::Char(code) if !follow.contains(code));
        let threads = advance(steps, want, counts).filter(|_| *determinizer.work < *work_left)?;
        Some(Race {
            threads,
            context: alphabet.contexts[column],
        })
    };
    let mut is_in_order = true;
    while is_in_order && let Some(race) = pending.pop() {
        is_in_order = alphabet.members.ids().all(|column| {
            let next = visit(&race, column);
            next.map(|next| pending.extend(seen.insert(next.clone()).then_some(next)))
                .is_some()
        });
    }
    *work_left = work_left.saturating_sub(work);
    is_in_order
}

/// The two lists after a step, unless a match in it is out of order.
fn advance(
    [earlier, later]: [Step; 2],
    want: Want,
    matches_count: bool,
) -> Option<[Vec<StateId>; 2]> {
    let ranks = [earlier.match_rank, later.match_rank].map(|rank| rank.filter(|_| matches_count));
    let (mut earlier, mut later) = (earlier.threads, later.threads);
    match (want, ranks) {
        // This longer match comes after a shorter one, or before it.
        (Want::Longest, [_, Some(_)]) | (Want::Shortest, [Some(_), _]) => return None,
        (Want::Longest, [Some(rank), None]) => drop(later.splice(..0, earlier.drain(rank..))),
        (Want::Shortest, [None, Some(rank)]) => earlier.extend(later.drain(..rank)),
        (_, [None, None]) => {}
    }
    Some([earlier, later])
}

/// A superset of the characters that start with one of `bytes`.
fn characters(bytes: ByteSet, unit: Unit) -> CharSet {
    let single_bytes: CharSet = bytes.iter().map(CodePoint::from).collect();
    if unit == Unit::Byte || bytes.is_disjoint(ByteSet::NON_ASCII) {
        return single_bytes;
    }
    single_bytes.union(&CharSet::range(0x80u32, dialex_ir::unit::LAST_STRAY))
}

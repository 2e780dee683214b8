//! A warm search allocates nothing.

#![expect(unsafe_code, reason = "an allocator that counts")]

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

use dialex_core::{Input, Matcher, Outcome, Tuning};
use dialex_ir::{Count, Greed, Limits, Node, Pattern, Semantics, Unit};

thread_local!(static ALLOCATIONS: Cell<usize> = const { Cell::new(0) });

struct Counting;

// SAFETY: every call is passed on to the system's allocator unchanged.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATIONS.set(ALLOCATIONS.get() + 1);
        // SAFETY: the caller keeps the same contract.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        // SAFETY: the caller keeps the same contract.
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

#[test]
fn a_warm_search_allocates_nothing() {
    // `(a|aa)*c` backtracks, needs the memo on the first run of `a`s, and has an ambiguous group.
    let letter = |letter: char| Node::char(letter, 0..0);
    let either = Node::alternation(
        vec![
            letter('a'),
            Node::concat(vec![letter('a'), letter('a')], 0..0),
        ],
        0..0,
    );
    let rounds = Node::repeat(
        Node::capture(1, either, 0..0),
        Count::STAR,
        Greed::Greedy,
        0..0,
    );
    let root = Node::concat(vec![rounds, letter('c')], 0..0);
    let text = format!("{}bc aaac", "a".repeat(30));
    for semantics in [
        Semantics::backtracking(Unit::Char),
        Semantics::longest(Unit::Char),
    ] {
        let pattern = Pattern::new(root.clone(), semantics, &Limits::default()).unwrap();
        let matcher = Matcher::new(&pattern, &Limits::default(), Tuning::On).unwrap();
        let search_both = || {
            for (start, found) in [(0, (31, 32)), (32, (33, 37))] {
                let outcome = matcher.search(
                    &Input {
                        start,
                        ..Input::new(text.as_bytes())
                    },
                    &mut [None; 2],
                );
                assert_eq!(
                    outcome,
                    Ok(Outcome::Match {
                        start: found.0,
                        end: found.1
                    })
                );
            }
        };
        (0..3000).for_each(|_| search_both());
        let before = ALLOCATIONS.get();
        search_both();
        assert_eq!(ALLOCATIONS.get(), before);
    }
}

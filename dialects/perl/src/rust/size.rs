//! The `regex` crate's default limit on the size of a compiled pattern.

use dialex_ir::{Error, Kind, Node};
use regex_automata::nfa::thompson::{Compiler, Config, WhichCaptures};
use regex_syntax::hir::Hir;

use crate::Fault;

const LIMIT: usize = 10 << 20;

/// More bytes than the states of one node, or of one range of a class, ever take.
const BYTES_PER_PIECE: usize = 1024;

/// Whether it is worth compiling the pattern to find out.
pub(super) fn may_be_too_large(root: &Node) -> bool {
    pieces(root) > LIMIT / BYTES_PER_PIECE
}

fn pieces(node: &Node) -> usize {
    let inner = node.children().map(pieces).fold(1, usize::saturating_add);
    match node.kind() {
        Kind::Class(class) => 2 * class.set().ranges().len() + 1,
        Kind::Repeat(repeat) => {
            let copies = repeat.count.max.unwrap_or(repeat.count.min).max(1);
            inner.saturating_mul(copies as usize)
        }
        _ => inner,
    }
}

/// Fails once the classes alone, with `ranges` ranges among them, are sure to pass the limit.
pub(super) fn check_ranges(ranges: usize, source: &str) -> Result<(), Error> {
    const LEAST_BYTES_PER_RANGE: usize = 8;
    verdict(ranges <= LIMIT / LEAST_BYTES_PER_RANGE, source)
}

/// Builds the two automata that the crate builds, under its limit.
pub(super) fn check(hir: &Hir, source: &str) -> Result<(), Error> {
    let forward = Config::new().nfa_size_limit(Some(LIMIT)).shrink(false);
    let backward = forward
        .clone()
        .which_captures(WhichCaptures::None)
        .reverse(true);
    let fits = |config| {
        let built = Compiler::new().configure(config).build_from_hir(hir);
        built.err().and_then(|error| error.size_limit()).is_none()
    };
    // Plain strings are searched for without an automaton.
    let strings = hir.properties().is_alternation_literal();
    verdict(strings || (fits(forward) && fits(backward)), source)
}

fn verdict(fits: bool, source: &str) -> Result<(), Error> {
    if fits {
        return Ok(());
    }
    let message = format!("Compiled regex exceeds size limit of {LIMIT} bytes.");
    Err(Fault::Rust(message).at(0..source.len()))
}

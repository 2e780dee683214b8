//! The `regex` crate's default limit on the size of a compiled pattern.

use dialex_ir::{CodePoint, Error, Kind, Node};
use regex_automata::nfa::thompson::{Compiler, Config, WhichCaptures};
use regex_syntax::hir::Hir;

use crate::Fault;

const LIMIT: usize = 10 << 20;
/// More bytes than the states around any pattern take.
const FRAME: usize = 512;

/// Whether it is worth compiling the pattern to find out.
pub(super) fn may_be_too_large(root: &Node) -> bool {
    most_bytes(root) > LIMIT - FRAME
}

/// More bytes than the states for `node` take, in either of the crate's automata.
fn most_bytes(node: &Node) -> usize {
    /// Six states of 32 bytes, for what joins a node to the rest.
    const JOINTS: usize = 192;
    let inner = node
        .children()
        .map(most_bytes)
        .fold(JOINTS, usize::saturating_add);
    match node.kind() {
        Kind::Char(0x80..) => 2 * JOINTS,
        Kind::Class(class) => class
            .set()
            .ranges()
            .iter()
            .map(most_bytes_of_range)
            .fold(JOINTS, usize::saturating_add),
        Kind::Repeat(repeat) => {
            let copies = repeat.count.max.unwrap_or(repeat.count.min).max(1);
            inner.saturating_mul(copies as usize)
        }
        _ => inner,
    }
}

/// A range of characters becomes some sequences of byte ranges, with a state for each byte.
fn most_bytes_of_range(&(low, high): &(CodePoint, CodePoint)) -> usize {
    let length = |code| {
        1 + [0x80, 0x800, 0x10000]
            .iter()
            .filter(|&&first| code >= first)
            .count()
    };
    let differing_bytes = (u32::BITS - (low ^ high).leading_zeros())
        .div_ceil(6)
        .max(1) as usize;
    let sequences = match high {
        ..0x80 => 1,
        _ if length(low) != length(high) || (low..high).contains(&0xD800) => 24,
        _ => 2 * differing_bytes - 1,
    };
    sequences * (32 * length(high) + 4)
}

/// Fails once the classes alone, with `ranges` ranges among them, are sure to pass the limit.
pub(super) fn check_ranges(ranges: usize, source: &str) -> Result<(), Error> {
    const LEAST_BYTES_PER_RANGE: usize = 8;
    verdict(ranges <= LIMIT / LEAST_BYTES_PER_RANGE, source)
}

/// Builds the two automata that the crate builds, under its limit.
pub(super) fn check(hir: &Hir, source: &str) -> Result<(), Error> {
    // Plain strings are searched for without an automaton.
    verdict(
        hir.properties().is_alternation_literal() || fits(hir, LIMIT),
        source,
    )
}

fn fits(hir: &Hir, limit: usize) -> bool {
    let forward = Config::new().nfa_size_limit(Some(limit)).shrink(false);
    let backward = forward
        .clone()
        .which_captures(WhichCaptures::None)
        .reverse(true);
    [forward, backward].into_iter().all(|config| {
        let built = Compiler::new().configure(config).build_from_hir(hir);
        built.err().and_then(|error| error.size_limit()).is_none()
    })
}

fn verdict(fits: bool, source: &str) -> Result<(), Error> {
    if fits {
        return Ok(());
    }
    let message = format!("Compiled regex exceeds size limit of {LIMIT} bytes.");
    Err(Fault::Rust(message).at(0..source.len()))
}

#[cfg(test)]
mod tests {
    use dialex_ir::{Flags, Limits};

    use super::*;

    #[test]
    fn the_automata_fit_in_the_estimate() {
        let patterns = [
            r"\pL{20}",
            r"(?i)\w{9}é{50}𝄞{50}",
            r"(?s).{200}[^a]{200}",
            r"(\d|(a)*?|b?){0,99}",
            r"(?:ab|aé|𝄞𝄞x|𝄞y){200}",
            r"[\x{7F}-\x{10001}\x{10FC1}-\x{FFFFE}]{300}",
            r"(?:(?:a*)*)*(?:\b|$){300}",
        ];
        for source in patterns {
            let pattern = crate::rust::parse(source.as_bytes(), Flags::empty(), &Limits::default());
            let estimate = FRAME + most_bytes(pattern.unwrap().root());
            let hir = regex_syntax::parse(source).unwrap();
            assert!(fits(&hir, estimate), "{source}");
            assert!(!fits(&hir, estimate / 50), "{source}");
        }
    }
}

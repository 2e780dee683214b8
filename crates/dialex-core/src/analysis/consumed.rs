//! What a match can consume.

use dialex_ir::{CharSet, Kind, Node, Unit};

use crate::bytes::ByteSet;

/// A superset of the bytes in the matches of `node`.
pub fn bytes(node: &Node, unit: Unit) -> ByteSet {
    let of_set = |set: &CharSet| match ByteSet::leads(set, unit) {
        leads if unit == Unit::Byte || leads.is_disjoint(ByteSet::NON_ASCII) => leads,
        leads => leads | ByteSet::CONTINUATIONS,
    };
    match node.kind() {
        Kind::Char(code @ ..0x80) => ByteSet::single(*code as u8),
        Kind::Char(code) => of_set(&CharSet::single(*code)),
        Kind::Class(class) => of_set(class.set()),
        Kind::Backref(_) => ByteSet::ALL,
        Kind::Look(_) => ByteSet::EMPTY,
        _ => node
            .children()
            .fold(ByteSet::EMPTY, |sum, child| sum | bytes(child, unit)),
    }
}

/// Whether `node` consumes only members of `set`.
pub fn is_within(node: &Node, set: &CharSet) -> bool {
    match node.kind() {
        Kind::Char(code) => set.contains(*code),
        Kind::Class(class) => class.set().is_subset(set),
        Kind::Backref(_) => false,
        Kind::Look(_) => true,
        _ => node.children().all(|child| is_within(child, set)),
    }
}

/// The most bytes that a match of `node` has, or else `usize::MAX`.
pub fn most_bytes(node: &Node, unit: Unit) -> usize {
    match node.length().max {
        Some(most) if unit == Unit::Byte || bytes(node, unit).is_disjoint(ByteSet::NON_ASCII) => {
            most
        }
        Some(most) => most.saturating_mul(4),
        None => usize::MAX,
    }
}

//! The bytes that a match can start with.

use dialex_ir::{CharSet, Kind, Node, Unit};

use crate::byte_set::ByteSet;

/// A superset of the first bytes of the matches of `node` that are not empty.
pub fn bytes(node: &Node, unit: Unit) -> ByteSet {
    match node.kind() {
        Kind::Char(code @ ..0x80) => ByteSet::single(*code as u8),
        Kind::Char(code) => ByteSet::leads(&CharSet::single(*code), unit),
        Kind::Class(class) => ByteSet::leads(class.set(), unit),
        Kind::Backref(_) => ByteSet::ALL,
        Kind::Look(_) => ByteSet::EMPTY,
        Kind::Concat(items) => of_sequence(items, unit),
        _ => node
            .children()
            .fold(ByteSet::EMPTY, |sum, child| sum | bytes(child, unit)),
    }
}

pub fn of_sequence<'a>(items: impl IntoIterator<Item = &'a Node>, unit: Unit) -> ByteSet {
    let mut sum = ByteSet::EMPTY;
    for item in items {
        sum |= bytes(item, unit);
        if !item.can_be_empty() {
            break;
        }
    }
    sum
}

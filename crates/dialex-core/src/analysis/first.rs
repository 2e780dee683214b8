//! The bytes that a match can start or end with: FIRST and LAST sets, as parser generators call them.

use dialex_ir::{Assertion, CharSet, Kind, Node, Unit};

use crate::bytes::ByteSet;

/// A superset of the first bytes of the matches of `node` that are not empty.
pub fn bytes(node: &Node, unit: Unit) -> ByteSet {
    match node.kind() {
        Kind::Char(code @ ..0x80) => ByteSet::single(*code as u8),
        Kind::Char(code) => ByteSet::leads(&CharSet::single(*code), unit),
        Kind::Class(class) => ByteSet::leads(class.set(), unit),
        Kind::Backref(_) => ByteSet::ALL,
        Kind::Look(_) => ByteSet::EMPTY,
        Kind::Concat(items) => of_sequence(items, ByteSet::EMPTY, unit),
        _ => (node.children()).fold(ByteSet::EMPTY, |sum, child| sum | bytes(child, unit)),
    }
}

/// A superset of the bytes at which `items` can start, where a byte of `follow` comes after them.
pub fn of_sequence<'a>(
    items: impl IntoIterator<Item = &'a Node>,
    follow: ByteSet,
    unit: Unit,
) -> ByteSet {
    let mut sum = ByteSet::EMPTY;
    for item in items {
        sum |= bytes(item, unit);
        if !item.can_be_empty()
            || matches!(
                item.kind(),
                Kind::Assertion(Assertion::TextEnd | Assertion::LastLineEnd)
            )
        {
            return sum;
        }
    }
    sum | follow
}

/// A superset of the last bytes of the matches of `node` that are not empty.
pub fn last_bytes(node: &Node, unit: Unit) -> ByteSet {
    match node.kind() {
        Kind::Char(_) | Kind::Class(_) => match bytes(node, unit) {
            leads if unit == Unit::Byte || leads.is_disjoint(ByteSet::NON_ASCII) => leads,
            leads => leads | ByteSet::NON_ASCII,
        },
        Kind::Backref(_) => ByteSet::ALL,
        Kind::Look(_) => ByteSet::EMPTY,
        Kind::Concat(items) => {
            let from = items
                .iter()
                .rposition(|item| !item.can_be_empty())
                .unwrap_or(0);
            items[from..]
                .iter()
                .fold(ByteSet::EMPTY, |sum, item| sum | last_bytes(item, unit))
        }
        _ => (node.children()).fold(ByteSet::EMPTY, |sum, child| sum | last_bytes(child, unit)),
    }
}

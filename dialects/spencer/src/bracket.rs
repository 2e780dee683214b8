//! Bracket expressions. They have ranges and nothing else: no classes, and no escapes.

use dialex_ir::{CharSet, CodePoint, Cursor, Error};

use crate::Fault;

/// What stands between brackets.
pub(crate) struct Bracket {
    pub members: CharSet,
    pub negated: bool,
    /// How many bytes the tool stores for it: each range written out, duplicates and all.
    pub stored_bytes: usize,
}

/// Reads from after the `[` at `start` through its `]`.
pub(crate) fn parse(cursor: &mut Cursor, start: usize) -> Result<Bracket, Error> {
    let negated = cursor.eat("^");
    let mut ranges: Vec<(CodePoint, CodePoint)> = Vec::new();
    loop {
        let here = cursor.offset();
        let Some(byte) = cursor.next_char() else {
            return Err(Fault::UnmatchedBracket.at(cursor.since(start)));
        };
        let previous = ranges.last().map(|range| range.1);
        match (byte as u8, previous, cursor.peek()) {
            (b']', Some(_), _) => break,
            // A range starts from whatever came last, even the end of another: `[a-c-e]`.
            (b'-', Some(low), Some(high)) if high != b']' => {
                cursor.next_char();
                if CodePoint::from(high) < low {
                    return Err(Fault::InvalidRange.at(cursor.since(here - 1)).with_help(
                        "for a literal `-`, put it first or last; `\\` does not escape in brackets",
                    ));
                }
                ranges.push((low + 1, high.into()));
            }
            _ => ranges.push((byte, byte)),
        }
    }
    let lengths = ranges.iter().map(|(low, high)| (high + 1 - low) as usize);
    Ok(Bracket {
        stored_bytes: lengths.sum(),
        members: CharSet::from_ranges(ranges),
        negated,
    })
}

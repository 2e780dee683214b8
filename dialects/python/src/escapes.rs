//! The escapes that patterns and templates share.

use dialex_ir::{CodePoint, Cursor, Error};

use crate::errors::Fault;

/// What a backslash and digits stand for.
pub(crate) enum Numeric {
    Char(CodePoint),
    Group(usize),
}

/// The control character that a backslash makes of `letter`.
pub(crate) fn control(letter: char) -> Option<CodePoint> {
    let place = "abtnvfr".find(letter)?;
    Some(0x07 + place as CodePoint)
}

/// Reads the digits after the backslash at `start`: an octal code if they begin with 0 or there
/// are three, and otherwise a group of one or two digits.
pub(crate) fn numeric(cursor: &mut Cursor, start: usize) -> Result<Numeric, Error> {
    match cursor.rest() {
        [b'0', ..] | [b'0'..=b'7', b'0'..=b'7', b'0'..=b'7', ..] => {
            octal(cursor, start).map(Numeric::Char)
        }
        _ => Ok(Numeric::Group(cursor.digits(10, 2).unwrap_or(0) as usize)),
    }
}

/// Reads up to three octal digits after the backslash at `start`.
pub(crate) fn octal(cursor: &mut Cursor, start: usize) -> Result<CodePoint, Error> {
    match cursor.digits(8, 3).unwrap_or(0) {
        code @ ..=0o377 => Ok(code),
        _ => Err(quoting(Fault::OctalTooLarge, cursor, start)),
    }
}

/// The `fault` that quotes what was read from `start` on.
pub(crate) fn quoting(fault: fn(String) -> Fault, cursor: &Cursor, start: usize) -> Error {
    let span = cursor.since(start);
    fault(String::from_utf8_lossy(&cursor.source()[span.range()]).into()).at(span)
}

//! sed's escapes for single bytes, such as `\t` and `\x41`, in patterns and templates alike.

use dialex_ir::{Cursor, Error, Node, Span};

use crate::Fault;

/// Reads the escape that follows a backslash, if it is one of these.
pub(crate) fn read(cursor: &mut Cursor) -> Result<Option<u8>, Error> {
    let start = cursor.offset();
    let Some(letter) = cursor.peek() else {
        return Ok(None);
    };
    cursor.seek(start + 1);
    // Quirk: with no digits the letter stands for itself, and a number above 255 wraps.
    let mut number = |radix, most| cursor.digits(radix, most).map_or(letter, |n| n as u8);
    Ok(Some(match letter {
        b'a' => 0x07,
        b'f' => 0x0C,
        b'n' | b'\n' => b'\n',
        b'r' => b'\r',
        b't' => b'\t',
        b'v' => 0x0B,
        b'd' => number(10, 3),
        b'o' => number(8, 3),
        b'x' => number(16, 2),
        b'c' => control_character(cursor, start - 1)?,
        _ => {
            cursor.seek(start);
            return Ok(None);
        }
    }))
}

fn control_character(cursor: &mut Cursor, start: usize) -> Result<u8, Error> {
    // Quirk: a final `\c` leaves its backslash behind.
    let Some(byte) = cursor.peek() else {
        return Ok(b'\\');
    };
    cursor.seek(cursor.offset() + 1);
    if byte == b'\\' && !cursor.eat("\\") {
        return Err(Fault::EscapedControl.at(cursor.since(start)));
    }
    Ok(byte.to_ascii_uppercase() ^ 0x40)
}

/// A pattern with these escapes replaced. As in sed, the bytes that result may be operators.
pub(crate) struct Replaced {
    pub bytes: Vec<u8>,
    /// For each of those bytes and for their end, the offset in the original.
    origins: Vec<usize>,
}

impl Replaced {
    pub fn new(mut cursor: Cursor) -> Result<Self, Error> {
        let (mut bytes, mut origins) = (Vec::new(), Vec::new());
        let mut escaped = false;
        while let Some(byte) = cursor.peek() {
            origins.push(cursor.offset());
            cursor.seek(cursor.offset() + 1);
            let backslash = byte == b'\\' && !escaped;
            let control = if backslash { read(&mut cursor)? } else { None };
            escaped = backslash && control.is_none();
            bytes.push(control.unwrap_or(byte));
        }
        origins.push(cursor.offset());
        Ok(Self { bytes, origins })
    }

    /// `error`, with its span in the original.
    pub fn restore_error(&self, error: Error) -> Error {
        let span = self.origin(error.span().into());
        error.at(span)
    }

    /// `node`, with its spans in the original.
    pub fn restore(&self, node: &Node) -> Node {
        let restored = node.map_children(|child| self.restore(child));
        restored.with_span(self.origin(node.span()))
    }

    fn origin(&self, span: Span) -> Span {
        Span::new(self.origins[span.start], self.origins[span.end])
    }
}

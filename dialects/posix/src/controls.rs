//! The escapes of sed and awk for single bytes, such as `\t` and `\x41`.

use dialex_ir::{Cursor, Error, Node, Span};

use crate::Fault;
use crate::rules::Rules;

/// Reads the escape that follows a backslash, if it is one of sed's.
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

/// Reads the escape that follows a backslash, if it is one of awk's.
fn read_awk(cursor: &mut Cursor) -> Option<u8> {
    if let Some(code) = cursor.digits(8, 3) {
        return Some(code as u8);
    }
    let byte = match cursor.peek()? {
        b'a' => 0x07,
        b'b' => 0x08,
        b'f' => 0x0C,
        b'n' => b'\n',
        b'r' => b'\r',
        b't' => b'\t',
        b'v' => 0x0B,
        plain @ (b'8' | b'9' | b'x') => plain,
        _ => return None,
    };
    cursor.next_char();
    let code = (byte == b'x').then(|| cursor.digits(16, 2)).flatten();
    Some(code.map_or(byte, |code| code as u8))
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

/// A pattern with these escapes replaced. As in both tools, the bytes that result may be operators.
pub(crate) struct Replaced {
    pub bytes: Vec<u8>,
    /// For each of those bytes and for their end, the offset in the original.
    origins: Vec<usize>,
}

impl Replaced {
    pub fn new(mut cursor: Cursor, rules: Rules) -> Result<Self, Error> {
        let is_awk = rules.contains(Rules::AWK_ESCAPES);
        let (mut bytes, mut origins) = (Vec::new(), Vec::new());
        let (mut escaped, mut list_end) = (false, 0);
        while let Some(byte) = cursor.peek() {
            let start = cursor.offset();
            // `sed --posix` leaves bracket expressions as they are.
            if rules.contains(Rules::NO_GNU_OPERATORS)
                && byte == b'['
                && !escaped
                && start >= list_end
            {
                list_end = start + list_length(cursor.rest());
            }
            origins.push(start);
            cursor.seek(start + 1);
            let backslash = byte == b'\\' && !escaped && start >= list_end;
            let replacement = match (backslash, is_awk) {
                (true, true) => read_awk(&mut cursor),
                (true, false) => read(&mut cursor)?,
                (false, _) => (is_awk && escaped && byte == b'y').then_some(b'b'),
            };
            escaped = backslash && replacement.is_none();
            bytes.push(replacement.unwrap_or(byte));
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

/// The length of the bracket expression that starts `source`; all of it, if that never ends.
fn list_length(source: &[u8]) -> usize {
    let first = if source.starts_with(b"[^") { 2 } else { 1 };
    let mut at = first;
    while at < source.len() {
        at += match source[at..] {
            [b']', ..] if at > first => return at + 1,
            [b'[', mark @ (b'.' | b':' | b'='), ref name @ ..] => {
                let end = name.windows(2).position(|pair| pair == [mark, b']']);
                end.map_or(source.len(), |length| length + 4)
            }
            _ => 1,
        };
    }
    source.len()
}

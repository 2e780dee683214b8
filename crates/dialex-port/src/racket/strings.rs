//! Racket's strings, byte strings and here strings.

use dialex_ir::{Cursor, Unit};

use crate::collector::{Fault, next_char};
use crate::written::{Origin, Quoting, Written};

/// The value of a string or a byte string.
#[derive(Clone)]
pub(super) struct Literal {
    pub text: Written,
    pub unit: Unit,
}

impl Literal {
    pub(super) fn characters(text: Written) -> Self {
        let unit = Unit::Char;
        Self { text, unit }
    }
}

pub(super) fn starts(cursor: &Cursor) -> bool {
    cursor.sees("\"") || cursor.sees("#\"")
}

pub(super) fn read(cursor: &mut Cursor) -> Result<Literal, Fault> {
    let start = cursor.offset();
    let unit = if cursor.eat("#") {
        Unit::Byte
    } else {
        Unit::Char
    };
    cursor.eat("\"");
    let mut text = Written::default();
    loop {
        let here = cursor.offset();
        let character = match next_char(cursor).ok_or_else(|| Fault::unclosed("string", start))? {
            '"' => return Ok(Literal { text, unit }),
            '\\' if cursor.eat("\n") => continue,
            '\\' => escape(cursor).ok_or_else(|| {
                let written = &cursor.source()[here..cursor.offset()];
                let written = String::from_utf8_lossy(written);
                Fault(
                    here,
                    format!("unknown escape sequence `{written}` in a string"),
                )
            })?,
            plain => plain,
        };
        if unit == Unit::Byte && u8::try_from(character).is_err() {
            return Err(Fault(
                here,
                "this character is out of range in a byte string".into(),
            ));
        }
        let mut bytes = Vec::new();
        unit.encode(character.into(), &mut bytes);
        text.push_bytes(
            &bytes,
            Origin::new(here..cursor.offset(), Quoting::RacketString),
        );
    }
}

fn escape(cursor: &mut Cursor) -> Option<char> {
    if let Some(code) = cursor.digits(8, 3) {
        return u8::try_from(code).ok().map(char::from);
    }
    match next_char(cursor)? {
        'a' => Some('\x07'),
        'b' => Some('\x08'),
        't' => Some('\t'),
        'n' => Some('\n'),
        'v' => Some('\x0B'),
        'f' => Some('\x0C'),
        'r' => Some('\r'),
        'e' => Some('\x1B'),
        same @ ('"' | '\'' | '\\') => Some(same),
        'x' => char::from_u32(cursor.digits(16, 2)?),
        'U' => char::from_u32(cursor.digits(16, 8)?),
        'u' => {
            let first = cursor.digits(16, 4)?;
            char::from_u32(first).or_else(|| {
                let second = cursor.eat("\\u").then(|| cursor.digits(16, 4))??;
                char::decode_utf16([first as u16, second as u16])
                    .next()?
                    .ok()
            })
        }
        _ => None,
    }
}

/// Reads `#<<END`, and the lines up to one that is `END` alone.
pub(super) fn here(cursor: &mut Cursor, source: &str) -> Result<Literal, Fault> {
    let start = cursor.offset();
    cursor.eat("#<<");
    let terminator = cursor.take_while(|byte| byte != b'\n');
    let first = cursor.offset() + 1;
    while cursor.eat("\n") {
        let end = first.max(cursor.offset() - 1);
        if cursor.take_while(|byte| byte != b'\n') == terminator {
            return Ok(Literal::characters(Written::verbatim(source, first..end)));
        }
    }
    Err(Fault::unclosed("here string", start))
}

//! Strings and characters, with their backslash escapes.

use dialex_ir::{Cursor, Error};

use super::{Character, FIRST_RAW_BYTE, MAX_CHARACTER, Value, from_code_point, raw_byte};
use crate::rx::errors::Fault;

const ALT: u32 = 1 << 22;
const SUPER: u32 = 1 << 23;
const HYPER: u32 = 1 << 24;
const SHIFT: u32 = 1 << 25;
const CONTROL: u32 = 1 << 26;
const META: u32 = 1 << 27;

const MODIFIERS: [(&str, u32); 7] = [
    ("A-", ALT),
    ("s-", SUPER),
    ("H-", HYPER),
    ("S-", SHIFT),
    ("C-", CONTROL),
    ("^", CONTROL),
    ("M-", META),
];

/// A character with its modifier bits; none if it is given by its Unicode name.
type Key = Option<u32>;

/// Reads a string, from its opening quote.
pub(super) fn string(cursor: &mut Cursor) -> Result<Value, Error> {
    let start = cursor.offset();
    cursor.eat("\"");
    let (mut text, mut has_name) = (Vec::new(), false);
    loop {
        let here = cursor.offset();
        match cursor.peek() {
            None => return Err(Fault::EndOfFile.at(start..start + 1)),
            Some(b'"') => break,
            Some(b'\\') if cursor.eat("\\\n") || cursor.eat("\\ ") => {}
            Some(b'\\') if cursor.eat("\\s") => text.push(' '.into()),
            Some(b'\\') => match key(cursor)?.map(in_string) {
                Some(Some(character)) => text.push(character),
                Some(None) => return Err(Fault::ModifierInString.at(cursor.since(here))),
                None => has_name = true,
            },
            Some(_) => text.push(plain(cursor)?),
        }
    }
    cursor.eat("\"");
    Ok(match has_name {
        true => Value::NamedCharacter,
        false => Value::String(text.into()),
    })
}

/// Reads a character, from its question mark.
pub(super) fn character(cursor: &mut Cursor) -> Result<Value, Error> {
    let start = cursor.offset();
    cursor.eat("?");
    let is_blank = matches!(cursor.peek(), Some(b' ' | b'\t'));
    let key = key(cursor)?;
    let delimits = |next: u8| next <= b' ' || b"\"';()[]#?`,.".contains(&next);
    if !is_blank && !cursor.peek().is_none_or(delimits) {
        return Err(Fault::ReadSyntax("?".into()).at(cursor.since(start)));
    }
    Ok(match key {
        None => Value::NamedCharacter,
        // Outside a string, a raw byte reads as its value.
        Some(key) if key & MAX_CHARACTER >= FIRST_RAW_BYTE => {
            Value::Integer((key & !MAX_CHARACTER | key & 0xFF).into())
        }
        Some(key) => Value::Integer(key.into()),
    })
}

/// The character that stands for `key` in a string, if one does.
fn in_string(key: u32) -> Option<Character> {
    let (modifiers, base) = (key & !MAX_CHARACTER, key & MAX_CHARACTER);
    let ascii = u8::try_from(base).ok().filter(u8::is_ascii);
    match (modifiers, ascii) {
        (0, _) => Some(base),
        (CONTROL, Some(b' ')) => Some(0),
        (SHIFT, Some(letter @ (b'a'..=b'z' | b'A'..=b'Z'))) => {
            Some(letter.to_ascii_uppercase().into())
        }
        (META, Some(byte)) => Some(raw_byte(byte)),
        _ => None,
    }
}

fn plain(cursor: &mut Cursor) -> Result<Character, Error> {
    let code = cursor.next_char();
    let code = code.ok_or_else(|| Fault::EndOfFile.at(cursor.since(cursor.offset())))?;
    Ok(from_code_point(code, cursor.unit()))
}

fn key(cursor: &mut Cursor) -> Result<Key, Error> {
    let mut modifiers = Vec::new();
    let base = loop {
        let start = cursor.offset();
        if !cursor.eat("\\") {
            break Some(plain(cursor)?);
        }
        match MODIFIERS.iter().find(|(text, _)| cursor.eat(text)) {
            Some(&(_, modifier)) => modifiers.push(modifier),
            None => break escape(cursor, start)?,
        }
    };
    Ok(base.map(|base| modifiers.into_iter().rfold(base, modify)))
}

fn modify(key: u32, modifier: u32) -> u32 {
    match (modifier, u8::try_from(key & MAX_CHARACTER)) {
        (CONTROL, Ok(b'?')) => key | 0x7F,
        (CONTROL, Ok(b'@'..=b'_' | b'a'..=b'z')) => key & !0x60,
        _ => key | modifier,
    }
}

/// Reads what follows the backslash at `start`.
fn escape(cursor: &mut Cursor, start: usize) -> Result<Key, Error> {
    let byte_or_character = |code: u32| match u8::try_from(code) {
        Ok(byte @ 0x80..) => raw_byte(byte),
        _ => code,
    };
    if let Some(code) = cursor.digits(8, 3) {
        return Ok(Some(byte_or_character(code)));
    }
    let letter = plain(cursor)?;
    let code = match u8::try_from(letter) {
        Ok(b'a') => Some(0x07),
        Ok(b'b') => Some(0x08),
        Ok(b't') => Some(0x09),
        Ok(b'n') => Some(0x0A),
        Ok(b'v') => Some(0x0B),
        Ok(b'f') => Some(0x0C),
        Ok(b'r') => Some(0x0D),
        Ok(b'e') => Some(0x1B),
        Ok(b's') => Some(0x20),
        Ok(b'd') => Some(0x7F),
        Ok(b'x') => match hexadecimal(cursor, usize::MAX) {
            (code, ..=2) => Some(byte_or_character(code)),
            (code, _) => (code < META << 1).then_some(code),
        },
        Ok(b'u') => unicode(cursor, 4),
        Ok(b'U') => unicode(cursor, 8),
        Ok(b'N') if cursor.eat("{U+") => {
            let (code, digits) = hexadecimal(cursor, usize::MAX);
            (digits > 0 && cursor.eat("}") && char::from_u32(code).is_some()).then_some(code)
        }
        Ok(b'N') if cursor.eat("{") && cursor.take_through("}").is_some() => return Ok(None),
        Ok(b'N' | b'A' | b'C' | b'H' | b'M' | b'S') => None,
        _ => Some(letter),
    };
    let invalid = || Fault::Escape.at(cursor.since(start));
    code.map(Some).ok_or_else(invalid)
}

/// Reads up to `most` digits, and gives their value and how many there were.
fn hexadecimal(cursor: &mut Cursor, most: usize) -> (u32, usize) {
    let start = cursor.offset();
    let code = cursor.digits(16, most).unwrap_or(0);
    (code, cursor.offset() - start)
}

fn unicode(cursor: &mut Cursor, wanted: usize) -> Option<Character> {
    let (code, digits) = hexadecimal(cursor, wanted);
    (digits == wanted && code <= char::MAX.into()).then_some(code)
}

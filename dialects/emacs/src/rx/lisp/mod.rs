//! Emacs Lisp as data: a reader that keeps the place of everything it reads.

mod escape;
mod reader;

use std::fmt::{self, Write};
use std::sync::Arc;

use dialex_ir::unit::{stray, stray_byte};
use dialex_ir::{CodePoint, Span, Unit};

pub use reader::Reader;

/// A character as Emacs numbers them: Unicode, more beyond it, and last the raw bytes.
pub type Character = u32;

/// The raw byte `0x80`.
pub(super) const FIRST_RAW_BYTE: Character = 0x3F_FF80;
/// The raw byte `0xFF`, and the highest character.
pub(super) const MAX_CHARACTER: Character = 0x3F_FFFF;

const fn raw_byte(byte: u8) -> Character {
    FIRST_RAW_BYTE + (byte & 0x7F) as u32
}

fn from_code_point(code: CodePoint, unit: Unit) -> Character {
    match (stray_byte(code), unit) {
        (Some(byte), _) => raw_byte(byte),
        (None, Unit::Byte) if code > 0x7F => raw_byte(code as u8),
        (None, _) => code,
    }
}

/// The code point of `character`, if a text of this `unit` can hold it.
pub(super) fn to_code_point(character: Character, unit: Unit) -> Option<CodePoint> {
    match (character, unit) {
        (FIRST_RAW_BYTE..=MAX_CHARACTER, _) => Some(stray(character as u8)),
        (_, Unit::Byte) => (character <= 0x7F).then_some(character),
        (_, Unit::Char) => char::from_u32(character).map(CodePoint::from),
    }
}

/// The characters of `text`.
pub fn characters(text: &str) -> Vec<Character> {
    text.chars().map(Character::from).collect()
}

/// `text` as UTF-8 with its raw bytes as they are, unless it has a character beyond those.
pub fn encode(text: &[Character]) -> Option<Vec<u8>> {
    let mut bytes = Vec::with_capacity(text.len());
    for &character in text {
        Unit::Char.encode(to_code_point(character, Unit::Char)?, &mut bytes);
    }
    Some(bytes)
}

/// A Lisp object and its place in the source. It is cheap to clone.
#[derive(Clone, Debug)]
pub struct Datum {
    /// The object.
    pub value: Value,
    /// Where it was read.
    pub span: Span,
}

/// What a [`Datum`] is.
#[derive(Clone, Debug)]
pub enum Value {
    /// A symbol other than `nil`.
    Symbol(Arc<str>),
    /// An integer, which a character is too.
    Integer(i64),
    /// A string.
    String(Arc<[Character]>),
    /// A proper list, or `nil`. `'x` reads as `(quote x)`, and the other prefixes likewise.
    List(Arc<[Datum]>),
    /// Two or more objects, of which the last follows a dot and is no list.
    Dotted(Arc<[Datum]>),
    /// A vector.
    Vector(Arc<[Datum]>),
    /// A string or character that uses a Unicode name, as in `\N{DIGIT ONE}`.
    NamedCharacter,
    /// Anything else, such as a float or a record, as it was written.
    Other(Arc<str>),
}

impl Datum {
    /// `value`, as read at `span`.
    pub fn new(value: Value, span: Span) -> Self {
        Self { value, span }
    }

    /// The list of `items` that goes on with `tail`: `(ITEMS… . TAIL)`.
    pub(super) fn with_tail(mut items: Vec<Datum>, tail: Datum, span: Span) -> Self {
        let value = match &tail.value {
            _ if items.is_empty() => return tail,
            Value::List(rest) => Value::List(items.iter().chain(&**rest).cloned().collect()),
            Value::Dotted(rest) => Value::Dotted(items.iter().chain(&**rest).cloned().collect()),
            _ => {
                items.push(tail);
                Value::Dotted(items.into())
            }
        };
        Self::new(value, span)
    }

    /// The name of a symbol, `nil` included.
    pub fn symbol(&self) -> Option<&str> {
        match &self.value {
            Value::Symbol(name) => Some(name),
            Value::List(items) if items.is_empty() => Some("nil"),
            _ => None,
        }
    }

    /// The value of an integer.
    pub fn integer(&self) -> Option<i64> {
        match self.value {
            Value::Integer(number) => Some(number),
            _ => None,
        }
    }

    /// The value of an integer that is a character.
    pub fn character(&self) -> Option<Character> {
        let code = Character::try_from(self.integer()?).ok()?;
        (code <= MAX_CHARACTER).then_some(code)
    }

    /// The characters of a string.
    pub fn string(&self) -> Option<&[Character]> {
        match &self.value {
            Value::String(text) => Some(text),
            _ => None,
        }
    }

    /// The items of a proper list.
    pub fn list(&self) -> Option<&[Datum]> {
        match &self.value {
            Value::List(items) => Some(items),
            _ => None,
        }
    }

    /// The objects directly inside a list of either kind or a vector.
    pub fn children(&self) -> &[Datum] {
        match &self.value {
            Value::List(items) | Value::Dotted(items) | Value::Vector(items) => items,
            _ => &[],
        }
    }

    /// The name and arguments of a proper list that starts with a symbol.
    pub fn call(&self) -> Option<(&str, &[Datum])> {
        let (head, arguments) = self.list()?.split_first()?;
        Some((head.symbol()?, arguments))
    }

    /// The value of an expression that is its own value, or is quoted.
    pub fn constant(&self) -> Option<&Datum> {
        match (&self.value, self.call()) {
            (_, Some(("quote", [quoted]))) => Some(quoted),
            (_, Some(("`", [quoted]))) => (!quoted.has_unquote()).then_some(quoted),
            (Value::Symbol(name), _) => (&**name == "t" || name.starts_with(':')).then_some(self),
            (Value::List(items) | Value::Dotted(items), _) if !items.is_empty() => None,
            _ => Some(self),
        }
    }

    /// Whether it holds a comma. An object too large to look through is taken to.
    pub fn has_unquote(&self) -> bool {
        const MOST_OBJECTS: usize = 1 << 20;
        let mut pending = vec![self];
        for _ in 0..MOST_OBJECTS {
            match pending.pop() {
                None => return false,
                Some(datum) if matches!(datum.symbol(), Some("," | ",@")) => break,
                Some(datum) => pending.extend(datum.children()),
            }
        }
        true
    }

    fn print(&self, f: &mut fmt::Formatter<'_>, room: &mut usize) -> fmt::Result {
        let (open, items, close) = match &self.value {
            Value::Symbol(text) | Value::Other(text) => return f.write_str(text),
            Value::Integer(number) => return write!(f, "{number}"),
            Value::String(text) => return print_string(text, f),
            Value::NamedCharacter => return f.write_str("\\N{...}"),
            Value::List(items) if items.is_empty() => return f.write_str("nil"),
            Value::List(items) | Value::Dotted(items) => ('(', items, ')'),
            Value::Vector(items) => ('[', items, ']'),
        };
        f.write_char(open)?;
        for (index, item) in items.iter().enumerate() {
            let is_tail = matches!(self.value, Value::Dotted(_)) && index + 1 == items.len();
            f.write_str(match index {
                0 => "",
                _ if is_tail => " . ",
                _ => " ",
            })?;
            if *room == 0 {
                f.write_str("...")?;
                break;
            }
            *room -= 1;
            item.print(f, room)?;
        }
        f.write_char(close)
    }
}

/// As `prin1` prints it, cut short after some dozens of objects.
impl fmt::Display for Datum {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.print(f, &mut 64)
    }
}

fn print_string(text: &[Character], f: &mut fmt::Formatter<'_>) -> fmt::Result {
    f.write_char('"')?;
    for &character in text {
        match char::from_u32(character) {
            Some(special @ ('"' | '\\')) => write!(f, "\\{special}")?,
            Some(plain) => f.write_char(plain)?,
            None if character >= FIRST_RAW_BYTE => write!(f, "\\{:o}", character as u8)?,
            None => write!(f, "\\x{character:x}\\ ")?,
        }
    }
    f.write_char('"')
}

//! The read syntax of Emacs Lisp.

use dialex_ir::{Cursor, Error, Limits, Span, Unit};

use super::{Datum, Value, escape};
use crate::rx::errors::Fault;

/// Reads one top-level object after another. It ends after an error.
#[derive(Debug)]
pub struct Reader<'a> {
    cursor: Cursor<'a>,
}

const PREFIXES: [(&str, &str); 5] = [
    ("'", "quote"),
    ("#'", "function"),
    ("`", "`"),
    (",@", ",@"),
    (",", ","),
];

const NO_BREAK_SPACE: &str = "\u{A0}";

impl Iterator for Reader<'_> {
    type Item = Result<Datum, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        self.skip_blanks();
        if self.cursor.at_end() {
            return None;
        }
        let datum = self.datum();
        if datum.is_err() {
            self.cursor.seek(usize::MAX);
        }
        Some(datum)
    }
}

impl<'a> Reader<'a> {
    /// A reader at the start of `source`.
    pub fn new(source: &'a [u8], unit: Unit, limits: &'a Limits) -> Result<Self, Error> {
        Cursor::new(source, unit, limits).map(|cursor| Self { cursor })
    }

    /// Goes on from `offset`, even after an error.
    pub fn restart_at(&mut self, offset: usize) {
        self.cursor.seek(offset);
        while self.cursor.depth() > 0 {
            self.cursor.ascend();
        }
    }

    /// Reads the one object that the rest of the source must be.
    pub fn only(mut self) -> Result<Datum, Error> {
        let datum = self.datum()?;
        match self.next().transpose()? {
            None => Ok(datum),
            Some(extra) => Err(Fault::Trailing.at(extra.span)),
        }
    }

    fn skip_blanks(&mut self) {
        loop {
            self.cursor.take_while(|byte| byte <= b' ');
            if self.cursor.sees(";") || self.cursor.sees("#!") {
                self.cursor.take_while(|byte| byte != b'\n');
            } else if !self.cursor.eat(NO_BREAK_SPACE) {
                return;
            }
        }
    }

    fn datum(&mut self) -> Result<Datum, Error> {
        self.skip_blanks();
        let start = self.cursor.offset();
        let value = match self.cursor.peek() {
            None => return Err(Fault::EndOfFile.at(self.cursor.since(start))),
            Some(b'(') => return self.nested(Self::list),
            Some(b'[') => return self.nested(Self::vector),
            Some(b'\'' | b'`' | b',' | b'#') => return self.nested(Self::prefixed),
            Some(b')' | b']') => return Err(self.unexpected()),
            Some(b'"') => escape::string(&mut self.cursor)?,
            Some(b'?') => escape::character(&mut self.cursor)?,
            Some(_) => self.atom()?,
        };
        Ok(Datum::new(value, self.cursor.since(start)))
    }

    fn nested(
        &mut self,
        read: fn(&mut Self, usize) -> Result<Datum, Error>,
    ) -> Result<Datum, Error> {
        let start = self.cursor.offset();
        let descent = self.cursor.descend(start);
        descent.map_err(|error| error.at(start..start + 1))?;
        let datum = read(self, start)?;
        self.cursor.ascend();
        Ok(datum)
    }

    fn unexpected(&mut self) -> Error {
        let start = self.cursor.offset();
        self.cursor.next_char();
        let span = self.cursor.since(start);
        let text = String::from_utf8_lossy(&self.cursor.source()[span.range()]);
        Fault::ReadSyntax(text.into_owned()).at(span)
    }

    /// Reads `closer` if it comes next, in a sequence that opened at `start`.
    fn closes(&mut self, closer: &str, start: usize) -> Result<bool, Error> {
        self.skip_blanks();
        if self.cursor.at_end() {
            return Err(Fault::EndOfFile.at(Span::new(start, start + 1)));
        }
        Ok(self.cursor.eat(closer))
    }

    fn list(&mut self, start: usize) -> Result<Datum, Error> {
        self.cursor.eat("(");
        let mut items = Vec::new();
        while !self.closes(")", start)? {
            if self.sees_dot() {
                self.cursor.eat(".");
                let tail = self.datum()?;
                if !self.closes(")", start)? {
                    return Err(Fault::ReadSyntax(". in wrong context".into()).at(tail.span));
                }
                return Ok(Datum::with_tail(items, tail, self.cursor.since(start)));
            }
            items.push(self.datum()?);
        }
        let value = Value::List(items.into());
        Ok(Datum::new(value, self.cursor.since(start)))
    }

    fn vector(&mut self, start: usize) -> Result<Datum, Error> {
        self.cursor.eat("[");
        let mut items = Vec::new();
        while !self.closes("]", start)? {
            items.push(self.datum()?);
        }
        let value = Value::Vector(items.into());
        Ok(Datum::new(value, self.cursor.since(start)))
    }

    fn sees_dot(&self) -> bool {
        match self.cursor.rest() {
            [b'.'] => true,
            [b'.', next, ..] => *next <= b' ' || b"\"';([#?`,".contains(next),
            _ => false,
        }
    }

    fn prefixed(&mut self, start: usize) -> Result<Datum, Error> {
        let Some((_, name)) = PREFIXES.iter().find(|(text, _)| self.cursor.eat(text)) else {
            return self.sharp(start);
        };
        let head = Datum::new(Value::Symbol((*name).into()), self.cursor.since(start));
        let value = Value::List([head, self.datum()?].into());
        Ok(Datum::new(value, self.cursor.since(start)))
    }

    fn sharp(&mut self, start: usize) -> Result<Datum, Error> {
        self.cursor.eat("#");
        let number = self.cursor.decimal();
        let letter = self.cursor.peek().map(|byte| byte.to_ascii_lowercase());
        if !matches!(letter, Some(b'(' | b'[')) {
            self.cursor.next_char();
        }
        let value = match (number, letter) {
            (None, Some(b'x')) => self.integer(16, start)?,
            (None, Some(b'o')) => self.integer(8, start)?,
            (None, Some(b'b')) => self.integer(2, start)?,
            (Some(radix @ 2..=36), Some(b'r')) => self.integer(radix, start)?,
            (Some(_), Some(b'=')) => self.datum()?.value,
            (None, Some(b'#')) => Value::Symbol("".into()),
            (None, Some(b'_')) => Value::Symbol(self.name()?.0.into()),
            (None, Some(b':')) => self.name().map(|_| self.other(start))?,
            // A string with its text properties.
            (None, Some(b'(')) => match self.datum()?.children() {
                [text, ..] => text.value.clone(),
                [] => return Err(self.bad_sharp(start)),
            },
            (Some(_), Some(b'#')) | (None, Some(b'$')) => self.other(start),
            // Records, byte code, character tables and bool vectors.
            (None, Some(b's' | b'[' | b'^' | b'&')) => {
                self.cursor.eat("^");
                self.cursor.decimal();
                self.datum().map(|_| self.other(start))?
            }
            _ => return Err(self.bad_sharp(start)),
        };
        Ok(Datum::new(value, self.cursor.since(start)))
    }

    fn bad_sharp(&self, start: usize) -> Error {
        Fault::ReadSyntax("#".into()).at(self.cursor.since(start))
    }

    fn other(&self, start: usize) -> Value {
        let text = &self.cursor.source()[start..self.cursor.offset()];
        Value::Other(String::from_utf8_lossy(text).into())
    }

    fn integer(&mut self, radix: u32, start: usize) -> Result<Value, Error> {
        let is_negative = !self.cursor.eat("+") && self.cursor.eat("-");
        let digits = self.cursor.take_while(|byte| byte.is_ascii_alphanumeric());
        let digits = String::from_utf8_lossy(digits);
        if digits.is_empty() || !digits.chars().all(|digit| digit.is_digit(radix)) {
            let fault = Fault::ReadSyntax(format!("integer, radix {radix}"));
            return Err(fault.at(self.cursor.since(start)));
        }
        Ok(match i64::from_str_radix(&digits, radix) {
            Ok(number) if is_negative => Value::Integer(-number),
            Ok(number) => Value::Integer(number),
            Err(_) => self.other(start),
        })
    }

    /// Reads the characters of a symbol or number, and tells whether any was escaped.
    fn name(&mut self) -> Result<(String, bool), Error> {
        let start = self.cursor.offset();
        let (mut name, mut escaped) = (Vec::new(), false);
        while let Some(byte) = self.cursor.peek() {
            match byte {
                ..=b' ' | b'"' | b'\'' | b';' | b'#' | b'`' | b',' => break,
                b'(' | b')' | b'[' | b']' => break,
                0xC2 if self.cursor.sees(NO_BREAK_SPACE) => break,
                b'\\' => escaped |= self.cursor.eat("\\"),
                _ => {}
            }
            let byte = self.cursor.peek();
            name.push(byte.ok_or_else(|| Fault::EndOfFile.at(self.cursor.since(start)))?);
            self.cursor.seek(self.cursor.offset() + 1);
        }
        let lossy = |error: std::string::FromUtf8Error| {
            String::from_utf8_lossy(error.as_bytes()).into_owned()
        };
        Ok((String::from_utf8(name).unwrap_or_else(lossy), escaped))
    }

    fn atom(&mut self) -> Result<Value, Error> {
        if self.sees_dot() {
            return Err(self.unexpected());
        }
        let (name, escaped) = self.name()?;
        if name == "nil" {
            return Ok(Value::List([].into()));
        }
        if escaped || !is_number(&name) {
            return Ok(Value::Symbol(name.into()));
        }
        let integer = name.strip_suffix('.').unwrap_or(&name).parse();
        Ok(integer.map_or_else(|_| Value::Other(name.into()), Value::Integer))
    }
}

fn is_number(name: &str) -> bool {
    let unsigned = name.strip_prefix(['+', '-']).unwrap_or(name);
    let finite = unsigned.trim_end_matches("e+INF").trim_end_matches("e+NaN");
    finite.starts_with(|first: char| first.is_ascii_digit() || first == '.')
        && finite.parse::<f64>().is_ok()
}

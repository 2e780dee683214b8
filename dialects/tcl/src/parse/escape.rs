//! The escapes of advanced REs.

use dialex_ir::{Assertion, BoundaryKind, CharSet, CodePoint, Error};

use super::token::Token;
use super::{Parser, character, help};
use crate::classes::Shorthand;
use crate::{Fault, Properties, Syntax, postgres};

/// An escape, as far as brackets need to tell one sort from another.
pub(super) enum Escape {
    Char(CodePoint),
    Class(Shorthand),
    /// `\D`, `\S` or `\W`.
    Complement(Shorthand),
    /// One that brackets do not allow.
    Other(Token),
}

impl Parser<'_> {
    /// Reads what follows the backslash at `start`, outside brackets.
    pub(super) fn escape_token(&mut self, start: usize) -> Result<Token, Error> {
        Ok(match self.escape(start)? {
            Escape::Char(code) => match self.substitute_for(code) {
                Some(substitute) => {
                    Token::Set(self.in_any_case([code, substitute].into_iter().collect()))
                }
                None => Token::Char(code),
            },
            Escape::Class(class) => Token::Set(self.syntax.shorthand(class)),
            Escape::Complement(class) => Token::Set(self.shorthand_complement(class)),
            Escape::Other(token) => token,
        })
    }

    /// Reads what follows the backslash at `start`.
    pub(super) fn escape(&mut self, start: usize) -> Result<Escape, Error> {
        let Some(code) = self.next_char() else {
            return Err(Fault::Escape.at(self.cursor.since(start)));
        };
        let letter = character(code);
        let is_reserved = match self.syntax {
            Syntax::Advanced => self.syntax.is_in("alnum", code),
            Syntax::Postgres => letter.is_ascii_alphanumeric(),
        };
        if !is_reserved {
            return Ok(Escape::Char(code));
        }
        self.noted |= properties_of(letter);
        let escape = match letter {
            'd' => Some(Escape::Class(Shorthand::Digit)),
            's' => Some(Escape::Class(Shorthand::Space)),
            'w' => Some(Escape::Class(Shorthand::Word)),
            'D' => Some(Escape::Complement(Shorthand::Digit)),
            'S' => Some(Escape::Complement(Shorthand::Space)),
            'W' => Some(Escape::Complement(Shorthand::Word)),
            '0'..='9' => self.number(start),
            _ => match self.constraint(letter) {
                Some(token) => Some(Escape::Other(token)),
                None => self.character_entry(letter).map(Escape::Char),
            },
        };
        escape.ok_or_else(|| help::unknown_escape(self.syntax, letter, self.cursor.since(start)))
    }

    /// `\D`, `\S` or `\W`. In PostgreSQL they match a newline even where `.` does not.
    pub(super) fn shorthand_complement(&mut self, class: Shorthand) -> CharSet {
        let members = self.syntax.shorthand(class);
        let others = self.complement(&members);
        match self.syntax {
            Syntax::Advanced => others,
            Syntax::Postgres => others.union(&CharSet::single('\n').difference(&members)),
        }
    }

    fn constraint(&mut self, letter: char) -> Option<Token> {
        Some(match letter {
            'A' => Token::Constraint(Assertion::TextStart),
            'Z' => Token::Constraint(Assertion::TextEnd),
            'm' => self.word_boundary(BoundaryKind::Start),
            'M' => self.word_boundary(BoundaryKind::End),
            'y' => self.word_boundary(BoundaryKind::Either),
            'Y' => self.word_boundary(BoundaryKind::Neither),
            _ => return None,
        })
    }

    fn character_entry(&mut self, letter: char) -> Option<CodePoint> {
        let entry = match letter {
            'c' => return Some(self.next_char()? & 0x1F),
            'x' | 'u' | 'U' => return self.hexadecimal(letter),
            'a' => '\x07',
            'b' => '\x08',
            'B' => '\\',
            'e' => '\x1B',
            'f' => '\x0C',
            'n' => '\n',
            'r' => '\r',
            't' => '\t',
            'v' => '\x0B',
            _ => return None,
        };
        Some(entry.into())
    }

    /// Reads the digits of `\x`, `\u` or `\U`.
    fn hexadecimal(&mut self, letter: char) -> Option<CodePoint> {
        let code = match (self.syntax, letter) {
            (Syntax::Advanced, 'x') => self.cursor.digits(16, 2),
            (Syntax::Advanced, 'u') => self.cursor.digits(16, 4),
            (Syntax::Advanced, _) => self.long_code_point(),
            (Syntax::Postgres, 'x') => self.wrapping_hexadecimal(),
            (Syntax::Postgres, 'u') => self.cursor.exact_digits(16, 4),
            (Syntax::Postgres, _) => self.cursor.exact_digits(16, 8),
        };
        code.filter(|&code| code <= postgres::MAX_CODE)
    }

    /// Quirk: PostgreSQL's `\x` takes up to 255 digits, and keeps only the last eight.
    fn wrapping_hexadecimal(&mut self) -> Option<CodePoint> {
        let digits = std::iter::from_fn(|| self.cursor.digits(16, 1)).take(255);
        digits.reduce(|code, digit| code << 4 | digit)
    }

    /// Up to eight hexadecimal digits, ending before one that would pass U+10FFFF.
    fn long_code_point(&mut self) -> Option<CodePoint> {
        let mut code = self.cursor.digits(16, 1)?;
        for _ in 1..8 {
            if code > CodePoint::from(char::MAX) >> 4 {
                break;
            }
            match self.cursor.digits(16, 1) {
                Some(digit) => code = code << 4 | digit,
                None => break,
            }
        }
        Some(code)
    }

    /// A back reference if it has one digit or names a group that has been opened; else octal.
    fn number(&mut self, start: usize) -> Option<Escape> {
        let digits = start + 1;
        self.cursor.seek(digits);
        if !self.cursor.sees("0") {
            let group = self.cursor.decimal()? as usize;
            if group <= self.referable.len().max(9) {
                self.noted |= Properties::REG_UBACKREF;
                return Some(Escape::Other(Token::Backref(group)));
            }
            if self.cursor.source()[digits] > b'7' {
                return None;
            }
            self.cursor.seek(digits);
        }
        self.noted |= Properties::REG_UUNPORT;
        let fits_three = self.cursor.peek() <= Some(b'3');
        let code = self.cursor.digits(8, if fits_three { 3 } else { 2 });
        code.map(Escape::Char)
    }

    /// Quirk: Tcl 8.6 reads an escape above U+FFFF as U+FFFD, and its test suite holds it to that.
    /// So such an escape matches that character as well as its own.
    pub(super) fn substitute_for(&self, code: CodePoint) -> Option<CodePoint> {
        let is_misread = self.syntax == Syntax::Advanced && code > 0xFFFF;
        is_misread.then_some(char::REPLACEMENT_CHARACTER.into())
    }
}

/// What the use of the escape `\letter` says of a pattern.
fn properties_of(letter: char) -> Properties {
    Properties::REG_UNONPOSIX
        | match letter {
            'a' | 'd' | 'D' | 's' | 'S' | 'w' | 'W' => Properties::REG_ULOCALE,
            'c' | 'x' => Properties::REG_UUNPORT,
            'e' => Properties::REG_UUNPORT | Properties::REG_ULOCALE,
            _ => Properties::empty(),
        }
}

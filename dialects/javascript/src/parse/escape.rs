//! What follows a backslash.

use dialex_ir::{Boundary, BoundaryKind, CharSet, CodePoint, Error, Node};

use super::{Parser, Term, help};
use crate::errors::Fault;
use crate::{OPERATORS, classes, property};

/// What an escape or a member of a class stands for.
pub(super) enum Member {
    Char(CodePoint),
    Set(CharSet),
}

impl Member {
    pub(super) fn into_set(self) -> CharSet {
        match self {
            Member::Char(code) => CharSet::single(code),
            Member::Set(set) => set,
        }
    }
}

impl Parser<'_> {
    /// Reads an escape outside a class, from after the backslash at `start`.
    pub(super) fn escape(&mut self, start: usize) -> Result<Term, Error> {
        for (letter, kind) in [("b", BoundaryKind::Either), ("B", BoundaryKind::Neither)] {
            if self.cursor.eat(letter) {
                let boundary = Boundary::plain(kind, classes::word(self.fold.as_ref()));
                let span = self.cursor.since(start);
                return Ok(Term::Assertion(Node::assertion(boundary, span)));
            }
        }
        Ok(Term::Atom(if self.cursor.eat("k") {
            self.named_reference(start)?
        } else if matches!(self.cursor.peek(), Some(b'1'..=b'9')) {
            self.numbered_reference(start)?
        } else {
            let set = self.common_escape(start)?.into_set();
            Node::class(self.matched_by(&set), self.cursor.since(start))
        }))
    }

    /// Reads an escape that means the same inside a class and outside.
    pub(super) fn common_escape(&mut self, start: usize) -> Result<Member, Error> {
        let Some(letter) = self.next_char() else {
            return Err(self.fault(Fault::BackslashAtEnd, start));
        };
        let set = match letter {
            'd' | 'D' => classes::digit(),
            's' | 'S' => classes::space(),
            'w' | 'W' => classes::word(self.fold.as_ref()),
            'p' | 'P' => self.property(start)?,
            _ => return self.character_escape(letter, start).map(Member::Char),
        };
        Ok(Member::Set(match letter.is_ascii_uppercase() {
            true => classes::all_but(&set),
            false => set,
        }))
    }

    fn character_escape(&mut self, letter: char, start: usize) -> Result<CodePoint, Error> {
        let next = self.cursor.peek().unwrap_or_default();
        let (code, fault) = match letter {
            't' => return Ok(0x09),
            'n' => return Ok(0x0A),
            'v' => return Ok(0x0B),
            'f' => return Ok(0x0C),
            'r' => return Ok(0x0D),
            'u' => return self.unicode_escape(start),
            '0' => ((!next.is_ascii_digit()).then_some(0), Fault::DecimalEscape),
            'x' => (self.cursor.exact_digits(16, 2), Fault::Escape),
            'c' if next.is_ascii_alphabetic() => {
                self.cursor.next_char();
                return Ok((next % 32).into());
            }
            'c' => (None, Fault::UnicodeEscape),
            '1'..='9' => (None, Fault::ClassEscape),
            _ if letter == '/' || OPERATORS.contains(letter) => return Ok(letter.into()),
            _ => (None, Fault::Escape),
        };
        code.ok_or_else(|| {
            let help = help::foreign_escape(letter, &self.cursor.source()[start + 1..]);
            self.fault(fault, start).with_help(help)
        })
    }

    /// Reads `\u{…}`, `\uXXXX` or a surrogate pair of those, from after the first `u`.
    pub(super) fn unicode_escape(&mut self, start: usize) -> Result<CodePoint, Error> {
        let code = if self.cursor.eat("{") {
            let code = self.cursor.digits(16, usize::MAX);
            code.filter(|&code| code <= char::MAX.into() && self.cursor.eat("}"))
        } else {
            let unit = self.cursor.exact_digits(16, 4);
            unit.map(|lead| self.surrogate_pair(lead).unwrap_or(lead))
        };
        code.ok_or_else(|| {
            let help = r"write `\u00E9` or `\u{E9}` for a character, or `u` for the letter";
            self.fault(Fault::UnicodeEscape, start).with_help(help)
        })
    }

    /// The character that `lead` makes with the escape after it, if the two are a pair.
    fn surrogate_pair(&mut self, lead: CodePoint) -> Option<CodePoint> {
        let mut ahead = self.cursor.clone();
        let trail = ahead.eat(r"\u").then(|| ahead.exact_digits(16, 4))??;
        let pair = char::decode_utf16([lead as u16, trail as u16]).next()?.ok();
        let character = pair.filter(|character| character.len_utf16() == 2)?;
        self.cursor = ahead;
        Some(character.into())
    }

    /// Reads the braces of `\p{…}`.
    fn property(&mut self, start: usize) -> Result<CharSet, Error> {
        let braced = self.cursor.eat("{").then(|| self.cursor.take_through("}"));
        let Some(name) = braced.flatten().and_then(|name| str::from_utf8(name).ok()) else {
            let help = r"write a property in braces, as in `\p{L}`";
            return Err(self.fault(Fault::Property, start).with_help(help));
        };
        if let Some(known) = self.properties.get(name) {
            return Ok(known.clone());
        }
        let Some(members) = property::members(name) else {
            let error = self.fault(Fault::Property, start);
            let letter = char::from(self.cursor.source()[start + 1]);
            return Err(match property::respelled(name) {
                Some(name) => error.with_help(format!(r"write `\{letter}{{{name}}}`")),
                None => error,
            });
        };
        self.properties.insert(name, members.clone());
        Ok(members)
    }
}

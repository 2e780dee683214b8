//! What follows a backslash.

use dialex_ir::{Assertion, Boundary, BoundaryKind, CharSet, CodePoint, Edges, Error, Node};

use super::{Item, Parser, anchor, help};
use crate::errors::Fault;
use crate::escapes::{self, Numeric};
use crate::{classes, names};

/// What an escape or a member of a class stands for.
pub(super) enum Member {
    Char(CodePoint),
    /// `\d` or its like, which ignoring case does not widen.
    Set(CharSet),
}

impl Parser<'_> {
    /// Reads an escape outside a class, from after the backslash at `start`.
    pub(super) fn escape(&mut self, start: usize) -> Result<Item, Error> {
        if let Some(assertion) = self.cursor.peek().and_then(|letter| self.assertion(letter)) {
            self.cursor.next_char();
            return Ok(anchor(assertion, self.cursor.since(start)));
        }
        let member = match self.cursor.peek() {
            Some(b'0'..=b'9') => match escapes::numeric(&mut self.cursor, start)? {
                Numeric::Char(code) => Member::Char(code),
                Numeric::Group(group) => return self.reference(group, start).map(Item::Atom),
            },
            _ => self.common_escape(start)?,
        };
        let set = match member {
            Member::Char(code) => self.matched_by(&CharSet::single(code)),
            Member::Set(set) => set,
        };
        Ok(Item::Atom(Node::class(set, self.cursor.since(start))))
    }

    fn assertion(&self, letter: u8) -> Option<Assertion> {
        let boundary = |kind| Boundary::plain(kind, self.options.repertoire().word());
        Some(match letter {
            b'A' => Assertion::TextStart,
            b'Z' => Assertion::TextEnd,
            b'b' => boundary(BoundaryKind::Either).into(),
            // Quirk: before Python 3.14, `\B` does not match in an empty text.
            b'B' => Assertion::from(Boundary {
                edges: Edges::BoundaryIfEmpty,
                ..boundary(BoundaryKind::Neither)
            }),
            _ => return None,
        })
    }

    /// Reads an escape as it is inside a class. Outside one, the caller takes some letters first.
    pub(super) fn common_escape(&mut self, start: usize) -> Result<Member, Error> {
        let Some(letter) = self.next_char() else {
            return Err(self.fault(Fault::BackslashAtEnd, start));
        };
        let repertoire = self.options.repertoire();
        let set = match letter {
            'd' | 'D' => repertoire.digit(),
            's' | 'S' => repertoire.space(),
            'w' | 'W' => repertoire.word(),
            _ => return self.character_escape(letter, start).map(Member::Char),
        };
        Ok(Member::Set(match letter.is_ascii_uppercase() {
            true => classes::all_but(&set),
            false => set,
        }))
    }

    fn character_escape(&mut self, letter: char, start: usize) -> Result<CodePoint, Error> {
        match letter {
            'x' => self.hexadecimal(2, start),
            'u' => self.hexadecimal(4, start),
            'U' => self.hexadecimal(8, start),
            'N' => self.named_character(start),
            '0'..='7' => {
                self.cursor.seek(start + 1);
                escapes::octal(&mut self.cursor, start)
            }
            _ if !letter.is_ascii_alphanumeric() => Ok(letter.into()),
            _ => escapes::control(letter).ok_or_else(|| {
                let error = escapes::quoting(Fault::BadEscape, &self.cursor, start);
                error.with_help(help::foreign_escape(letter))
            }),
        }
    }

    fn hexadecimal(&mut self, digits: usize, start: usize) -> Result<CodePoint, Error> {
        match self.cursor.exact_digits(16, digits) {
            Some(code) if code <= char::MAX.into() => Ok(code),
            Some(_) => Err(escapes::quoting(Fault::BadEscape, &self.cursor, start)),
            None => {
                let error = escapes::quoting(Fault::IncompleteEscape, &self.cursor, start);
                Err(error.with_help(r"write `\xE9`, `\u00E9` or `\U000000E9`"))
            }
        }
    }

    fn named_character(&mut self, start: usize) -> Result<CodePoint, Error> {
        if !self.cursor.eat("{") {
            let help = r"write `[^\n]` for any character but a newline";
            return Err(self.fault(Fault::Missing("{"), start).with_help(help));
        }
        let name = names::read(&mut self.cursor, '}', "character name")?;
        if let Some(character) = names::character_named(name) {
            return Ok(character.into());
        }
        let could_be_name = name.starts_with(|first: char| first.is_ascii_alphabetic())
            && (name.bytes()).all(|byte| byte.is_ascii_alphanumeric() || b" -".contains(&byte));
        let error = if could_be_name {
            let message = format!("`{name}` is not among the character names that dialex knows");
            Error::unsupported(message, self.cursor.since(start))
        } else {
            self.fault(Fault::UnknownCharacter(name.into()), start)
        };
        Err(error.with_help(r"write the character's code, as in `\u00E9` or `\U0001F40D`"))
    }
}

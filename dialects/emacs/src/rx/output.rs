//! A string regexp as it is written, with the form that each of its characters came from.

use std::iter::repeat_n;

use dialex_ir::{Error, Span, Unit};

use super::lisp::{Character, characters, to_code_point};
use crate::quote;

/// How tightly a part of a regexp holds together, and so where it needs a group.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Binding {
    /// Nothing was written, and a repeat of it is nothing too.
    Nothing,
    /// It can take a postfix operator.
    Atom,
    /// It can stand anywhere in a sequence.
    Sequence,
    /// It can only begin a sequence, for it starts with `^`.
    First,
    /// It can only end a sequence, for it ends with `$`.
    Last,
    /// It can only stand alone, or as an alternative.
    Alone,
}

/// The string regexp of an `rx` form.
#[derive(Debug, Default)]
pub struct Regexp {
    text: Vec<Character>,
    origins: Vec<Span>,
}

impl Regexp {
    /// The regexp's characters.
    pub fn text(&self) -> &[Character] {
        &self.text
    }

    pub(super) fn len(&self) -> usize {
        self.text.len()
    }

    pub(super) fn push(&mut self, text: &str, origin: Span) {
        self.text.extend(text.chars().map(Character::from));
        self.origins.resize(self.text.len(), origin);
    }

    pub(super) fn push_characters(&mut self, text: &[Character], origin: Span) {
        self.text.extend(text);
        self.origins.resize(self.text.len(), origin);
    }

    pub(super) fn push_quoted(&mut self, text: &[Character], origin: Span) {
        self.text.extend(quote(text));
        self.origins.resize(self.text.len(), origin);
    }

    /// Puts a shy group around the characters from `start` up to `end`.
    pub(super) fn enclose(&mut self, start: usize, end: usize, origin: Span) {
        for (index, text) in [(end, r"\)"), (start, r"\(?:")] {
            let origins = repeat_n(origin, text.len());
            self.text.splice(index..index, characters(text));
            self.origins.splice(index..index, origins);
        }
    }

    /// The regexp as a pattern that reads this `unit`, with the origin of each byte.
    pub fn encode(&self, unit: Unit) -> Result<(Vec<u8>, Vec<Span>), Error> {
        let mut bytes = Vec::with_capacity(self.len());
        let mut origins = Vec::with_capacity(self.len());
        for (&character, &origin) in self.text.iter().zip(&self.origins) {
            let code = to_code_point(character, unit).ok_or_else(|| {
                let message = format!("no text of this kind holds the character #x{character:x}");
                Error::unsupported(message, origin)
            })?;
            unit.encode(code, &mut bytes);
            origins.resize(bytes.len(), origin);
        }
        Ok((bytes, origins))
    }
}

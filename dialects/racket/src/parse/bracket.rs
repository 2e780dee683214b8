//! Bracket expressions.

use dialex_ir::{CharSet, CodePoint, Error, Node};

use super::escape::illegal_escape;
use super::{Parser, Result};
use crate::{Fault, classes};

impl Parser<'_> {
    /// The rest of the bracket expression whose `[` is at `start`.
    pub(super) fn bracket(&mut self, start: usize) -> Result<Node> {
        let negated = self.cursor.eat("^");
        let mut literals = Vec::new();
        // Named classes are kept apart because they do not ignore case.
        let mut named = CharSet::empty();
        // Quirk: a leading `]` or `-` cannot start a range.
        if let Some(first @ (b']' | b'-')) = self.cursor.peek() {
            self.cursor.next_char();
            literals.push((first.into(), first.into()));
        }
        while !self.cursor.eat("]") {
            if self.cursor.eat("-]") {
                literals.push(('-'.into(), '-'.into()));
                break;
            }
            match self.named_class()? {
                Some(class) => named = named.union(&class),
                None => literals.push(self.range(start)?),
            }
        }
        let members = self.in_any_case(CharSet::from_ranges(literals));
        let members = members.union(&named);
        let valid = CharSet::valid(self.cursor.unit());
        let set = if negated {
            valid.difference(&members)
        } else {
            valid.intersection(&members)
        };
        Ok(Node::class(set, self.cursor.since(start)))
    }

    /// Reads a class such as `\d` or `[:alpha:]`, if one comes next.
    fn named_class(&mut self) -> Result<Option<CharSet>> {
        if !self.is_pregexp() {
            return Ok(None);
        }
        let start = self.cursor.offset();
        if self.cursor.eat("\\") {
            if let Some(letter) = self.letter() {
                let class = classes::escape(letter, self.cursor.unit());
                let illegal = || illegal_escape(letter, self.cursor.since(start));
                return class.map(Some).ok_or_else(illegal);
            }
        } else if self.cursor.eat("[:") {
            let name = self.cursor.take_while(|byte| byte.is_ascii_lowercase());
            let class = std::str::from_utf8(name).ok().and_then(classes::posix);
            if class.is_some() && self.cursor.eat(":]") {
                return Ok(class);
            }
        }
        self.cursor.seek(start);
        Ok(None)
    }

    /// One character, or two with a hyphen between them.
    fn range(&mut self, bracket: usize) -> Result<(CodePoint, CodePoint)> {
        let start = self.cursor.offset();
        let low = self.endpoint(bracket)?;
        if self.cursor.sees("-]") || !self.cursor.eat("-") {
            return Ok((low, low));
        }
        let high = self.endpoint(bracket)?;
        if high < low {
            return Err(self.fault_since(start, Fault::ReversedRange));
        }
        Ok((low, high))
    }

    fn endpoint(&mut self, bracket: usize) -> Result<CodePoint> {
        let start = self.cursor.offset();
        let misplaced = |at: usize| {
            Error::syntax(Fault::MisplacedHyphen, at..at + 1)
                .with_help("a literal `-` goes first or last in the brackets")
        };
        match self.cursor.rest() {
            [] | [b'-'] => return Err(Error::syntax(Fault::UnclosedBracket, bracket..bracket + 1)),
            [b'-', ..] => return Err(misplaced(start)),
            [b'\\', rest @ ..] if self.is_pregexp() => match rest.first() {
                None => return Err(self.fault_ahead(Fault::BackslashInBracket)),
                // Only a range's end gets here: elsewhere this is a class.
                Some(letter) if letter.is_ascii_alphabetic() => return Err(misplaced(start - 1)),
                Some(_) => self.cursor.seek(start + 1),
            },
            _ => {}
        }
        Ok(self.cursor.next_char().unwrap_or_default())
    }
}

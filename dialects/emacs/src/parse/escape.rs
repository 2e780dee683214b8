//! Backslash constructs, other than groups and alternatives.

use dialex_ir::{Assertion, BoundaryKind, Class, Error, Node, TableEntry};

use super::Parser;
use crate::Fault;
use crate::tables::{WORD, usual_designator};

impl Parser<'_> {
    /// Reads what follows the backslash at `start`.
    pub(super) fn escape(&mut self, start: usize) -> Result<Node, Error> {
        if self.cursor.at_end() {
            let error = self.fault(Fault::TrailingBackslash, start);
            return Err(error.with_help(r"write `\\` for a backslash"));
        }
        let code = self.character(start)?;
        let alphabet = self.alphabet;
        Ok(match char::from_u32(code) {
            Some('`') => self.assertion(Assertion::TextStart, start),
            Some('\'') => self.assertion(Assertion::TextEnd, start),
            Some('=') => self.assertion(Assertion::Point, start),
            Some('<') => self.assertion(alphabet.word_boundary(BoundaryKind::Start), start),
            Some('>') => self.assertion(alphabet.word_boundary(BoundaryKind::End), start),
            Some('b') => self.assertion(alphabet.word_boundary(BoundaryKind::Either), start),
            Some('B') => self.assertion(alphabet.word_boundary(BoundaryKind::Neither), start),
            Some('_') => self.symbol_boundary(start)?,
            Some(letter @ ('w' | 'W' | 's' | 'S' | 'c' | 'C')) => {
                let class = self.table_class(letter, start)?;
                self.size.add_class(2);
                Node::class(class, self.cursor.since(start))
            }
            Some('1'..='9') => self.back_reference((code - u32::from('0')) as usize, start)?,
            // An interval with nothing to repeat is ordinary text, but must be well formed.
            Some('{') => {
                let after_brace = self.cursor.offset();
                self.interval(start)?;
                self.cursor.seek(after_brace);
                self.literal(code, start)
            }
            _ => self.literal(code, start),
        })
    }

    fn symbol_boundary(&mut self, start: usize) -> Result<Node, Error> {
        let kind = match char::from_u32(self.character(start)?) {
            Some('<') => BoundaryKind::Start,
            Some('>') => BoundaryKind::End,
            _ => {
                let help = r"write `\_<` or `\_>`; a literal underscore takes no backslash";
                return Err(self.fault(Fault::Invalid, start).with_help(help));
            }
        };
        Ok(self.assertion(self.alphabet.symbol_boundary(kind), start))
    }

    /// A name that no table knows is no error: nothing is filed under it.
    fn table_class(&mut self, letter: char, start: usize) -> Result<Class, Error> {
        let mut name = || -> Result<char, Error> {
            Ok(char::from_u32(self.character(start)?).unwrap_or(char::REPLACEMENT_CHARACTER))
        };
        let entry = match letter.to_ascii_lowercase() {
            'w' => WORD,
            'c' => TableEntry::Category(name()?),
            _ => TableEntry::Syntax(usual_designator(name()?)),
        };
        let class = self.alphabet.entry(entry);
        Ok(if letter.is_ascii_uppercase() {
            self.alphabet.all_but(&class)
        } else {
            class
        })
    }

    fn back_reference(&mut self, group: usize, start: usize) -> Result<Node, Error> {
        if group <= self.highest_group && !self.open_groups.contains(&group) {
            self.size.add(2);
            let fold = self.alphabet.fold().cloned();
            return Ok(Node::backref(group, fold, self.cursor.since(start)));
        }
        let help = if self.highest_group == 0 {
            r"a group is written `\(…\)`"
        } else {
            "a group must be closed before a reference to it"
        };
        Err(self
            .fault(Fault::InvalidBackReference, start)
            .with_help(help))
    }
}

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
        let span = self.cursor.since(start);
        let word_boundary = |kind| Node::assertion(self.alphabet.word_boundary(kind), span);
        Ok(match char::from_u32(code) {
            Some('`') => Node::assertion(Assertion::TextStart, span),
            Some('\'') => Node::assertion(Assertion::TextEnd, span),
            Some('=') => Node::assertion(Assertion::Point, span),
            Some('<') => word_boundary(BoundaryKind::Start),
            Some('>') => word_boundary(BoundaryKind::End),
            Some('b') => word_boundary(BoundaryKind::Either),
            Some('B') => word_boundary(BoundaryKind::Neither),
            Some('_') => self.symbol_boundary(start)?,
            Some(letter @ ('w' | 'W' | 's' | 'S' | 'c' | 'C')) => {
                let class = self.table_class(letter, start)?;
                Node::class(class, self.cursor.since(start))
            }
            Some('1'..='9') => self.back_reference((code - u32::from('0')) as usize, start)?,
            // An interval with nothing to repeat is ordinary text, but must be well formed.
            Some('{') => {
                self.interval(start)?;
                self.cursor.seek(span.end);
                self.alphabet.literal(code, span)
            }
            _ => self.alphabet.literal(code, span),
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
        let boundary = self.alphabet.symbol_boundary(kind);
        Ok(Node::assertion(boundary, self.cursor.since(start)))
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

    fn back_reference(&self, group: usize, start: usize) -> Result<Node, Error> {
        if group <= self.highest_group && !self.open_groups.contains(&group) {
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

//! Character sets in brackets.

use dialex_ir::{CharSet, Error, Node};

use super::Parser;
use super::escape::Member;
use crate::errors::Fault;
use crate::{classes, escapes};

impl Parser<'_> {
    /// Reads a set, from after the bracket at `start`. A `]` that comes first is a member.
    pub(super) fn class(&mut self, start: usize) -> Result<Node, Error> {
        let negated = self.cursor.eat("^");
        let (mut ranges, mut named) = (Vec::new(), CharSet::empty());
        loop {
            let member_start = self.cursor.offset();
            let first = self.member(start)?;
            let is_range = !self.cursor.sees("-]") && self.cursor.eat("-");
            let last = is_range.then(|| self.member(start)).transpose()?;
            match (first, last) {
                (Member::Char(code), None) => ranges.push((code, code)),
                (Member::Set(set), None) => named = named.union(&set),
                (Member::Char(low), Some(Member::Char(high))) if low <= high => {
                    ranges.push((low, high));
                }
                _ => {
                    let error = escapes::quoting(Fault::BadRange, &self.cursor, member_start);
                    return Err(error.with_help(r"write `\-` for a hyphen"));
                }
            }
            if self.cursor.eat("]") {
                break;
            }
        }
        let listed = self.matched_by(&CharSet::from_ranges(ranges)).union(&named);
        let set = match negated {
            true => classes::all_but(&listed),
            false => listed,
        };
        Ok(Node::class(set, self.cursor.since(start)))
    }

    fn member(&mut self, class_start: usize) -> Result<Member, Error> {
        let start = self.cursor.offset();
        match self.next_char() {
            Some('\\') => self.common_escape(start),
            Some(character) => Ok(Member::Char(character.into())),
            None => {
                let error = Fault::UnclosedClass.at(class_start..class_start + 1);
                Err(
                    match self.cursor.source()[class_start..].starts_with(b"[^]") {
                        true => error.with_help("write `(?s:.)` for any character"),
                        false => error,
                    },
                )
            }
        }
    }
}

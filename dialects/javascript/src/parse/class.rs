//! Character classes in brackets.

use dialex_ir::{CharSet, Error, Node};

use super::Parser;
use super::escape::Member;
use crate::classes;
use crate::errors::Fault;

impl Parser<'_> {
    /// Reads a class, from after the bracket at `start`. `[]` matches nothing, and `[^]` anything.
    pub(super) fn class(&mut self, start: usize) -> Result<Node, Error> {
        let negated = self.cursor.eat("^");
        let (mut ranges, mut named) = (Vec::new(), CharSet::empty());
        while !self.cursor.eat("]") {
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
                (Member::Char(_), Some(Member::Char(_))) => {
                    return Err(self.fault(Fault::RangeReversed, member_start));
                }
                _ => {
                    let help = r"with the `u` flag, write `\-` for a hyphen beside a class";
                    return Err(self
                        .fault(Fault::ClassInRange, member_start)
                        .with_help(help));
                }
            }
        }
        let listed = self.matched_by(&CharSet::from_ranges(ranges).union(&named));
        let set = match negated {
            true => classes::all_but(&listed),
            false => listed,
        };
        Ok(Node::class(set, self.cursor.since(start)))
    }

    fn member(&mut self, class_start: usize) -> Result<Member, Error> {
        let start = self.cursor.offset();
        match self.next_char() {
            None => Err(Fault::UnclosedClass.at(class_start..class_start + 1)),
            Some('\\') if self.cursor.eat("b") => Ok(Member::Char(0x08)),
            Some('\\') if self.cursor.eat("-") => Ok(Member::Char('-'.into())),
            Some('\\') => self.common_escape(start),
            Some(character) => Ok(Member::Char(character.into())),
        }
    }
}

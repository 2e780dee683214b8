//! Bracket expressions.

use dialex_ir::unit::FIRST_STRAY;
use dialex_ir::{CharSet, CodePoint, Error, Node, Unit};

use super::Parser;
use crate::{Fault, NamedClass};

impl Parser<'_> {
    /// Reads the rest of the bracket expression that opened at `start`.
    pub(super) fn bracket(&mut self, start: usize) -> Result<Node, Error> {
        let negated = self.cursor.eat("^");
        let first = self.cursor.offset();
        let (mut ranges, mut classes) = (Vec::new(), Vec::new());
        while self.cursor.offset() == first || !self.cursor.eat("]") {
            if self.cursor.at_end() {
                let error = Error::syntax(Fault::UnmatchedBracket, start..first);
                return Err(error.with_help(r"write `\[` for a literal bracket"));
            }
            match self.named_class()? {
                Some(class) if classes.contains(&class) => {}
                Some(class) => classes.push(class),
                None => self.range(&mut ranges)?,
            }
        }
        let members = CharSet::from_ranges(ranges).intersection(&CharSet::all(Unit::Char));
        let listed = self.alphabet.bracket(&members, &classes);
        let ascii = listed.set().ranges().iter().take_while(|r| r.0 < 0x80);
        let highest_ascii = ascii.last().map_or(0, |range| range.1.min(0x7F));
        let is_wide = |range: &&(_, _)| (0x80..FIRST_STRAY).contains(&range.1);
        let wide_ranges = members.ranges().iter().filter(is_wide).count();
        self.size
            .add_bracket(highest_ascii, wide_ranges, self.cursor.since(0))?;
        let class = if negated {
            self.alphabet.all_but(&listed)
        } else {
            listed
        };
        Ok(Node::class(class, self.cursor.since(start)))
    }

    /// Reads `[:name:]`. Quirk: the `:]` may be anywhere in the rest of the pattern.
    fn named_class(&mut self) -> Result<Option<NamedClass>, Error> {
        let start = self.cursor.offset();
        if !self.class_names_left || !self.cursor.eat("[:") {
            return Ok(None);
        }
        let Some(name) = self.cursor.take_through(":]") else {
            self.class_names_left = false;
            self.cursor.seek(start);
            return Ok(None);
        };
        NamedClass::from_name(name).map(Some).ok_or_else(|| {
            let help = format!("the classes are {}", NamedClass::NAMES.join(", "));
            self.fault(Fault::InvalidClassName, start).with_help(help)
        })
    }

    /// Reads a character or a range into `ranges`. A reversed range is empty.
    fn range(&mut self, ranges: &mut Vec<(CodePoint, CodePoint)>) -> Result<(), Error> {
        let start = self.cursor.offset();
        let low = self.character(start)?;
        let high = if !self.cursor.sees("-]") && self.cursor.eat("-") {
            self.character(start)?
        } else {
            low
        };
        // A range up to a raw byte holds ASCII and raw bytes alone.
        match (low, high) {
            (..0x80, FIRST_STRAY..) => ranges.extend([(low, 0x7F), (FIRST_STRAY, high)]),
            (0x80..FIRST_STRAY, FIRST_STRAY..) => {}
            _ => ranges.push((low, high)),
        }
        Ok(())
    }
}

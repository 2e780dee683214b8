//! Bracket expressions.

use dialex_ir::unit::FIRST_STRAY;
use dialex_ir::{CharSet, CodePoint, Error, Node, Unit};

use super::Parser;
use crate::Fault;
use crate::classes::NamedClass;

impl Parser<'_> {
    /// Reads the rest of the bracket expression that opened at `start`.
    pub(super) fn bracket(&mut self, start: usize) -> Result<Node, Error> {
        let negated = self.cursor.eat("^");
        let first = self.cursor.offset();
        let (mut ranges, mut classes) = (Vec::new(), Vec::new());
        self.size.open_bracket();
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
        let has_table = ranges.iter().any(is_wide) || classes.iter().any(|class| !class.is_ascii());
        let members = CharSet::from_ranges(ranges).intersection(&CharSet::all(Unit::Char));
        let listed = self.alphabet.bracket(&members, &classes);
        let highest = self.alphabet.highest_byte(listed.set());
        self.size.close_bracket(highest, has_table);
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
        if is_wide(&(low, high)) {
            (self.size).add_wide_range(low.max(0x80), high, self.alphabet.fold());
        }
        self.check_size()
    }
}

/// Whether a range holds characters that are neither ASCII nor raw bytes.
fn is_wide(&(low, high): &(CodePoint, CodePoint)) -> bool {
    low <= high && (0x80..FIRST_STRAY).contains(&high)
}

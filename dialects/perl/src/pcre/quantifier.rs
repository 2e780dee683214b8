//! `*`, `+`, `?` and counts in braces.

use dialex_ir::{Count, Cursor, Error, Greed, Node};

use super::size::Size;
use super::version::{Change, is_padding};
use super::{Item, MAX_COUNT, Options, Parser};
use crate::Fault;

impl Parser<'_> {
    /// Reads an item and any quantifier that follows it.
    pub(super) fn quantified(&mut self) -> Result<Item, Error> {
        let (start, size_before) = (self.cursor.offset(), self.size);
        if self.quantifier()?.is_some() {
            return Err(Fault::NothingToRepeat.at(self.cursor.since(start)));
        }
        let is_group = !self.quoting && self.cursor.sees("(");
        match self.item()? {
            Item::Repeatable(body) => self.repeat(body, start, size_before, is_group),
            other => Ok(other),
        }
    }

    /// Applies any quantifier that follows `body`.
    fn repeat(
        &mut self,
        body: Node,
        start: usize,
        size_before: Size,
        is_group: bool,
    ) -> Result<Item, Error> {
        self.skip_ignored()?;
        let Some(count) = self.quantifier()? else {
            return Ok(Item::Fixed(body));
        };
        let mut span = self.cursor.since(start);
        self.skip_ignored()?;
        let possessive = !self.quoting && self.cursor.eat("+");
        let marked = !self.quoting && !possessive && self.cursor.eat("?");
        if possessive || marked {
            span = self.cursor.since(start);
        }
        self.size.repeat(size_before, count, is_group);
        let greed = if !possessive && marked != self.options.contains(Options::UNGREEDY) {
            Greed::Lazy
        } else {
            Greed::Greedy
        };
        let repeat = Node::repeat(body, count, greed, span);
        Ok(Item::Fixed(if possessive {
            Node::atomic(repeat, span)
        } else {
            repeat
        }))
    }

    /// Reads a quantifier's count. A brace that starts none is left, as an ordinary character.
    pub(super) fn quantifier(&mut self) -> Result<Option<Count>, Error> {
        let start = self.cursor.offset();
        if self.quoting {
            return Ok(None);
        }
        for (mark, count) in [
            ("*", Count::STAR),
            ("+", Count::PLUS),
            ("?", Count::OPTIONAL),
        ] {
            if self.cursor.eat(mark) {
                return Ok(Some(count));
            }
        }
        let Some(count) = self.braced_count(start) else {
            self.cursor.seek(start);
            return Ok(None);
        };
        if count.min.max(count.max.unwrap_or(0)) > MAX_COUNT {
            return Err(Fault::CountTooLarge.at(self.cursor.since(start)));
        }
        if count.max.is_some_and(|max| max < count.min) {
            return Err(Fault::CountsReversed.at(self.cursor.since(start)));
        }
        Ok(Some(count))
    }

    fn braced_count(&mut self, start: usize) -> Option<Count> {
        fn field(cursor: &mut Cursor) -> Option<u32> {
            cursor.take_while(is_padding);
            let number = cursor.decimal();
            cursor.take_while(is_padding);
            number
        }
        if !self.cursor.eat("{") {
            return None;
        }
        let min = field(&mut self.cursor);
        let max = if self.cursor.eat(",") {
            field(&mut self.cursor)
        } else {
            min
        };
        if min.or(max).is_none() || !self.cursor.eat("}") {
            return None;
        }
        let written = &self.cursor.source()[self.cursor.since(start).range()];
        let is_loose = min.is_none() || written.iter().copied().any(is_padding);
        if is_loose {
            self.note(Change::LooseBraces, start);
        }
        (!is_loose || self.is_recent()).then(|| Count::new(min.unwrap_or(0), max))
    }
}

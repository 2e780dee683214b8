//! Bounds: `{m}`, `{m,}` and `{m,n}`. The expanded syntax allows layout anywhere in one, even
//! between the digits of a count.

use dialex_ir::{Count, Error, Greed};

use super::{Flavour, Parser};
use crate::{Fault, MAX_COUNT, Properties};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Symbol {
    Digit(u32),
    Comma,
    Close,
}

impl Parser<'_> {
    /// Reads the rest of the bound whose opening brace is the current token.
    pub(super) fn bound(&mut self) -> Result<(Count, Greed), Error> {
        self.noted |= Properties::REG_UBOUNDS;
        let (min, mut next) = self.count()?;
        let min = min.unwrap_or(0);
        let mut max = Some(min);
        let has_comma = next == Symbol::Comma;
        if has_comma {
            (max, next) = self.count()?;
        }
        if next != Symbol::Close || max.is_some_and(|max| max < min) {
            return Err(self.in_bound(Fault::Count));
        }
        let greed = self.greed();
        let greed = if has_comma { greed } else { Greed::Neutral };
        Ok((Count::new(min, max), greed))
    }

    /// A count, if there is one, and the symbol after it.
    fn count(&mut self) -> Result<(Option<u32>, Symbol), Error> {
        let mut count = None;
        loop {
            let so_far = count.unwrap_or(0);
            match self.symbol()? {
                Symbol::Digit(digit) if so_far < MAX_COUNT => count = Some(so_far * 10 + digit),
                next @ (Symbol::Comma | Symbol::Close) if so_far <= MAX_COUNT => {
                    return Ok((count, next));
                }
                _ => {
                    let help = format!("a count is at most {MAX_COUNT}; nest bounds for more");
                    return Err(self.in_bound(Fault::Count).with_help(help));
                }
            }
        }
    }

    fn symbol(&mut self) -> Result<Symbol, Error> {
        self.skip_layout();
        let basic = self.flavour == Flavour::Basic;
        if let Some(digit) = self.cursor.digits(10, 1) {
            Ok(Symbol::Digit(digit))
        } else if self.cursor.eat(",") {
            Ok(Symbol::Comma)
        } else if self.cursor.eat(if basic { "\\}" } else { "}" }) {
            Ok(Symbol::Close)
        } else if self.next_char().is_some() {
            Err(self.in_bound(Fault::Count))
        } else {
            Err(self.in_bound(Fault::Braces))
        }
    }

    fn in_bound(&self, fault: Fault) -> Error {
        fault.at(self.cursor.since(self.span.start))
    }
}

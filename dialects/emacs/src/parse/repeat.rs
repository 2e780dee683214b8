//! Postfix operators and intervals.

use dialex_ir::{Count, Error, Greed, Interval, Node};

use super::{Parser, Size};
use crate::Fault;

/// The highest count of an interval.
const MAX_REPEAT: u32 = 65_535;

impl Parser<'_> {
    /// Applies the operators that follow `item`, which began at `start` with the size `before`.
    pub(super) fn repeats(
        &mut self,
        mut item: Node,
        start: usize,
        before: Size,
    ) -> Result<Node, Error> {
        loop {
            let operator = self.cursor.offset();
            let (count, greed) = match self.cursor.take_while(|byte| b"*+?".contains(&byte)) {
                [first, rest @ ..] => {
                    let (count, greed) = merge(*first, rest);
                    self.size.add_operator(before, &item, count, greed);
                    (count, greed)
                }
                [] if self.cursor.eat(r"\{") => {
                    let count = self.interval(operator)?;
                    self.size.add_interval(before, count);
                    (count, Greed::Greedy)
                }
                [] => return Ok(item),
            };
            self.check_size()?;
            item = Node::repeat(item, count, greed, self.cursor.since(start));
        }
    }

    /// Reads the rest of the interval that opened at `start`.
    pub(super) fn interval(&mut self, start: usize) -> Result<Count, Error> {
        let count = match self.cursor.interval() {
            Interval::Blank => Count::exactly(0),
            Interval::Exactly(rounds) => Count::exactly(rounds),
            Interval::Between(min, max) => Count::new(min.unwrap_or(0), max),
        };
        let highest = count.max.unwrap_or(count.min);
        if count.min.max(highest) > MAX_REPEAT {
            let error = self.fault(Fault::InvalidInterval, start);
            return Err(error.with_help(format!("the highest count is {MAX_REPEAT}")));
        }
        let fault = match self.cursor.rest() {
            [] => Fault::UnmatchedBrace,
            _ if highest < count.min => Fault::InvalidInterval,
            br"\" => Fault::TrailingBackslash,
            _ if self.cursor.eat(r"\}") => return Ok(count),
            _ => Fault::InvalidInterval,
        };
        let help = match self.cursor.peek() {
            Some(b'}') => r"close an interval with `\}`",
            _ if highest < count.min => "the lower count comes first",
            _ => "a literal brace takes no backslash",
        };
        self.cursor.next_char();
        Err(self.fault(fault, start).with_help(help))
    }
}

/// A run of `*`, `+` and `?` is one operator, which any `?` after the first makes lazy.
fn merge(first: u8, rest: &[u8]) -> (Count, Greed) {
    let counting = || rest.iter().filter(|&&byte| byte != b'?').chain([&first]);
    let min = u32::from(counting().all(|&byte| byte == b'+'));
    let max = counting().all(|&byte| byte == b'?').then_some(1);
    let greed = if rest.contains(&b'?') {
        Greed::Lazy
    } else {
        Greed::Greedy
    };
    (Count::new(min, max), greed)
}

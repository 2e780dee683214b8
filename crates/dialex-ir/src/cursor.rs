//! Reading a pattern: the steps that every parser takes.

use crate::{CodePoint, Count, Direction, Error, Limit, Limits, Polarity, Span, Unit};

/// A position in a pattern, with the depth of the groups that are open there.
#[derive(Clone, Debug)]
pub struct Cursor<'a> {
    source: &'a [u8],
    unit: Unit,
    offset: usize,
    depth: usize,
    limits: &'a Limits,
}

/// What stands between an interval's braces, before the dialect has judged it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Interval {
    /// `{}`.
    Blank,
    /// `{m}`.
    Exactly(u32),
    /// `{m,n}`, where either count may be missing.
    Between(Option<u32>, Option<u32>),
}

impl<'a> Cursor<'a> {
    /// The start of `source`, unless it is too long.
    pub fn new(source: &'a [u8], unit: Unit, limits: &'a Limits) -> Result<Self, Error> {
        limits.check(Limit::PatternLength, source.len(), 0..source.len())?;
        Ok(Self {
            source,
            unit,
            offset: 0,
            depth: 0,
            limits,
        })
    }

    /// Refuses a pattern that is not UTF-8, with `fault` at its first invalid byte.
    pub fn require_utf8(
        &self,
        fault: impl std::error::Error + Send + Sync + 'static,
    ) -> Result<(), Error> {
        match str::from_utf8(self.source) {
            Ok(_) => Ok(()),
            Err(error) => Err(Error::syntax(
                fault,
                error.valid_up_to()..error.valid_up_to() + 1,
            )),
        }
    }

    /// The whole pattern.
    pub fn source(&self) -> &'a [u8] {
        self.source
    }

    /// What one character is.
    pub fn unit(&self) -> Unit {
        self.unit
    }

    /// The bytes read so far.
    pub fn offset(&self) -> usize {
        self.offset
    }

    /// Moves to `offset`, or to the end if that comes first.
    pub fn seek(&mut self, offset: usize) {
        self.offset = offset.min(self.source.len());
    }

    /// What is still to read.
    pub fn rest(&self) -> &'a [u8] {
        &self.source[self.offset..]
    }

    /// Whether everything has been read.
    pub fn at_end(&self) -> bool {
        self.offset == self.source.len()
    }

    /// The span from `start` to here.
    pub fn since(&self, start: usize) -> Span {
        Span::new(start, self.offset)
    }

    /// The next byte. Every operator is ASCII, so this is enough to recognise one.
    pub fn peek(&self) -> Option<u8> {
        self.rest().first().copied()
    }

    /// Whether `text` comes next.
    pub fn sees(&self, text: &str) -> bool {
        self.rest().starts_with(text.as_bytes())
    }

    /// Reads `text` if it comes next.
    pub fn eat(&mut self, text: &str) -> bool {
        let seen = self.sees(text);
        if seen {
            self.offset += text.len();
        }
        seen
    }

    /// Reads one character.
    pub fn next_char(&mut self) -> Option<CodePoint> {
        let (code, length) = self.unit.first(self.rest())?;
        self.offset += length;
        Some(code)
    }

    /// Reads bytes for as long as they are `wanted`.
    pub fn take_while(&mut self, wanted: impl Fn(u8) -> bool) -> &'a [u8] {
        let rest = self.rest();
        let length = rest.iter().take_while(|&&byte| wanted(byte)).count();
        self.offset += length;
        &rest[..length]
    }

    /// Reads through the next `terminator` and returns what came before it, as for the name in
    /// `[:alpha:]`. Reads nothing if there is none.
    pub fn take_through(&mut self, terminator: &str) -> Option<&'a [u8]> {
        let rest = self.rest();
        let mut windows = rest.windows(terminator.len());
        let length = windows.position(|window| window == terminator.as_bytes())?;
        self.offset += length + terminator.len();
        Some(&rest[..length])
    }

    /// Reads a number of one to `most` digits in `radix`. A huge one saturates.
    pub fn digits(&mut self, radix: u32, most: usize) -> Option<u32> {
        let mut value = None;
        for &byte in self.rest().iter().take(most) {
            let Some(digit) = char::from(byte).to_digit(radix) else {
                break;
            };
            let shifted = value.unwrap_or(0u32).saturating_mul(radix);
            value = Some(shifted.saturating_add(digit));
            self.offset += 1;
        }
        value
    }

    /// Reads up to `count` digits in `radix`, and gives their number if there were that many.
    pub fn exact_digits(&mut self, radix: u32, count: usize) -> Option<u32> {
        let start = self.offset;
        self.digits(radix, count)
            .filter(|_| self.offset - start == count)
    }

    /// Reads a decimal number. A huge one saturates.
    pub fn decimal(&mut self) -> Option<u32> {
        self.digits(10, usize::MAX)
    }

    /// Reads `*`, `+` or `?`.
    pub fn repeat_operator(&mut self) -> Option<Count> {
        let count = match self.peek()? {
            b'*' => Count::STAR,
            b'+' => Count::PLUS,
            b'?' => Count::OPTIONAL,
            _ => return None,
        };
        self.offset += 1;
        Some(count)
    }

    /// Reads the `?=`, `?!`, `?<=` or `?<!` that makes a group lookaround.
    pub fn lookaround(&mut self) -> Option<(Direction, Polarity)> {
        let (direction, polarity, length) = match self.rest() {
            [b'?', b'=', ..] => (Direction::Ahead, Polarity::Positive, 2),
            [b'?', b'!', ..] => (Direction::Ahead, Polarity::Negative, 2),
            [b'?', b'<', b'=', ..] => (Direction::Behind, Polarity::Positive, 3),
            [b'?', b'<', b'!', ..] => (Direction::Behind, Polarity::Negative, 3),
            _ => return None,
        };
        self.offset += length;
        Some((direction, polarity))
    }

    /// Reads the counts of an interval, from after its opening brace up to its closing one.
    pub fn interval(&mut self) -> Interval {
        let least = self.decimal();
        if self.eat(",") {
            return Interval::Between(least, self.decimal());
        }
        least.map_or(Interval::Blank, Interval::Exactly)
    }

    /// Notes that a group opened at `start`. Parsers recurse only after this has allowed it.
    pub fn descend(&mut self, start: usize) -> Result<(), Error> {
        self.depth += 1;
        self.limits
            .check(Limit::Nesting, self.depth, self.since(start))
    }

    /// Notes that the innermost group closed.
    pub fn ascend(&mut self) {
        self.depth -= 1;
    }

    /// How many groups are open.
    pub fn depth(&self) -> usize {
        self.depth
    }
}

//! Reading the text.

use std::ops::Range;

use dialex_ir::unit::stray_byte;
use dialex_ir::{Assertion, Backref, CodePoint, Semantics, StrayBytes, Unit};

use crate::input::{Hints, Input, Starts};

pub struct Text<'a> {
    bytes: Vec<u8>,
    pub input: &'a Input<'a>,
    semantics: Semantics,
}

impl<'a> Text<'a> {
    pub fn new(input: &'a Input<'a>, semantics: Semantics) -> Self {
        Self {
            bytes: [input.front, input.back].concat(),
            input,
            semantics,
        }
    }

    /// Where what may be consumed ends.
    pub fn end(&self) -> usize {
        self.bytes.len().min(self.input.end)
    }

    /// The positions at which a match may start, in the order in which they are tried.
    pub fn starts(&self) -> Vec<usize> {
        let (first, end) = (self.input.start, self.end());
        let next = |&at: &usize| Some(at + self.semantics.unit.first(&self.bytes[at..])?.1);
        let boundaries: Vec<_> = std::iter::successors(Some(0), next).collect();
        let mut starts: Vec<usize> = match self.input.starts {
            Starts::Anchored => vec![first],
            Starts::Forward => (first..=end).collect(),
            Starts::BackTo(lowest) => (lowest..=first.min(end)).rev().collect(),
        };
        starts.retain(|start| *start <= end && (*start == first || boundaries.contains(start)));
        starts
    }

    /// The end of the character at `at`, if it is wanted.
    pub fn step(&self, at: usize, is_wanted: impl Fn(CodePoint) -> bool) -> Option<usize> {
        let (code, length) = self.consumable(at)?;
        is_wanted(self.read(code)).then_some(at + length)
    }

    /// The start of the character that ends at `at`, if it is wanted.
    pub fn step_before(&self, at: usize, is_wanted: impl Fn(CodePoint) -> bool) -> Option<usize> {
        let (code, length) = self.semantics.unit.last(&self.bytes[..at])?;
        is_wanted(self.read(code)).then_some(at - length)
    }

    /// The number of characters in `range`.
    pub fn count(&self, range: Range<usize>) -> usize {
        self.semantics.unit.chars(&self.bytes[range]).count()
    }

    /// `at`, and the start of each character before it, from right to left.
    pub fn positions_before(&self, at: usize) -> Vec<usize> {
        std::iter::successors(Some(at), |&at| self.step_before(at, |_| true)).collect()
    }

    /// The end of a copy of the text in `span` that starts at `at`.
    pub fn copy(&self, backref: &Backref, span: (usize, usize), at: usize) -> Option<usize> {
        let canonical = |code| {
            backref
                .fold
                .as_ref()
                .map_or(code, |fold| fold.canonical(code))
        };
        let mut originals = self.semantics.unit.chars(&self.bytes[span.0..span.1]);
        originals.try_fold(at, |at, original| {
            let (code, length) = self.consumable(at)?;
            (canonical(code) == canonical(original)).then_some(at + length)
        })
    }

    pub fn holds(&self, assertion: &Assertion, at: usize) -> bool {
        let (unit, hints) = (self.semantics.unit, self.input.hints);
        let before = unit
            .last(&self.bytes[..at])
            .map(|(code, _)| self.read(code));
        let after = unit
            .first(&self.bytes[at..])
            .map(|(code, _)| self.read(code));
        let first_line = before.is_none() && !hints.contains(Hints::NOT_BOL);
        let last_line = after.is_none() && !hints.contains(Hints::NOT_EOL);
        let newline = Some(CodePoint::from('\n'));
        match assertion {
            Assertion::TextStart => before.is_none(),
            Assertion::TextEnd => after.is_none(),
            Assertion::FirstLineStart => first_line,
            Assertion::LastLineEnd => last_line,
            Assertion::LineStart => first_line || before == newline,
            Assertion::LineEnd => last_line || after == newline,
            Assertion::Point => self.input.point == Some(at),
            Assertion::SearchStart => self.input.start == at,
            Assertion::Boundary(boundary) => boundary.holds(before, after),
        }
    }

    fn consumable(&self, at: usize) -> Option<(CodePoint, usize)> {
        self.semantics.unit.first(self.bytes.get(at..self.end())?)
    }

    fn read(&self, code: CodePoint) -> CodePoint {
        let reading = (self.semantics.unit, self.semantics.stray_bytes);
        match stray_byte(code) {
            Some(byte) if reading == (Unit::Char, StrayBytes::Latin1) => byte.into(),
            _ => code,
        }
    }
}

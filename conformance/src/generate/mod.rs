//! Random cases, built from a dialect's [`Grammar`].

mod grammar;
mod pattern;
mod text;

use std::mem;

use dialex::Dialect;
use dialex_ir::{Pattern, Unit};
use fastrand::Rng;

pub use grammar::{Choices, Grammar};
pub use text::TextDrawer;

use crate::families::{self, Family};
use crate::{Flags, Op, Request};
use pattern::Writer;

/// An endless run of requests in one dialect. The same seed gives the same requests.
pub struct Generator {
    dialect: Dialect,
    family: &'static dyn Family,
    grammar: Grammar,
    ops: Vec<Op>,
    rng: Rng,
    /// Corners draw on numbers of their own, so that a new one leaves the other cases as they were.
    corner_rng: Rng,
    pending: Vec<Request>,
}

impl Generator {
    /// The requests that are made of each valid pattern.
    const PER_PATTERN: usize = 3;

    /// The generator for `dialect`.
    pub fn new(dialect: Dialect, seed: u64) -> Self {
        let family = families::of(dialect);
        let grammar = family.grammar(dialect);
        Self {
            dialect,
            family,
            grammar,
            ops: grammar.ops.to_vec(),
            rng: Rng::with_seed(seed),
            corner_rng: Rng::with_seed(!seed),
            pending: Vec::new(),
        }
    }

    /// A seed that is unlikely to have been used before, and short enough to type again.
    pub fn fresh_seed() -> u64 {
        fastrand::u32(..).into()
    }

    /// Keeps to those of the grammar's operations that are in `ops`, unless that leaves none.
    /// No `ops` means all of them.
    pub fn keeping_to(mut self, ops: &[Op]) -> Option<Self> {
        self.ops.retain(|op| ops.is_empty() || ops.contains(op));
        (!self.ops.is_empty()).then_some(self)
    }

    /// A pattern from the grammar, and its flags, as a request with no text. Now and then the
    /// dialect rejects one.
    pub fn well_formed(&mut self) -> Request {
        self.with_flags(|writer| writer.well_formed())
    }

    fn with_flags(&mut self, write: fn(Writer<'_>) -> String) -> Request {
        let pattern = write(Writer::new(&self.grammar, &mut self.rng));
        let mut request = Request::find(self.dialect, pattern, []);
        let flags = self.grammar.flags.iter().copied();
        request.flags = flags.filter(|_| self.rng.u8(..5) == 0).collect();
        request
    }

    /// A text for the pattern of `request`, which was `parsed` unless it is invalid.
    pub fn text(&mut self, request: &Request, parsed: Option<&Pattern>) -> Vec<u8> {
        let scramble = self.rng.u8(..6) == 0;
        let unit = parsed.map_or(request.unit(), |pattern| pattern.semantics().unit);
        let mut drawer = TextDrawer::new(&self.grammar, unit, &mut self.rng);
        match parsed {
            Some(pattern) if !scramble => drawer.around(pattern),
            _ => drawer.scrambled(&request.pattern),
        }
    }

    /// Makes the requests for one pattern.
    fn queue(&mut self, write: fn(Writer<'_>) -> String) {
        let base = self.with_flags(write);
        let parsed = base.parse().ok();
        for _ in 0..parsed.as_ref().map_or(1, |_| Self::PER_PATTERN) {
            let request = self.complete(&base, parsed.as_ref());
            self.pending.push(request);
        }
    }

    /// `base` with an operation, a text and whatever else the operation takes.
    fn complete(&mut self, base: &Request, parsed: Option<&Pattern>) -> Request {
        let mut request = base.clone();
        request.op = self.rng.choice(&self.ops).map_or(Op::Find, |op| *op);
        request.text = self.text(base, parsed);
        if request.op.replaces() {
            for _ in 0..self.rng.usize(..4) {
                let piece = self.rng.choice(self.grammar.template_pieces);
                request.with.extend(piece.unwrap_or(&"").bytes());
            }
        } else {
            request.flags.remove(Flags::FIXEDCASE);
        }
        if self.grammar.ops_with_start.contains(&request.op) && self.rng.u8(..4) == 0 {
            let mut starts = boundaries(&request.text, request.unit());
            if self.rng.u8(..4) == 0 {
                starts.push(request.text.len() + 1);
            }
            request.start = self.rng.choice(starts);
        }
        self.family.adjust(&mut request, &mut self.rng);
        request
    }
}

impl Iterator for Generator {
    type Item = Request;

    fn next(&mut self) -> Option<Request> {
        if self.pending.is_empty() {
            if !self.grammar.corners.is_empty() && self.corner_rng.u8(..15) == 0 {
                mem::swap(&mut self.rng, &mut self.corner_rng);
                self.queue(|writer| writer.corner());
                mem::swap(&mut self.rng, &mut self.corner_rng);
            } else {
                match self.rng.u8(..10) {
                    0..6 => self.queue(|writer| writer.well_formed()),
                    6..9 => self.queue(|writer| writer.fragments()),
                    _ => self.queue(|writer| writer.damaged()),
                }
            }
        }
        self.pending.pop()
    }
}

/// The offset of each character of `bytes`, and of their end.
pub(crate) fn boundaries(bytes: &[u8], unit: Unit) -> Vec<usize> {
    let next = |&at: &usize| unit.first(&bytes[at..]).map(|(_, length)| at + length);
    std::iter::successors(Some(0), next).collect()
}

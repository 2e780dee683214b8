//! Searching an input that may arrive in pieces, and may be used up on the way.
//!
//! The core searches what is at hand and says if more could change its answer. It also says where
//! the earliest match could still start, so all before that is let go, but for a few bytes that
//! lookbehind may need. Offsets count bytes from the beginning of the input.

use std::borrow::Cow;
use std::io::{self, BufRead, ErrorKind, Write};
use std::ops::Range;

use dialex_core::{GroupSpan, Hints, Outcome, StreamWatch};
use dialex_ir::unit::is_continuation;

use super::input::Source;
use super::input::sealed::Sealed;
use super::{Input, MatchError, Positions, Regexp, Sort};
use crate::engine::Engine;

/// What a search may do to a port.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Access {
    /// Read through the match, or to the end if there is none.
    Read,
    /// Leave everything in it.
    Peek,
    /// Peek, and fail rather than wait.
    Immediate,
}

/// How much of a match is wanted.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Detail {
    Span,
    Groups,
}

pub(super) struct Scanner<'p, 'a> {
    engine: &'p Engine,
    source: Source<'a>,
    access: Access,
    bounds: Range<usize>,
    /// The offset of the first byte that the source has at hand: what was read from a port.
    taken: usize,
    /// Whether the source has nothing more to give.
    is_dry: bool,
    /// What comes before [`Scanner::base`]: the prefix, then bytes read. The last `keep` matter.
    context: Cow<'a, [u8]>,
    keep: usize,
    /// The offset up to which the input has been dealt with.
    passed: usize,
    /// Where the next search starts, and whether an empty match just ended there.
    from: usize,
    after_empty: bool,
    /// The last match, as offsets into the context followed by the window.
    groups: Vec<GroupSpan>,
    /// An offset in bytes and the same in characters, if positions count those.
    landmark: Option<(isize, isize)>,
}

impl<'p, 'a> Scanner<'p, 'a> {
    pub fn new<P: Sort + ?Sized, T: Sort + ?Sized>(
        pattern: &'p Regexp<P>,
        input: Input<'a, T>,
        access: Access,
        detail: Detail,
    ) -> Result<Self, MatchError> {
        let (engine, bounds) = (&pattern.engine, input.bounds()?);
        Ok(Self {
            engine,
            is_dry: !matches!(input.source, Source::Port(_)),
            source: input.source,
            access,
            taken: 0,
            context: input.prefix.into(),
            keep: pattern.lookbehind,
            passed: 0,
            from: bounds.start,
            after_empty: false,
            groups: match detail {
                Detail::Span => vec![None],
                Detail::Groups => engine.new_groups(),
            },
            landmark: P::In::<T>::IS_STRING
                .then_some((bounds.start as isize, input.start as isize)),
            bounds,
        })
    }

    /// Keeps at least `count` bytes before each match, for [`Scanner::bytes_before`].
    pub fn remember(&mut self, count: usize) {
        self.keep = self.keep.max(count);
    }

    /// The offset of the first byte of [`Scanner::window`].
    fn base(&self) -> usize {
        self.bounds.start.max(self.taken)
    }

    /// The offset after the last byte at hand that is within bounds.
    fn reach(&self) -> usize {
        self.bounds
            .end
            .min(self.taken + self.source.at_hand().len())
    }

    fn window(&self) -> &[u8] {
        let range = self.base() - self.taken..self.reach() - self.taken;
        self.source.at_hand().get(range).unwrap_or_default()
    }

    fn is_complete(&self) -> bool {
        self.is_dry || self.reach() == self.bounds.end
    }

    /// Peeks further. Returns false if that would mean waiting, and the search may not.
    fn peek_more(&mut self) -> io::Result<bool> {
        let most = self.bounds.end - self.reach();
        let is_immediate = self.access == Access::Immediate;
        if let Source::Port(port) = &mut self.source {
            if is_immediate && port.may_block() {
                return Ok(false);
            }
            match port.peek_more(most) {
                Err(error) if is_immediate && error.kind() == ErrorKind::WouldBlock => {
                    return Ok(false);
                }
                count => self.is_dry = count? == 0,
            }
        }
        Ok(true)
    }

    /// Is done with the input up to `offset`: writes it to `skipped`, and reads it from a port.
    pub fn pass(&mut self, offset: usize, skipped: &mut dyn Write) -> io::Result<()> {
        self.write_out(offset, skipped)?;
        if self.access == Access::Read && matches!(self.source, Source::Port(_)) {
            let kept = self.bytes_before(offset.max(self.base()), self.keep);
            self.context = kept.into();
            if let Source::Port(port) = &mut self.source {
                port.consume(offset - self.taken);
            }
            self.taken = offset;
        }
        Ok(())
    }

    /// Lets [`Scanner::pass`] read from a port that has so far been peeked at.
    pub fn commit(&mut self) {
        (self.access, self.passed) = (Access::Read, self.taken);
    }

    /// Passes what lies before the start. Returns false if the input ends sooner.
    pub fn go_to_start(&mut self, skipped: &mut dyn Write) -> io::Result<bool> {
        while self.passed < self.bounds.start {
            self.pass(self.reach().min(self.bounds.start), skipped)?;
            if self.passed < self.bounds.start && (self.is_dry || !self.peek_more()?) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The next match, with all before it passed. Without one, all of the input is passed.
    /// The match itself stays at hand until [`Scanner::pass`] is given its end.
    pub fn next(&mut self, skipped: &mut dyn Write) -> Result<Option<Range<usize>>, MatchError> {
        if !self.go_to_start(skipped)? {
            return Ok(None);
        }
        let mut watch = StreamWatch::default();
        loop {
            match self.search()? {
                Outcome::Match { start, end } => {
                    (self.from, self.after_empty) = (end, start == end);
                    self.write_out(start, skipped)?;
                    return Ok(Some(start..end));
                }
                Outcome::NoMatch => return Ok(self.drain(skipped).map(|()| None)?),
                Outcome::Starved(earliest) => {
                    if earliest != self.from {
                        (self.from, self.after_empty, watch) =
                            (earliest, false, StreamWatch::default());
                    }
                    self.pass(earliest, skipped)?;
                    if !self.peek_enough(&mut watch)? {
                        return Ok(None);
                    }
                }
            }
        }
    }

    /// Peeks until another search is worth while. Returns false as [`Scanner::peek_more`] does.
    fn peek_enough(&mut self, watch: &mut StreamWatch) -> io::Result<bool> {
        while self.peek_more()? {
            if self.is_complete() || !watch.is_starved(self.engine.pattern(), &self.input()) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Writes the input up to `offset` to `skipped`, and leaves it at hand.
    fn write_out(&mut self, offset: usize, skipped: &mut dyn Write) -> io::Result<()> {
        skipped.write_all(&self.source.at_hand()[self.passed - self.taken..offset - self.taken])?;
        self.passed = offset;
        Ok(())
    }

    /// Passes the rest of the input, though no further than is at hand unless it is being read.
    fn drain(&mut self, skipped: &mut dyn Write) -> io::Result<()> {
        self.pass(self.reach(), skipped)?;
        while self.access == Access::Read && !self.is_complete() {
            self.peek_more()?;
            self.pass(self.reach(), skipped)?;
        }
        Ok(())
    }

    /// The offset of the context's first byte.
    fn origin(&self) -> isize {
        self.base() as isize - self.context.len() as isize
    }

    /// The context and the window, as the core takes them.
    fn input(&self) -> dialex_core::Input<'_> {
        let mut input = match &*self.context {
            [] => dialex_core::Input::new(self.window()),
            context => dialex_core::Input::in_pieces(context, self.window()),
        };
        input.start = self.context.len() + self.from - self.base();
        input.hints.set(Hints::UNFINISHED, !self.is_complete());
        input.hints.set(Hints::NOT_EMPTY_AT_START, self.after_empty);
        input
    }

    fn search(&mut self) -> Result<Outcome, MatchError> {
        let mut groups = std::mem::take(&mut self.groups);
        let outcome = self.engine.matcher().search(&self.input(), &mut groups);
        self.groups = groups;
        let offset = |index: usize| self.base() + index - self.context.len();
        Ok(match outcome? {
            Outcome::Match { start, end } => Outcome::Match {
                start: offset(start),
                end: offset(end),
            },
            Outcome::Starved(earliest) => Outcome::Starved(offset(earliest)),
            Outcome::NoMatch => Outcome::NoMatch,
        })
    }

    /// The bytes of the context and the window in `range`, which indexes the two as one.
    fn pieces(&self, range: Range<usize>) -> [&[u8]; 2] {
        let seam = self.context.len();
        let in_window = range.start.max(seam) - seam..range.end.max(seam) - seam;
        let in_context = range.start.min(seam)..range.end.min(seam);
        [&self.context[in_context], &self.window()[in_window]]
    }

    /// Up to `count` bytes that lead to `offset`.
    pub fn bytes_before(&self, offset: usize, count: usize) -> Vec<u8> {
        let end = self.context.len() + offset - self.base();
        self.pieces(end.saturating_sub(count)..end).concat()
    }

    /// The texts of the last match's groups.
    pub fn texts<S: Sort + ?Sized>(&self) -> Vec<Option<S::Owned>> {
        let text = |(start, end)| S::own(self.pieces(start..end).concat());
        self.groups.iter().map(|span| span.map(text)).collect()
    }

    /// The positions of the last match's groups.
    pub fn positions(&mut self) -> Positions {
        let spans = self.groups.clone().into_iter();
        let range =
            |span: GroupSpan| span.map(|(start, end)| self.position(start)..self.position(end));
        spans.map(range).collect()
    }

    /// Characters are counted from the last position asked for, which keeps a listing linear.
    fn position(&mut self, index: usize) -> isize {
        let offset = self.origin() + index as isize;
        let Some((known_offset, known)) = self.landmark else {
            return offset;
        };
        let known_index = (known_offset - self.origin()) as usize;
        let between = self.pieces(index.min(known_index)..index.max(known_index));
        let starts = between
            .into_iter()
            .flatten()
            .filter(|&&byte| !is_continuation(byte));
        let position = known + starts.count() as isize * (offset - known_offset).signum();
        self.landmark = Some((offset, position));
        position
    }
}

#[cfg(test)]
mod tests {
    use dialex_core::{Input, Starts};

    use super::*;
    use crate::racket::pregexp;

    #[test]
    fn a_watch_holds_a_search_back_exactly_when_it_would_ask_for_more() {
        let patterns = r"a.*b a.*?b [^x]* (?:a|ab)(?:c|bcd)+ (?:a|é)+?😀 (?:(?!cd).)*c a|ab ab|a |a
            (?:.{1,2}){2,3}?d .*\bx (?:a(?=.*x)|.)b (?m:.*$) (?:.(?<!bc))* [a-é]* .+?(?:😀|$)";
        for source in patterns.split_whitespace() {
            let engine = pregexp(source).unwrap().engine;
            for text in ["abcdbcd x\n", "aéaλ😀b", "aaébxcd"] {
                for hints in [Hints::empty(), Hints::NOT_EMPTY_AT_START] {
                    let mut watch = StreamWatch::eager();
                    for cut in 0..=text.len() {
                        let mut input = Input::new(&text.as_bytes()[..cut]);
                        (input.starts, input.hints) = (Starts::Anchored, hints | Hints::UNFINISHED);
                        let outcome = engine.matcher().search(&input, &mut []).unwrap();
                        let is_starved = outcome == Outcome::Starved(0);
                        // Inside a character the core may wait where it need not.
                        let may_differ = is_starved && !text.is_char_boundary(cut);
                        assert!(
                            watch.is_starved(engine.pattern(), &input) == is_starved || may_differ,
                            "{source} on {text:?} to {cut}"
                        );
                    }
                }
            }
        }
    }
}

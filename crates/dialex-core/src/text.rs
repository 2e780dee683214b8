//! The two shapes of a text: contiguous, or in pieces and perhaps unfinished.
//!
//! The searching code is generic over [`Text`], so that a contiguous text pays nothing for gaps and
//! streams. Offsets count bytes from the start of the first piece.

use std::cell::Cell;
use std::ops::Range;

use dialex_ir::unit::{is_continuation, stray};
use dialex_ir::{CodePoint, Fold, Unit};

/// Bytes that are read by offset.
pub trait Text: Copy {
    /// Whether it is one finished piece.
    const IS_CONTIGUOUS: bool;

    fn len(&self) -> usize;

    /// The text up to `end`.
    fn until(&self, end: usize) -> Self;

    /// The contiguous bytes from `at` on. Empty only at the end.
    fn chunk(&self, at: usize) -> &[u8];

    /// The contiguous bytes that end at `at`. Empty only at the start.
    fn chunk_before(&self, at: usize) -> &[u8];

    /// The byte at `at`. Unlike [`Text::byte`], it does not note that the end was read, so it suits
    /// only a shortcut that would give the same answer with more text.
    fn peek(&self, at: usize) -> Option<u8>;

    /// Notes that the answer depends on there being no more text.
    fn hit_end(&self);

    /// Whether an unfinished text has been read to its end.
    fn is_starved(&self) -> bool;

    /// The character that starts at `at`, and its length.
    fn char_at(&self, unit: Unit, at: usize) -> Option<(CodePoint, usize)>;

    /// The character that ends at `at`, and its length.
    fn char_before(&self, unit: Unit, at: usize) -> Option<(CodePoint, usize)>;

    /// Whether `bytes` stand at `at`.
    fn has(&self, at: usize, bytes: &[u8]) -> bool;

    /// The byte at `at`. Asking for one past the end starves an unfinished text.
    #[inline(always)]
    fn byte(&self, at: usize) -> Option<u8> {
        let byte = self.peek(at);
        if byte.is_none() {
            self.hit_end();
        }
        byte
    }

    /// Whether `at` is not inside a character.
    #[inline(always)]
    fn is_boundary(&self, unit: Unit, at: usize) -> bool {
        self.is_boundary_from(unit, 0, at)
    }

    /// The same, for a reader that began at `floor`. If that is inside a character, it has taken
    /// the rest of that for stray bytes.
    #[inline(always)]
    fn is_boundary_from(&self, unit: Unit, floor: usize, at: usize) -> bool {
        // What has yet to come of an unfinished text may be the rest of a character.
        let may_continue = self.peek(at).map_or(!Self::IS_CONTIGUOUS, is_continuation);
        !may_continue || !self.is_inside_character(unit, floor, at)
    }

    /// The character that ends at `at`, as such a reader has taken it.
    #[inline(always)]
    fn char_before_from(&self, unit: Unit, floor: usize, at: usize) -> Option<(CodePoint, usize)> {
        match self.char_before(unit, at).filter(|_| at > floor)? {
            (_, length) if at - length < floor => Some((stray(self.peek(at - 1)?), 1)),
            whole => Some(whole),
        }
    }

    #[inline(never)]
    fn is_inside_character(self, unit: Unit, floor: usize, at: usize) -> bool {
        let covers =
            |start| (self.char_at(unit, start)).is_some_and(|(_, length)| start + length > at);
        (at.saturating_sub(3).max(floor)..at).any(covers)
    }

    /// The end of a copy of the text in `span` that starts at `at`, or else how many bytes agreed.
    fn repeats(
        &self,
        unit: Unit,
        fold: Option<&Fold>,
        span: Range<usize>,
        at: usize,
    ) -> Result<usize, usize> {
        let Some(fold) = fold else {
            let agrees =
                |&(original, copy): &(usize, usize)| self.peek(original) == self.byte(copy);
            let same = span.clone().zip(at..).take_while(agrees).count();
            let is_whole = same == span.len() && self.is_boundary(unit, at + same);
            return if is_whole { Ok(at + same) } else { Err(same) };
        };
        let (mut original, mut copy) = (span.start, at);
        while original < span.end {
            match (self.char_at(unit, original), self.char_at(unit, copy)) {
                (Some((wanted, wanted_length)), Some((found, found_length)))
                    if wanted == found || fold.canonical(wanted) == fold.canonical(found) =>
                {
                    original += wanted_length;
                    copy += found_length;
                }
                _ => return Err(copy - at),
            }
        }
        Ok(copy)
    }
}

impl Text for &[u8] {
    const IS_CONTIGUOUS: bool = true;

    #[inline(always)]
    fn len(&self) -> usize {
        <[u8]>::len(self)
    }

    #[inline(always)]
    fn until(&self, end: usize) -> Self {
        self.get(..end).unwrap_or(self)
    }

    #[inline(always)]
    fn chunk(&self, at: usize) -> &[u8] {
        self.get(at..).unwrap_or_default()
    }

    #[inline(always)]
    fn chunk_before(&self, at: usize) -> &[u8] {
        &self[..at]
    }

    #[inline(always)]
    fn peek(&self, at: usize) -> Option<u8> {
        self.get(at).copied()
    }

    #[inline(always)]
    fn hit_end(&self) {}

    #[inline(always)]
    fn is_starved(&self) -> bool {
        false
    }

    #[inline(always)]
    fn char_at(&self, unit: Unit, at: usize) -> Option<(CodePoint, usize)> {
        unit.first(self.chunk(at))
    }

    #[inline(always)]
    fn char_before(&self, unit: Unit, at: usize) -> Option<(CodePoint, usize)> {
        unit.last(&self[..at])
    }

    /// Literals are short and mostly differ early, so a loop beats a call to `memcmp`.
    #[inline(always)]
    fn has(&self, at: usize, bytes: &[u8]) -> bool {
        bytes.is_empty()
            || self.get(at..at + bytes.len()).is_some_and(|here| {
                here.iter()
                    .zip(bytes)
                    .all(|(found, wanted)| found == wanted)
            })
    }
}

/// A text on both sides of a gap.
#[derive(Clone, Copy)]
pub struct Pieces<'t> {
    pub front: &'t [u8],
    pub back: &'t [u8],
    /// Present if more text may follow; set once the end has been read.
    pub starved: Option<&'t Cell<bool>>,
}

impl Pieces<'_> {
    /// A copy of the bytes from `start` to `end`, at most four, which may span the gap.
    fn gather<'b>(&self, start: usize, end: usize, buffer: &'b mut [u8; 4]) -> &'b [u8] {
        let bytes = (start..end).map_while(|at| self.peek(at));
        let length = buffer
            .iter_mut()
            .zip(bytes)
            .map(|(to, byte)| *to = byte)
            .count();
        &buffer[..length]
    }
}

impl Text for Pieces<'_> {
    const IS_CONTIGUOUS: bool = false;

    #[inline(always)]
    fn len(&self) -> usize {
        self.front.len() + self.back.len()
    }

    fn until(&self, end: usize) -> Self {
        Self {
            front: self.front.until(end),
            back: self.back.until(end.saturating_sub(self.front.len())),
            starved: self.starved.filter(|_| end > self.len()),
        }
    }

    #[inline(always)]
    fn chunk(&self, at: usize) -> &[u8] {
        match at.checked_sub(self.front.len()) {
            None => &self.front[at..],
            Some(at) => self.back.get(at..).unwrap_or_default(),
        }
    }

    #[inline(always)]
    fn chunk_before(&self, at: usize) -> &[u8] {
        match self.front.get(..at) {
            Some(bytes) => bytes,
            None => &self.back[..at - self.front.len()],
        }
    }

    #[inline(always)]
    fn peek(&self, at: usize) -> Option<u8> {
        let in_back = || self.back.get(at - self.front.len());
        self.front.get(at).or_else(in_back).copied()
    }

    fn hit_end(&self) {
        if let Some(starved) = self.starved {
            starved.set(true);
        }
    }

    fn is_starved(&self) -> bool {
        self.starved.is_some_and(Cell::get)
    }

    fn char_at(&self, unit: Unit, at: usize) -> Option<(CodePoint, usize)> {
        let lead = self.byte(at)?;
        if lead.is_ascii() || unit == Unit::Byte {
            return Some((lead.into(), 1));
        }
        let mut buffer = [0; 4];
        let bytes = self.gather(at, at + 4, &mut buffer);
        let cut_short =
            |error: std::str::Utf8Error| (error.valid_up_to(), error.error_len()) == (0, None);
        if bytes.len() < 4 && std::str::from_utf8(bytes).is_err_and(cut_short) {
            self.hit_end();
        }
        unit.first(bytes)
    }

    fn char_before(&self, unit: Unit, at: usize) -> Option<(CodePoint, usize)> {
        unit.last(self.gather(at.saturating_sub(4), at, &mut [0; 4]))
    }

    fn has(&self, at: usize, bytes: &[u8]) -> bool {
        (at..)
            .zip(bytes)
            .all(|(at, &byte)| self.byte(at) == Some(byte))
    }
}

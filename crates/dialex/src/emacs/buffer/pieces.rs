//! Reading and counting the characters of a text that may have a gap.

use std::borrow::Cow;
use std::ops::Range;

use dialex_ir::{CodePoint, Unit};

use crate::offsets;

/// The most bytes that one character takes.
pub const LONGEST_CHAR: usize = 4;

/// The most characters that are passed one at a time.
const WORTH_COUNTING: usize = 16;

/// A text in two halves. Offsets are bytes, and lie between characters.
#[derive(Clone, Copy)]
pub struct Pieces<'t> {
    pub front: &'t [u8],
    pub back: &'t [u8],
    pub unit: Unit,
}

impl<'t> Pieces<'t> {
    pub fn whole(front: &'t [u8], unit: Unit) -> Self {
        let back = &[];
        Self { front, back, unit }
    }

    #[inline]
    pub fn len(self) -> usize {
        self.front.len() + self.back.len()
    }

    /// As much of `range` as there is.
    #[inline]
    pub fn slice(self, range: Range<usize>) -> Self {
        let within = |half: &'t [u8], base: usize| {
            let clamp = |offset: usize| offset.saturating_sub(base).min(half.len());
            &half[clamp(range.start.min(range.end))..clamp(range.end)]
        };
        Self {
            front: within(self.front, 0),
            back: within(self.back, self.front.len()),
            unit: self.unit,
        }
    }

    /// The bytes of `range`, copied only if the gap lies inside it.
    pub fn get(self, range: Range<usize>) -> Cow<'t, [u8]> {
        let Self { front, back, .. } = self.slice(range);
        match (front, back) {
            (only, []) | ([], only) => only.into(),
            _ => [front, back].concat().into(),
        }
    }

    /// The character after `offset`, and its length.
    #[inline]
    pub fn char_at(self, offset: usize) -> Option<(CodePoint, usize)> {
        match self.byte(offset)? {
            byte @ ..0x80 => Some((byte.into(), 1)),
            _ => self.unit.first(&self.get(offset..offset + LONGEST_CHAR)),
        }
    }

    /// The character before `offset`, and its length.
    #[inline]
    pub fn char_before(self, offset: usize) -> Option<(CodePoint, usize)> {
        match self.byte(offset.checked_sub(1)?) {
            Some(byte @ ..0x80) => Some((byte.into(), 1)),
            _ => self
                .unit
                .last(&self.get(offset.saturating_sub(LONGEST_CHAR)..offset)),
        }
    }

    #[inline]
    fn byte(self, offset: usize) -> Option<u8> {
        self.front
            .get(offset)
            .or_else(|| self.back.get(offset - self.front.len()))
            .copied()
    }

    /// The offset `chars` characters after `offset`, if there are that many.
    pub fn forward(self, mut offset: usize, mut chars: usize) -> Option<usize> {
        if self.has_only_single_bytes(offset..offset.saturating_add(chars)) {
            return offset.checked_add(chars).filter(|&end| end <= self.len());
        }
        // So many bytes never hold too many characters, and are counted much faster than decoded.
        while chars > WORTH_COUNTING {
            let reach = offset
                .checked_add(chars)
                .filter(|&reach| reach <= self.len())?;
            let end = self
                .straddler(reach)
                .map_or(reach, |character| character.start);
            (offset, chars) = (end, chars - self.count(offset..end));
        }
        for _ in 0..chars {
            offset += self.char_at(offset)?.1;
        }
        Some(offset)
    }

    /// The offset `chars` characters before `offset`, if there are that many.
    pub fn backward(self, mut offset: usize, chars: usize) -> Option<usize> {
        if self.has_only_single_bytes(offset.saturating_sub(chars)..offset) {
            return offset.checked_sub(chars);
        }
        for _ in 0..chars {
            offset -= self.char_before(offset)?.1;
        }
        Some(offset)
    }

    /// The number of characters in `range`.
    pub fn count(self, range: Range<usize>) -> usize {
        let part = self.slice(range);
        if part.has_only_single_bytes(0..part.len()) {
            return part.len();
        }
        let count = |bytes: &[u8]| -> usize {
            let chunks = bytes.utf8_chunks();
            chunks
                .map(|chunk| offsets::count(chunk.valid().as_bytes()) + chunk.invalid().len())
                .sum()
        };
        // Each byte of a character that the gap splits has been counted as a raw one.
        let split = part
            .straddler(part.front.len())
            .map_or(0, |character| character.len() - 1);
        count(part.front) + count(part.back) - split
    }

    /// The bytes of the character that has `offset` inside it.
    fn straddler(self, offset: usize) -> Option<Range<usize>> {
        (offset.saturating_sub(LONGEST_CHAR - 1)..offset).find_map(|start| {
            let (_, length) = self.char_at(start)?;
            (start + length > offset).then_some(start..start + length)
        })
    }

    /// The offset after each newline in `range`.
    pub fn line_starts(self, range: Range<usize>) -> impl DoubleEndedIterator<Item = usize> {
        let Self { front, back, .. } = self.slice(range.clone());
        let after = |half: &'t [u8], base: usize| {
            memchr::memchr_iter(b'\n', half).map(move |at| base + at + 1)
        };
        after(front, range.start).chain(after(back, range.start + front.len()))
    }

    /// Whether each byte of `range` is a character.
    fn has_only_single_bytes(self, range: Range<usize>) -> bool {
        let part = self.slice(range);
        self.unit == Unit::Byte || (part.front.is_ascii() && part.back.is_ascii())
    }
}

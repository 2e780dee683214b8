//! Reading and counting the characters of a text that may have a gap.

use std::borrow::Cow;
use std::ops::Range;

use dialex_ir::{CodePoint, Unit};

/// The most bytes that one character takes.
pub const LONGEST_CHAR: usize = 4;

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

    pub fn len(self) -> usize {
        self.front.len() + self.back.len()
    }

    /// As much of `range` as there is.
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
    pub fn char_at(self, offset: usize) -> Option<(CodePoint, usize)> {
        self.unit.first(&self.get(offset..offset + LONGEST_CHAR))
    }

    /// The character before `offset`, and its length.
    pub fn char_before(self, offset: usize) -> Option<(CodePoint, usize)> {
        self.unit
            .last(&self.get(offset.saturating_sub(LONGEST_CHAR)..offset))
    }

    /// The offset `chars` characters after `offset`, if there are that many.
    pub fn forward(self, mut offset: usize, chars: usize) -> Option<usize> {
        if self.has_only_single_bytes(offset..offset.saturating_add(chars)) {
            return offset.checked_add(chars).filter(|&end| end <= self.len());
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
                .map(|it| it.valid().chars().count() + it.invalid().len())
                .sum()
        };
        // Each byte of a character that the gap splits has been counted as a raw one.
        let split = part.split_character().map_or(0, |length| length - 1);
        count(part.front) + count(part.back) - split
    }

    /// The length of the character that has the gap inside it.
    fn split_character(self) -> Option<usize> {
        let gap = self.front.len();
        (gap.saturating_sub(LONGEST_CHAR - 1)..gap).find_map(|start| {
            let (_, length) = self.char_at(start)?;
            (start + length > gap).then_some(length)
        })
    }

    /// Whether each byte of `range` is a character.
    fn has_only_single_bytes(self, range: Range<usize>) -> bool {
        let part = self.slice(range);
        self.unit == Unit::Byte || (part.front.is_ascii() && part.back.is_ascii())
    }
}

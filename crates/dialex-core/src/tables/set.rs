//! A character set in the forms that are fastest to test: a table for single bytes, a bitmap for
//! characters of two, and a binary search for the rest.

use dialex_ir::unit::LAST_STRAY;
use dialex_ir::{CharSet, CodePoint, Unit};

use crate::bytes::{ByteSet, ByteTable};
use crate::text::Text;

/// The characters below this have two bytes at most, and get a bitmap.
const BITMAP_END: CodePoint = 0x800;

/// A compiled character set.
pub struct Set {
    /// The bytes that are members, or parts of members, whatever surrounds them.
    pub bytes: ByteTable,
    pub wide: Wide,
    /// The bytes that a member can start with.
    pub leads: ByteSet,
    pub source: CharSet,
    bitmap: [u64; BITMAP_END as usize / 64],
}

/// Which of the characters that need decoding are in a [`Set`].
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Wide {
    None,
    Some,
    All,
}

impl Set {
    pub fn new(source: &CharSet, unit: Unit) -> Self {
        let wide = match source.ranges() {
            _ if unit == Unit::Byte => Wide::None,
            [] | [.., (_, ..0x80)] => Wide::None,
            [.., (..=0x80, LAST_STRAY..)]
            | [.., (..=0x80, 0xD7FF..), (..=0xE000, LAST_STRAY..)] => Wide::All,
            _ => Wide::Some,
        };
        let mut bytes = ByteSet::narrow(source, unit);
        if wide == Wide::All {
            bytes |= ByteSet::NON_ASCII;
        }
        let mut bitmap = [0; BITMAP_END as usize / 64];
        for &(low, high) in source
            .ranges()
            .iter()
            .take_while(|range| range.0 < BITMAP_END)
        {
            let high = high.min(BITMAP_END - 1);
            for word in low / 64..=high / 64 {
                let from = low.saturating_sub(word * 64);
                let to = (high - word * 64).min(63);
                bitmap[word as usize] |= (u64::MAX << from) & (u64::MAX >> (63 - to));
            }
        }
        Self {
            bytes: ByteTable::new(bytes),
            wide,
            leads: ByteSet::leads(source, unit),
            source: source.clone(),
            bitmap,
        }
    }

    #[inline(always)]
    pub fn contains(&self, code: CodePoint) -> bool {
        match self.bitmap.get(code as usize / 64) {
            Some(word) => word >> (code % 64) & 1 != 0,
            None => self.wide == Wide::All || self.source.contains(code),
        }
    }

    /// The end of the member at `at`, if there is one.
    #[inline(always)]
    pub fn step(&self, text: &impl Text, at: usize) -> Option<usize> {
        let byte = text.byte(at)?;
        if byte.is_ascii() || self.wide == Wide::None {
            return self.bytes.contains(byte).then_some(at + 1);
        }
        self.step_wide(text, at)
    }

    /// The start of the member that ends at `at`, if there is one.
    #[inline(always)]
    pub fn step_back(&self, text: &impl Text, unit: Unit, at: usize) -> Option<usize> {
        let (code, length) = text.char_before(unit, at)?;
        self.contains(code).then_some(at - length)
    }

    fn step_wide(&self, text: &impl Text, at: usize) -> Option<usize> {
        let (code, length) = text.char_at(Unit::Char, at)?;
        self.contains(code).then_some(at + length)
    }

    /// The end of the run of members from `at`.
    #[inline(always)]
    pub fn run(&self, text: &impl Text, mut at: usize) -> usize {
        loop {
            at = self.bytes.run(text, at);
            match text.byte(at) {
                Some(0x80..) if self.wide == Wide::Some => match self.run_wide(text, at) {
                    end if end == at => return at,
                    end => at = end,
                },
                _ => return at,
            }
        }
    }

    fn run_wide(&self, text: &impl Text, mut at: usize) -> usize {
        loop {
            // Two-byte characters index the bitmap directly.
            let is_member = |pair: &&[u8]| {
                let (word, bit) = (pair[0].wrapping_sub(0xC0), pair[1].wrapping_sub(0x80));
                (2..32).contains(&word)
                    && bit < 64
                    && self.bitmap[usize::from(word)] >> bit & 1 != 0
            };
            at += 2 * text.chunk(at).chunks_exact(2).take_while(is_member).count();
            match text.char_at(Unit::Char, at) {
                Some((code @ 0x80.., length)) if self.contains(code) => at += length,
                _ => return at,
            }
        }
    }

    /// The end of the run of at most `most` members from `at`, and how many it has.
    #[inline(always)]
    pub fn run_at_most(&self, text: &impl Text, mut at: usize, most: u32) -> (usize, u32) {
        for taken in 0..most {
            match self.step(text, at) {
                Some(next) => at = next,
                None => return (at, taken),
            }
        }
        (at, most)
    }
}

//! A character set in the forms that are fastest to test: a table for single bytes, a bitmap for
//! characters of two, and a binary search for the rest.

use dialex_ir::unit::LAST_STRAY;
use dialex_ir::{CharSet, CodePoint, Unit};

use crate::bytes::vector::BLOCK;
use crate::bytes::{ByteSet, ByteTable};
use crate::text::Text;

/// The characters below this have two bytes at most, and get a bitmap.
const BITMAP_END: CodePoint = 0x800;

/// A shorter run is faster one character at a time. Set by "times" and "10-bounded-repeat".
const FEWEST_FOR_VECTOR: u32 = 5;

/// A compiled character set.
#[derive(Clone)]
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
        self.step_wide(*text, at)
    }

    /// The start of the member that ends at `at`, if there is one.
    #[inline(always)]
    pub fn step_back(&self, text: &impl Text, unit: Unit, at: usize) -> Option<usize> {
        let (code, length) = text.char_before(unit, at)?;
        self.contains(code).then_some(at - length)
    }

    #[inline(never)]
    fn step_wide(&self, text: impl Text, at: usize) -> Option<usize> {
        if text
            .chunk(at)
            .first_chunk()
            .is_some_and(|pair| self.has_pair(pair))
        {
            return Some(at + 2);
        }
        let (code, length) = text.char_at(Unit::Char, at)?;
        self.contains(code).then_some(at + length)
    }

    /// Whether two bytes are one character that is a member. They index the bitmap directly.
    #[inline(always)]
    fn has_pair(&self, [lead, last]: &[u8; 2]) -> bool {
        let (word, bit) = (lead.wrapping_sub(0xC0), last.wrapping_sub(0x80));
        (2..32).contains(&word) && bit < 64 && self.bitmap[usize::from(word)] >> bit & 1 != 0
    }

    /// How many members of two bytes follow each other at `at`, up to `most`.
    #[inline(always)]
    fn count_pairs(&self, text: &impl Text, at: usize, most: usize) -> usize {
        let (pairs, _) = text.chunk(at).as_chunks();
        pairs
            .iter()
            .take(most)
            .take_while(|pair| self.has_pair(pair))
            .count()
    }

    /// The end of the run of members from `at`.
    #[inline(always)]
    pub fn run(&self, text: &impl Text, at: usize) -> usize {
        let at = self.bytes.run(text, at);
        match text.byte(at) {
            Some(0x80..) if self.wide == Wide::Some => self.run_mixed(*text, at),
            _ => at,
        }
    }

    #[inline(never)]
    fn run_mixed(&self, text: impl Text, mut at: usize) -> usize {
        loop {
            let end = self.bytes.run(&text, self.run_wide(&text, at));
            if end == at || text.byte(end).is_none_or(|byte| byte.is_ascii()) {
                return end;
            }
            at = end;
        }
    }

    #[inline(always)]
    fn run_wide(&self, text: &impl Text, mut at: usize) -> usize {
        loop {
            at += 2 * self.count_pairs(text, at, usize::MAX);
            match text.char_at(Unit::Char, at) {
                Some((code @ 0x80.., length)) if self.contains(code) => at += length,
                _ => return at,
            }
        }
    }

    /// The end of the run of at most `most` members from `at`, and how many it has.
    #[inline(always)]
    pub fn run_at_most<T: Text>(&self, text: &T, mut at: usize, most: u32) -> (usize, u32) {
        let mut skipped = 0;
        if T::IS_CONTIGUOUS && most >= FEWEST_FOR_VECTOR {
            // Looking a little further lets the kernel load a whole block.
            let last = at.saturating_add(most as usize);
            let end = last.min(self.bytes.run(&text.until(last.saturating_add(BLOCK)), at));
            if self.wide != Wide::All || text.chunk(at)[..end - at].is_ascii() {
                (skipped, at) = ((end - at) as u32, end);
            }
        }
        for taken in skipped..most {
            match text.byte(at) {
                Some(0x80..) if self.wide != Wide::None => {
                    let (end, more) = self.run_wide_at_most(*text, at, most - taken);
                    return (end, taken + more);
                }
                Some(byte) if self.bytes.contains(byte) => at += 1,
                _ => return (at, taken),
            }
        }
        (at, most)
    }

    #[inline(never)]
    fn run_wide_at_most(&self, text: impl Text, mut at: usize, most: u32) -> (usize, u32) {
        let pairs = self.count_pairs(&text, at, most as usize);
        at += 2 * pairs;
        for taken in pairs as u32..most {
            match self.step(&text, at) {
                Some(next) => at = next,
                None => return (at, taken),
            }
        }
        (at, most)
    }
}

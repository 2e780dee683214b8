//! The size of PCRE2's compiled form, which must fit in 64 KiB.
//!
//! The figures are those that `pcre2_pattern_info` reports for each construct. Where PCRE2 has a
//! shorter form for a special case, the count here is a few bytes too high.

use dialex_ir::{CharSet, CodePoint, Count};

const MOST: usize = 65_536 - 7;
const BRACKETS: usize = 6;
const BITMAP: usize = 32;

/// Bytes of compiled pattern.
#[derive(Clone, Copy, Default)]
pub(super) struct Size(usize);

fn utf8_length(code: CodePoint) -> usize {
    char::from_u32(code).map_or(3, char::len_utf8)
}

impl Size {
    pub(super) fn is_too_large(self) -> bool {
        self.0 > MOST
    }

    pub(super) fn add_opcode(&mut self) {
        self.0 += 1;
    }

    /// An opcode with a number: a property, a reference, a group's own number.
    pub(super) fn add_operand(&mut self) {
        self.0 += 3;
    }

    pub(super) fn add_char(&mut self, code: CodePoint) {
        self.0 += 1 + utf8_length(code);
    }

    pub(super) fn add_branch(&mut self) {
        self.0 += 3;
    }

    pub(super) fn add_group(&mut self) {
        self.0 += BRACKETS;
    }

    /// A class that lists the characters of `listed`.
    pub(super) fn add_class(&mut self, listed: &CharSet) {
        let wide = listed.ranges().iter().filter(|range| range.1 > 0xFF);
        let item = |&(low, high): &(CodePoint, CodePoint)| {
            1 + utf8_length(low) + if low < high { utf8_length(high) } else { 0 }
        };
        self.0 += match wide.map(item).sum() {
            0 => 1 + BITMAP,
            items => 5 + BITMAP + items,
        };
    }

    /// Repeats what was added since `before`. A group is copied once for each round.
    pub(super) fn repeat(&mut self, before: Size, count: Count, is_group: bool) {
        if !is_group {
            self.0 += if count.min > 1 || count.max > Some(1) {
                5
            } else {
                1
            };
            return;
        }
        let body = self.0 - before.0;
        let optional = count.max.map_or(0, |max| max - count.min) as usize;
        let copies = (count.min as usize + optional).max(1);
        let nesting = optional.saturating_sub(1) * (BRACKETS + 1) + 1;
        self.0 = body
            .saturating_mul(copies)
            .saturating_add(before.0 + nesting);
    }
}

//! A word boundary in the form that is fastest to test.

use dialex_ir::{Boundary, CodePoint, Side, Unit};

use super::set::Set;
use crate::text::Text;

pub struct WordEdge {
    pub source: Boundary,
    word: Set,
    unit: Unit,
    /// The answer away from the ends of the text, by whether the characters before and after are
    /// in a word.
    inside_text: [[bool; 2]; 2],
}

impl WordEdge {
    pub fn new(source: &Boundary, unit: Unit) -> Self {
        let sides = [Side::Other, Side::Word];
        Self {
            source: source.clone(),
            word: Set::new(source.word.set(), unit),
            unit,
            inside_text: sides.map(|before| sides.map(|after| source.holds_between(before, after))),
        }
    }

    #[inline(always)]
    pub fn holds(&self, text: &impl Text, at: usize) -> bool {
        if let (Some(before), Some(after)) = (text.peek(at.wrapping_sub(1)), text.peek(at))
            && (before | after).is_ascii()
        {
            let in_word = |byte| usize::from(self.word.bytes.contains(byte));
            return self.inside_text[in_word(before)][in_word(after)];
        }
        self.holds_anywhere(*text, at)
    }

    #[inline(never)]
    fn holds_anywhere(&self, text: impl Text, at: usize) -> bool {
        let before = text.char_before(self.unit, at).map(|(code, _)| code);
        let after = text.char_at(self.unit, at).map(|(code, _)| code);
        self.holds_between_kinds(before, after)
            .unwrap_or_else(|| self.source.holds(before, after))
    }

    /// Whether it lies between two characters, or ends of the text, if that depends only on whether
    /// they are in a word and whether they are ASCII.
    #[inline(always)]
    pub fn holds_between_kinds(
        &self,
        before: Option<CodePoint>,
        after: Option<CodePoint>,
    ) -> Option<bool> {
        let side = |code| match code {
            None => Side::Edge,
            Some(code) if self.word.contains(code) => Side::Word,
            Some(_) => Side::Other,
        };
        match (side(before), side(after)) {
            (Side::Word, Side::Word)
                if self.source.breaks.is_some() && before.max(after) >= Some(0x80) =>
            {
                None
            }
            (before, after) => Some(self.source.holds_between(before, after)),
        }
    }
}

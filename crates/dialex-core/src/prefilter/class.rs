//! Patterns that are one class, such as `[,;]`, or one run of it, such as `\d+`. Their matches are
//! many and short, so entering the backtracker for each would cost more than finding it.
//! This is one linear pass, over a finished text in one piece.

use std::ops::Range;

use dialex_ir::{Count, Greed, Kind, Node, Unit};

use crate::bytes::{ByteSet, ByteTable};
use crate::tables::{Set, Wide};

#[derive(Clone)]
pub struct LoneClass {
    set: Set,
    is_run: bool,
}

impl LoneClass {
    /// `None` for any other pattern, and where a scan for members could stop inside a character.
    pub fn of(root: &Node, unit: Unit) -> Option<Self> {
        let (class, is_run) = match root.kind() {
            Kind::Repeat(repeat)
                if (repeat.count, repeat.greed) == (Count::PLUS, Greed::Greedy) =>
            {
                (repeat.body.as_set()?, true)
            }
            Kind::Class(class) => (class.set().clone(), false),
            _ => return None,
        };
        let set = Set::new(&class, unit);
        (set.wide != Wide::Some || set.leads.is_disjoint(ByteSet::CONTINUATIONS))
            .then_some(Self { set, is_run })
    }

    /// The first match from `start` on. No member starts with a byte that is `skippable`.
    #[inline(always)]
    pub fn find(
        &self,
        skippable: &ByteTable,
        text: &[u8],
        mut start: usize,
    ) -> Option<Range<usize>> {
        while start < text.len() {
            start = skippable.run(&text, start);
            let end = match self.is_run {
                true => self.set.run(&text, start),
                false => self.set.step(&text, start).unwrap_or(start),
            };
            if end > start {
                return Some(start..end);
            }
            start += 1;
        }
        None
    }
}

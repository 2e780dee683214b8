//! The shortest list of names and ranges that holds some characters and avoids others.

use crate::{Bracket, Named};
use dialex_ir::{CharSet, Class, CodePoint};

type Range = (CodePoint, CodePoint);

/// The most characters that are listed one by one for want of ranges.
const MOST_LISTED: usize = 2048;
/// What a name such as `[:alpha:]` costs: more than one range, less than two.
const NAME_COST: usize = 4;

/// What a list must and must not hold. It is free to hold any other character.
pub(crate) struct Goal {
    pub needed: CharSet,
    pub forbidden: CharSet,
    /// Whether a range may have an end beyond ASCII.
    pub wide_ranges: bool,
}

impl Goal {
    /// A short list that meets the goal, taking names greedily while they shorten it.
    pub fn cover(&self, names: &[&Named<Class>]) -> Option<Bracket> {
        let mut usable = names.to_vec();
        usable.retain(|name| name.meaning.set().is_disjoint(&self.forbidden));
        let mut bracket = Bracket::default();
        let mut rest = self.needed.clone();
        loop {
            let with = |name: &&Named<Class>| {
                let left = rest.difference(name.meaning.set());
                (self.estimate(&left) + cost(name.text), name.text, left)
            };
            match usable.iter().map(with).min_by_key(|choice| choice.0) {
                Some((total, name, left)) if total < self.estimate(&rest) => {
                    bracket.names.push(name);
                    rest = left;
                }
                _ => break,
            }
        }
        let ranges = self.joined(&rest);
        if self.listed(&ranges) > MOST_LISTED {
            return None;
        }
        for range in ranges {
            self.push_legibly(range, &mut bracket.ranges);
        }
        bracket.ranges.sort_by_key(|range| (rank(range.0), range.0));
        (bracket != Bracket::default()).then_some(bracket)
    }

    /// The ranges of `set`, joined where that is shorter and nothing between them is forbidden.
    fn joined(&self, set: &CharSet) -> Vec<Range> {
        let forbidden = self.forbidden.ranges();
        let gap = |range: &Range| forbidden.partition_point(|barred| barred.1 < range.0);
        let mut joined = Vec::new();
        for run in set.ranges().chunk_by(|a, b| gap(a) == gap(b)) {
            let hull = (run[0].0, run[run.len() - 1].1);
            let apart: usize = run.iter().map(|&range| range_cost(range)).sum();
            if range_cost(hull) + 1 < apart && (self.wide_ranges || hull.1 < 0x80) {
                joined.push(hull);
            } else {
                joined.extend(run);
            }
        }
        joined
    }

    /// How many characters of `ranges` cannot be written as a range.
    fn listed(&self, ranges: &[Range]) -> usize {
        let wide = |range: &Range| (range.1 + 1).saturating_sub(range.0.max(0x80)) as usize;
        match self.wide_ranges {
            true => 0,
            false => ranges.iter().map(wide).sum(),
        }
    }

    fn estimate(&self, set: &CharSet) -> usize {
        let ranges = set.ranges();
        ranges.iter().map(|&range| range_cost(range)).sum::<usize>() + self.listed(ranges)
    }

    /// Appends `range` as a person would write it: `/0-9` rather than `/-9`, `*+,` rather than
    /// `*-,`, and with no end that is part of a bracket's own syntax.
    fn push_legibly(&self, (low, high): Range, out: &mut Vec<Range>) {
        const SHORT: u32 = 32;
        let is_syntax = |code| u8::try_from(code).is_ok_and(|byte| br"-[\]^".contains(&byte));
        let mut split = |last: CodePoint| {
            self.push_legibly((low, last), out);
            self.push_legibly((last + 1, high), out);
        };
        let is_edge = |&code: &CodePoint| rank(code) != rank(code + 1);
        let width = high - low + 1;
        if !self.wide_ranges && low < 0x80 && high >= 0x80 {
            split(0x7F);
        } else if (width <= SHORT || rank(low) == Rank::Letter)
            && let Some(last) = (low..high).find(is_edge)
        {
            split(last);
        } else if rank(high) == Rank::Letter
            && let Some(last) = (low..high).rfind(is_edge)
        {
            split(last);
        } else if width <= 2
            || (width <= 4 && rank(low) == Rank::Punctuation)
            || (!self.wide_ranges && low >= 0x80)
        {
            out.extend((low..=high).map(|code| (code, code)));
        } else if is_syntax(low) {
            split(low);
        } else if is_syntax(high) {
            split(high - 1);
        } else {
            out.push((low, high));
        }
    }
}

/// The sorts of character, in the order that people list them.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Rank {
    Letter,
    Digit,
    Punctuation,
    Control,
    Wide,
}

fn rank(code: CodePoint) -> Rank {
    match u8::try_from(code) {
        Ok(b'A'..=b'Z' | b'a'..=b'z') => Rank::Letter,
        Ok(b'0'..=b'9') => Rank::Digit,
        Ok(b' '..=b'~') => Rank::Punctuation,
        Ok(0..0x80) => Rank::Control,
        _ => Rank::Wide,
    }
}

pub(crate) fn range_cost((low, high): Range) -> usize {
    let end = |code| match rank(code) {
        Rank::Control | Rank::Wide => 2,
        _ => 1,
    };
    match high - low {
        0 => end(low),
        1 => end(low) + end(high),
        _ => end(low) + 1 + end(high),
    }
}

/// How hard `text` is to read, roughly in characters.
pub(crate) fn cost(mut text: &str) -> usize {
    let mut total = 0;
    while let Some(c) = text.chars().next() {
        let name = text
            .strip_prefix("[:")
            .and_then(|inside| inside.split_once(":]"));
        let (more, rest) = match (name, c) {
            (Some((_, rest)), _) => (NAME_COST, rest),
            (None, '\t' | '\n') => (2, &text[1..]),
            (None, c) => (if c.is_control() { 4 } else { 1 }, &text[c.len_utf8()..]),
        };
        total += more;
        text = rest;
    }
    total
}

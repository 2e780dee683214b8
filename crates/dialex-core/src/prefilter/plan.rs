//! Chooses what to scan for, by estimating the cost for each byte of text.

use std::ops::Range;

use dialex_ir::{Direction, Kind, Node, Polarity, Unit};

use super::design::Design;
use super::frequency::Frequencies;
use super::scanner::Scanner;
use super::window::Window;
use crate::analysis::literals::flattened;
use crate::analysis::{consumed, first};
use crate::bytes::{ByteSet, ByteTable};
use crate::text::Text;

// Costs, in about nanoseconds. Set by "inner literal", "suffix literal" and "words".
const PROBE_HIT: f32 = 6.0;
const ATTEMPT: f32 = 25.0;
const INNER_HIT: f32 = 20.0;
/// No better scan is sought once one costs less than this for each byte.
const CHEAP_ENOUGH: f32 = 0.03;
/// Only so many places in a pattern are considered for an inner scan.
const MOST_PLACES: usize = 32;
/// Inside a literal, those places are this far apart.
const LITERAL_STRIDE: usize = 12;

#[derive(Default)]
pub struct Plan {
    /// What a match starts with, if that says more than its first byte.
    pub start: Option<Scanner>,
    pub inner: Option<Inner>,
}

/// Something rare inside every match, such as the `@` of `\w+@\w+`.
pub struct Inner {
    pub scanner: Scanner,
    /// The bytes that can come between the start of a match and it, and how many.
    before: ByteTable,
    nearest: usize,
    furthest: usize,
}

impl Inner {
    /// The starts, from `from` on, of the matches that could use the next occurrence up to `end`.
    #[inline(always)]
    pub fn starts(&self, text: &impl Text, from: usize, end: usize) -> Option<Range<usize>> {
        let found = self
            .scanner
            .find(text, from.saturating_add(self.nearest)..end + 1)?;
        let floor = from.max(found.saturating_sub(self.furthest));
        Some(self.before.run_back(text, floor, found)..found - self.nearest + 1)
    }
}

impl Plan {
    /// The plan for `root` on texts like `sample`. If `is_anchored`, it has only one start to try.
    pub fn new(root: &Node, unit: Unit, sample: &[u8], is_anchored: bool) -> Self {
        let frequencies = Frequencies::of(sample);
        let mut items = flattened(root);
        // What a last lookahead asks for is as sure to be there as the match itself.
        if let Some(Kind::Look(look)) = items.last().map(|item| item.kind())
            && (look.direction, look.polarity) == (Direction::Ahead, Polarity::Positive)
        {
            items.pop();
            items.extend(flattened(&look.body));
        }
        let start = Design::new(Window::of(&items, unit, &frequencies), &frequencies);
        let first_share = if root.can_be_empty() {
            1.0
        } else {
            frequencies.share(first::bytes(root, unit))
        };
        let window_cost = start.probe_rate * PROBE_HIT + start.fit_rate * ATTEMPT;
        // Where most candidates fit the window anyway, looking twice does not pay.
        let uses_window = window_cost < 0.8 * first_share * ATTEMPT
            && (start.fit_rate < 0.08 || start.window.behind > 0);
        let start_cost = if uses_window {
            window_cost
        } else {
            first_share * ATTEMPT
        };
        Self {
            inner: best_inner(&items, unit, &frequencies, start_cost),
            start: (uses_window || is_anchored)
                .then(|| Scanner::new(start))
                .flatten(),
        }
    }
}

/// The inner scan that costs least, if it costs clearly less than `start_cost`.
fn best_inner(
    items: &[&Node],
    unit: Unit,
    frequencies: &Frequencies,
    start_cost: f32,
) -> Option<Inner> {
    let (mut before, mut nearest, mut furthest) = (ByteSet::EMPTY, 0usize, 0usize);
    let (mut best, mut least_cost) = (None, 0.6 * start_cost);
    let (mut places, mut in_literal) = (0, 0);
    for (index, pair) in items.windows(2).enumerate() {
        let (previous, item) = (pair[0], pair[1]);
        let bytes = consumed::bytes(previous, unit);
        let widest = if unit == Unit::Byte || bytes.is_disjoint(ByteSet::NON_ASCII) {
            1
        } else {
            4
        };
        before |= bytes;
        nearest = nearest.saturating_add(previous.length().min);
        furthest = furthest.saturating_add(
            previous
                .length()
                .max
                .unwrap_or(usize::MAX)
                .saturating_mul(widest),
        );
        in_literal = match (previous.kind(), item.kind()) {
            (Kind::Char(_), Kind::Char(_)) => (in_literal + 1) % LITERAL_STRIDE,
            _ => 0,
        };
        if least_cost < CHEAP_ENOUGH || places == MOST_PLACES {
            break;
        }
        if item.can_be_empty() || in_literal > 0 {
            continue;
        }
        places += 1;
        let design = Design::new(
            Window::of(&items[index + 1..], unit, frequencies),
            frequencies,
        );
        // Each occurrence lets through the starts in the run of `before` that leads up to it.
        let run = (1.0 / (1.0 - frequencies.share(before)).max(1e-6))
            .min((furthest - nearest) as f32 + 1.0);
        let open_share = (design.fit_rate * run).min(1.0);
        let cost =
            design.probe_rate * PROBE_HIT + design.fit_rate * INNER_HIT + open_share * start_cost;
        if cost < least_cost {
            (best, least_cost) = (Some((design, before, nearest..=furthest)), cost);
        }
    }
    let (design, before, distance) = best?;
    let (nearest, furthest) = distance.into_inner();
    Some(Inner {
        scanner: Scanner::new(design)?,
        before: ByteTable::new(before),
        nearest,
        furthest,
    })
}

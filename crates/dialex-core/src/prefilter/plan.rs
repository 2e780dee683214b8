//! Chooses what to scan for, by estimating the cost for each byte of text.

use std::ops::Range;

use dialex_ir::{Count, Direction, Kind, Node, Polarity, Unit};

use super::design::{BUCKETS, Design, PROBE_HIT, probing_cost};
use super::frequency::Frequencies;
use super::scanner::Scanner;
use super::window::Window;
use crate::analysis::literals::flattened;
use crate::analysis::{consumed, first};
use crate::bytes::vector::ProbeKind;
use crate::bytes::{ByteSet, ByteTable};
use crate::text::Text;

// Costs, in about nanoseconds. Set by "inner literal", "suffix literal" and "1,000 words".
const ATTEMPT: f32 = 25.0;
const INNER_HIT: f32 = 20.0;
const DFA_BYTE: f32 = 1.5;
/// A window is used unless it seems this much dearer than the first byte, as a sample hides rare
/// bytes. An inner scan must seem this much cheaper, as it is a second pass. Set by the real
/// patterns over a whole text, and by "log fields".
const WINDOW_MARGIN: f32 = 1.1;
const INNER_MARGIN: f32 = 0.8;
/// Skipping to one of many first bytes, for each byte of text.
const SKIPPED_BYTE: f32 = 0.033;
/// No better scan is sought once one costs little more than the cheapest probes do.
const CHEAP_ENOUGH: f32 = 0.022;
/// Many texts are one line, so an occurrence is taken to let through no more starts than this. Set
/// by the real patterns, a line at a time.
const LINE: f32 = 40.0;
/// A scan that stops at a greater share of positions than this saves nothing. Set by "doubled pairs".
const MOST_FITS: f32 = 0.08;
/// These bound the time of planning. Only so many places in a pattern are considered for an inner
/// scan, and inside a literal they are this far apart.
const MOST_PLACES: usize = 32;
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
    /// The fewest bytes from its start to the end of the match.
    rest: usize,
}

impl Inner {
    /// The starts, from `from` on, of the matches that could use the next occurrence up to `end`.
    #[inline(always)]
    pub fn starts(&self, text: &impl Text, from: usize, end: usize) -> Option<Range<usize>> {
        let found = self.scanner.find(
            text,
            from.saturating_add(self.nearest)..(end + 1).saturating_sub(self.rest),
        )?;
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
        let later_rounds =
            Vec::from_iter(items.iter().copied().take(MOST_PLACES).map(later_rounds));
        let mut unrolled = Vec::new();
        for (index, &item) in items.iter().enumerate() {
            let later = later_rounds.get(index).and_then(Option::as_ref);
            unrolled.extend(
                later
                    .and_then(|later| later.children().next())
                    .map(flattened)
                    .unwrap_or_default(),
            );
            unrolled.push(later.unwrap_or(item));
        }
        let items = unrolled;
        let design = Design::new(Window::of(&items, unit, &frequencies), &frequencies);
        let scanner = Scanner::new(&design);
        let by_first_byte = first_byte_cost(root, unit, &frequencies);
        let by_window = (scanner.as_ref())
            .and_then(|scanner| window_cost(root, &design, scanner, sample))
            .filter(|&cost| cost < WINDOW_MARGIN * by_first_byte);
        Self {
            inner: best_inner(
                &items,
                unit,
                sample,
                &frequencies,
                by_window.unwrap_or(by_first_byte),
            ),
            start: scanner.filter(|_| by_window.is_some() || is_anchored),
        }
    }
}

/// What it costs to try each position that has a first byte of `root`.
fn first_byte_cost(root: &Node, unit: Unit, frequencies: &Frequencies) -> f32 {
    let bytes = first::bytes(root, unit);
    let skipping = match bytes.len() {
        _ if root.can_be_empty() => return ATTEMPT,
        // That is `memchr`'s work.
        ..=3 => probing_cost(ProbeKind::Masks, bytes.len()),
        _ => SKIPPED_BYTE,
    };
    skipping + frequencies.share(bytes) * ATTEMPT
}

/// What it costs to try each position that fits the window of `root`, unless that cannot pay.
fn window_cost(root: &Node, design: &Design, scanner: &Scanner, sample: &[u8]) -> Option<f32> {
    let fit_rate = scanner.likely_rate(design.fit_rate, sample);
    let window = &design.window;
    if (fit_rate > MOST_FITS && window.behind == 0)
        || window.shapes.iter().all(|shape| shape.len() <= 1)
    {
        return None;
    }
    // The probes for hundreds of words let more through than was estimated. Without them the search
    // soon turns to the DFA.
    if window.shapes.len() > BUCKETS && !root.has_references() {
        let pass_rate = Scanner::new(design)?.unconfirmed().likely_rate(0.0, sample);
        // Each stop takes longer too, with more words to tell apart.
        let dearness = (window.shapes.len() as f32 / 100.0).clamp(1.0, 3.0);
        if (pass_rate * PROBE_HIT + fit_rate * ATTEMPT) * dearness > DFA_BYTE {
            return None;
        }
    }
    Some(design.cost + fit_rate * ATTEMPT)
}

/// The rounds after the first of a loop that must have one. What is inside that first round is then
/// as sure to be there as any other item.
fn later_rounds(item: &Node) -> Option<Node> {
    let Kind::Repeat(repeat) = item.kind() else {
        return None;
    };
    let count = Count::new(
        repeat.count.min.checked_sub(1)?,
        repeat.count.max.map(|max| max - 1),
    );
    (flattened(&repeat.body).len() > 1)
        .then(|| Node::repeat(repeat.body.clone(), count, repeat.greed, item.span()))
}

/// The inner scan that costs least, if it costs clearly less than `start_cost`.
fn best_inner(
    items: &[&Node],
    unit: Unit,
    sample: &[u8],
    frequencies: &Frequencies,
    start_cost: f32,
) -> Option<Inner> {
    let (mut before, mut nearest, mut furthest) = (ByteSet::EMPTY, 0usize, 0usize);
    let (mut best, mut least_cost) = (None, INNER_MARGIN * start_cost);
    let (mut places, mut in_literal) = (0, 0);
    let shortest = items
        .iter()
        .map(|item| item.length().min)
        .fold(0, usize::saturating_add);
    for (index, pair) in items.windows(2).enumerate() {
        let (previous, item) = (pair[0], pair[1]);
        before |= consumed::bytes(previous, unit);
        nearest = nearest.saturating_add(previous.length().min);
        furthest = furthest.saturating_add(consumed::most_bytes(previous, unit));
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
        let run = (1.0 / (1.0 - frequencies.share(before)).max(1.0 / LINE))
            .min((furthest - nearest) as f32 + 1.0);
        let cost_at =
            |rate: f32| design.cost + rate * INNER_HIT + (rate * run).min(1.0) * start_cost;
        if cost_at(design.fit_rate) < least_cost
            && let Some(scanner) = Scanner::new(&design)
            && let cost = cost_at(scanner.likely_rate(design.fit_rate, sample))
            && cost < least_cost
        {
            let (before, rest) = (ByteTable::new(before), shortest - nearest);
            (best, least_cost) = (
                Some(Inner {
                    scanner,
                    before,
                    nearest,
                    furthest,
                    rest,
                }),
                cost,
            );
        }
    }
    best
}

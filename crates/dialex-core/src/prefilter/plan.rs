//! Chooses what to scan for, by estimating the cost per byte of text.

use dialex_ir::{Direction, Kind, Node, Polarity, Unit};

use super::frequency::Frequencies;
use super::scanner::{Design, Scanner};
use super::table::ByteTable;
use super::window::Window;
use crate::analysis::{alphabet, first};
use crate::byte_set::ByteSet;
use crate::text::Text;

/// Costs, in about nanoseconds.
const PROBE_HIT: f32 = 6.0;
const ATTEMPT: f32 = 25.0;
const GATE_HIT: f32 = 20.0;
/// Later items of a sequence are not considered for a gate.
const MOST_ITEMS: usize = 48;

pub struct Plan {
    /// What a match starts with, if that says more than its first byte.
    pub start: Option<Scanner>,
    pub gate: Option<Gate>,
}

/// Something rare inside every match, and what may come between the match's start and it.
pub struct Gate {
    pub scanner: Scanner,
    before: ByteTable,
    nearest: usize,
    furthest: usize,
}

impl Gate {
    /// The first and last start, from `from` on, of a match that could use the next occurrence.
    /// `last` is the last start of any match.
    #[inline(always)]
    pub fn region(
        &self,
        text: &impl Text,
        from: usize,
        last: usize,
        end: usize,
    ) -> Option<(usize, usize)> {
        let found = self.scanner.find(
            text,
            Some(from + self.nearest).filter(|&at| at <= end)?,
            end,
        )?;
        let floor = from.max(found.saturating_sub(self.furthest));
        Some((
            self.before.run_back(text, floor, found),
            last.min(found - self.nearest),
        ))
    }
}

impl Plan {
    pub fn new(root: &Node, unit: Unit, sample: &[u8]) -> Self {
        let frequencies = Frequencies::of(sample);
        let mut items = Vec::new();
        flatten(root, &mut items);
        // What a last lookahead asks for is as sure to be there as the match itself.
        if let Some(Kind::Look(look)) = items.last().map(|item| item.kind())
            && (look.direction, look.polarity) == (Direction::Ahead, Polarity::Positive)
        {
            items.pop();
            flatten(&look.body, &mut items);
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
            && (start.fit_rate < 0.08 || start.window.lead > 0);
        let start_cost = if uses_window {
            window_cost
        } else {
            first_share * ATTEMPT
        };
        Self {
            gate: best_gate(&items, unit, &frequencies, start_cost),
            start: uses_window.then(|| Scanner::new(&start)).flatten(),
        }
    }
}

fn flatten<'a>(node: &'a Node, items: &mut Vec<&'a Node>) {
    match node.kind() {
        Kind::Concat(_) | Kind::Capture(_) | Kind::Group(_) | Kind::Atomic(_) => {
            node.children().for_each(|child| flatten(child, items));
        }
        _ => items.push(node),
    }
}

fn best_gate(
    items: &[&Node],
    unit: Unit,
    frequencies: &Frequencies,
    start_cost: f32,
) -> Option<Gate> {
    const CHEAP_ENOUGH: f32 = 0.03;
    let (mut before, mut nearest, mut furthest) = (ByteSet::EMPTY, 0usize, 0usize);
    let (mut best, mut least_cost) = (None, 0.6 * start_cost);
    for (index, item) in items.iter().enumerate().take(MOST_ITEMS).skip(1) {
        let previous = items[index - 1];
        let bytes = alphabet::bytes(previous, unit);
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
        let continues_literal = matches!(
            (previous.kind(), item.kind()),
            (Kind::Char(_), Kind::Char(_))
        );
        if least_cost < CHEAP_ENOUGH || item.can_be_empty() || continues_literal {
            continue;
        }
        let design = Design::new(Window::of(&items[index..], unit, frequencies), frequencies);
        let run = (1.0 / (1.0 - frequencies.share(before)).max(1e-6))
            .min((furthest - nearest) as f32 + 1.0);
        let open_share = (design.fit_rate * run).min(1.0);
        let cost =
            design.probe_rate * PROBE_HIT + design.fit_rate * GATE_HIT + open_share * start_cost;
        if cost < least_cost {
            (best, least_cost) = (Some((design, before, nearest, furthest)), cost);
        }
    }
    let (design, before, nearest, furthest) = best?;
    Some(Gate {
        scanner: Scanner::new(&design)?,
        before: ByteTable::new(before),
        nearest,
        furthest,
    })
}

//! Finds the positions that fit a [`Window`].
//!
//! A vector pass tests the three rarest offsets, and a table then tests them all.

use std::fmt;
use std::ops::ControlFlow;

use memchr::memmem;

use super::frequency::Frequencies;
use super::vector::{self, Heading, Nibbles, ProbeKind, Probes};
use super::window::{Shape, Window};
use crate::byte_set::ByteSet;
use crate::text::Text;

/// A window, with the offsets worth probing and what a scan should cost.
pub struct Design {
    pub window: Window,
    offsets: Vec<usize>,
    /// The share of positions that pass the probes, and that fit the whole window.
    pub probe_rate: f32,
    pub fit_rate: f32,
}

impl Design {
    pub fn new(window: Window, frequencies: &Frequencies) -> Self {
        /// Below this rate, another probe costs more than the hits that it saves.
        const RARE_ENOUGH: f32 = 0.0005;
        let width = window.shapes.iter().map(Vec::len).max().unwrap_or(0);
        let buckets: Vec<Vec<f32>> = buckets(&window.shapes, 8)
            .map(|shapes| {
                (0..width)
                    .map(|offset| frequencies.share(union_at(shapes, offset)))
                    .collect()
            })
            .collect();
        let rate = |offsets: &[usize], extra: usize| -> f32 {
            // A neighbour of a chosen byte tells less than a byte further off.
            let penalty = if offsets.iter().any(|offset| offset.abs_diff(extra) == 1) {
                2.0
            } else {
                1.5
            };
            let of_bucket = |shares: &Vec<f32>| {
                offsets
                    .iter()
                    .map(|&offset| shares[offset])
                    .product::<f32>()
                    * (shares[extra] * penalty).min(1.0)
            };
            buckets.iter().map(of_bucket).sum()
        };
        let (mut offsets, mut probe_rate) = (Vec::new(), 1.0f32);
        while offsets.len() < 3 && (probe_rate > RARE_ENOUGH || buckets.len() > 1) {
            let unused = (0..width).filter(|offset| !offsets.contains(offset));
            let rated = unused.map(|offset| (rate(&offsets, offset), offset));
            let Some((rate, offset)) = rated.min_by(|a, b| a.0.total_cmp(&b.0)) else {
                break;
            };
            offsets.push(offset);
            probe_rate = rate.min(1.0);
        }
        let fit_rate: f32 = window
            .shapes
            .iter()
            .map(|shape| frequencies.joint_share(shape.iter().copied()))
            .sum();
        Self {
            window,
            offsets,
            probe_rate,
            fit_rate: fit_rate.min(probe_rate),
        }
    }
}

/// The shapes in at most `count` groups. Neighbours share a prefix, so they stay together.
fn buckets(shapes: &[Shape], count: usize) -> impl Iterator<Item = &[Shape]> {
    let bound = move |bucket: usize| bucket * shapes.len() / count;
    (0..count)
        .map(move |bucket| &shapes[bound(bucket)..bound(bucket + 1)])
        .filter(|shapes| !shapes.is_empty())
}

fn union_at(shapes: &[Shape], offset: usize) -> ByteSet {
    let at = |shape: &Shape| shape.get(offset).copied().unwrap_or(ByteSet::ALL);
    shapes
        .iter()
        .map(at)
        .fold(ByteSet::EMPTY, |sum, set| sum | set)
}

pub struct Scanner {
    lead: usize,
    probes: Probes,
    /// The furthest offset that is probed.
    reach: usize,
    /// For each offset and byte, the groups of shapes that allow it.
    allowed: Vec<[u32; 256]>,
    /// The window, if it is one string.
    literal: Option<memmem::Finder<'static>>,
    shape_count: usize,
}

impl Scanner {
    /// The scanner, unless the window has no bytes.
    pub fn new(design: &Design) -> Option<Self> {
        let shapes = &design.window.shapes;
        let width = shapes.iter().map(Vec::len).max()?;
        let test = |&offset: &usize| match shapes.as_slice() {
            [only] => (offset, Nibbles::of_set(only[offset])),
            _ => {
                let mut nibbles = Nibbles::default();
                buckets(shapes, 8).enumerate().for_each(|(bucket, shapes)| {
                    nibbles.add_to_bucket(bucket, union_at(shapes, offset))
                });
                (offset, nibbles)
            }
        };
        let allowed_at = |offset| {
            let mut allowed = [0; 256];
            for (bucket, shapes) in buckets(shapes, u32::BITS as usize).enumerate() {
                union_at(shapes, offset)
                    .iter()
                    .for_each(|byte| allowed[usize::from(byte)] |= 1 << bucket);
            }
            allowed
        };
        let literal: Option<Vec<u8>> = match shapes.as_slice() {
            [only] if design.offsets.len() < 3 => only.iter().map(ByteSet::as_single).collect(),
            _ => None,
        };
        let kind = if shapes.len() == 1 {
            ProbeKind::Sets
        } else {
            ProbeKind::Buckets
        };
        Some(Self {
            lead: design.window.lead,
            reach: *design.offsets.iter().max()?,
            probes: Probes {
                tests: design.offsets.iter().map(test).collect(),
                kind,
            },
            allowed: (0..width).map(allowed_at).collect(),
            literal: literal.map(|literal| memmem::Finder::new(&literal).into_owned()),
            shape_count: shapes.len(),
        })
    }

    /// Whether the window fits the start of `bytes`, as far as they go.
    #[inline(always)]
    fn fits(&self, bytes: &[u8]) -> bool {
        let mut shapes = u32::MAX;
        self.allowed.iter().zip(bytes).all(|(allowed, &byte)| {
            shapes &= allowed[usize::from(byte)];
            shapes != 0
        })
    }

    /// The first of the first `count` positions of `bytes` where the window fits.
    #[inline(always)]
    fn find_in(&self, bytes: &[u8], count: usize) -> Option<usize> {
        let fits = |at: usize| self.fits(&bytes[at..]);
        let done = if let Some(literal) = &self.literal {
            let overhang = literal.needle().len() - 1;
            if let found @ Some(_) = literal.find(&bytes[..bytes.len().min(count + overhang)]) {
                return found;
            }
            bytes.len().saturating_sub(overhang)
        } else {
            // Probing a little more than was asked for makes a whole block.
            let probed = count.max(32).min(bytes.len().saturating_sub(self.reach));
            match vector::find(&self.probes, bytes, probed, Heading::Forward, fits) {
                ControlFlow::Break(found) => return Some(found).filter(|&found| found < count),
                ControlFlow::Continue(done) => done,
            }
        };
        (done..count).find(|&at| fits(at))
    }

    /// The first position in `from..=last` that may start a match.
    #[inline(always)]
    pub fn find(&self, text: &impl Text, from: usize, last: usize) -> Option<usize> {
        let Some(mut at) = from.checked_sub(self.lead) else {
            return Some(from);
        };
        loop {
            let (chunk, left) = (
                text.chunk(at),
                (last - self.lead + 1)
                    .checked_sub(at)
                    .filter(|&left| left > 0)?,
            );
            if chunk.is_empty() {
                return Some(at + self.lead);
            }
            if let Some(found) = self.find_in(chunk, left.min(chunk.len())) {
                return Some(at + found + self.lead);
            }
            at += chunk.len();
        }
    }

    /// The last position in `lowest..=latest` that may start a match.
    pub fn find_back(&self, text: &impl Text, lowest: usize, mut latest: usize) -> Option<usize> {
        while latest >= lowest.max(self.lead) {
            let last_window = latest - self.lead;
            if last_window >= text.len() {
                return Some(latest);
            }
            let first_window = (last_window + 1 - text.chunk_before(last_window + 1).len())
                .max(lowest.saturating_sub(self.lead));
            let (bytes, count) = (text.chunk(first_window), last_window - first_window + 1);
            let fits = |at: usize| self.fits(&bytes[at..]);
            let probed = count.min(bytes.len().saturating_sub(self.reach));
            let found = (probed..count).rfind(|&at| fits(at)).or_else(|| {
                match vector::find(&self.probes, bytes, probed, Heading::Backward, fits) {
                    ControlFlow::Break(found) => Some(found),
                    ControlFlow::Continue(left) => (0..left).rfind(|&at| fits(at)),
                }
            });
            if let Some(found) = found {
                return Some(first_window + found + self.lead);
            }
            latest = (first_window + self.lead).checked_sub(1)?;
        }
        (latest >= lowest).then_some(latest)
    }
}

impl fmt::Display for Scanner {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.shape_count > 1 {
            return write!(f, "one of {} byte sequences", self.shape_count);
        }
        let set = |allowed: &[u32; 256]| {
            let members = (0..=u8::MAX).filter(|&byte| allowed[usize::from(byte)] != 0);
            members.fold(ByteSet::EMPTY, |set, byte| set | ByteSet::single(byte))
        };
        let sets: Shape = self.allowed.iter().map(set).collect();
        match sets
            .iter()
            .map(ByteSet::as_single)
            .collect::<Option<Vec<u8>>>()
        {
            Some(literal) => write!(f, "\"{}\"", literal.escape_ascii()),
            None => sets.iter().try_for_each(|set| write!(f, "{set:?}")),
        }
    }
}

//! Finds the positions that fit a [`Window`].
//!
//! A vector pass tests the rarest offsets, and a table then tests them all.

use std::fmt;
use std::ops::ControlFlow;

use memchr::memmem;

use super::frequency::Frequencies;
use super::vector::{self, Heading, MOST_PROBES, Nibbles, ProbeKind, Probes};
use super::window::{Shape, Window};
use crate::byte_set::ByteSet;
use crate::text::Text;

/// A window, with the offsets worth probing and how often a scan should stop.
pub struct Design {
    pub window: Window,
    offsets: Vec<usize>,
    kind: ProbeKind,
    /// The share of positions that pass the probes, and that fit the whole window.
    pub probe_rate: f32,
    pub fit_rate: f32,
}

impl Design {
    pub fn new(window: Window, frequencies: &Frequencies) -> Self {
        let shapes = &window.shapes;
        let (mut offsets, mut probe_rate) = choose_offsets(shapes, 1, frequencies);
        let is_masked = offsets
            .iter()
            .all(|&offset| Nibbles::of_mask(union_at(shapes, offset)).is_some());
        let mut kind = if is_masked {
            ProbeKind::Masks
        } else {
            ProbeKind::Sets
        };
        if shapes.len() > 1 {
            // Buckets only approximate their sets, so they must promise to be clearly better.
            let bucketed = choose_offsets(shapes, BUCKETS, frequencies);
            if 2.0 * bucketed.1 < probe_rate {
                ((offsets, probe_rate), kind) = (bucketed, ProbeKind::Buckets);
            }
        }
        let fit_rate: f32 = shapes
            .iter()
            .map(|shape| frequencies.joint_share(shape.iter().copied()))
            .sum();
        Self {
            window,
            offsets,
            kind,
            probe_rate,
            fit_rate: fit_rate.min(probe_rate),
        }
    }
}

const BUCKETS: usize = 8;

/// The offsets that together let the least through, with the share of positions that they do.
fn choose_offsets(
    shapes: &[Shape],
    bucket_count: usize,
    frequencies: &Frequencies,
) -> (Vec<usize>, f32) {
    /// With so many probes, another is worth its cost above this rate.
    const WORTH_ANOTHER: [f32; MOST_PROBES] = [0.0, 0.0002, 0.0002, 0.004, 0.01, 0.01];
    let width = shapes.iter().map(Vec::len).max().unwrap_or(0);
    let shares = |shapes| {
        (0..width)
            .map(|offset| frequencies.share(union_at(shapes, offset)))
            .collect()
    };
    let mut buckets: Vec<(f32, Vec<f32>)> = buckets(shapes, bucket_count)
        .map(|shapes| (1.0, shares(shapes)))
        .collect();
    let (mut offsets, mut rate) = (Vec::<usize>::new(), 1.0f32);
    while WORTH_ANOTHER
        .get(offsets.len())
        .is_some_and(|&worth| rate > worth)
    {
        // Bytes are not independent, and neighbours least of all.
        let passing = |shares: &[f32], offset: usize| match offsets
            .iter()
            .map(|chosen| chosen.abs_diff(offset))
            .min()
        {
            None => shares[offset],
            Some(1) => shares[offset].powf(0.7),
            Some(_) => shares[offset].powf(0.85),
        };
        let with = |offset| {
            (
                buckets
                    .iter()
                    .map(|(rate, shares)| rate * passing(shares, offset))
                    .sum::<f32>(),
                offset,
            )
        };
        let unused = (0..width).filter(|offset| !offsets.contains(offset));
        let Some((lower, offset)) = unused.map(with).min_by(|a, b| a.0.total_cmp(&b.0)) else {
            break;
        };
        buckets
            .iter_mut()
            .for_each(|(rate, shares)| *rate *= passing(shares, offset));
        offsets.push(offset);
        rate = lower.min(1.0);
    }
    (offsets, rate)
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
        let test = |&offset: &usize| {
            let set = union_at(shapes, offset);
            let nibbles = match design.kind {
                ProbeKind::Masks => Nibbles::of_mask(set).unwrap_or_default(),
                ProbeKind::Sets => Nibbles::of_set(set),
                ProbeKind::Buckets => Nibbles::of_buckets(
                    buckets(shapes, BUCKETS).map(|shapes| union_at(shapes, offset)),
                ),
            };
            (offset, nibbles)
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
            [only] => only.iter().map(ByteSet::as_single).collect(),
            _ => None,
        };

        Some(Self {
            lead: design.window.lead,
            reach: *design.offsets.iter().max()?,
            probes: Probes {
                tests: design.offsets.iter().map(test).collect(),
                kind: design.kind,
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
            match vector::find(&self.probes, bytes, probed, Heading::Forward, &fits) {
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
                match vector::find(&self.probes, bytes, probed, Heading::Backward, &fits) {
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
            (0..=u8::MAX)
                .filter(|&byte| allowed[usize::from(byte)] != 0)
                .collect::<ByteSet>()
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

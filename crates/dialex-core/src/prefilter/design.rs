//! Chooses the offsets of a [`Window`] that a vector scan should probe, and how. Each probe costs
//! time for every byte, and saves time if the bytes that it lets through are rare in the text.

use super::frequency::Frequencies;
use super::window::{Shape, Window};
use crate::bytes::ByteSet;
use crate::bytes::vector::{MOST_PROBES, Mask, Nibbles, Probe, ProbeKind, Probes};

pub const BUCKETS: usize = 8;
/// What a position that passes the probes costs, in about nanoseconds. Set by
/// "01-literal/sherlock-casei-en".
pub const PROBE_HIT: f32 = 8.0;

/// What `count` probes cost for each byte of text, in the same unit. Set by "literal, any case",
/// "five literals" and "long words".
pub fn probing_cost(kind: ProbeKind, count: usize) -> f32 {
    let each = match kind {
        ProbeKind::Masks => 0.009,
        ProbeKind::Buckets => 0.018,
        ProbeKind::Sets => 0.025,
    };
    // The kernels come in these sizes.
    each * match count {
        ..=2 => 2.0,
        3 => 3.0,
        4 => 4.0,
        _ => MOST_PROBES as f32,
    }
}

/// A window, with the offsets worth probing and how often a scan should stop.
pub struct Design {
    pub window: Window,
    offsets: Vec<usize>,
    kind: ProbeKind,
    /// What the scan costs for each byte of text.
    pub cost: f32,
    /// The share of positions that fit the whole window.
    pub fit_rate: f32,
}

impl Design {
    pub fn new(window: Window, frequencies: &Frequencies) -> Self {
        let shapes = &window.shapes;
        let mut best = Choice::new(shapes, ProbeKind::Masks, frequencies);
        for kind in [ProbeKind::Buckets, ProbeKind::Sets] {
            if best.cost > probing_cost(kind, 1) && (kind == ProbeKind::Sets || shapes.len() > 1) {
                let choice = Choice::new(shapes, kind, frequencies);
                if choice.cost < best.cost {
                    best = choice;
                }
            }
        }
        let share = |shape: &Shape| frequencies.joint_share(shape.iter().copied());
        let fit_rate = best.pass_rate.min(shapes.iter().map(share).sum());
        Self {
            window,
            offsets: best.offsets,
            kind: best.kind,
            cost: best.cost,
            fit_rate,
        }
    }

    /// The tables for the kernels, unless the window has no bytes.
    pub fn probes(&self) -> Option<Probes> {
        let shapes = &self.window.shapes;
        let probe = |&offset: &usize| {
            let set = union_at(shapes, offset);
            let nibbles = match self.kind {
                ProbeKind::Masks => Nibbles::of_mask(Mask::around(set)),
                ProbeKind::Sets => Nibbles::of_set(set),
                ProbeKind::Buckets => Nibbles::of_buckets(
                    buckets(shapes, BUCKETS).map(|shapes| union_at(shapes, offset)),
                ),
            };
            Probe { offset, nibbles }
        };
        let allowed_at = |offset| {
            let mut allowed = [0; 256];
            for (bucket, shapes) in buckets(shapes, u32::BITS as usize).enumerate() {
                for byte in union_at(shapes, offset).iter() {
                    allowed[usize::from(byte)] |= 1 << bucket;
                }
            }
            allowed
        };
        let (width, probes) = (
            shapes.iter().map(Vec::len).max()?,
            Vec::from_iter(self.offsets.iter().map(probe)),
        );
        Probes::new(&probes, self.kind, (0..width).map(allowed_at).collect())
    }
}

/// The best probes of one kind.
struct Choice {
    kind: ProbeKind,
    offsets: Vec<usize>,
    /// The share of positions that pass them.
    pass_rate: f32,
    cost: f32,
}

impl Choice {
    /// Adds the offset that lets the least through, for as long as that may pay.
    fn new(shapes: &[Shape], kind: ProbeKind, frequencies: &Frequencies) -> Self {
        let width = shapes.iter().map(Vec::len).max().unwrap_or(0);
        let share = |shapes, offset| match kind {
            ProbeKind::Masks => frequencies.share(Mask::around(union_at(shapes, offset)).members()),
            ProbeKind::Buckets | ProbeKind::Sets => frequencies.share(union_at(shapes, offset)),
        };
        // A bucket lets through more than its own sets, as it looks at each nibble alone.
        let (bucket_count, hit_cost) = match kind {
            ProbeKind::Buckets => (BUCKETS, 2.0 * PROBE_HIT),
            ProbeKind::Masks | ProbeKind::Sets => (1, PROBE_HIT),
        };
        let mut buckets: Vec<(f32, Vec<f32>)> = buckets(shapes, bucket_count)
            .map(|shapes| {
                (
                    1.0,
                    (0..width).map(|offset| share(shapes, offset)).collect(),
                )
            })
            .collect();
        let mut offsets = Vec::<usize>::new();
        let mut best = Self {
            kind,
            offsets: Vec::new(),
            pass_rate: 1.0,
            cost: 3.0 * PROBE_HIT,
        };
        while offsets.len() < MOST_PROBES && probing_cost(kind, offsets.len() + 1) < best.cost {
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
                let rates = buckets
                    .iter()
                    .map(|(rate, shares)| rate * passing(shares, offset));
                (rates.sum::<f32>().min(1.0), offset)
            };
            let unused = (0..width).filter(|offset| !offsets.contains(offset));
            let Some((pass_rate, offset)) = unused
                .map(with)
                .min_by(|left, right| left.0.total_cmp(&right.0))
            else {
                break;
            };
            buckets
                .iter_mut()
                .for_each(|(rate, shares)| *rate *= passing(shares, offset));
            offsets.push(offset);
            let cost = probing_cost(kind, offsets.len()) + pass_rate * hit_cost;
            if cost <= best.cost {
                best = Self {
                    kind,
                    offsets: offsets.clone(),
                    pass_rate,
                    cost,
                };
            }
        }
        best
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

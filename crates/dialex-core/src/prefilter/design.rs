//! Chooses the offsets of a [`Window`] that a vector scan should probe: those whose bytes are
//! rarest in the text. It also estimates how often such a scan will stop.

use super::frequency::Frequencies;
use super::window::{Shape, Window};
use crate::bytes::ByteSet;
use crate::bytes::vector::{MOST_PROBES, Nibbles, Probe, ProbeKind, Probes};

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

    /// The tables for the kernels, unless the window has no bytes.
    pub fn probes(&self) -> Option<Probes> {
        let shapes = &self.window.shapes;
        let probe = |&offset: &usize| {
            let set = union_at(shapes, offset);
            let nibbles = match self.kind {
                ProbeKind::Masks => Nibbles::of_mask(set).unwrap_or_default(),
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

const BUCKETS: usize = 8;

/// The offsets that together let the least through, with the share of positions that they do.
fn choose_offsets(
    shapes: &[Shape],
    bucket_count: usize,
    frequencies: &Frequencies,
) -> (Vec<usize>, f32) {
    /// With so many probes, another is worth its cost if they let more than this share through.
    /// Set by "rare literal", "five literals" and "long words".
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
        let Some((lower, offset)) = unused
            .map(with)
            .min_by(|left, right| left.0.total_cmp(&right.0))
        else {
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

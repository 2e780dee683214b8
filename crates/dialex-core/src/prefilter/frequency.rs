//! How common each byte is likely to be, judged by a sample of the text.

use crate::bytes::ByteSet;

/// Some pieces from all over `text`.
pub fn sample_of(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    const PIECE: usize = 256;
    let regions = text.chunks((text.len() / 16).max(PIECE));
    regions.map(|region| &region[..region.len().min(PIECE)])
}

pub struct Frequencies([f32; 256]);

impl Frequencies {
    /// Counts a sample from all over `text`, on top of a guess that stands for a short one.
    pub fn of(text: &[u8]) -> Self {
        const COMMONEST_FIRST: &[u8] = b" etaoinsrlcdhu\nmpf-g.,y()b0w1\"v2k/_:=";
        let mut counts = [0.1f32; 256];
        counts[0x21..0x7F].fill(0.5);
        for (rank, &byte) in COMMONEST_FIRST.iter().enumerate() {
            counts[usize::from(byte)] = 100.0 / (rank + 3) as f32;
        }
        for &byte in sample_of(text).flatten() {
            counts[usize::from(byte)] += 1.0;
        }
        let total: f32 = counts.iter().sum();
        Self(counts.map(|count| count / total))
    }

    /// The first bytes of two-byte characters that are common.
    pub fn common_leads(&self) -> ByteSet {
        (0xC2..=0xDF)
            .filter(|&lead| self.0[usize::from(lead)] > 0.01)
            .collect()
    }

    /// The share of bytes that are in `set`.
    pub fn share(&self, set: ByteSet) -> f32 {
        let sum = |set: ByteSet| {
            set.iter()
                .map(|byte| self.0[usize::from(byte)])
                .sum::<f32>()
        };
        if set.len() > 128 {
            1.0 - sum(!set)
        } else {
            sum(set)
        }
    }

    /// The share of positions with a byte of each of `sets`. Neighbours are far from independent,
    /// so all but the rarest count for less.
    pub fn joint_share(&self, sets: impl Iterator<Item = ByteSet>) -> f32 {
        let (rarest, product) = sets
            .map(|set| self.share(set))
            .fold((1.0f32, 1.0f32), |(rarest, product), share| {
                (rarest.min(share), product * (2.0 * share / (1.0 + share)))
            });
        product * (1.0 + rarest) / 2.0
    }
}

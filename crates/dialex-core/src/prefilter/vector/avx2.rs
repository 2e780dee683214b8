//! The kernels for x86-64.

#![expect(unsafe_code, reason = "vector instructions")]

use std::arch::is_x86_feature_detected;
use std::arch::x86_64::{
    __m256i, _mm_loadu_si128, _mm256_and_si256, _mm256_broadcastsi128_si256, _mm256_cmpeq_epi8,
    _mm256_loadu_si256, _mm256_min_epu8, _mm256_movemask_epi8, _mm256_or_si256, _mm256_set1_epi8,
    _mm256_set1_epi64x, _mm256_setzero_si256, _mm256_shuffle_epi8, _mm256_srli_epi16,
    _mm256_xor_si256,
};

use super::{ControlFlow, Heading, Nibbles, ProbeKind, Probes, Progress, portable};

const BLOCK: usize = 32;
const MASKS: u8 = ProbeKind::Masks as u8;
const SETS: u8 = ProbeKind::Sets as u8;
const BUCKETS: u8 = ProbeKind::Buckets as u8;

#[inline(always)]
fn is_available() -> bool {
    is_x86_feature_detected!("avx2")
}

/// The first of `bytes` that is not in `set`.
#[inline(always)]
pub fn find_outside(set: &Nibbles, bytes: &[u8]) -> Progress {
    if bytes.len() < BLOCK || !is_available() {
        return portable::find_outside(set, bytes);
    }
    // SAFETY: the processor has AVX2.
    unsafe { scan_outside(set, bytes) }
}

/// The last of `bytes` that is not in `set`.
#[inline(always)]
pub fn find_outside_back(set: &Nibbles, bytes: &[u8]) -> Progress {
    if bytes.len() < BLOCK || !is_available() {
        return portable::find_outside_back(set, bytes);
    }
    // SAFETY: the processor has AVX2.
    unsafe { scan_outside_back(set, bytes) }
}

/// The first or last of `count` positions that passes `probes` and `confirm`. Every probe of
/// those positions must lie within `bytes`.
pub fn find(
    probes: &Probes,
    bytes: &[u8],
    count: usize,
    heading: Heading,
    confirm: &dyn Fn(usize) -> bool,
) -> Progress {
    if count < BLOCK || !is_available() {
        return portable::find(probes, bytes, count, heading, confirm);
    }
    let search = (bytes, count, heading);
    // SAFETY: the processor has AVX2.
    unsafe {
        match (probes.kind, probes.tests.len()) {
            (ProbeKind::Masks, ..=2) => scan::<2, MASKS>(probes, search, confirm),
            (ProbeKind::Masks, 3) => scan::<3, MASKS>(probes, search, confirm),
            (ProbeKind::Masks, _) => scan::<6, MASKS>(probes, search, confirm),
            (ProbeKind::Sets, ..=2) => scan::<2, SETS>(probes, search, confirm),
            (ProbeKind::Sets, 3) => scan::<3, SETS>(probes, search, confirm),
            (ProbeKind::Sets, _) => scan::<6, SETS>(probes, search, confirm),
            (ProbeKind::Buckets, ..=3) => scan::<3, BUCKETS>(probes, search, confirm),
            (ProbeKind::Buckets, 4) => scan::<4, BUCKETS>(probes, search, confirm),
            (ProbeKind::Buckets, _) => scan::<6, BUCKETS>(probes, search, confirm),
        }
    }
}

#[target_feature(enable = "avx2")]
fn load(block: &[u8]) -> __m256i {
    let block = &block[..BLOCK];
    // SAFETY: `block` has the 32 bytes that are read, and the read needs no alignment.
    unsafe { _mm256_loadu_si256(block.as_ptr().cast()) }
}

#[target_feature(enable = "avx2")]
fn load_tables(nibbles: &Nibbles) -> [__m256i; 2] {
    let [first, second] = &nibbles.0;
    // SAFETY: each table has the 16 bytes that are read, and the reads need no alignment.
    let (first, second) = unsafe {
        (
            _mm_loadu_si128(first.as_ptr().cast()),
            _mm_loadu_si128(second.as_ptr().cast()),
        )
    };
    [
        _mm256_broadcastsi128_si256(first),
        _mm256_broadcastsi128_si256(second),
    ]
}

#[target_feature(enable = "avx2")]
fn high_halves(block: __m256i) -> __m256i {
    _mm256_and_si256(_mm256_srli_epi16::<4>(block), _mm256_set1_epi8(15))
}

/// Not zero in the lanes that hold a member. A shuffle gives zero for an index with its top bit set.
#[target_feature(enable = "avx2")]
fn members(tables: [__m256i; 2], block: __m256i) -> __m256i {
    let flipped = _mm256_xor_si256(block, _mm256_set1_epi8(i8::MIN));
    let rows = _mm256_or_si256(
        _mm256_shuffle_epi8(tables[0], block),
        _mm256_shuffle_epi8(tables[1], flipped),
    );
    let bits = _mm256_set1_epi64x(i64::from_le_bytes([1, 2, 4, 8, 16, 32, 64, 128]));
    _mm256_and_si256(rows, _mm256_shuffle_epi8(bits, high_halves(block)))
}

#[target_feature(enable = "avx2")]
fn buckets(tables: [__m256i; 2], block: __m256i) -> __m256i {
    let low = _mm256_shuffle_epi8(tables[0], _mm256_and_si256(block, _mm256_set1_epi8(15)));
    _mm256_and_si256(low, _mm256_shuffle_epi8(tables[1], high_halves(block)))
}

#[target_feature(enable = "avx2")]
fn zero_lanes(lanes: __m256i) -> u32 {
    _mm256_movemask_epi8(_mm256_cmpeq_epi8(lanes, _mm256_setzero_si256())) as u32
}

#[target_feature(enable = "avx2")]
fn scan_outside(set: &Nibbles, bytes: &[u8]) -> Progress {
    let (tables, mut at) = (load_tables(set), 0);
    while at + BLOCK <= bytes.len() {
        let outside = zero_lanes(members(tables, load(&bytes[at..])));
        if outside != 0 {
            return ControlFlow::Break(at + outside.trailing_zeros() as usize);
        }
        at += BLOCK;
    }
    ControlFlow::Continue(at)
}

#[target_feature(enable = "avx2")]
fn scan_outside_back(set: &Nibbles, bytes: &[u8]) -> Progress {
    let (tables, mut end) = (load_tables(set), bytes.len());
    while end >= BLOCK {
        let outside = zero_lanes(members(tables, load(&bytes[end - BLOCK..])));
        if outside != 0 {
            return ControlFlow::Break(end - 1 - outside.leading_zeros() as usize);
        }
        end -= BLOCK;
    }
    ControlFlow::Continue(end)
}

/// A bit for each of the positions from `at` that passes all `probes`.
///
/// # Safety
///
/// Each probe's bytes must have a whole block from `at` on.
#[target_feature(enable = "avx2")]
#[inline]
unsafe fn passing<const N: usize, const KIND: u8>(
    probes: &[(&[u8], [__m256i; 2]); N],
    at: usize,
) -> u32 {
    let mut lanes = _mm256_set1_epi8(-1);
    for &(bytes, tables) in probes {
        // SAFETY: the caller promises the 32 bytes, and the read needs no alignment.
        let block = unsafe { _mm256_loadu_si256(bytes.as_ptr().add(at).cast()) };
        lanes = match KIND {
            MASKS => _mm256_and_si256(
                lanes,
                _mm256_cmpeq_epi8(_mm256_or_si256(block, tables[0]), tables[1]),
            ),
            SETS => _mm256_min_epu8(lanes, members(tables, block)),
            _ => _mm256_and_si256(lanes, buckets(tables, block)),
        };
    }
    if KIND == MASKS {
        _mm256_movemask_epi8(lanes) as u32
    } else {
        !zero_lanes(lanes)
    }
}

/// Runs `N` probes, repeating the last if there are fewer.
#[target_feature(enable = "avx2")]
fn scan<const N: usize, const KIND: u8>(
    tests: &Probes,
    (bytes, count, heading): (&[u8], usize, Heading),
    confirm: &dyn Fn(usize) -> bool,
) -> Progress {
    let last_block = count.checked_sub(BLOCK).expect("there is a whole block");
    let mut probes = [(bytes, [_mm256_setzero_si256(); 2]); N];
    for (index, probe) in probes.iter_mut().enumerate() {
        let (offset, nibbles) = &tests.tests[index.min(tests.tests.len() - 1)];
        *probe = (&bytes[*offset..][..count], load_tables(nibbles));
    }
    // SAFETY: each probe has `count` bytes, so a whole block from `last_block` or before.
    let hits_at = |at: usize| unsafe { passing::<N, KIND>(&probes, at.min(last_block)) };
    // The last block overlaps the one before it, which leaves nothing to do byte by byte.
    if heading == Heading::Backward {
        for end in (1..=count).rev().step_by(BLOCK) {
            let at = end.saturating_sub(BLOCK);
            let hits = hits_at(at);
            let lanes = (0..if hits == 0 { 0 } else { BLOCK }).rev();
            if let Some(lane) = lanes
                .filter(|lane| hits >> lane & 1 != 0)
                .find(|lane| confirm(at + lane))
            {
                return ControlFlow::Break(at + lane);
            }
        }
        return ControlFlow::Continue(0);
    }
    let mut at = 0;
    while at < count {
        // Two blocks at a time, while there are two.
        let mut hits = 0;
        while hits == 0 && at + BLOCK <= last_block {
            hits = u64::from(hits_at(at)) | u64::from(hits_at(at + BLOCK)) << BLOCK;
            at += 2 * BLOCK;
        }
        let first = if hits == 0 {
            at.min(last_block)
        } else {
            at - 2 * BLOCK
        };
        if hits == 0 {
            hits = hits_at(at).into();
            at += BLOCK;
        }
        while hits != 0 {
            let found = first + hits.trailing_zeros() as usize;
            if confirm(found) {
                return ControlFlow::Break(found);
            }
            hits &= hits - 1;
        }
    }
    ControlFlow::Continue(count)
}

//! The scanning loops, written once over the operations of `block`.
//!
//! None reads outside its slice. The last block of a long text overlaps the one before it, and a
//! text shorter than a block is loaded from its two ends, so nothing is left to do byte by byte.

#![expect(unsafe_code, reason = "vector instructions")]

use super::block::{self, Block, and, equal, high_nibbles, look_up, splat};
use super::probes::{BLOCK, Nibbles, ProbeKind, Probes};
use crate::bytes::few::FewBytes;
use crate::bytes::set::ByteSet;

/// A run that has gone on for this long is left to `memchr` if that can find its end. It takes
/// longer to start, and then goes twice as fast. Set by "Three bytes, to `memchr3`".
const LONG_RUN: usize = 4 * BLOCK;

const MASKS: u8 = ProbeKind::Masks as u8;
const BUCKETS: u8 = ProbeKind::Buckets as u8;
const SETS: u8 = ProbeKind::Sets as u8;

/// Skips the members of a set. It exists only if the processor has the instructions.
#[derive(Clone)]
pub struct Skipper {
    nibbles: Nibbles,
    /// For long runs.
    outsiders: Option<FewBytes>,
}

impl Skipper {
    pub fn new(set: ByteSet) -> Option<Self> {
        block::is_available().then(|| Self {
            nibbles: Nibbles::of_set(set),
            outsiders: FewBytes::of(!set),
        })
    }

    /// The first position in `bytes`, from `at` on, that holds no member; or else their length.
    #[inline(always)]
    pub fn skip(&self, bytes: &[u8], at: usize) -> usize {
        // SAFETY: `new` has seen that the processor has the instructions.
        unsafe { skip_members(self, bytes, at) }
    }

    /// The position after the last of `bytes` that is no member; or else 0.
    #[inline(always)]
    pub fn skip_back(&self, bytes: &[u8]) -> usize {
        // SAFETY: `new` has seen that the processor has the instructions.
        unsafe { skip_members_back(&self.nibbles, bytes) }
    }
}

type Scan = unsafe fn(&Probes, &[u8], usize) -> Option<usize>;

/// The loops that suit some [`Probes`]. It exists only if the processor has the instructions.
pub struct Kernel {
    forward: Scan,
    backward: Scan,
}

impl Kernel {
    pub fn new(probes: &Probes) -> Option<Self> {
        use ProbeKind::{Buckets, Masks, Sets};
        let forward: Scan = match (probes.kind, probes.count) {
            (Masks, ..=2) => scan::<2, MASKS>,
            (Masks, 3) => scan::<3, MASKS>,
            (Masks, 4) => scan::<4, MASKS>,
            (Masks, _) => scan::<6, MASKS>,
            (Sets, ..=2) => scan::<2, SETS>,
            (Sets, 3) => scan::<3, SETS>,
            (Sets, 4) => scan::<4, SETS>,
            (Sets, _) => scan::<6, SETS>,
            (Buckets, ..=2) => scan::<2, BUCKETS>,
            (Buckets, 3) => scan::<3, BUCKETS>,
            (Buckets, 4) => scan::<4, BUCKETS>,
            (Buckets, _) => scan::<6, BUCKETS>,
        };
        let backward: Scan = match probes.kind {
            Masks if probes.count <= 2 => scan_back::<2, MASKS>,
            Masks => scan_back::<3, MASKS>,
            Sets => scan_back::<3, SETS>,
            Buckets => scan_back::<4, BUCKETS>,
        };
        block::is_available().then_some(Self { forward, backward })
    }

    /// The first of `count` positions in `bytes` that passes `probes` and is confirmed. All probes
    /// of those positions must lie within `bytes`.
    #[inline(always)]
    pub fn find(&self, probes: &Probes, bytes: &[u8], count: usize) -> Option<usize> {
        // SAFETY: `new` has seen that the processor has the instructions.
        unsafe { (self.forward)(probes, bytes, count) }
    }

    /// As [`Kernel::find`], but the last such position.
    pub fn find_back(&self, probes: &Probes, bytes: &[u8], count: usize) -> Option<usize> {
        // SAFETY: `new` has seen that the processor has the instructions.
        unsafe { (self.backward)(probes, bytes, count) }
    }
}

/// Compiles each function for the vector instructions of the target.
macro_rules! vectorised {
    ($($function:item)*) => {$(
        #[cfg_attr(target_arch = "x86_64", target_feature(enable = "avx2"))]
        #[cfg_attr(target_arch = "aarch64", target_feature(enable = "neon"))]
        $function
    )*};
}

/// The tables of a [`Nibbles`], in registers.
type Tables = [Block; 2];

/// A probe's tables, and the text from its offset on.
#[derive(Clone, Copy)]
struct Loaded<'t> {
    tables: Tables,
    bytes: &'t [u8],
}

/// The block of `bytes` that starts at `at`.
#[inline(always)]
fn block_at(bytes: &[u8], at: usize) -> Block {
    block::load(*bytes[at..].first_chunk().expect("there is a whole block"))
}

/// The first and last `HALF` of `bytes`, each padded to fill half a block.
#[inline(always)]
fn ends<const HALF: usize>(bytes: &[u8]) -> [[u8; 16]; 2] {
    [&bytes[..HALF], &bytes[bytes.len() - HALF..]].map(|end| {
        let mut half = [0; 16];
        half[..HALF].copy_from_slice(end);
        half
    })
}

/// From the bits of a block that `load_short` made of `length` bytes, those of the bytes in order.
#[inline(always)]
fn in_order(bits: u32, length: usize) -> u32 {
    let half = 1 << length.ilog2();
    let used = (1 << half) - 1;
    bits & used | (bits >> 16 & used) << (length - half)
}

vectorised! {
    /// From 1 to 31 bytes: the greatest power of two that fits, from each end.
    #[inline]
    fn load_short(bytes: &[u8]) -> Block {
        let [low, high] = match bytes.len() {
            16.. => ends::<16>(bytes),
            8.. => ends::<8>(bytes),
            4.. => ends::<4>(bytes),
            2.. => ends::<2>(bytes),
            _ => ends::<1>(bytes),
        };
        block::from_halves(low, high)
    }

    #[inline]
    fn load_tables(Nibbles([first, second]): &Nibbles) -> Tables {
        [block::from_halves(*first, *first), block::from_halves(*second, *second)]
    }

    /// Not zero in the lanes that hold a member of the set.
    #[inline]
    fn members(tables: Tables, lanes: Block) -> Block {
        const BIT_OF_NIBBLE: [u8; 16] = [1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128];
        let flipped = block::xor(lanes, splat(0x80));
        let entries = block::or(look_up(tables[0], lanes), look_up(tables[1], flipped));
        let bits = block::from_halves(BIT_OF_NIBBLE, BIT_OF_NIBBLE);
        and(entries, look_up(bits, high_nibbles(lanes)))
    }

    #[inline]
    fn zero_lanes(lanes: Block) -> u32 {
        block::bits(equal(lanes, splat(0)))
    }

    /// A bit for each of the last 32 of `bytes`, or fewer if that is all, that is not in the set.
    #[inline]
    fn last_outsiders(tables: Tables, bytes: &[u8]) -> u32 {
        match bytes.len() {
            0 => 0,
            length @ ..BLOCK => in_order(zero_lanes(members(tables, load_short(bytes))), length),
            length => zero_lanes(members(tables, block_at(bytes, length - BLOCK))),
        }
    }

    fn skip_members(skipper: &Skipper, bytes: &[u8], start: usize) -> usize {
        let (tables, last_block) = (load_tables(&skipper.nibbles), bytes.len().saturating_sub(BLOCK));
        let mut at = start;
        while at < last_block {
            let outsiders = zero_lanes(members(tables, block_at(bytes, at)));
            if outsiders != 0 {
                return at + outsiders.trailing_zeros() as usize;
            }
            at += BLOCK;
            if at - start == LONG_RUN && let Some(outsiders) = &skipper.outsiders {
                return outsiders.find(bytes, at);
            }
        }
        let outsiders = u64::from(last_outsiders(tables, bytes)) >> (at - last_block);
        bytes.len().min(at + outsiders.trailing_zeros() as usize)
    }

    fn skip_members_back(set: &Nibbles, mut bytes: &[u8]) -> usize {
        let tables = load_tables(set);
        loop {
            let (outsiders, first) = (last_outsiders(tables, bytes), bytes.len().saturating_sub(BLOCK));
            if outsiders != 0 || first == 0 {
                return first + BLOCK - outsiders.leading_zeros() as usize;
            }
            bytes = &bytes[..first];
        }
    }

    /// The first `N` probes, each with exactly `count` bytes.
    #[inline]
    fn load_probes<'t, const N: usize>(probes: &Probes, bytes: &'t [u8], count: usize) -> [Loaded<'t>; N] {
        assert!(count <= bytes.len().saturating_sub(probes.reach) && count > 0);
        let mut loaded = [Loaded { tables: [splat(0); 2], bytes }; N];
        for (loaded, probe) in loaded.iter_mut().zip(&probes.probes) {
            loaded.tables = load_tables(&probe.nibbles);
            // SAFETY: no offset is above `reach`, and the assertion leaves `count` bytes after that.
            loaded.bytes = unsafe { bytes.get_unchecked(probe.offset..probe.offset + count) };
        }
        loaded
    }

    /// A bit for each lane that passes all `probes`, whose bytes `load` fetches.
    #[inline]
    fn passing<const N: usize, const KIND: u8>(probes: &[Loaded<'_>; N], load: impl Fn(&[u8]) -> Block) -> u32 {
        let mut passed = splat(u8::MAX);
        for &Loaded { tables, bytes } in probes {
            let lanes = load(bytes);
            passed = match KIND {
                MASKS => and(passed, equal(block::or(lanes, tables[0]), tables[1])),
                SETS => block::min(passed, members(tables, lanes)),
                _ => {
                    let by_low = look_up(tables[0], and(lanes, splat(15)));
                    and(passed, and(by_low, look_up(tables[1], high_nibbles(lanes))))
                }
            };
        }
        if KIND == MASKS { block::bits(passed) } else { !zero_lanes(passed) }
    }

    fn scan<const N: usize, const KIND: u8>(probes: &Probes, bytes: &[u8], count: usize) -> Option<usize> {
        let loaded = load_probes::<N>(probes, bytes, count);
        let confirm = |first: usize, mut hits: u64| {
            while hits != 0 {
                let found = first + hits.trailing_zeros() as usize;
                if probes.confirm(0, &bytes[found..]) {
                    return Some(found);
                }
                hits &= hits - 1;
            }
            None
        };
        let Some(last_block) = count.checked_sub(BLOCK) else {
            return confirm(0, in_order(passing::<N, KIND>(&loaded, |bytes| load_short(bytes)), count).into());
        };
        let hits_at = |at: usize| {
            debug_assert!(at <= last_block);
            // SAFETY: each probe has `count` bytes, and no call below passes more than `last_block`.
            let load = |bytes: &[u8]| block::load(unsafe { *bytes.as_ptr().add(at).cast() });
            u64::from(passing::<N, KIND>(&loaded, load))
        };
        let mut at = 0;
        while at + BLOCK < last_block {
            let hits = hits_at(at) | hits_at(at + BLOCK) << BLOCK;
            if hits != 0 && let Some(found) = confirm(at, hits) {
                return Some(found);
            }
            at += 2 * BLOCK;
        }
        let at = at.min(last_block);
        confirm(at, hits_at(at) | hits_at(last_block) << (last_block - at))
    }

    fn scan_back<const N: usize, const KIND: u8>(probes: &Probes, bytes: &[u8], count: usize) -> Option<usize> {
        let loaded = load_probes::<N>(probes, bytes, count);
        let confirm = |first: usize, mut hits: u64| {
            while let Some(lane) = hits.checked_ilog2() {
                let found = first + lane as usize;
                if probes.confirm(0, &bytes[found..]) {
                    return Some(found);
                }
                hits ^= 1 << lane;
            }
            None
        };
        let Some(mut at) = count.checked_sub(BLOCK) else {
            return confirm(0, in_order(passing::<N, KIND>(&loaded, |bytes| load_short(bytes)), count).into());
        };
        let hits_at = |at: usize| {
            debug_assert!(at + BLOCK <= count);
            // SAFETY: each probe has `count` bytes, and `at` only falls from a block before that.
            let load = |bytes: &[u8]| block::load(unsafe { *bytes.as_ptr().add(at).cast() });
            u64::from(passing::<N, KIND>(&loaded, load))
        };
        while at >= 2 * BLOCK {
            let hits = hits_at(at - BLOCK) | hits_at(at) << BLOCK;
            if hits != 0 && let Some(found) = confirm(at - BLOCK, hits) {
                return Some(found);
            }
            at -= 2 * BLOCK;
        }
        [at, at.saturating_sub(BLOCK), 0].into_iter().find_map(|at| confirm(at, hits_at(at)))
    }
}

//! Operations on 32 bytes, for AArch64, whose registers hold 16.

#![expect(unsafe_code, reason = "vector instructions")]

use std::arch::aarch64::{
    uint8x16_t, vandq_u8, vceqq_u8, vdupq_n_u8, veorq_u8, vgetq_lane_u32, vminq_u8, vorrq_u8,
    vpaddq_u8, vqtbl1q_u8, vreinterpretq_u32_u8, vshrq_n_u8,
};

pub type Block = [uint8x16_t; 2];

/// [`bits`] reads lanes as little-endian numbers.
#[inline(always)]
pub fn is_available() -> bool {
    cfg!(all(target_feature = "neon", target_endian = "little"))
}

#[inline(always)]
pub fn load(bytes: [u8; 32]) -> Block {
    // SAFETY: both types are 32 bytes that may have any value.
    unsafe { std::mem::transmute(bytes) }
}

#[inline(always)]
pub fn from_halves(low: [u8; 16], high: [u8; 16]) -> Block {
    // SAFETY: both types are 32 bytes that may have any value.
    unsafe { std::mem::transmute([low, high]) }
}

#[target_feature(enable = "neon")]
#[inline]
pub fn splat(byte: u8) -> Block {
    [vdupq_n_u8(byte); 2]
}

macro_rules! lanewise {
    ($($name:ident = $instruction:ident;)*) => {$(
        #[target_feature(enable = "neon")]
        #[inline]
        pub fn $name(left: Block, right: Block) -> Block {
            [$instruction(left[0], right[0]), $instruction(left[1], right[1])]
        }
    )*};
}

lanewise! {
    and = vandq_u8;
    or = vorrq_u8;
    xor = veorq_u8;
    min = vminq_u8;
    equal = vceqq_u8;
}

/// The entry of `table` for the low nibble of each lane, or zero if the lane's top bit is set.
/// Both halves of `table` are alike.
#[target_feature(enable = "neon")]
#[inline]
pub fn look_up(table: Block, lanes: Block) -> Block {
    // The instruction gives zero for any index from 16 on.
    let [low, high] = and(lanes, splat(0x8F));
    [vqtbl1q_u8(table[0], low), vqtbl1q_u8(table[0], high)]
}

#[target_feature(enable = "neon")]
#[inline]
pub fn high_nibbles([low, high]: Block) -> Block {
    [vshrq_n_u8::<4>(low), vshrq_n_u8::<4>(high)]
}

/// A bit for each lane. Each must be all ones or all zeros.
#[target_feature(enable = "neon")]
#[inline]
pub fn bits(lanes: Block) -> u32 {
    // Each lane keeps its own bit, and three rounds of adding neighbours gather eight in a byte.
    let [low, high] = and(lanes, load(std::array::from_fn(|lane| 1 << (lane % 8))));
    let pairs = vpaddq_u8(low, high);
    let fours = vpaddq_u8(pairs, pairs);
    vgetq_lane_u32::<0>(vreinterpretq_u32_u8(vpaddq_u8(fours, fours)))
}

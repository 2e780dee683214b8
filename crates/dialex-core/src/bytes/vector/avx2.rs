//! Operations on 32 bytes, for x86-64.

#![expect(unsafe_code, reason = "vector instructions")]

use std::arch::x86_64::{
    __m128i, __m256i, _mm256_and_si256, _mm256_cmpeq_epi8, _mm256_min_epu8, _mm256_movemask_epi8,
    _mm256_or_si256, _mm256_set_m128i, _mm256_set1_epi8, _mm256_shuffle_epi8, _mm256_srli_epi16,
    _mm256_xor_si256,
};

pub type Block = __m256i;

#[inline(always)]
pub fn is_available() -> bool {
    std::arch::is_x86_feature_detected!("avx2")
}

#[inline(always)]
pub fn load(bytes: [u8; 32]) -> Block {
    // SAFETY: both types are 32 bytes that may have any value.
    unsafe { std::mem::transmute(bytes) }
}

#[target_feature(enable = "avx2")]
#[inline]
pub fn from_halves(low: [u8; 16], high: [u8; 16]) -> Block {
    // SAFETY: both types are 16 bytes that may have any value.
    let half = |bytes| unsafe { std::mem::transmute::<[u8; 16], __m128i>(bytes) };
    _mm256_set_m128i(half(high), half(low))
}

#[target_feature(enable = "avx2")]
#[inline]
pub fn splat(byte: u8) -> Block {
    _mm256_set1_epi8(byte as i8)
}

macro_rules! lanewise {
    ($($name:ident = $instruction:ident;)*) => {$(
        #[target_feature(enable = "avx2")]
        #[inline]
        pub fn $name(left: Block, right: Block) -> Block {
            $instruction(left, right)
        }
    )*};
}

lanewise! {
    and = _mm256_and_si256;
    or = _mm256_or_si256;
    xor = _mm256_xor_si256;
    min = _mm256_min_epu8;
    equal = _mm256_cmpeq_epi8;
}

/// The entry of `table` for the low nibble of each lane, or zero if the lane's top bit is set.
/// Both halves of `table` are alike.
#[target_feature(enable = "avx2")]
#[inline]
pub fn look_up(table: Block, lanes: Block) -> Block {
    _mm256_shuffle_epi8(table, lanes)
}

#[target_feature(enable = "avx2")]
#[inline]
pub fn high_nibbles(lanes: Block) -> Block {
    and(_mm256_srli_epi16::<4>(lanes), splat(15))
}

/// A bit for each lane. Each must be all ones or all zeros.
#[target_feature(enable = "avx2")]
#[inline]
pub fn bits(lanes: Block) -> u32 {
    _mm256_movemask_epi8(lanes) as u32
}

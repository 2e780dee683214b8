//! Passing strings, spans and failures between C and Rust.

use std::ffi::{CStr, c_char};
use std::ops::Range;
use std::panic::{self, AssertUnwindSafe};
use std::{ptr, slice};

/// Runs `work`, and gives `None` in place of a panic, which must not unwind into C.
pub fn catching<T>(work: impl FnOnce() -> T) -> Option<T> {
    panic::catch_unwind(AssertUnwindSafe(work)).ok()
}

/// `regmatch_t` or `dialex_span`, with offsets of the type `O`.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct Span<O = isize> {
    pub start: O,
    pub end: O,
}

/// A signed type that C uses for offsets.
pub trait Offset: Copy + From<i8> + TryFrom<usize> + TryInto<usize> {}

impl Offset for isize {}
impl Offset for i32 {}

impl<O: Offset> Span<O> {
    /// A group that took no part in the match.
    pub fn unset() -> Self {
        Self {
            start: O::from(-1),
            end: O::from(-1),
        }
    }

    /// The span of a group, unless its offsets are too large for `O`.
    pub fn of(group: Option<Range<usize>>) -> Option<Self> {
        let Some(range) = group else {
            return Some(Self::unset());
        };
        Some(Self {
            start: range.start.try_into().ok()?,
            end: range.end.try_into().ok()?,
        })
    }

    /// The range, unless an offset is negative.
    pub fn range(self) -> Option<Range<usize>> {
        Some(self.start.try_into().ok()?..self.end.try_into().ok()?)
    }
}

/// The bytes of a C string, unless the pointer is null.
///
/// # Safety
///
/// `string` is null, or ends in a NUL and does not change during `'a`.
pub unsafe fn c_string<'a>(string: *const c_char) -> Option<&'a [u8]> {
    // SAFETY: the caller vouches for any pointer that is not null.
    (!string.is_null()).then(|| unsafe { CStr::from_ptr(string) }.to_bytes())
}

/// The `length` bytes at `start`, unless there are some and the pointer is null.
///
/// # Safety
///
/// `start` is null, or points to `length` bytes that do not change during `'a`.
pub unsafe fn counted<'a>(start: *const c_char, length: usize) -> Option<&'a [u8]> {
    if start.is_null() || isize::try_from(length).is_err() {
        return (length == 0).then_some(&[]);
    }
    // SAFETY: the caller vouches for any pointer that is not null.
    Some(unsafe { slice::from_raw_parts(start.cast(), length) })
}

/// Writes as much of `text` as fits in `size` bytes with a NUL after it.
///
/// # Safety
///
/// `buffer` is null, or has room for `size` bytes and does not overlap `text`.
pub unsafe fn write_c_string(text: &[u8], buffer: *mut c_char, size: usize) {
    if buffer.is_null() || size == 0 {
        return;
    }
    let length = text.len().min(size - 1);
    // SAFETY: `length + 1` is at most `size`.
    unsafe {
        ptr::copy_nonoverlapping(text.as_ptr(), buffer.cast(), length);
        buffer.add(length).write(0);
    }
}

/// As much of `message` as fits in `N` bytes with a NUL after it, cut between characters.
pub fn fixed_message<const N: usize>(message: &str) -> [u8; N] {
    let length = (0..N).rfind(|&cut| message.is_char_boundary(cut));
    let kept = &message.as_bytes()[..length.unwrap_or(0)];
    std::array::from_fn(|index| kept.get(index).copied().unwrap_or(0))
}

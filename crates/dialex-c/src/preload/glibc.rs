//! glibc's `regex_t`, and its own versions of the functions that this library hides.

use std::ffi::{CStr, c_char, c_int, c_uint, c_void};
use std::sync::LazyLock;
use std::{mem, ptr};

use crate::boundary::Span;

/// `struct re_pattern_buffer`, which is glibc's `regex_t`.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct PatternBuffer {
    pub buffer: *mut c_void,
    pub allocated: usize,
    pub used: usize,
    pub syntax: usize,
    pub fastmap: *mut c_char,
    pub translate: *mut c_char,
    pub re_nsub: usize,
    /// Bit fields, some of which the callers of `re_search` set.
    pub bits: c_uint,
}

/// The bit fields `can_be_null` and `fastmap_accurate`, which belong to the compiled pattern.
pub const FASTMAP_BITS: c_uint = bit_field(0) | bit_field(3);
/// The bit field `no_sub`.
pub const NO_SUB: c_uint = bit_field(4);
/// The bit field `newline_anchor`.
pub const NEWLINE_ANCHOR: c_uint = bit_field(7);

const fn bit_field(position: u32) -> c_uint {
    if cfg!(target_endian = "little") {
        1 << position
    } else {
        1 << (c_uint::BITS - 1 - position)
    }
}

impl PatternBuffer {
    pub const EMPTY: Self = Self {
        buffer: ptr::null_mut(),
        allocated: 0,
        used: 0,
        syntax: 0,
        fastmap: ptr::null_mut(),
        translate: ptr::null_mut(),
        re_nsub: 0,
        bits: 0,
    };
}

/// The address of the function called `name` in the libraries that are loaded after this one.
fn find_next(name: &CStr) -> *mut c_void {
    // Before 2.36, `dlsym` gives the oldest version of `regexec`, which ignores `REG_STARTEND`.
    // SAFETY: the name and the version are C strings.
    let address = unsafe {
        let newer = libc::dlvsym(libc::RTLD_NEXT, name.as_ptr(), c"GLIBC_2.3.4".as_ptr());
        if newer.is_null() {
            libc::dlsym(libc::RTLD_NEXT, name.as_ptr())
        } else {
            newer
        }
    };
    assert!(!address.is_null(), "glibc has no {name:?}");
    address
}

macro_rules! functions {
    ($($function:ident = $name:literal: fn($($parameter:ty),*) $(-> $result:ty)?;)*) => {$(
        pub static $function: LazyLock<unsafe extern "C" fn($($parameter),*) $(-> $result)?> =
            // SAFETY: this is the function's type in glibc's <regex.h>.
            LazyLock::new(|| unsafe {
                mem::transmute::<*mut c_void, unsafe extern "C" fn($($parameter),*) $(-> $result)?>(
                    find_next($name),
                )
            });
    )*};
}

type Text = *const c_char;
type Buffer = *mut PatternBuffer;
/// A pointer to `struct re_registers`.
pub type Registers = *mut c_void;

functions! {
    REGCOMP = c"regcomp": fn(Buffer, Text, c_int) -> c_int;
    REGEXEC = c"regexec": fn(*const PatternBuffer, Text, usize, *mut Span<c_int>, c_int) -> c_int;
    REGFREE = c"regfree": fn(Buffer);
    RE_COMPILE_FASTMAP = c"re_compile_fastmap": fn(Buffer) -> c_int;
    RE_MATCH = c"re_match": fn(Buffer, Text, c_int, c_int, Registers) -> c_int;
    RE_MATCH_2 = c"re_match_2": fn(Buffer, Text, c_int, Text, c_int, c_int, Registers, c_int) -> c_int;
    RE_SEARCH = c"re_search": fn(Buffer, Text, c_int, c_int, c_int, Registers) -> c_int;
    RE_SEARCH_2 = c"re_search_2": fn(Buffer, Text, c_int, Text, c_int, c_int, c_int, Registers, c_int) -> c_int;
}

//! glibc's own names, for `LD_PRELOAD`.
//!
//! GNU's `re_*` functions use the same `regex_t` as POSIX's, and programs mix the two. So each
//! function here first asks who compiled the pattern:
//!
//! - One that glibc compiled, with `re_compile_pattern`, goes back to glibc.
//! - One that dialex compiled is compiled again by glibc when a `re_*` function first meets it.

mod glibc;

use std::ffi::{CStr, CString, c_char, c_int};
use std::sync::OnceLock;

use dialex::posix::{Code, CompileFlags, REG_MINIMAL, REG_NEWLINE, REG_NOSUB};

use crate::boundary::{Span, catching};
use crate::locale::Encoding;
use crate::posix::{Compiled, describe, status};
use glibc::{PatternBuffer, Registers};

/// Marks dialex's patterns in the field `used`, where glibc keeps a small size.
const MARK: usize = 0xD1A1_EC75;

/// What the `re_*` functions return on an internal error.
const GNU_ERROR: c_int = -2;

/// What the field `buffer` points to in a pattern that dialex compiled.
struct Ours {
    compiled: Compiled,
    source: CString,
    cflags: c_int,
    /// glibc's version of the pattern, or `None` if glibc rejects it.
    twin: OnceLock<Option<PatternBuffer>>,
}

impl Ours {
    /// # Safety
    ///
    /// `preg` is null, zeroed, or was given to `regcomp` or `re_compile_pattern`.
    unsafe fn of<'a>(preg: *const PatternBuffer) -> Option<&'a Self> {
        // SAFETY: only `regcomp` below sets the mark, together with the pointer.
        unsafe {
            let is_ours = !preg.is_null() && (*preg).used == MARK;
            is_ours.then(|| &*(*preg).buffer.cast())
        }
    }

    fn twin(&self) -> Option<PatternBuffer> {
        *self.twin.get_or_init(|| {
            let mut twin = PatternBuffer::EMPTY;
            // SAFETY: these are a writable `regex_t` and a C string.
            let code = unsafe { glibc::REGCOMP(&mut twin, self.source.as_ptr(), self.cflags) };
            (code == 0).then_some(twin)
        })
    }
}

impl Drop for Ours {
    fn drop(&mut self) {
        if let Some(Some(twin)) = self.twin.get_mut() {
            // SAFETY: glibc compiled it, and nothing else frees it.
            unsafe { glibc::REGFREE(twin) };
        }
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn regcomp(
    preg: *mut PatternBuffer,
    pattern: *const c_char,
    cflags: c_int,
) -> c_int {
    if Encoding::current() == Encoding::Other {
        // SAFETY: the arguments are those of `regcomp`.
        return catching(|| unsafe { glibc::REGCOMP(preg, pattern, cflags) })
            .unwrap_or(Code::REG_ESPACE as c_int);
    }
    // glibc has no such flag, and ignores its bit.
    let cflags = cflags & !REG_MINIMAL.bits().cast_signed();
    let mut fields = PatternBuffer::EMPTY;
    // SAFETY: `pattern` is a C string.
    let outcome = unsafe { Compiled::new(pattern, cflags) }.map(|compiled| {
        let flags = CompileFlags::from_bits_truncate(cflags.cast_unsigned());
        for (flag, bit) in [
            (REG_NEWLINE, glibc::NEWLINE_ANCHOR),
            (REG_NOSUB, glibc::NO_SUB),
        ] {
            fields.bits |= if flags.contains(flag) { bit } else { 0 };
        }
        fields.re_nsub = compiled.re_nsub();
        fields.used = MARK;
        // A program may go on to give the buffer to `re_compile_pattern`, which reallocates it.
        // That is sound, as the allocator of a Rust library for C is `malloc`.
        fields.buffer = Box::into_raw(Box::new(Ours {
            compiled,
            // SAFETY: it compiled, so it is not null.
            source: unsafe { CStr::from_ptr(pattern) }.into(),
            cflags,
            twin: OnceLock::new(),
        }))
        .cast();
    });
    // SAFETY: `preg` is writable.
    unsafe { preg.write(fields) };
    status(outcome)
}

#[unsafe(no_mangle)]
unsafe extern "C" fn regexec(
    preg: *const PatternBuffer,
    string: *const c_char,
    nmatch: usize,
    pmatch: *mut Span<c_int>,
    eflags: c_int,
) -> c_int {
    // SAFETY: the arguments are those of `regexec`.
    unsafe {
        match Ours::of(preg) {
            Some(ours) => status(ours.compiled.exec(string, nmatch, pmatch, eflags)),
            None => catching(|| glibc::REGEXEC(preg, string, nmatch, pmatch, eflags))
                .unwrap_or(Code::REG_ESPACE as c_int),
        }
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn regfree(preg: *mut PatternBuffer) {
    // SAFETY: `preg` is a compiled pattern that nothing else is using. Once our box is taken out,
    // all that is left for glibc to free is a table that the program itself has put there.
    catching(|| unsafe {
        if Ours::of(preg).is_some() {
            let ours = std::ptr::replace(&raw mut (*preg).buffer, std::ptr::null_mut());
            (*preg).used = 0;
            drop(Box::from_raw(ours.cast::<Ours>()));
        }
        glibc::REGFREE(preg);
    });
}

#[unsafe(no_mangle)]
unsafe extern "C" fn regerror(
    errcode: c_int,
    _preg: *const PatternBuffer,
    errbuf: *mut c_char,
    errbuf_size: usize,
) -> usize {
    // SAFETY: the arguments are those of `regerror`.
    unsafe { describe(errcode, errbuf, errbuf_size) }
}

/// Calls one of glibc's `re_*` functions on `preg`, or on its twin if dialex compiled it.
///
/// # Safety
///
/// `preg` is a compiled pattern.
unsafe fn with_glibc(
    preg: *mut PatternBuffer,
    call: impl FnOnce(*mut PatternBuffer) -> c_int,
) -> c_int {
    // SAFETY: as the caller promises.
    let outcome = catching(|| unsafe {
        let Some(ours) = Ours::of(preg) else {
            return Some(call(preg));
        };
        // The bit fields carry the caller's options in, and the state of its registers out.
        let mut twin = ours.twin()?;
        twin.bits = (twin.bits & glibc::FASTMAP_BITS) | ((*preg).bits & !glibc::FASTMAP_BITS);
        let before = twin.bits;
        let result = call(&mut twin);
        if twin.bits != before {
            (*preg).bits = twin.bits;
        }
        Some(result)
    });
    outcome.flatten().unwrap_or(GNU_ERROR)
}

macro_rules! gnu_functions {
    ($(fn $name:ident($($parameter:ident: $type:ty),*) = $function:path;)*) => {$(
        #[unsafe(no_mangle)]
        unsafe extern "C" fn $name(preg: *mut PatternBuffer, $($parameter: $type),*) -> c_int {
            // SAFETY: the arguments are those of glibc's function of this name.
            unsafe { with_glibc(preg, |preg| $function(preg, $($parameter),*)) }
        }
    )*};
}

gnu_functions! {
    fn re_compile_fastmap() = glibc::RE_COMPILE_FASTMAP;
    fn re_match(text: *const c_char, length: c_int, start: c_int, registers: Registers)
        = glibc::RE_MATCH;
    fn re_search(text: *const c_char, length: c_int, start: c_int, range: c_int, registers: Registers)
        = glibc::RE_SEARCH;
    fn re_match_2(
        first: *const c_char, first_length: c_int, second: *const c_char, second_length: c_int,
        start: c_int, registers: Registers, stop: c_int
    ) = glibc::RE_MATCH_2;
    fn re_search_2(
        first: *const c_char, first_length: c_int, second: *const c_char, second_length: c_int,
        start: c_int, range: c_int, registers: Registers, stop: c_int
    ) = glibc::RE_SEARCH_2;
}

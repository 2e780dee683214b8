//! Spencer's regexp(3), under the prefix `dialex_v8_`.
//!
//! Programs release a `regexp` with plain `free`, so it cannot own anything. It holds the pattern's
//! source, and each thread keeps the compiled forms of the patterns that it has used.

use std::cell::{Cell, RefCell};
use std::ffi::{c_char, c_int};
use std::ptr;

use dialex::spencer::{NSUBEXP, Regexp, regcomp, regexec};
use dialex_ir::Part;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::boundary::{c_string, catching, counted, fixed_message, write_c_string};

/// A thread that has used this many patterns forgets them, so that its memory stays bounded.
const CACHED_PATTERNS: usize = 1024;

thread_local! {
    static CACHE: RefCell<FxHashMap<Box<[u8]>, Regexp>> =
        const { RefCell::new(FxHashMap::with_hasher(FxBuildHasher)) };
    /// The original's messages were constants, so some handlers keep the pointer.
    static LAST_MESSAGE: Cell<[u8; 128]> = const { Cell::new([0; 128]) };
}

type ErrorHandler = Option<unsafe extern "C" fn(*const c_char)>;

/// `dialex_v8_regexp`, with what the header does not show. The source follows it in its block.
#[repr(C)]
struct Program {
    startp: [*const c_char; NSUBEXP],
    endp: [*const c_char; NSUBEXP],
    on_error: ErrorHandler,
    source_length: usize,
}

fn compiled(source: &[u8]) -> Result<Regexp, String> {
    if let Ok(Some(regexp)) = CACHE.try_with(|cache| cache.borrow().get(source).cloned()) {
        return Ok(regexp);
    }
    let regexp = regcomp(source).map_err(|error| error.message())?;
    // A thread that is ending has no cache, and compiles the pattern each time.
    let _ = CACHE.try_with(|cache| {
        let mut cache = cache.borrow_mut();
        if cache.len() == CACHED_PATTERNS {
            cache.clear();
        }
        cache.insert(source.into(), regexp.clone());
    });
    Ok(regexp)
}

/// Runs `work`, and tells `on_error` if it fails.
fn reporting<T>(on_error: ErrorHandler, work: impl FnOnce() -> Result<T, String>) -> Option<T> {
    match catching(work).unwrap_or_else(|| Err("internal error".into())) {
        Ok(value) => return Some(value),
        Err(message) => LAST_MESSAGE.set(fixed_message(&message)),
    }
    // SAFETY: the message ends in a NUL. Nothing is left to drop, so the handler may `longjmp`.
    unsafe { on_error?(LAST_MESSAGE.with(Cell::as_ptr).cast()) };
    None
}

#[unsafe(no_mangle)]
unsafe extern "C" fn dialex_v8_regcomp(exp: *const c_char, on_error: ErrorHandler) -> *mut Program {
    let program = reporting(on_error, || {
        // SAFETY: `exp` is a C string.
        let source = unsafe { c_string(exp) }.ok_or("NULL argument")?;
        compiled(source)?;
        // SAFETY: the block has room for a program, the source and a NUL.
        unsafe {
            let program = libc::malloc(size_of::<Program>() + source.len() + 1).cast::<Program>();
            if program.is_null() {
                return Err("out of space".into());
            }
            program.write(Program {
                startp: [ptr::null(); NSUBEXP],
                endp: [ptr::null(); NSUBEXP],
                on_error,
                source_length: source.len(),
            });
            write_c_string(source, program.add(1).cast(), source.len() + 1);
            Ok(program)
        }
    });
    program.unwrap_or(ptr::null_mut())
}

#[unsafe(no_mangle)]
unsafe extern "C" fn dialex_v8_regexec(prog: *mut Program, string: *const c_char) -> c_int {
    if prog.is_null() {
        return 0;
    }
    // SAFETY: `prog` came from `dialex_v8_regcomp`, and `string` is a C string.
    let (source, text, program) = unsafe {
        let source = counted(prog.add(1).cast(), (*prog).source_length);
        (source, c_string(string), &mut *prog)
    };
    let is_match = reporting(program.on_error, || {
        let (source, text) = source.zip(text).ok_or("NULL parameter")?;
        let regexp = compiled(source)?;
        let Some(found) = regexec(&regexp, text).map_err(|error| error.to_string())? else {
            return Ok(false);
        };
        let pointer =
            |offset: Option<usize>| offset.map_or(ptr::null(), |n| string.wrapping_add(n));
        program.startp = std::array::from_fn(|group| pointer(found.startp(group)));
        program.endp = std::array::from_fn(|group| pointer(found.endp(group)));
        Ok(true)
    });
    c_int::from(is_match == Some(true))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn dialex_v8_regsub(
    prog: Option<&Program>,
    source: *const c_char,
    dest: *mut c_char,
) {
    let Some(program) = prog else { return };
    reporting(program.on_error, || {
        // SAFETY: `source` is a C string.
        let source = unsafe { c_string(source) }.filter(|_| !dest.is_null());
        let template = dialex_spencer::template::parse(source.ok_or("NULL parm to regsub")?);
        let mut result = Vec::new();
        for part in template.parts() {
            match part {
                Part::Text(text) => result.extend(text),
                Part::Group(group) => {
                    let (start, end) = (program.startp[*group], program.endp[*group]);
                    // SAFETY: both are null, or point into the string of the last search, which
                    // the caller has kept.
                    let text = unsafe { counted(start, end.addr().saturating_sub(start.addr())) };
                    result.extend(text.unwrap_or_default());
                }
                Part::Case(_) | Part::Before | Part::After => {
                    unreachable!("Spencer's templates have only text and groups")
                }
            }
        }
        // SAFETY: the caller has made room for the result.
        unsafe { write_c_string(&result, dest, result.len() + 1) };
        Ok(())
    });
}

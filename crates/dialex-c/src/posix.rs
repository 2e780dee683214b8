//! POSIX's four functions, under the prefix `dialex_`.

use std::ffi::{c_char, c_int};
use std::ptr;

use dialex::posix::{self, Code, CompileFlags, ExecFlags, REG_NOSUB, REG_STARTEND};

use crate::boundary::{Offset, Span, c_string, catching, counted, write_c_string};
use crate::locale;

/// Callers seldom ask for more groups than this, and this many need no allocation.
const USUAL_GROUPS: usize = 10;

/// What a `regex_t` points to.
pub struct Compiled {
    regex: posix::Regex,
    reports_groups: bool,
}

impl Compiled {
    /// # Safety
    ///
    /// `pattern` is null or a C string.
    pub unsafe fn new(pattern: *const c_char, cflags: c_int) -> Result<Self, Code> {
        // SAFETY: as the caller promises.
        let pattern = unsafe { c_string(pattern) }.ok_or(Code::REG_BADPAT)?;
        let cflags = CompileFlags::from_bits_truncate(cflags.cast_unsigned());
        let regex = catching(|| locale::options().regcomp(pattern, cflags));
        Ok(Self {
            regex: regex
                .ok_or(Code::REG_ESPACE)?
                .map_err(|error| error.code())?,
            reports_groups: !cflags.contains(REG_NOSUB),
        })
    }

    pub fn re_nsub(&self) -> usize {
        self.regex.re_nsub()
    }

    /// `regexec`, for either width of offset.
    ///
    /// # Safety
    ///
    /// The arguments are as `regexec` requires.
    pub unsafe fn exec<O: Offset>(
        &self,
        string: *const c_char,
        nmatch: usize,
        pmatch: *mut Span<O>,
        eflags: c_int,
    ) -> Result<(), Code> {
        let mut eflags = ExecFlags::from_bits(eflags.cast_unsigned()).ok_or(Code::REG_BADPAT)?;
        let (text, start) = if eflags.contains(REG_STARTEND) {
            // SAFETY: with this flag `pmatch[0]` is set, whatever `nmatch` is.
            let range = unsafe { pmatch.as_ref() }.and_then(|span| span.range());
            let range = range.ok_or(Code::REG_BADPAT)?;
            // SAFETY: the string reaches to the end of that range.
            (unsafe { counted(string, range.end) }, range.start)
        } else {
            // SAFETY: without the flag it is a C string.
            (unsafe { c_string(string) }, 0)
        };
        let text = text.ok_or(Code::REG_BADPAT)?;
        if start > text.len() {
            return Err(Code::REG_NOMATCH);
        }

        let is_wanted = self.reports_groups && !pmatch.is_null();
        let nmatch = if is_wanted { nmatch } else { 0 };
        // The start of the search is passed in the first slot.
        eflags.set(REG_STARTEND, start > 0);
        let slots = nmatch.clamp(usize::from(start > 0), self.re_nsub() + 1);
        let (mut few, mut many) = ([const { None }; USUAL_GROUPS], Vec::new());
        let groups = few.get_mut(..slots).unwrap_or_else(|| {
            many.resize(slots, None);
            &mut many
        });
        if let Some(first) = groups.first_mut() {
            *first = Some(start..text.len());
        }

        let found = catching(|| posix::regexec(&self.regex, text, groups, eflags));
        if !found
            .ok_or(Code::REG_ESPACE)?
            .map_err(|error| error.code())?
        {
            return Err(Code::REG_NOMATCH);
        }
        for index in 0..nmatch {
            let span = Span::of(groups.get(index).cloned().flatten()).ok_or(Code::REG_ESPACE)?;
            // SAFETY: `pmatch` has room for `nmatch` spans.
            unsafe { pmatch.add(index).write(span) };
        }
        Ok(())
    }
}

/// What a C function returns for `outcome`.
pub fn status(outcome: Result<(), Code>) -> c_int {
    outcome.map_or_else(|code| code as c_int, |()| 0)
}

/// `dialex_regex_t`.
#[repr(C)]
struct Regex {
    re_nsub: usize,
    compiled: Option<Box<Compiled>>,
}

#[unsafe(no_mangle)]
unsafe extern "C" fn dialex_regcomp(
    preg: *mut Regex,
    pattern: *const c_char,
    cflags: c_int,
) -> c_int {
    if preg.is_null() {
        return Code::REG_BADPAT as c_int;
    }
    // SAFETY: `pattern` is a C string.
    let (compiled, outcome) = match unsafe { Compiled::new(pattern, cflags) } {
        Ok(compiled) => (Some(Box::new(compiled)), Ok(())),
        Err(code) => (None, Err(code)),
    };
    let re_nsub = compiled.as_deref().map_or(0, Compiled::re_nsub);
    // SAFETY: `preg` is writable. It may be uninitialised, so its old value is not dropped.
    unsafe { ptr::write(preg, Regex { re_nsub, compiled }) };
    status(outcome)
}

#[unsafe(no_mangle)]
unsafe extern "C" fn dialex_regexec(
    preg: Option<&Regex>,
    string: *const c_char,
    nmatch: usize,
    pmatch: *mut Span,
    eflags: c_int,
) -> c_int {
    match preg.and_then(|preg| preg.compiled.as_ref()) {
        // SAFETY: the arguments are those of `regexec`.
        Some(compiled) => status(unsafe { compiled.exec(string, nmatch, pmatch, eflags) }),
        None => Code::REG_BADPAT as c_int,
    }
}

#[unsafe(no_mangle)]
extern "C" fn dialex_regfree(preg: Option<&mut Regex>) {
    if let Some(preg) = preg {
        catching(|| preg.compiled = None);
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn dialex_regerror(
    errcode: c_int,
    _preg: *const Regex,
    errbuf: *mut c_char,
    errbuf_size: usize,
) -> usize {
    // SAFETY: the arguments are those of `regerror`.
    unsafe { describe(errcode, errbuf, errbuf_size) }
}

/// Writes the message for `errcode`, and returns the size that all of it needs.
///
/// # Safety
///
/// `buffer` is null or has room for `size` bytes.
pub unsafe fn describe(errcode: c_int, buffer: *mut c_char, size: usize) -> usize {
    use Code::*;
    const CODES: [Code; 14] = [
        REG_NOMATCH,
        REG_BADPAT,
        REG_ECOLLATE,
        REG_ECTYPE,
        REG_EESCAPE,
        REG_ESUBREG,
        REG_EBRACK,
        REG_EPAREN,
        REG_EBRACE,
        REG_BADBR,
        REG_ERANGE,
        REG_ESPACE,
        REG_BADRPT,
        REG_ESIZE,
    ];
    let message = match CODES.into_iter().find(|&code| code as c_int == errcode) {
        Some(code) => posix::regerror(code),
        None if errcode == 0 => "Success",
        // Two more of glibc's codes, which dialex never returns.
        None if errcode == 14 => "Premature end of regular expression",
        None if errcode == 16 => r"Unmatched ) or \)",
        None => "Unknown error",
    };
    // SAFETY: as the caller promises.
    unsafe { write_c_string(message.as_bytes(), buffer, size) };
    message.len() + 1
}

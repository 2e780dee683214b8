//! The functions that take any dialect by its name.

use std::ffi::{c_char, c_int, c_uint, c_void};
use std::fmt::Display;
use std::ops::Range;
use std::ptr;

use dialex::bytes::{Captures, Regex};
use dialex::{Dialect, ErrorKind, Flags, RegexBuilder, ReplaceError, Search, SearchError};

use crate::boundary::{Span, c_string, catching, counted, fixed_message, write_c_string};

/// The constants `DIALEX_ERROR_*`.
#[repr(C)]
enum Kind {
    Syntax = 1,
    Limit,
    Unsupported,
    Argument,
    Internal,
}

/// `dialex_error`.
#[repr(C)]
struct Error {
    kind: Kind,
    span: Span,
    message: [u8; 256],
}

/// An [`Error`] on its way out, which is too large to return by value.
struct Failure(Box<Error>);

impl Failure {
    fn new(kind: Kind, message: impl Display) -> Self {
        Self(Box::new(Error {
            kind,
            span: Span::unset(),
            message: fixed_message(&message.to_string()),
        }))
    }
}

impl From<dialex::Error> for Failure {
    fn from(error: dialex::Error) -> Self {
        let kind = match error.kind() {
            ErrorKind::Syntax => Kind::Syntax,
            ErrorKind::Limit => Kind::Limit,
            _ => Kind::Unsupported,
        };
        let mut failure = Self::new(kind, error.message());
        failure.0.span = span(Some(error.span()));
        failure
    }
}

impl From<SearchError> for Failure {
    fn from(error: SearchError) -> Self {
        Self::new(Kind::Limit, error)
    }
}

impl From<ReplaceError> for Failure {
    fn from(error: ReplaceError) -> Self {
        match error {
            ReplaceError::Template(error) => error.into(),
            ReplaceError::Search(error) => error.into(),
            _ => Self::new(Kind::Unsupported, error),
        }
    }
}

fn required<T>(argument: Option<T>, name: &str) -> Result<T, Failure> {
    argument.ok_or_else(|| Failure::new(Kind::Argument, format_args!("{name} is NULL")))
}

fn span(group: Option<Range<usize>>) -> Span {
    Span::of(group).expect("no slice is longer than isize::MAX")
}

fn spans(captures: &Captures<'_>) -> impl Iterator<Item = Span> {
    let groups = captures.iter();
    groups.map(|group| span(group.map(|group| group.range())))
}

/// Runs `work`, and describes its failure in `error`.
///
/// # Safety
///
/// `error` is null or writable.
unsafe fn reporting<T>(error: *mut Error, work: impl FnOnce() -> Result<T, Failure>) -> Option<T> {
    let panicked = || Err(Failure::new(Kind::Internal, "internal error"));
    match catching(work).unwrap_or_else(panicked) {
        Ok(value) => return Some(value),
        Err(_) if error.is_null() => {}
        // SAFETY: as the caller promises.
        Err(failure) => unsafe { error.write(*failure.0) },
    }
    None
}

#[unsafe(no_mangle)]
unsafe extern "C" fn dialex_compile(
    dialect: *const c_char,
    pattern: *const c_char,
    length: usize,
    flags: c_uint,
    error: *mut Error,
) -> Option<Box<Regex>> {
    // SAFETY: these are a C string and `length` bytes.
    let (name, pattern) = unsafe { (c_string(dialect), counted(pattern, length)) };
    let compile = || {
        let dialect = String::from_utf8_lossy(required(name, "dialect")?).parse::<Dialect>();
        let dialect = dialect.map_err(|unknown| Failure::new(Kind::Argument, unknown))?;
        let flags = Flags::from_bits(flags)
            .ok_or_else(|| Failure::new(Kind::Argument, format_args!("unknown flags {flags}")))?;
        let mut builder = RegexBuilder::new(dialect, required(pattern, "pattern")?);
        Ok(Box::new(builder.flags(flags).build_bytes()?))
    };
    // SAFETY: `error` is null or writable.
    unsafe { reporting(error, compile) }
}

#[unsafe(no_mangle)]
extern "C" fn dialex_free(pattern: Option<Box<Regex>>) {
    catching(|| drop(pattern));
}

#[unsafe(no_mangle)]
extern "C" fn dialex_group_count(pattern: Option<&Regex>) -> usize {
    pattern.map_or(0, Regex::captures_len)
}

#[unsafe(no_mangle)]
unsafe extern "C" fn dialex_find(
    pattern: Option<&Regex>,
    text: *const c_char,
    length: usize,
    start: usize,
    groups: *mut Span,
    count: usize,
    error: *mut Error,
) -> c_int {
    // SAFETY: the text has `length` bytes.
    let text = unsafe { counted(text, length) };
    let find = || {
        let regex = required(pattern, "pattern")?;
        let search = Search::new(required(text, "text")?).start(start);
        if count == 0 {
            return Ok(regex.is_match(search)?);
        }
        let groups = required(ptr::NonNull::new(groups), "groups")?;
        // SAFETY: each index is below `count`, and `groups` has room for that many.
        let write = |index, span| unsafe { groups.add(index).write(span) };
        if count == 1 {
            let found = regex.find(search)?;
            return Ok(found
                .map(|found| write(0, span(Some(found.range()))))
                .is_some());
        }
        let Some(captures) = regex.captures(search)? else {
            return Ok(false);
        };
        let padded = spans(&captures).chain(std::iter::repeat(Span::unset()));
        (0..count)
            .zip(padded)
            .for_each(|(index, span)| write(index, span));
        Ok(true)
    };
    // SAFETY: `error` is null or writable.
    unsafe { reporting(error, find) }.map_or(-1, c_int::from)
}

#[unsafe(no_mangle)]
unsafe extern "C" fn dialex_find_all(
    pattern: Option<&Regex>,
    text: *const c_char,
    length: usize,
    visit: Option<unsafe extern "C" fn(*const Span, usize, *mut c_void) -> c_int>,
    context: *mut c_void,
    error: *mut Error,
) -> isize {
    // SAFETY: the text has `length` bytes.
    let text = unsafe { counted(text, length) };
    let find_all = || {
        let (regex, text) = (required(pattern, "pattern")?, required(text, "text")?);
        let Some(visit) = visit else {
            let mut matches = regex.find_iter(text);
            return Ok(matches.try_fold(0, |count, found| found.map(|_| count + 1))?);
        };
        let (mut count, mut groups) = (0, Vec::new());
        for captures in regex.captures_iter(text) {
            groups.clear();
            groups.extend(spans(&captures?));
            count += 1;
            // SAFETY: the visitor gets the spans with their number, and its own context.
            if unsafe { visit(groups.as_ptr(), groups.len(), context) } != 0 {
                break;
            }
        }
        Ok(count)
    };
    // SAFETY: `error` is null or writable.
    unsafe { reporting(error, find_all) }.unwrap_or(-1)
}

#[unsafe(no_mangle)]
unsafe extern "C" fn dialex_replace_all(
    pattern: Option<&Regex>,
    text: *const c_char,
    length: usize,
    replacement: *const c_char,
    replacement_length: usize,
    result_length: *mut usize,
    error: *mut Error,
) -> *mut c_char {
    // SAFETY: each has as many bytes as its length says.
    let (text, template) = unsafe {
        (
            counted(text, length),
            counted(replacement, replacement_length),
        )
    };
    let replace_all = || {
        let (regex, text) = (required(pattern, "pattern")?, required(text, "text")?);
        let result = regex.replace_all(text, required(template, "replacement")?)?;
        // SAFETY: the block has room for the result and a NUL; `result_length` is null or writable.
        unsafe {
            let block = libc::malloc(result.len() + 1).cast::<c_char>();
            if block.is_null() {
                return Err(Failure::new(Kind::Limit, "out of memory"));
            }
            write_c_string(&result, block, result.len() + 1);
            if !result_length.is_null() {
                result_length.write(result.len());
            }
            Ok(block)
        }
    };
    // SAFETY: `error` is null or writable.
    unsafe { reporting(error, replace_all) }.unwrap_or(ptr::null_mut())
}

//! What the process's locale says about characters.

use dialex::posix::{Collation, Locale, Options};

/// The encoding of the locale's `LC_CTYPE`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Encoding {
    Ascii,
    Utf8,
    /// One that dialex has no tables for, such as Latin-1 or EUC-JP.
    Other,
}

impl Encoding {
    #[cfg(unix)]
    pub fn current() -> Self {
        // SAFETY: the string is valid until the locale changes, which a program may not let happen
        // during `regcomp`.
        match unsafe { crate::boundary::c_string(libc::nl_langinfo(libc::CODESET)) } {
            Some(b"UTF-8") => Self::Utf8,
            Some(b"ANSI_X3.4-1968" | b"US-ASCII" | b"ASCII") => Self::Ascii,
            _ => Self::Other,
        }
    }

    #[cfg(not(unix))]
    pub fn current() -> Self {
        Self::Other
    }
}

/// The options that compile a pattern for the current locale.
pub fn options() -> Options {
    if Encoding::current() != Encoding::Utf8 {
        Options::new().locale(Locale::C)
    } else if collates_by_language() {
        Options::new().collation(Collation::new().ignoring_accents_and_case())
    } else {
        Options::new()
    }
}

/// In a language's locale, `[[=e=]]` also matches `é` and `E`.
fn collates_by_language() -> bool {
    // SAFETY: with a null name this only asks, and the string is valid until the locale changes.
    let name =
        unsafe { crate::boundary::c_string(libc::setlocale(libc::LC_COLLATE, std::ptr::null())) };
    !matches!(name, None | Some(b"C" | b"POSIX" | [b'C', b'.', ..]))
}

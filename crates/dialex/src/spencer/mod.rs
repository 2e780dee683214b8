//! Henry Spencer's regexp(3): `regcomp`, `regexec` and `regsub`.
//!
//! ```
//! use dialex::spencer::{regcomp, regexec, regsub};
//!
//! let prog = regcomp(r"\((.*), (.*)\)")?;
//! let found = regexec(&prog, "f(a, b)")?.expect("a match");
//! assert_eq!((found.startp(1), found.endp(1)), (Some(2), Some(3)));
//! assert_eq!(regsub(&found, r"(\2, \1)"), b"(b, a)");
//!
//! assert_eq!(regcomp("(a*)+").unwrap_err().message(), "*+ operand could be empty");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! A character is a byte. What the C library keeps in the compiled pattern between calls is a
//! [`Found`] here, and what it gives `regerror` is the [`message`](Error::message) of an error.

use dialex_core::{GroupSpan, Input};

use crate::engine::Engine;
use crate::expand::expand;
use crate::{Dialect, Error, SearchError, bytes};

/// The number of substrings that a match has room for: the whole match and nine groups.
pub const NSUBEXP: usize = dialex_spencer::Syntax::V8.max_groups() + 1;

/// A compiled pattern. It is cheap to clone, and threads may share one.
#[derive(Clone, Debug)]
pub struct Regexp(Engine);

/// A successful [`regexec`].
#[derive(Clone, Debug)]
pub struct Found<'a> {
    prog: &'a Regexp,
    string: &'a [u8],
    groups: [GroupSpan; NSUBEXP],
}

impl<'a> Found<'a> {
    /// The offset at which substring `n` starts, unless it took no part in the match.
    /// Substring 0 is the whole match.
    pub fn startp(&self, n: usize) -> Option<usize> {
        Some((*self.groups.get(n)?)?.0)
    }

    /// The offset just after substring `n`, unless it took no part in the match.
    pub fn endp(&self, n: usize) -> Option<usize> {
        Some((*self.groups.get(n)?)?.1)
    }

    /// The bytes from [`startp`](Self::startp) to [`endp`](Self::endp).
    pub fn substring(&self, n: usize) -> Option<&'a [u8]> {
        Some(&self.string[self.startp(n)?..self.endp(n)?])
    }
}

/// Compiles `exp`.
pub fn regcomp(exp: impl AsRef<[u8]>) -> Result<Regexp, Error> {
    bytes::Regex::new(Dialect::Spencer, exp).map(|regex| Regexp(regex.engine))
}

/// The first match of `prog` in `string`. NUL is a byte like any other.
pub fn regexec<'a>(
    prog: &'a Regexp,
    string: &'a (impl AsRef<[u8]> + ?Sized),
) -> Result<Option<Found<'a>>, SearchError> {
    let (string, mut groups) = (string.as_ref(), [None; NSUBEXP]);
    let found = prog.0.find(&Input::new(string), &mut groups)?;
    Ok(found.map(|_| Found {
        prog,
        string,
        groups,
    }))
}

/// `source`, with each `&` replaced by the match and each of `\0` to `\9` by that substring.
///
/// The text around the match is no part of the result.
pub fn regsub(found: &Found<'_>, source: impl AsRef<[u8]>) -> Vec<u8> {
    let template = dialex_spencer::template::parse(source.as_ref());
    let mut dest = Vec::new();
    expand(
        &found.prog.0,
        &template,
        found.string,
        &found.groups,
        &mut dest,
    );
    dest
}

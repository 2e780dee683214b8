//! Searching bytes that need not be UTF-8.
//!
//! A character pattern reads invalid UTF-8 as its tool does. To make each byte a character, give
//! the pattern [`Flags::BYTES`](crate::Flags::BYTES).
//!
//! ```
//! use dialex::{Dialect, bytes::Regex};
//!
//! let re = Regex::new(Dialect::Ere, "[0-9]+")?;
//! assert_eq!(re.find(b"\xFF42")?.map(|m| m.as_bytes()), Some(&b"42"[..]));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

use std::borrow::Cow;
use std::slice;

use crate::forward::forward_options;
use crate::{Dialect, Error, Flags, Limit};

#[cfg(feature = "macros")]
#[doc(inline)]
pub use crate::__bytes_regex as regex;
pub use crate::{
    CaptureLocations, CaptureNames, Replacer, SetMatches, SetMatchesIntoIter, SetMatchesIter,
};

/// A compiled pattern for searching `[u8]`.
pub type Regex = crate::RegexOver<[u8]>;
/// Compiled patterns, for asking which of them match `[u8]`.
pub type RegexSet = crate::RegexSetOver<[u8]>;
/// One match in `[u8]`, or one group of it.
pub type Match<'t> = crate::Match<'t, [u8]>;
/// The groups of one match in `[u8]`.
pub type Captures<'t> = crate::Captures<'t, [u8]>;
/// The matches in `[u8]`.
pub type Matches<'r, 't> = crate::Matches<'r, 't, [u8]>;
/// The groups of each match in `[u8]`.
pub type CaptureMatches<'r, 't> = crate::CaptureMatches<'r, 't, [u8]>;
/// Each group of one match in `[u8]`.
pub type SubCaptureMatches<'c, 't> = crate::SubCaptureMatches<'c, 't, [u8]>;
/// The parts of `[u8]` between matches.
pub type Split<'r, 't> = crate::Split<'r, 't, [u8]>;
/// A limited number of the parts of `[u8]` between matches.
pub type SplitN<'r, 't> = crate::SplitN<'r, 't, [u8]>;
/// A borrowed replacer for `[u8]`.
pub type ReplacerRef<'a, R> = crate::ReplacerRef<'a, R, [u8]>;

/// As [`regex!`](crate::regex!), but it always gives a [`bytes::Regex`](crate::bytes::Regex).
///
/// ```
/// assert!(dialex::bytes::regex!(ere, "^.$").is_match("é".as_bytes())?);
/// assert!(dialex::bytes::regex!("[0-9]").is_match(b"\xFF7")?);
/// # Ok::<(), dialex::SearchError>(())
/// ```
#[cfg(feature = "macros")]
#[doc(hidden)]
#[macro_export]
macro_rules! __bytes_regex {
    ($pattern:literal $(,)?) => { $crate::bytes::regex!(rust, $pattern) };
    ($($call:tt)*) => { $crate::internal::checked_bytes_regex!($crate, $($call)*) };
}

/// A pattern with options, for searching `[u8]`. [`crate::RegexBuilder::build_bytes`] gives the
/// same, and has Emacs's options too.
#[derive(Clone, Debug)]
pub struct RegexBuilder(crate::RegexBuilder);

impl RegexBuilder {
    /// Starts from `pattern`, with no flags.
    pub fn new(dialect: Dialect, pattern: impl AsRef<[u8]>) -> Self {
        Self(crate::RegexBuilder::new(dialect, pattern))
    }

    forward_options!();

    fn builders(&mut self) -> &mut [crate::RegexBuilder] {
        slice::from_mut(&mut self.0)
    }

    /// Compiles the pattern.
    pub fn build(&self) -> Result<Regex, Error> {
        self.0.build_bytes()
    }
}

/// Patterns with options, for asking which of them match `[u8]`.
#[derive(Clone, Debug)]
pub struct RegexSetBuilder(crate::RegexSetBuilder);

impl RegexSetBuilder {
    /// Starts from `patterns`, with no flags.
    pub fn new(dialect: Dialect, patterns: impl IntoIterator<Item: AsRef<[u8]>>) -> Self {
        Self(crate::RegexSetBuilder::new(dialect, patterns))
    }

    forward_options!();

    fn builders(&mut self) -> &mut [crate::RegexSetBuilder] {
        slice::from_mut(&mut self.0)
    }

    /// Compiles the patterns.
    pub fn build(&self) -> Result<RegexSet, Error> {
        self.0.build_bytes()
    }
}

/// Bytes that replace a match as they are, and not as a template.
#[derive(Clone, Debug)]
pub struct NoExpand<'a>(pub &'a [u8]);

impl Replacer<[u8]> for NoExpand<'_> {
    fn replace_append(&mut self, _: &Captures<'_>, dst: &mut Vec<u8>) {
        dst.extend_from_slice(self.0);
    }

    fn no_expansion(&mut self) -> Option<Cow<'_, [u8]>> {
        Some(self.0.into())
    }
}

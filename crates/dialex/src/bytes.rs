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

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

/// A compiled pattern for searching `[u8]`.
pub type Regex = crate::RegexOver<[u8]>;
/// One match in `[u8]`, or one group of it.
pub type Match<'t> = crate::Match<'t, [u8]>;
/// The groups of one match in `[u8]`.
pub type Captures<'t> = crate::Captures<'t, [u8]>;

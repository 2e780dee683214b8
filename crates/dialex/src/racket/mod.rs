//! Racket's regexp functions, under their own names and with their own offsets.
//!
//! ```
//! use dialex::racket::{pregexp, regexp_match, regexp_replace_all};
//!
//! let date = pregexp(r"(\d{4})-(\d\d)")?;
//! let groups = regexp_match(&date, "due 2026-03")?.unwrap();
//! assert_eq!(groups[1].as_deref(), Some("2026"));
//! assert_eq!(regexp_replace_all(&date, "2026-03", r"\2/\1")?, "03/2026");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! A `*` in a name becomes `_all`, `/end` becomes `_end`, and `regexp-match?` is
//! [`regexp_is_match`]. The optional arguments are methods of [`Input`].
//!
//! As in Racket, a character pattern on a string gives strings, with positions in characters. Any
//! other pairing gives bytes, with positions in bytes. Here the types tell which: see [`Piece`].

mod compile;
mod error;
mod input;
mod listing;
mod matching;
mod port;
mod replace;
mod scanner;

use std::ops::Range;

pub use compile::{
    ByteRegexp, Regexp, byte_pregexp, byte_regexp, pregexp, pregexp_quote, regexp,
    regexp_max_lookbehind, regexp_quote,
};
pub use error::MatchError;
pub use input::{Input, Sort};
pub use listing::{
    Segment, regexp_match_all, regexp_match_all_gaps, regexp_match_all_select,
    regexp_match_peek_positions_all, regexp_match_peek_positions_all_select,
    regexp_match_positions_all, regexp_match_positions_all_select, regexp_split,
};
pub use matching::{
    regexp_is_match, regexp_is_match_exact, regexp_match, regexp_match_end, regexp_match_peek,
    regexp_match_peek_immediate, regexp_match_peek_positions, regexp_match_peek_positions_end,
    regexp_match_peek_positions_immediate, regexp_match_peek_positions_immediate_end,
    regexp_match_positions, regexp_match_positions_end, regexp_try_match,
};
pub use port::Port;
pub use replace::{
    Insert, regexp_replace, regexp_replace_all, regexp_replace_quote, regexp_replaces,
};

/// What a pattern of sort `P` cuts from an input of sort `T`: a `String` if both are `str`, and
/// otherwise a `Vec<u8>`.
pub type Piece<P, T> = <<P as Sort>::In<T> as ToOwned>::Owned;

/// The text of a match and of each of its groups; `None` for a group that took no part.
pub type Groups<P, T> = Vec<Option<Piece<P, T>>>;

/// The place of a match and of each of its groups, counted from the beginning of the input.
/// Positions before the start lie in the input prefix, and may be negative.
pub type Positions = Vec<Option<Range<isize>>>;

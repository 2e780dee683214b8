//! Emacs Lisp's searching and matching, under Emacs's names and with Emacs's results.
//!
//! What Emacs keeps in variables is passed in a [`Context`], whose methods are the Lisp functions.
//! The match data is a value, [`MatchData`]. Positions count characters, from 0 in a string and
//! from 1 in a [`Buffer`].
//!
//! ```
//! use dialex::emacs::{Buffer, Context, OnFailure, ReplaceOptions};
//!
//! let emacs = Context::new();
//! let mut buffer = Buffer::from("Foo  bar, FOO\tBAR");
//!
//! // (while (re-search-forward "foo[ \t]+bar" nil t) (replace-match "foobar"))
//! while let Some(found) =
//!     emacs.re_search_forward(&mut buffer, "foo[ \t]+bar", None, OnFailure::Stay, 1)?
//! {
//!     emacs.replace_match(&mut buffer, &found, "foobar", ReplaceOptions::new())?;
//! }
//! assert_eq!(buffer.to_string(), "foobar, FOOBAR");
//! # Ok::<(), dialex::emacs::Error>(())
//! ```

mod buffer;
mod cache;
mod compiled;
mod context;
mod error;
mod match_data;
mod query;
mod regexps;
mod region;
mod replace;
pub mod rx;
mod search;
mod skip;
mod strings;
mod tables;
mod text;

pub use buffer::{Buffer, GapBuffer, InsertionType, Landmark, Marker, Storage, StorageMut};
pub use context::Context;
pub use error::Error;
pub use match_data::MatchData;
pub use query::{Answer, Occurrence, QueryOptions, QueryReplace, Replacements};
pub use regexps::{
    PAGE_DELIMITER, PARAGRAPH_SEPARATE, PARAGRAPH_START, Paren, REGEXP_UNMATCHABLE,
    SPLIT_STRING_DEFAULT_SEPARATORS, SentenceEnd, regexp_opt, regexp_opt_charset, regexp_opt_depth,
    regexp_quote, sentence_end,
};
pub use replace::ReplaceOptions;
pub use search::{Extent, OnFailure};
pub use strings::SplitOptions;
pub use tables::{CaseTable, CategoryTable, CharRange, SyntaxTable};
pub use text::LispString;

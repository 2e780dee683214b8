//! The regular expressions of Emacs, POSIX, Tcl, Racket, PCRE, JavaScript, Python and more, each
//! with its own tool's answers.
//!
//! ```
//! use dialex::{Dialect, Regex};
//!
//! let re = Regex::new(Dialect::Emacs, r"\_<\(?:defun\|defvar\)\_>")?;
//! assert_eq!(re.find("(defun f ())")?.map(|m| m.range()), Some(1..6));
//!
//! // POSIX takes the longest match, where Emacs takes the first.
//! let re = Regex::new(Dialect::Ere, "a|ab")?;
//! assert_eq!(re.replace_all("abc", "<&>")?, "<ab>c");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! [`Regex`] follows the names and habits of the `regex` crate, with offsets in bytes. A search
//! returns a `Result`, since one that passes a [`Limit`] says so rather than "no match".
//!
//! The modules named after tools offer each tool's own functions, with its own offsets and
//! defaults, so that ported code reads like the original.
//!
//! # Features
//!
//! `emacs`, `racket`, `posix`, `spencer`, `tcl`, `perl`, `javascript` and `python` each add their
//! dialects, and `translate` adds translation between them. `perf` adds the DFA and the better scans, and
//! `many-strings` speeds up thousands of
//! alternative words and sets of patterns. All those are on by default. `macros`
//! adds `regex!`.

mod builder;
pub mod bytes;
mod captures;
mod dialect;
mod engine;
mod expand;
mod forward;
mod groups;
mod iter;
#[cfg(any(feature = "emacs", feature = "racket", feature = "tcl"))]
mod offsets;
mod regex;
mod replace;
mod replacer;
#[cfg(feature = "perl")]
mod rust;
mod scan;
mod search;
mod set;
mod text;

#[cfg(feature = "emacs")]
pub mod emacs;
#[cfg(feature = "posix")]
pub mod posix;
#[cfg(feature = "racket")]
pub mod racket;
#[cfg(feature = "spencer")]
pub mod spencer;
#[cfg(feature = "tcl")]
pub mod tcl;
#[cfg(feature = "translate")]
pub mod translate;

pub use dialex_core::SearchError;
pub use dialex_ir::{Error, ErrorKind, Flags, Limit};

pub use crate::builder::RegexBuilder;
pub use crate::captures::{CaptureLocations, Captures, Match, SubCaptureMatches};
pub use crate::dialect::{Dialect, UnknownDialect, escape};
pub use crate::groups::CaptureNames;
pub use crate::iter::{CaptureMatches, Matches, Split, SplitN};
#[cfg(any(feature = "emacs", feature = "racket", feature = "tcl"))]
pub use crate::offsets::IndexedStr;
pub use crate::regex::{Regex, RegexOver};
pub use crate::replace::ReplaceError;
pub use crate::replacer::{NoExpand, Replacer, ReplacerRef};
pub use crate::search::Search;
pub use crate::set::{
    RegexSet, RegexSetBuilder, RegexSetOver, SetMatches, SetMatchesIntoIter, SetMatchesIter,
};
pub use crate::text::Text;

/// A `&'static Regex` whose pattern is checked at compile time, and built on first use.
///
/// The dialect is named as on the command line. Flags may follow the pattern, in lower case; with
/// `bytes` the result is a [`bytes::Regex`]. A pattern on its own is of the dialect `rust`.
///
/// ```
/// let name = dialex::regex!(emacs, r"(defun \(\w+\)");
/// assert_eq!(&name.captures("(defun walk ())")?.unwrap()[1], "walk");
/// assert!(dialex::regex!(racket-px, r"^\d+px$", icase).is_match("12PX")?);
/// assert!(dialex::regex!(r"\p{Greek}").is_match("λ")?);
/// # Ok::<(), dialex::SearchError>(())
/// ```
///
/// ```compile_fail
/// let unclosed = dialex::regex!(emacs, r"\(a");
/// ```
#[cfg(feature = "macros")]
#[macro_export]
macro_rules! regex {
    ($pattern:literal $(,)?) => { $crate::regex!(rust, $pattern) };
    ($($call:tt)*) => { $crate::internal::checked_regex!($crate, $($call)*) };
}

/// What the other crates of this workspace need. It is no part of the public API.
#[doc(hidden)]
pub mod internal {
    #[cfg(feature = "macros")]
    pub use dialex_macros::{checked_bytes_regex, checked_regex};
    #[cfg(feature = "posix")]
    pub use dialex_posix as posix;

    use dialex_core::Matcher;
    use dialex_ir::{Frontend, Pattern};

    use crate::engine::{Engine, Options};
    use crate::{Dialect, Error, RegexOver, Text, bytes};

    pub fn frontend(dialect: Dialect) -> &'static dyn Frontend {
        dialect.frontend()
    }

    pub fn pattern<T: Text + ?Sized>(regex: &RegexOver<T>) -> &Pattern {
        regex.engine.pattern()
    }

    /// A regex for a tree that has no source. `dialect` gives the rules for going through a text.
    pub fn regex_of(dialect: Dialect, pattern: Pattern) -> Result<bytes::Regex, Error> {
        let engine = Engine::new(&[], pattern, dialect.frontend(), Options::default())?;
        Ok(RegexOver::from_engine(dialect, engine))
    }

    pub fn matcher<T: Text + ?Sized>(regex: &RegexOver<T>) -> &Matcher {
        regex.engine.matcher()
    }
}

/// Runs the examples in the README and the manual as tests.
#[cfg(all(doctest, feature = "macros"))]
mod manual {
    macro_rules! pages {
        ($($name:ident: $path:literal,)*) => {$(
            #[doc = include_str!(concat!("../../../", $path))]
            mod $name {}
        )*};
    }

    pages! {
        readme: "README.md",
        emacs: "docs/emacs.md",
        library: "docs/library.md",
        limits: "docs/limits.md",
        porting: "docs/porting.md",
        posix: "docs/posix.md",
        racket: "docs/racket.md",
        tcl: "docs/tcl.md",
        translation: "docs/translation.md",
        walk_throughs: "docs/walk-throughs.md",
    }
}

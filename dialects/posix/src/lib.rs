//! POSIX and GNU regular expressions for dialex.
//!
//! [`Syntax`] names the standard's two grammars and glibc's, and [`Preset`] those of the GNU tools.
//! Either makes a [`Grammar`], which also takes the options that no flag stands for.

mod collation;
mod controls;
mod errors;
mod grammar;
pub mod locale;
mod parse;
#[cfg(feature = "print")]
mod print;
mod template;

pub use collation::Collation;
pub use errors::{Fault, Warning};
pub use grammar::{Grammar, GroupAnchors, Preset, Syntax};

/// The highest count of an interval: glibc's `RE_DUP_MAX`.
const MAX_COUNT: u32 = 32_767;

/// The highest group that a back reference or a template can name.
const MAX_REFERENCE: usize = 9;

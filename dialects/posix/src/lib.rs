//! POSIX and GNU regular expressions for dialex.
//!
//! [`Syntax`] names the dialects, and [`Preset`] what each GNU tool asks of `regcomp`.
//! Either makes a [`Grammar`], which also takes the options that no flag stands for.

mod collation;
mod controls;
mod errors;
mod grammar;
mod lines;
pub mod locale;
mod minimal;
mod parse;
#[cfg(feature = "print")]
mod print;
mod rules;
mod stray;
mod template;
#[cfg(feature = "print")]
mod whole_text;

pub use collation::Collation;
pub use errors::{Fault, Warning};
pub use grammar::{Grammar, GroupAnchors, Preset, Syntax};

/// The highest count of an interval: glibc's `RE_DUP_MAX`.
const MAX_COUNT: u32 = 32_767;

/// The highest group that a back reference or a template can name.
const MAX_REFERENCE: usize = 9;

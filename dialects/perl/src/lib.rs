//! The regex crate's syntax and Perl-compatible syntax for dialex.
//!
//! `rust` is read by `regex-syntax`. `pcre` is PCRE2 10.42 with UTF on, as far as the
//! IR can hold it.

mod errors;
mod pcre;
#[cfg(feature = "print")]
mod print;
mod rust;
mod template;
mod unicode;

use dialex_ir::{
    AdjacentEmpty, AfterEmpty, Error, Flags, Frontend, Iteration, Limits, Pattern, Purpose,
    Template,
};

use errors::Fault;
pub use rust::{RustOptions, parse_rust};

/// The dialects of this family.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Syntax {
    /// The `regex` crate's; with [`Flags::BYTES`], `regex::bytes` with Unicode off.
    Rust,
    /// PCRE2's; with [`Flags::BYTES`], UTF is off.
    Pcre,
}

impl Frontend for Syntax {
    fn flags(&self) -> Flags {
        Flags::ICASE | Flags::LINEANCHOR | Flags::EXPANDED | Flags::BYTES
    }

    fn parse(&self, pattern: &[u8], flags: Flags, limits: &Limits) -> Result<Pattern, Error> {
        match self {
            Syntax::Rust => rust::parse(pattern, flags, limits),
            Syntax::Pcre => pcre::parse(pattern, flags, limits),
        }
    }

    fn parse_template(&self, template: &[u8], pattern: &Pattern) -> Result<Template, Error> {
        template::parse(*self, template, pattern)
    }

    fn escape(&self, text: &str) -> String {
        // Both dialects take a backslash before any ASCII punctuation that `regex` escapes.
        regex_syntax::escape(text)
    }

    fn iteration(&self, _: Purpose) -> Iteration {
        match self {
            Syntax::Rust => Iteration::COMMON,
            Syntax::Pcre => Iteration {
                adjacent_empty: AdjacentEmpty::Reported,
                after_empty: AfterEmpty::RetryNonEmpty,
                ..Iteration::COMMON
            },
        }
    }
}

//! The regex crate's syntax and Perl-compatible syntax for dialex.
//!
//! `rust` is read by `regex-syntax`. `pcre` is PCRE2 10.42 and `pcre@10.46` is 10.46, with UTF on,
//! as far as the IR can hold them.

mod errors;
mod pcre;
#[cfg(feature = "print")]
mod print;
mod rust;
mod template;
mod unicode;

use dialex_ir::{
    AdjacentEmpty, AfterEmpty, Error, Flags, Frontend, Iteration, Limits, Origin, Pattern, Purpose,
    Template, VersionNote,
};

use errors::Fault;
use pcre::Version;
pub use rust::{RustOptions, parse_rust};

/// The dialects of this family.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Syntax {
    /// The `regex` crate's; with [`Flags::BYTES`], `regex::bytes` with Unicode off.
    Rust,
    /// That of PCRE2 10.42; with [`Flags::BYTES`], UTF is off.
    Pcre,
    /// That of PCRE2 10.46.
    Pcre10_46,
}

impl Frontend for Syntax {
    fn flags(&self) -> Flags {
        Flags::ICASE | Flags::LINEANCHOR | Flags::DOTALL | Flags::EXPANDED | Flags::BYTES
    }

    fn parse(&self, pattern: &[u8], flags: Flags, limits: &Limits) -> Result<Pattern, Error> {
        match self {
            Syntax::Rust => rust::parse(pattern, flags, limits),
            Syntax::Pcre => Version::V10_42.parse(pattern, flags, limits),
            Syntax::Pcre10_46 => Version::V10_46.parse(pattern, flags, limits),
        }
    }

    fn version_notes(&self, pattern: &[u8], flags: Flags) -> Vec<VersionNote> {
        match self {
            Syntax::Pcre => Version::V10_42.notes(pattern, flags),
            Syntax::Rust | Syntax::Pcre10_46 => Vec::new(),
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
            Syntax::Rust => Iteration {
                start: Origin::InContextAtCharacter,
                ..Iteration::COMMON
            },
            Syntax::Pcre | Syntax::Pcre10_46 => Iteration {
                adjacent_empty: AdjacentEmpty::Reported,
                after_empty: AfterEmpty::RetryNonEmpty,
                ..Iteration::COMMON
            },
        }
    }
}

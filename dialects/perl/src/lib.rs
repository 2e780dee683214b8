//! The regex crate's syntax and Perl-compatible syntax for dialex.

pub mod print;

use dialex_ir::{Error, Flags, Frontend, Iteration, Limits, Pattern, Purpose, Template};

/// The dialects of this family.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Syntax {
    /// Rust.
    Rust,
    /// Pcre.
    Pcre,
}

impl Frontend for Syntax {
    fn flags(&self) -> Flags {
        Flags::empty()
    }
    fn parse(&self, pattern: &[u8], _: Flags, _: &Limits) -> Result<Pattern, Error> {
        Err(Error::unsupported("no parser yet", 0..pattern.len()))
    }
    fn parse_template(&self, template: &[u8], _: &Pattern) -> Result<Template, Error> {
        Err(Error::unsupported("no parser yet", 0..template.len()))
    }
    fn escape(&self, _: &str) -> String {
        unimplemented!()
    }
    fn iteration(&self, _: Purpose) -> Iteration {
        Iteration::COMMON
    }
}

//! JavaScript's regular expressions for dialex: ECMAScript's `RegExp` with the `u` flag.
//!
//! The reference is Node.js 20. The flags `i`, `m` and `s` are [`Flags::ICASE`], [`Flags::NEWLINE`]
//! and [`Flags::DOTALL`].

mod classes;
mod errors;
#[cfg(feature = "print")]
mod pairs;
mod parse;
#[cfg(feature = "print")]
mod print;
pub mod property;
mod template;

use dialex_ir::{
    AdjacentEmpty, Error, Flags, Frontend, Iteration, Limits, Pattern, Purpose, Template,
};

/// The characters that mean something outside a class. They and `/` may take a backslash.
const OPERATORS: &str = r"^$\.*+?()[]{}|";

/// V8 reads a count of this or more as infinite.
const INFINITE_COUNT: u32 = i32::MAX as u32;

/// The most groups that V8 allows.
const MAX_GROUPS: usize = 32_767;

/// The dialects of this family.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Syntax {
    /// With the `u` flag.
    Unicode,
}

impl Frontend for Syntax {
    fn flags(&self) -> Flags {
        Flags::ICASE | Flags::NEWLINE | Flags::DOTALL
    }

    fn parse(&self, pattern: &[u8], flags: Flags, limits: &Limits) -> Result<Pattern, Error> {
        parse::parse(pattern, flags, limits)
    }

    fn parse_template(&self, template: &[u8], pattern: &Pattern) -> Result<Template, Error> {
        Ok(template::parse(template, pattern))
    }

    fn escape(&self, text: &str) -> String {
        dialex_ir::escaped(text, |character| OPERATORS.contains(character))
    }

    fn iteration(&self, _: Purpose) -> Iteration {
        Iteration {
            adjacent_empty: AdjacentEmpty::Reported,
            ..Iteration::COMMON
        }
    }
}

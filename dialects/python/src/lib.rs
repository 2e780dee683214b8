//! Python's regular expressions for dialex: the `re` module of Python 3.11, on `str`.
//!
//! `re.I`, `re.M` and `re.S` are [`Flags::ICASE`], [`Flags::NEWLINE`] and [`Flags::DOTALL`].

mod classes;
mod errors;
mod escapes;
mod names;
mod parse;
#[cfg(feature = "print")]
mod print;
mod template;

use dialex_ir::{
    AdjacentEmpty, AfterEmpty, Error, Flags, Frontend, Iteration, Limits, PastEnd, Pattern,
    Purpose, Template,
};

pub use names::character_named;

/// The highest count of a repeat.
const MAX_COUNT: u32 = u32::MAX - 1;

/// The dialects of this family.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Syntax {
    /// Patterns of type `str`.
    Str,
}

impl Frontend for Syntax {
    fn flags(&self) -> Flags {
        Flags::ICASE | Flags::NEWLINE | Flags::DOTALL
    }

    fn parse(&self, pattern: &[u8], flags: Flags, limits: &Limits) -> Result<Pattern, Error> {
        parse::parse(pattern, flags, limits)
    }

    fn parse_template(&self, template: &[u8], pattern: &Pattern) -> Result<Template, Error> {
        template::parse(template, pattern)
    }

    /// The characters are those that `re.escape` escapes.
    fn escape(&self, text: &str) -> String {
        let is_special = |character| "()[]{}?*+-|^$\\.&~# \t\n\r\x0B\x0C".contains(character);
        dialex_ir::escaped(text, is_special)
    }

    fn iteration(&self, _: Purpose) -> Iteration {
        Iteration {
            past_end: PastEnd::StartsAtEnd,
            adjacent_empty: AdjacentEmpty::Reported,
            after_empty: AfterEmpty::RetryNonEmpty,
            ..Iteration::COMMON
        }
    }
}

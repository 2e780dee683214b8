//! Tcl's advanced regular expressions for dialex, with the extended, basic and literal flavours
//! that a pattern can switch to.
//!
//! The reference is Tcl 8.6, except that a character above U+FFFF is one character, as in Tcl 9.
//! PostgreSQL took its engine from Tcl, so one parser reads both.

mod about;
pub mod classes;
mod errors;
mod parse;
mod postgres;
#[cfg(feature = "print")]
mod print;

use dialex_ir::{
    AdjacentEmpty, AfterEmpty, AtEnd, Error, Flags, Frontend, Iteration, Limits, Origin, Pattern,
    Purpose, Semantics, StrayBytes, Template, Unit,
};

pub use about::{Properties, about};
pub use errors::Fault;

/// The highest count of a bound.
const MAX_COUNT: u32 = 255;

/// The characters that mean something outside brackets, in the tight syntax.
pub const OPERATORS: &str = r"^$.[]()|?+*{}\";

/// The rules that Tcl's patterns run by.
const SEMANTICS: Semantics = Semantics {
    stray_bytes: StrayBytes::Latin1,
    ..Semantics::top_down(Unit::Char)
};

/// The dialects of this family.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Syntax {
    /// Tcl 8.1 and later.
    Advanced,
    /// PostgreSQL 15.
    Postgres,
}

impl Frontend for Syntax {
    fn flags(&self) -> Flags {
        Flags::ICASE | Flags::NEWLINE | Flags::EXPANDED
    }

    fn parse(&self, pattern: &[u8], flags: Flags, limits: &Limits) -> Result<Pattern, Error> {
        parse::parse(*self, pattern, flags, limits)
    }

    fn parse_template(&self, template: &[u8], _: &Pattern) -> Result<Template, Error> {
        Ok(match self {
            Syntax::Advanced => dialex_spencer::template::parse(template),
            Syntax::Postgres => postgres::parse_template(template),
        })
    }

    /// White space and `#` are escaped too, so the result also serves the expanded syntax.
    fn escape(&self, text: &str) -> String {
        dialex_ir::escaped(text, |character| {
            OPERATORS.contains(character)
                || character == '#'
                || self.is_in("space", character.into())
        })
    }

    fn iteration(&self, purpose: Purpose) -> Iteration {
        if *self == Syntax::Postgres {
            return postgres::iteration(purpose);
        }
        Iteration {
            start: Origin::NewTextAfterAnyLine,
            resume: Origin::NewTextAfterAnyLine,
            adjacent_empty: AdjacentEmpty::Reported,
            after_empty: AfterEmpty::NextCharacter,
            at_end: match purpose {
                Purpose::Replace => AtEnd::Searches,
                Purpose::List | Purpose::Split => AtEnd::SearchesFirstOnly,
            },
            ..Iteration::COMMON
        }
    }

    fn replacing(&self, pattern: &[u8], template: &[u8], start: usize) -> Iteration {
        let mut iteration = self.iteration(Purpose::Replace);
        // Quirk: with plain text for a template, Tcl's empty pattern does not match at the end.
        let is_plain = !template.iter().any(|byte| b"&\\".contains(byte));
        if *self == Syntax::Advanced && pattern.is_empty() && start == 0 && is_plain {
            iteration.at_end = AtEnd::Stops;
        }
        iteration
    }
}

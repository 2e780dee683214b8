//! Racket's `regexp` (`#rx`) and `pregexp` (`#px`) syntaxes, and their byte forms.
//!
//! A character pattern matches valid UTF-8 only, so none of its sets holds a stray byte.

pub mod classes;
mod constraints;
mod errors;
mod grapheme;
mod lookbehind;
mod parse;
#[cfg(feature = "print")]
mod print;
pub mod quote;
mod template;
mod utf8;

use dialex_ir::{
    AdjacentEmpty, AfterEmpty, Error, Flags, Frontend, Iteration, Limits, Origin, Pattern, Purpose,
    Template,
};

pub use errors::Fault;
pub use lookbehind::max_lookbehind;
pub use template::parse_template;

/// The dialects of this family.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Syntax {
    /// `regexp` and `byte-regexp`, which are close to egrep.
    Regexp,
    /// `pregexp` and `byte-pregexp`, which add Perl's intervals, classes and back references.
    Pregexp,
}

impl Frontend for Syntax {
    /// Racket has no switch for case: [`Flags::ICASE`] is `(?i:…)` around the whole pattern.
    fn flags(&self) -> Flags {
        Flags::ICASE | Flags::BYTES
    }

    fn parse(&self, pattern: &[u8], flags: Flags, limits: &Limits) -> Result<Pattern, Error> {
        parse::parse(*self, pattern, flags, limits)
    }

    fn parse_template(&self, template: &[u8], _: &Pattern) -> Result<Template, Error> {
        Ok(parse_template(template))
    }

    fn replacing(&self, _: &[u8], _: &[u8], start: usize) -> Iteration {
        self.iteration(if start == 0 {
            Purpose::Replace
        } else {
            Purpose::List
        })
    }

    fn escape(&self, text: &str) -> String {
        dialex_ir::escaped(text, quote::is_operator)
    }

    fn iteration(&self, purpose: Purpose) -> Iteration {
        Iteration {
            start: Origin::NewText,
            adjacent_empty: AdjacentEmpty::Reported,
            after_empty: match purpose {
                Purpose::List | Purpose::Split => AfterEmpty::RetryNonEmpty,
                // Quirk: `regexp-replace*` on a whole text has a loop of its own.
                Purpose::Replace => AfterEmpty::NextCharacter,
            },
            ..Iteration::COMMON
        }
    }
}

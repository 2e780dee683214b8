//! Emacs regexps and rx forms for dialex.
//!
//! [`Syntax`] reads patterns with the standard tables; [`parse`] takes the caller's
//! [`CharTables`]. Sets are worked out over Emacs's characters, where a raw byte is a
//! [stray](dialex_ir::unit::stray) one, and only then narrowed to bytes for unibyte text.

mod casing;
mod classes;
mod errors;
mod parse;
#[cfg(feature = "print")]
mod print;
mod quoting;
pub mod rx;
mod skip;
mod tables;
mod template;
mod versions;

use dialex_ir::{
    AdjacentEmpty, AtEnd, Error, Flags, Frontend, Iteration, Limits, Pattern, Purpose, Tables,
    Template, TemplateCheck, Unit, VersionNote, escaped,
};

pub use casing::{Casing, Place};
pub use errors::{Fault, TableFault};
pub use parse::{parse, parse_literal, parse_mixed};
pub use quoting::{quote, unquote};
pub use skip::Skipped;
pub use tables::{CaseTable, CategoryTable, CharTables, SyntaxTable};
pub use template::parse_template;

/// The dialects of this family.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Syntax {
    /// String regexps.
    String,
    /// One `rx` form.
    Rx,
}

impl Frontend for Syntax {
    fn flags(&self) -> Flags {
        Flags::ICASE | Flags::LONGEST | Flags::BYTES
    }

    fn parse(&self, pattern: &[u8], flags: Flags, limits: &Limits) -> Result<Pattern, Error> {
        match self {
            Syntax::String => parse(pattern, flags, limits, CharTables::standard()),
            Syntax::Rx => rx::parse(pattern, flags, limits),
        }
    }

    fn version_notes(&self, pattern: &[u8], flags: Flags) -> Vec<VersionNote> {
        let mark: &[u8] = match self {
            Syntax::String => br",\}",
            Syntax::Rx => b">=",
        };
        let has_mark = |source: &[u8]| source.windows(mark.len()).any(|text| text == mark);
        let parsed = has_mark(pattern).then(|| self.parse(pattern, flags, &Limits::default()));
        let Some(Ok(parsed)) = parsed else {
            return Vec::new();
        };
        versions::notes(&parsed, |span| match self {
            Syntax::String => pattern[span.range()].ends_with(mark),
            Syntax::Rx => has_mark(&pattern[span.range()]),
        })
    }

    fn parse_template(&self, template: &[u8], _: &Pattern) -> Result<Template, Error> {
        parse_template(template, Place::String)
    }

    fn template_check(&self) -> TemplateCheck {
        TemplateCheck::OnMatch
    }

    fn adapt_case(
        &self,
        replaced: &[u8],
        replacement: &[u8],
        unit: Unit,
        tables: Option<&dyn Tables>,
    ) -> Option<Vec<u8>> {
        casing::adapt_case(replaced, replacement, unit, tables)
    }

    fn escape(&self, text: &str) -> String {
        match self {
            Syntax::String => escaped(text, quoting::is_special),
            Syntax::Rx => format!(
                "\"{}\"",
                escaped(text, |character| matches!(character, '"' | '\\'))
            ),
        }
    }

    fn iteration(&self, purpose: Purpose) -> Iteration {
        Iteration {
            adjacent_empty: AdjacentEmpty::Reported,
            at_end: match purpose {
                Purpose::List | Purpose::Replace => AtEnd::Stops,
                Purpose::Split => AtEnd::StopsOnceReached,
            },
            ..Iteration::COMMON
        }
    }
}

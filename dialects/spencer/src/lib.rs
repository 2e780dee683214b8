//! Henry Spencer's 1986 regexp(3) syntax for dialex: the dialect of Eighth Edition Unix, CMake
//! and Tcl up to 8.0.
//!
//! A character is a byte, and the first match that backtracking finds wins.

mod bracket;
mod errors;
mod parse;
#[cfg(feature = "print")]
mod print;
pub mod template;
mod versions;

use dialex_ir::{
    AdjacentEmpty, AfterEmpty, AtEnd, Error, Flags, Frontend, Iteration, Limits, Origin, Pattern,
    Purpose, Template, VersionNote,
};

pub use errors::Fault;

/// The characters that mean something outside brackets.
pub const OPERATORS: &str = r"^$.[()|?+*\";

/// The dialects of this family.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Syntax {
    /// regexp(3), as CMake 3.25 embeds it.
    V8,
    /// Tcl 8.0 and earlier, which adds `-nocase` and allows more groups.
    TclClassic,
    /// CMake 4.1 and later, under its policy CMP0186. `^` matches once in repeated searches, empty
    /// matches count, and there may be more groups.
    Cmake4_1,
}

impl Syntax {
    /// The most groups that a pattern may have.
    pub const fn max_groups(self) -> usize {
        match self {
            Syntax::V8 => 9,
            Syntax::TclClassic => 19,
            Syntax::Cmake4_1 => 31,
        }
    }

    /// The size, in bytes of the tool's compiled program, from which a pattern is too big.
    const fn program_limit(self) -> usize {
        match self {
            Syntax::V8 | Syntax::Cmake4_1 => 65_535,
            Syntax::TclClassic => 32_767,
        }
    }
}

impl Frontend for Syntax {
    fn flags(&self) -> Flags {
        match self {
            Syntax::V8 | Syntax::Cmake4_1 => Flags::BYTES,
            Syntax::TclClassic => Flags::BYTES | Flags::ICASE,
        }
    }

    fn parse(&self, pattern: &[u8], flags: Flags, limits: &Limits) -> Result<Pattern, Error> {
        parse::parse(*self, pattern, flags, limits)
    }

    fn version_notes(&self, pattern: &[u8], flags: Flags) -> Vec<VersionNote> {
        let parsed = (*self == Syntax::V8).then(|| self.parse(pattern, flags, &Limits::default()));
        match parsed {
            Some(Ok(parsed)) => versions::notes(parsed.root()),
            _ => Vec::new(),
        }
    }

    fn parse_template(&self, template: &[u8], _: &Pattern) -> Result<Template, Error> {
        Ok(template::parse(template))
    }

    fn escape(&self, text: &str) -> String {
        dialex_ir::escaped(text, |character| OPERATORS.contains(character))
    }

    fn iteration(&self, _: Purpose) -> Iteration {
        match self {
            // `regexec` is given nothing but the rest of the text, so `^` matches there anew.
            Syntax::V8 => Iteration {
                start: Origin::NewText,
                resume: Origin::NewText,
                ..Iteration::COMMON
            },
            Syntax::Cmake4_1 => Iteration {
                adjacent_empty: AdjacentEmpty::Reported,
                after_empty: AfterEmpty::RetryNonEmpty,
                ..Iteration::COMMON
            },
            Syntax::TclClassic => Iteration {
                adjacent_empty: AdjacentEmpty::Reported,
                at_end: AtEnd::Stops,
                ..Iteration::COMMON
            },
        }
    }
}

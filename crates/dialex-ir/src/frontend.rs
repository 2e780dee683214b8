//! What a dialect must provide.

use std::any::Any;
use std::fmt::Debug;

use crate::{
    CodePoint, Error, Iteration, Limits, Pattern, Purpose, Span, Tables, Template, TemplateCheck,
    Unit,
};

bitflags::bitflags! {
    /// Options that a tool takes beside the pattern. Each dialect has some of them.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
    pub struct Flags: u32 {
        /// Ignore case, by the dialect's own folding rule.
        const ICASE = 1;
        /// `.` and negated brackets stop at a newline: Tcl's `-linestop`.
        const LINESTOP = 1 << 1;
        /// `^` and `$` match at each line: Tcl's `-lineanchor`.
        const LINEANCHOR = 1 << 2;
        /// Both of those: POSIX's `REG_NEWLINE`, Tcl's `-line`. In JavaScript and Python it is
        /// the flag `m`, and moves only the anchors.
        const NEWLINE = Self::LINESTOP.bits() | Self::LINEANCHOR.bits();
        /// White space and comments in the pattern are ignored: Tcl's `-expanded`.
        const EXPANDED = 1 << 3;
        /// The longest match wins: Emacs's `posix-*` functions.
        const LONGEST = 1 << 4;
        /// A character is a byte: Racket's byte regexps, POSIX in the C locale, Emacs's unibyte
        /// strings.
        const BYTES = 1 << 5;
        /// `.` matches line ends too: the `s` of PCRE, Rust, JavaScript and Python.
        const DOTALL = 1 << 6;
    }
}

impl Flags {
    /// For a dialect in which [`Flags::NEWLINE`] moves only the anchors, so that its other half
    /// would be ignored.
    #[doc(hidden)]
    pub fn refuse_lone_linestop(self) -> Result<(), Error> {
        match self & Flags::NEWLINE == Flags::LINESTOP {
            true => Err(Error::unsupported("the dialect has no linestop flag", 0..0)),
            false => Ok(()),
        }
    }

    /// What a character is under these flags.
    #[doc(hidden)]
    pub fn unit(self) -> Unit {
        if self.contains(Flags::BYTES) {
            Unit::Byte
        } else {
            Unit::Char
        }
    }
}

/// A part of a valid pattern that a newer version of the dialect reads otherwise.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct VersionNote {
    /// The part.
    pub span: Span,
    /// Which version reads it otherwise, and how.
    pub message: &'static str,
    /// What to write so that all versions agree, or which dialect to choose.
    pub help: &'static str,
    /// The tool and version whose reading the frontend gives.
    pub followed: &'static str,
    /// Where the versions can differ.
    pub scope: NoteScope,
}

impl VersionNote {
    /// Whether it can bear on any search.
    pub fn is_general(&self) -> bool {
        self.scope == NoteScope::AnySearch
    }
}

/// Where the difference of a [`VersionNote`] can show.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NoteScope {
    /// In any search.
    AnySearch,
    /// Only on a few characters outside ASCII, as with a newer Unicode.
    RareCharacters,
    /// Only in going from one match to the next.
    RepeatedSearches,
}

/// A dialect: its patterns, its replacement templates and its way through a text.
pub trait Frontend: Any + Debug + Sync {
    /// The flags that the dialect has. Callers pass no others.
    fn flags(&self) -> Flags;

    /// Parses `pattern`.
    fn parse(&self, pattern: &[u8], flags: Flags, limits: &Limits) -> Result<Pattern, Error>;

    /// Where a newer version reads `pattern` otherwise. If only the newer one accepts the
    /// pattern, [`Frontend::parse`] says so in the help of its error.
    fn version_notes(&self, _pattern: &[u8], _flags: Flags) -> Vec<VersionNote> {
        Vec::new()
    }

    /// Parses a replacement `template` for the matches of `pattern`.
    fn parse_template(&self, template: &[u8], pattern: &Pattern) -> Result<Template, Error>;

    /// A pattern that matches `text` and nothing else.
    fn escape(&self, text: &str) -> String;

    /// How the tool goes from one match to the next.
    fn iteration(&self, purpose: Purpose) -> Iteration;

    /// How it does so when it replaces `pattern` by `template`, from the offset `start`.
    fn replacing(&self, _pattern: &[u8], _template: &[u8], _start: usize) -> Iteration {
        self.iteration(Purpose::Replace)
    }

    /// When the tool notices a faulty template.
    fn template_check(&self) -> TemplateCheck {
        TemplateCheck::BeforeSearch
    }

    /// `code` in upper case, if the dialect's templates can ask for that.
    fn to_upper(&self, code: CodePoint, _unit: Unit) -> CodePoint {
        code
    }

    /// `code` in lower case, if the dialect's templates can ask for that.
    fn to_lower(&self, code: CodePoint, _unit: Unit) -> CodePoint {
        code
    }

    /// `replacement` in the case of the `replaced` text, if the tool makes it follow that.
    fn adapt_case(
        &self,
        _replaced: &[u8],
        _replacement: &[u8],
        _unit: Unit,
        _tables: Option<&dyn Tables>,
    ) -> Option<Vec<u8>> {
        None
    }
}

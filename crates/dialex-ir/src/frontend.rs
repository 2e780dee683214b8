//! What a dialect must provide.

use std::fmt::Debug;

use crate::{Error, Iteration, Limits, Pattern, Purpose, Template, Unit};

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
        /// Both of those: POSIX's `REG_NEWLINE`, Tcl's `-line`.
        const NEWLINE = Self::LINESTOP.bits() | Self::LINEANCHOR.bits();
        /// White space and comments in the pattern are ignored: Tcl's `-expanded`.
        const EXPANDED = 1 << 3;
        /// The longest match wins: Emacs's `posix-*` functions.
        const LONGEST = 1 << 4;
        /// A character is a byte: Racket's byte regexps, POSIX in the C locale, Emacs's unibyte
        /// strings.
        const BYTES = 1 << 5;
    }
}

impl Flags {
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

/// A dialect: its patterns, its replacement templates and its way through a text.
pub trait Frontend: Debug + Sync {
    /// The flags that the dialect has. Callers pass no others.
    fn flags(&self) -> Flags;

    /// Parses `pattern`.
    fn parse(&self, pattern: &[u8], flags: Flags, limits: &Limits) -> Result<Pattern, Error>;

    /// Parses a replacement `template` for the matches of `pattern`.
    fn parse_template(&self, template: &[u8], pattern: &Pattern) -> Result<Template, Error>;

    /// A pattern that matches `text` and nothing else.
    fn escape(&self, text: &str) -> String;

    /// How the tool goes from one match to the next.
    fn iteration(&self, purpose: Purpose) -> Iteration;
}

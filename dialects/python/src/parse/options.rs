//! Inline flags: `(?i)` at the start of a pattern, and `(?i-s:…)` anywhere.

use dialex_ir::{Error, Flags};

use super::Parser;
use crate::classes::Repertoire;
use crate::errors::Fault;

bitflags::bitflags! {
    /// The flags that are in force.
    #[derive(Clone, Copy, PartialEq, Eq)]
    pub(super) struct Options: u8 {
        const IGNORECASE = 1;
        const MULTILINE = 1 << 1;
        const DOTALL = 1 << 2;
        const VERBOSE = 1 << 3;
        const ASCII = 1 << 4;
        const UNICODE = 1 << 5;
        const LOCALE = 1 << 6;
        /// At most one of these is on.
        const REPERTOIRES = Self::ASCII.bits() | Self::UNICODE.bits() | Self::LOCALE.bits();
    }
}

impl From<Flags> for Options {
    fn from(flags: Flags) -> Self {
        let mut options = Options::empty();
        options.set(Options::IGNORECASE, flags.contains(Flags::ICASE));
        options.set(Options::MULTILINE, flags.contains(Flags::LINEANCHOR));
        options.set(Options::DOTALL, flags.contains(Flags::DOTALL));
        options
    }
}

impl Options {
    pub(super) fn of_letter(letter: u8) -> Option<Self> {
        Some(match letter {
            b'i' => Options::IGNORECASE,
            b'm' => Options::MULTILINE,
            b's' => Options::DOTALL,
            b'x' => Options::VERBOSE,
            b'a' => Options::ASCII,
            b'u' => Options::UNICODE,
            b'L' => Options::LOCALE,
            _ => return None,
        })
    }

    pub(super) fn repertoire(self) -> Repertoire {
        match self.contains(Options::ASCII) {
            true => Repertoire::Ascii,
            false => Repertoire::Unicode,
        }
    }

    fn check(self) -> Result<Self, Fault> {
        if self.contains(Options::LOCALE) {
            return Err(Fault::BadFlags("cannot use 'L' flag with a str pattern"));
        }
        if self.contains(Options::ASCII | Options::UNICODE) {
            return Err(Fault::BadFlags("flags 'a', 'u' and 'L' are incompatible"));
        }
        Ok(self)
    }
}

impl Parser<'_> {
    /// Reads the groups such as `(?i)` that start the pattern.
    pub(super) fn global_options(&mut self) -> Result<(), Error> {
        loop {
            self.skip_ignored()?;
            let start = self.cursor.offset();
            let on = self.cursor.eat("(?").then(|| self.letters());
            let Some(on) = on.filter(|on| !on.is_empty() && self.cursor.eat(")")) else {
                self.cursor.seek(start);
                return Ok(());
            };
            let options = (self.options | on).check();
            self.options = options.map_err(|fault| self.fault(fault, start))?;
        }
    }

    /// Reads the `i-s:` of a group that opened at `start`, and gives the options inside it.
    pub(super) fn local_options(&mut self, start: usize) -> Result<Options, Error> {
        let on = self.letters().check();
        let on = on.map_err(|fault| self.fault(fault, start))?;
        if self.cursor.eat(")") {
            let help =
                "move the flags to the start, or write `(?i:…)` around the part that they are for";
            return Err(self.fault(Fault::LateFlags, start).with_help(help));
        }
        let off = self.cursor.eat("-").then(|| self.letters());
        let fault = match (off, self.next_char()) {
            (Some(off), _) if off.intersects(Options::REPERTOIRES) => {
                Fault::BadFlags("cannot turn off flags 'a', 'u' and 'L'")
            }
            (_, Some(letter)) if letter.is_alphabetic() => Fault::UnknownFlag,
            (Some(off), _) if off.is_empty() => Fault::Missing("flag"),
            (Some(off), Some(':')) if off.intersects(on) => {
                Fault::BadFlags("flag turned on and off")
            }
            (_, Some(':')) => {
                let mut options = self.options - off.unwrap_or(Options::empty());
                if on.intersects(Options::REPERTOIRES) {
                    options -= Options::REPERTOIRES;
                }
                return Ok(options | on);
            }
            (Some(_), _) => Fault::Missing(":"),
            (None, _) => Fault::Missing("-, : or )"),
        };
        Err(self.fault(fault, start))
    }

    fn letters(&mut self) -> Options {
        let letters = self
            .cursor
            .take_while(|byte| Options::of_letter(byte).is_some());
        letters
            .iter()
            .copied()
            .filter_map(Options::of_letter)
            .collect()
    }
}

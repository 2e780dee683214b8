//! The options that `(?i)` and `(?i:…)` switch.

use dialex_ir::{Error, Node};

use super::group::{Numbering, Opening};
use super::{Item, Parser};
use crate::Fault;

bitflags::bitflags! {
    /// What `(?…)` switches.
    #[derive(Clone, Copy)]
    pub(super) struct Options: u16 {
        const CASELESS = 1;
        const MULTILINE = 1 << 1;
        const NO_AUTO_CAPTURE = 1 << 2;
        const DOTALL = 1 << 3;
        const EXTENDED = 1 << 4;
        const EXTENDED_MORE = 1 << 5;
        const DUPLICATE_NAMES = 1 << 6;
        const UNGREEDY = 1 << 7;
        /// `(?r)`: no ASCII letter is a case of a character outside ASCII.
        const CASELESS_RESTRICT = 1 << 8;
        /// `(?aD)`. This and the next four each keep some sets to ASCII under `(*UCP)`.
        const ASCII_DIGIT = 1 << 9;
        /// `(?aS)`.
        const ASCII_SPACE = 1 << 10;
        /// `(?aW)`.
        const ASCII_WORD = 1 << 11;
        /// `(?aP)`.
        const ASCII_POSIX = 1 << 12;
        /// `(?aT)`.
        const ASCII_POSIX_DIGITS = 1 << 13;
        /// `(?a)`: all five.
        const ASCII = 0b1_1111 << 9;
    }
}

impl Parser<'_> {
    /// Reads the letters that follow the `(?` at `start`, and switches their options.
    pub(super) fn option_setting(&mut self, start: usize) -> Result<Opening, Error> {
        let mut may_negate = !self.cursor.eat("^");
        if !may_negate {
            self.options &= Options::DUPLICATE_NAMES | Options::UNGREEDY | Options::ASCII;
        }
        let (mut on, mut off, mut negated) = (Options::empty(), Options::empty(), false);
        let opening = loop {
            let option = match self.cursor.next_char().and_then(char::from_u32) {
                Some(':') => break Opening::Shy(Numbering::Onward),
                Some(')') => {
                    break Opening::Complete(Item::Fixed(Node::empty(self.cursor.since(start))));
                }
                Some('-') if may_negate => {
                    (may_negate, negated) = (false, true);
                    continue;
                }
                Some('-') => return self.fail(Fault::BadHyphen, start),
                Some('i') => Options::CASELESS,
                Some('m') => Options::MULTILINE,
                Some('n') => Options::NO_AUTO_CAPTURE,
                Some('s') => Options::DOTALL,
                Some('x') if self.cursor.eat("x") => Options::EXTENDED | Options::EXTENDED_MORE,
                Some('x') => Options::EXTENDED,
                Some('J') => Options::DUPLICATE_NAMES,
                Some('U') => Options::UNGREEDY,
                Some('r') if self.is_recent() => Options::CASELESS_RESTRICT,
                Some('a') if self.is_recent() => self.ascii_option(),
                Some(_) => return self.fail(Fault::BadOption, start),
                None => return self.fail(Fault::UnclosedGroup, start),
            };
            if negated { &mut off } else { &mut on }.insert(option);
        };
        if (on | off).contains(Options::EXTENDED) {
            self.options.remove(Options::EXTENDED_MORE);
        }
        if off.contains(Options::EXTENDED) {
            off.insert(Options::EXTENDED_MORE);
        }
        self.options = (self.options | on) - off;
        Ok(opening)
    }

    /// Reads what may follow the option letter `a`.
    fn ascii_option(&mut self) -> Options {
        let option = match self.cursor.peek() {
            Some(b'D') => Options::ASCII_DIGIT,
            Some(b'S') => Options::ASCII_SPACE,
            Some(b'W') => Options::ASCII_WORD,
            Some(b'P') => Options::ASCII_POSIX | Options::ASCII_POSIX_DIGITS,
            Some(b'T') => Options::ASCII_POSIX_DIGITS,
            _ => return Options::ASCII,
        };
        self.cursor.next_char();
        option
    }
}

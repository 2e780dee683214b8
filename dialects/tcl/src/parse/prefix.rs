//! Directors and embedded options, which only the start of a pattern may have.

use dialex_ir::{Error, Flags};

use super::{Flavour, Parser, character, help};
use crate::{Fault, Properties};

impl Parser<'_> {
    pub(super) fn prefixes(&mut self) -> Result<(), Error> {
        self.director()?;
        if self.flavour == Flavour::Advanced {
            self.embedded_options()?;
        }
        Ok(())
    }

    fn director(&mut self) -> Result<(), Error> {
        if self.cursor.eat("***?") {
            return Err(Fault::VersionQuery.at(self.cursor.since(0)));
        }
        if self.cursor.eat("***=") {
            self.flavour = Flavour::Literal;
        } else if !self.cursor.eat("***:") {
            return Ok(());
        }
        self.noted |= Properties::REG_UNONPOSIX;
        Ok(())
    }

    fn embedded_options(&mut self) -> Result<(), Error> {
        let start = self.cursor.offset();
        if !(self.cursor.eat("(?") && self.sees_class("alpha")) {
            self.cursor.seek(start);
            return Ok(());
        }
        self.noted |= Properties::REG_UNONPOSIX;
        while !self.cursor.eat(")") {
            let here = self.cursor.offset();
            match self.next_char().map(character) {
                Some('b') => self.flavour = Flavour::Basic,
                Some('e') => self.flavour = Flavour::Extended,
                Some('q') => self.flavour = Flavour::Literal,
                Some('c') => self.flags -= Flags::ICASE,
                Some('i') => self.flags |= Flags::ICASE,
                Some('t') => self.flags -= Flags::EXPANDED,
                Some('x') => self.flags |= Flags::EXPANDED,
                Some('m' | 'n') => self.flags |= Flags::NEWLINE,
                Some('s') => self.flags -= Flags::NEWLINE,
                Some('p') => self.flags = (self.flags - Flags::NEWLINE) | Flags::LINESTOP,
                Some('w') => self.flags = (self.flags - Flags::NEWLINE) | Flags::LINEANCHOR,
                Some(other) => return Err(help::unknown_option(other, self.cursor.since(here))),
                None => return Err(Fault::Option.at(self.cursor.since(start))),
            }
        }
        Ok(())
    }
}

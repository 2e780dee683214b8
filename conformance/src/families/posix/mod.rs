//! The POSIX family: `bre`, `ere`, `gnu-bre` and `gnu-ere`.

mod bugs;
mod grammar;
#[cfg(test)]
mod presets;
mod reference;
mod sed;
mod standard;

use fastrand::Rng;

use crate::{Dialect, Engine, Family, Flags, Grammar, KnownBug, Request, Tool};

/// The POSIX family.
pub struct Posix;

impl Family for Posix {
    fn dialects(&self) -> &'static [Dialect] {
        &[Dialect::Bre, Dialect::Ere, Dialect::GnuBre, Dialect::GnuEre]
    }

    fn tools(&self) -> &'static [&'static Tool] {
        static TOOLS: [&Tool; 2] = [&reference::GLIBC, &sed::SED];
        &TOOLS
    }

    fn reference(&self) -> Box<dyn Engine> {
        Box::new(reference::Reference::new())
    }

    fn grammar(&self, dialect: Dialect) -> Grammar {
        match dialect {
            Dialect::Bre => grammar::BRE,
            Dialect::Ere => grammar::ERE,
            Dialect::GnuBre => grammar::GNU_BRE,
            _ => grammar::GNU_ERE,
        }
    }

    fn adjust(&self, request: &mut Request, _: &mut Rng) {
        if request.op.replaces() {
            // sed has neither.
            request.flags.remove(Flags::NOTBOL | Flags::NOTEOL);
        }
    }

    fn ledger(&self) -> &'static str {
        include_str!("../../../ledger/posix.jsonl")
    }

    fn known_bugs(&self) -> &'static [KnownBug] {
        bugs::ALL
    }
}

//! The Posix family.

use crate::Dialect;

use crate::{Engine, Family, Grammar, Request, Tool, Trouble};

/// The Posix family.
pub struct Posix;

impl Family for Posix {
    fn dialects(&self) -> &'static [Dialect] {
        &[Dialect::Bre, Dialect::Ere, Dialect::GnuBre, Dialect::GnuEre]
    }

    fn tools(&self) -> &'static [&'static Tool] {
        &[]
    }

    fn reference(&self) -> Box<dyn Engine> {
        Box::new(|_: &Request| Err(Trouble::Unavailable("no adapter is written yet".into())))
    }

    fn grammar(&self, _dialect: Dialect) -> Grammar {
        Grammar::COMMON
    }

    fn ledger(&self) -> &'static str {
        include_str!("../../../ledger/posix.jsonl")
    }
}

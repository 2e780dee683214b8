//! The Emacs family.

use crate::Dialect;

use crate::{Engine, Family, Grammar, Request, Tool, Trouble};

/// The Emacs family.
pub struct Emacs;

impl Family for Emacs {
    fn dialects(&self) -> &'static [Dialect] {
        &[Dialect::Emacs]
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
        include_str!("../../../ledger/emacs.jsonl")
    }
}

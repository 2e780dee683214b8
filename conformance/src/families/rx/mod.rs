//! The Rx family.

use crate::Dialect;

use crate::{Engine, Family, Grammar, Request, Tool, Trouble};

/// The Rx family.
pub struct Rx;

impl Family for Rx {
    fn dialects(&self) -> &'static [Dialect] {
        &[Dialect::EmacsRx]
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
        include_str!("../../../ledger/rx.jsonl")
    }
}

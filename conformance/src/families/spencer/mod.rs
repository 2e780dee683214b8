//! The Spencer family.

use crate::Dialect;

use crate::{Engine, Family, Grammar, Request, Tool, Trouble};

/// The Spencer family.
pub struct Spencer;

impl Family for Spencer {
    fn dialects(&self) -> &'static [Dialect] {
        &[Dialect::Spencer]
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
        include_str!("../../../ledger/spencer.jsonl")
    }
}

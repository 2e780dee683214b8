//! The Tcl family.

use crate::Dialect;

use crate::{Engine, Family, Grammar, Request, Tool, Trouble};

/// The Tcl family.
pub struct Tcl;

impl Family for Tcl {
    fn dialects(&self) -> &'static [Dialect] {
        &[Dialect::Tcl, Dialect::TclClassic]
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
        include_str!("../../../ledger/tcl.jsonl")
    }
}

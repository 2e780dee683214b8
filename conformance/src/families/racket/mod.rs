//! The Racket family: `regexp`, `pregexp` and their byte forms, judged by `racket`.

mod bugs;
mod clusters;
mod edits;
mod evaluator;
mod grammar;
mod listing;
#[cfg(test)]
mod native;
mod references;

use crate::{
    Adapter, Dialect, Engine, Family, Grammar, KnownBug, Launch, Offsets, Probe, Script,
    TableOrigin, Tool,
};

static RACKET: Tool = Tool {
    name: "Racket",
    package: "racket",
    variable: "DIALEX_RACKET",
    programs: &["racket"],
    probe: Probe::Banner("Racket"),
};

static ADAPTER: Adapter = Adapter {
    tool: &RACKET,
    file: "adapter.rkt",
    source: include_str!("adapter.rkt"),
    launch: Launch::Interpreted(&[]),
    offsets: Offsets::Bytes,
};

/// The Racket family.
pub struct Racket;

impl Family for Racket {
    fn dialects(&self) -> &'static [Dialect] {
        &[Dialect::Racket, Dialect::RacketPx]
    }

    fn tools(&self, _: Dialect) -> Vec<&'static Tool> {
        vec![&RACKET]
    }

    fn origin_of_tables(&self, _: Dialect) -> Option<TableOrigin> {
        Some((&RACKET, &[8, 7]))
    }

    fn reference(&self) -> Box<dyn Engine> {
        Box::new(Script::new(&ADAPTER))
    }

    fn grammar(&self, dialect: Dialect) -> Grammar {
        match dialect {
            Dialect::RacketPx => grammar::PREGEXP,
            _ => grammar::REGEXP,
        }
    }

    fn ledger(&self) -> &'static str {
        include_str!("../../../ledger/racket.jsonl")
    }

    fn known_bugs(&self) -> &'static [KnownBug] {
        bugs::ALL
    }
}

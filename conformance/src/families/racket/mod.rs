//! The Racket family: `regexp`, `pregexp` and their byte forms, judged by `racket`.

mod bugs;
mod grammar;
mod listing;

use crate::{Dialect, Engine, Family, Grammar, KnownBug, Launch, Offsets, Script, Tool};

static RACKET: Tool = Tool {
    name: "Racket",
    package: "racket",
    version: &["racket", "--version"],
    adapter: ("adapter.rkt", include_str!("adapter.rkt")),
    launch: Launch::Interpreted(&["racket"]),
    offsets: Offsets::Bytes,
};

/// The Racket family.
pub struct Racket;

impl Family for Racket {
    fn dialects(&self) -> &'static [Dialect] {
        &[Dialect::Racket, Dialect::RacketPx]
    }

    fn tools(&self) -> &'static [&'static Tool] {
        static TOOLS: [&Tool; 1] = [&RACKET];
        &TOOLS
    }

    fn reference(&self) -> Box<dyn Engine> {
        Box::new(Script::new(&RACKET))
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

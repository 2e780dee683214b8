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

use dialex::racket::MatchError;

use crate::{
    Answer, Dialect, Dialex, Engine, FailureKind, Family, Grammar, KnownBug, Launch, Offsets,
    Request, Script, Tool,
};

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

    fn answer(&self, request: &Request, dialex: &mut Dialex) -> Answer {
        let answer = dialex.by_regex(request);
        match request.start {
            Some(start) if start > request.text.len() && answer.failure_kind().is_none() => {
                Answer::error(FailureKind::Request, MatchError::StartOutOfRange(start))
            }
            _ => answer,
        }
    }

    fn ledger(&self) -> &'static str {
        include_str!("../../../ledger/racket.jsonl")
    }

    fn known_bugs(&self) -> &'static [KnownBug] {
        bugs::ALL
    }
}

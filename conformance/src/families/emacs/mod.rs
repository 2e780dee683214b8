//! The Emacs family.

mod answer;
mod bugs;
#[cfg(test)]
mod functions;
mod grammar;

use dialex::RegexBuilder;
use fastrand::Rng;

use crate::{
    Answer, Dialect, Dialex, Engine, Failure, Family, Grammar, KnownBug, Launch, Offsets, Request,
    Script, Tool,
};

pub(super) use bugs::has_raw_bytes;

/// Emacs, with an adapter for both `emacs` and `emacs-rx`.
static TOOL: Tool = tool(concat!(include_str!("adapter.el"), "(adapter-serve)\n"));

/// Emacs, running `adapter`.
const fn tool(adapter: &'static str) -> Tool {
    Tool {
        name: "GNU Emacs",
        package: "emacs-nox",
        version: &["emacs", "--version"],
        adapter: ("adapter.el", adapter),
        launch: Launch::Interpreted(&["emacs", "--quick", "--batch", "--load"]),
        offsets: Offsets::Chars,
    }
}

/// The Emacs family.
pub struct Emacs;

impl Family for Emacs {
    fn dialects(&self) -> &'static [Dialect] {
        &[Dialect::Emacs]
    }

    fn tools(&self) -> &'static [&'static Tool] {
        static TOOLS: [&Tool; 1] = [&TOOL];
        &TOOLS
    }

    fn reference(&self) -> Box<dyn Engine> {
        Box::new(Script::new(&TOOL))
    }

    fn grammar(&self, _dialect: Dialect) -> Grammar {
        grammar::GRAMMAR
    }

    fn adjust(&self, request: &mut Request, rng: &mut Rng) {
        grammar::adjust(request, rng);
    }

    fn configure(&self, request: &Request, builder: &mut RegexBuilder) -> Result<(), Failure> {
        answer::configure(request, builder)
    }

    fn answer(&self, request: &Request, dialex: &mut Dialex) -> Answer {
        answer::answer(request, dialex)
    }

    fn known_bugs(&self) -> &'static [KnownBug] {
        bugs::KNOWN_BUGS
    }

    fn ledger(&self) -> &'static str {
        include_str!("../../../ledger/emacs.jsonl")
    }
}

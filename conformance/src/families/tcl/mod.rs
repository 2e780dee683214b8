//! The Tcl family: advanced REs, judged by `tclsh`.

mod bugs;
mod grammar;

use fastrand::Rng;

use crate::{Dialect, Engine, Family, Grammar, KnownBug, Launch, Offsets, Request, Script, Tool};

static TCLSH: Tool = Tool {
    name: "Tcl",
    package: "tcl8.6",
    version: &[
        "sh",
        "-c",
        "echo 'puts \"Tcl [info patchlevel]\"' | tclsh8.6",
    ],
    adapter: ("adapter.tcl", include_str!("adapter.tcl")),
    launch: Launch::Interpreted(&["tclsh8.6"]),
    offsets: Offsets::Utf16,
};

/// The Tcl family.
pub struct Tcl;

impl Family for Tcl {
    fn dialects(&self) -> &'static [Dialect] {
        &[Dialect::Tcl]
    }

    fn tools(&self) -> &'static [&'static Tool] {
        static TOOLS: [&Tool; 1] = [&TCLSH];
        &TOOLS
    }

    fn reference(&self) -> Box<dyn Engine> {
        Box::new(Script::new(&TCLSH))
    }

    fn grammar(&self, _: Dialect) -> Grammar {
        grammar::ADVANCED
    }

    fn adjust(&self, request: &mut Request, rng: &mut Rng) {
        grammar::respell_basic(request, rng);
    }

    fn ledger(&self) -> &'static str {
        include_str!("../../../ledger/tcl.jsonl")
    }

    fn known_bugs(&self) -> &'static [KnownBug] {
        bugs::ALL
    }
}

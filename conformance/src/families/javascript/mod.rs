//! JavaScript, judged by Node.js.

#[rustfmt::skip]
mod grammar;

use crate::{
    Adapter, Dialect, Engine, Family, Grammar, KnownBug, Launch, Offsets, Probe, Script, Tool,
};

static NODE: Tool = Tool {
    name: "Node.js",
    package: "nodejs",
    variable: "DIALEX_NODE",
    programs: &["node", "nodejs"],
    probe: Probe::Script("console.log(process.versions.node)\n"),
};

static ADAPTER: Adapter = Adapter {
    tool: &NODE,
    file: "adapter.js",
    source: include_str!("adapter.js"),
    launch: Launch::Interpreted(&[]),
    offsets: Offsets::Utf16,
};

/// `javascript`.
pub struct JavaScript;

impl Family for JavaScript {
    fn dialects(&self) -> &'static [Dialect] {
        &[Dialect::JavaScript]
    }

    fn tools(&self, _: Dialect) -> Vec<&'static Tool> {
        vec![&NODE]
    }

    fn reference(&self) -> Box<dyn Engine> {
        Box::new(Script::new(&ADAPTER))
    }

    fn grammar(&self, _: Dialect) -> Grammar {
        grammar::GRAMMAR
    }

    fn ledger(&self) -> &'static str {
        include_str!("../../../ledger/javascript.jsonl")
    }

    fn known_bugs(&self) -> &'static [KnownBug] {
        &[]
    }
}

//! Python, judged by CPython.

#[rustfmt::skip]
mod grammar;

use crate::{
    Adapter, Dialect, Engine, Family, Grammar, KnownBug, Launch, Offsets, Probe, Script,
    TableOrigin, Tool,
};

static PYTHON: Tool = Tool {
    name: "CPython",
    package: "python3",
    variable: "DIALEX_PYTHON",
    programs: &["python3", "python"],
    probe: Probe::Banner("Python 3"),
};

static ADAPTER: Adapter = Adapter {
    tool: &PYTHON,
    file: "adapter.py",
    source: include_str!("adapter.py"),
    launch: Launch::Interpreted(&["-I"]),
    offsets: Offsets::Chars,
};

/// `python`.
pub struct Python;

impl Family for Python {
    fn dialects(&self) -> &'static [Dialect] {
        &[Dialect::Python]
    }

    fn tools(&self, _: Dialect) -> Vec<&'static Tool> {
        vec![&PYTHON]
    }

    fn origin_of_tables(&self, _: Dialect) -> Option<TableOrigin> {
        Some((&PYTHON, &[3, 11]))
    }

    fn reference(&self) -> Box<dyn Engine> {
        Box::new(Script::new(&ADAPTER))
    }

    fn grammar(&self, _: Dialect) -> Grammar {
        grammar::GRAMMAR
    }

    fn ledger(&self) -> &'static str {
        include_str!("../../../ledger/python.jsonl")
    }

    fn known_bugs(&self) -> &'static [KnownBug] {
        &[]
    }
}

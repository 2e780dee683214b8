//! `postgres`, judged by a throwaway PostgreSQL cluster.

use fastrand::Rng;

use super::tcl;
use crate::{
    Adapter, Dialect, Engine, Family, Grammar, Launch, Offsets, Probe, Request, Script, Tool,
};

static POSTGRESQL: Tool = Tool {
    name: "PostgreSQL",
    package: "postgresql",
    variable: "DIALEX_POSTGRES",
    programs: &[
        "postgres",
        "/usr/lib/postgresql/18/bin/postgres",
        "/usr/lib/postgresql/17/bin/postgres",
        "/usr/lib/postgresql/16/bin/postgres",
        "/usr/lib/postgresql/15/bin/postgres",
    ],
    probe: Probe::Banner("(PostgreSQL)"),
};

static ADAPTER: Adapter = Adapter {
    tool: &POSTGRESQL,
    file: "adapter.sql",
    source: include_str!("adapter.sql"),
    launch: Launch::Shell(include_str!("cluster.sh")),
    offsets: Offsets::Chars,
};

/// Tcl's grammar, with what PostgreSQL adds or reads otherwise.
#[rustfmt::skip]
const GRAMMAR: Grammar = Grammar {
    atoms: &[
        ".", ".", ".", ".", "A", "x", "0", " ", "-", "_", "\n", "é", "É", "λ", "ǅ", "\u{212A}", "k",
        "😀", r"\d", r"\D", r"\s", r"\S", r"\w", r"\w", r"\W", r"\n", r"\b", r"\B", r"\e", r"\cJ",
        r"\x61", r"\x3bb", r"\u03bb", r"\U0001F600", r"\141", r"\012", r"\.", r"\\", r"\ ", r"\é",
        "{", "}", "]", "#", "(?#c)a", "()", "(?:)",
    ],
    bracket_items: &[
        "a", "b", "c", "a-c", "A-Z", "0-9", "_", " ", "é", "ǅ", "à-ÿ", "Z-a", "\n", "]", "-", "^",
        r"\d", r"\s", r"\w", r"\D", r"\S", r"\W", r"\n", r"\]", r"\-", r"\x41-\x43", r"\u0080-\u03ff",
        "[:alpha:]", "[:upper:]", "[:lower:]", "[:digit:]", "[:word:]", "[:print:]", "[:blank:]",
        "[:space:]", "[:punct:]", "[:cntrl:]", "[:ascii:]", "[.a.]", "[.ǅ.]", "[.hyphen.]-[.nine.]",
        "[=a=]", "[=ǅ=]",
    ],
    groups: &["(?:…)", "(?:…)", "(?:…)", "(?:…)", "(?=…)", "(?!…)", "(?<=…)", "(?<!…)"],
    alphabet: "aaaaabbbbccABkx01  \n\n-_.#éÉλǆǅ中‿😀\u{212A}",
    allows: |character| character != '\0',
    invalid_utf8: false,
    ..tcl::grammar::ADVANCED
};

/// `postgres`.
pub struct Postgres;

impl Family for Postgres {
    fn dialects(&self) -> &'static [Dialect] {
        &[Dialect::Postgres]
    }

    fn tools(&self, _: Dialect) -> Vec<&'static Tool> {
        vec![&POSTGRESQL]
    }

    fn reference(&self) -> Box<dyn Engine> {
        Box::new(Script::new(&ADAPTER))
    }

    fn grammar(&self, _: Dialect) -> Grammar {
        GRAMMAR
    }

    fn adjust(&self, request: &mut Request, rng: &mut Rng) {
        tcl::grammar::respell_basic(request, rng);
    }

    fn ledger(&self) -> &'static str {
        include_str!("../../../ledger/postgres.jsonl")
    }
}

//! `postgres`, judged by a throwaway PostgreSQL cluster.

use dialex_ir::Node;
use fastrand::Rng;

use super::rewrite::has;
use super::{posix, tcl};
use crate::{
    Adapter, Answer, Dialect, Dispute, Engine, Family, Grammar, KnownBug, Launch, Offsets, Op,
    Probe, Request, Script, TableOrigin, Tool,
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

    fn origin_of_tables(&self, dialect: Dialect) -> Option<TableOrigin> {
        posix::Posix.origin_of_tables(dialect)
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

    fn known_bugs(&self) -> &'static [KnownBug] {
        &[KnownBug {
            id: "failed-reference-hides-the-end",
            explains: failed_reference_hides_the_end,
        }]
    }
}

/// Our matches are PostgreSQL's and one more, which it finds when it starts at the end of the text.
fn failed_reference_hides_the_end(dispute: &mut Dispute) -> bool {
    let request = dispute.request;
    if !has(request, Node::has_references) {
        return false;
    }
    let listing = request.changed(|listing| listing.op = Op::FindAll);
    let at_end =
        request.changed(|at_end| (at_end.op, at_end.start) = (Op::Find, Some(request.text.len())));
    let (Ok(Answer::Matches(mut matches)), Ok(Answer::Groups(Some(last)))) =
        (dispute.tool.answer(&listing), dispute.tool.answer(&at_end))
    else {
        return false;
    };
    let wants_all = !matches!(request.op, Op::Find | Op::Replace);
    let is_missed = !matches.contains(&last) && (wants_all || matches.is_empty());
    matches.push(last);
    is_missed && dispute.follows_from(matches)
}

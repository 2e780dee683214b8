//! Python, judged by CPython.

#[rustfmt::skip]
mod grammar;

use dialex_ir::{Kind, Node};
use regex::bytes::Regex;

use super::rewrite::replacing;
use crate::{
    Adapter, Dialect, Dispute, Engine, Family, Grammar, KnownBug, Launch, Offsets, Probe, Script,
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
        &[
            KnownBug {
                id: "possessive-repeat-moves-end",
                explains: agrees_with_atomic_groups,
            },
            KnownBug {
                id: "possessive-repeat-moves-group",
                explains: agrees_with_atomic_groups,
            },
            KnownBug {
                id: "start-ignores-local-ascii",
                explains: start_ignores_local_ascii,
            },
        ]
    }
}

/// Python agrees once a branch that never matches keeps it from choosing where to start.
fn start_ignores_local_ascii(dispute: &mut Dispute) -> bool {
    let request = dispute.request;
    let local_unit = Regex::new(r"\(\?[a-z]*[au][a-z-]*:").expect("the pattern is valid");
    local_unit.is_match(&request.pattern)
        && dispute.tool_agrees_on(&request.changed(|changed| changed.pattern.extend(b"|(?!)")))
}

/// Python agrees once each `x*+` is written `(?>x*)`, which its manual calls the same.
fn agrees_with_atomic_groups(dispute: &mut Dispute) -> bool {
    let request = dispute.request;
    let as_group = |node: &Node| match (node.kind(), &request.pattern[node.span().range()]) {
        // A repeat of one character has neither bug.
        (Kind::Atomic(body), [repeat @ .., b'+'])
            if body.children().all(|round| round.as_set().is_none()) =>
        {
            Some([b"(?>", repeat, b")"].concat())
        }
        _ => None,
    };
    dispute.tool_agrees_on(&replacing(request, as_group))
}

//! JavaScript, judged by Node.js.

#[rustfmt::skip]
mod grammar;

use dialex_ir::unit::is_continuation;

use crate::{
    Adapter, Answer, Dialect, Dispute, Engine, Family, Grammar, Groups, KnownBug, Launch, Offsets,
    Op, Probe, Script, Tool,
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
        &[KnownBug {
            id: "match-inside-pair",
            explains: match_inside_pair,
        }]
    }
}

/// The tool's matches are ours, and some empty ones inside a character.
fn match_inside_pair(dispute: &mut Dispute) -> bool {
    let request = dispute.request;
    if !matches!(request.op, Op::Find | Op::FindAll) {
        return false;
    }
    let listing = request.changed(|listing| listing.op = Op::FindAll);
    let (Ok(Answer::Matches(ours)), Ok(Answer::Matches(theirs))) = (
        dispute.subject.answer(&listing),
        dispute.tool.answer(&listing),
    ) else {
        return false;
    };
    let is_inside = |groups: &Groups| {
        groups[0].is_some_and(|(start, end)| {
            start == end
                && request
                    .text
                    .get(start)
                    .copied()
                    .is_some_and(is_continuation)
        })
    };
    theirs.iter().any(is_inside) && theirs.iter().filter(|groups| !is_inside(groups)).eq(&ours)
}

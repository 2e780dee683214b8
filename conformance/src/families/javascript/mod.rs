//! JavaScript, judged by Node.js.

#[rustfmt::skip]
mod grammar;

use dialex_ir::{Kind, Node};

use super::rewrite::{has, replacing};
use crate::{
    Adapter, Answer, Dialect, Dispute, Engine, Family, Grammar, KnownBug, Launch, Offsets, Op,
    Probe, Script, TableOrigin, Tool,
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

    fn origin_of_tables(&self, _: Dialect) -> Option<TableOrigin> {
        Some((&NODE, &[20, 20]))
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
        &[
            KnownBug {
                id: "match-inside-surrogate-pair",
                explains: match_inside_surrogate_pair,
            },
            KnownBug {
                id: "reference-in-replace",
                explains: reference_in_replace,
            },
            KnownBug {
                id: "forward-reference-before-pair",
                explains: forward_reference_before_pair,
            },
        ]
    }
}

/// Whether `text` has a character that UTF-16 writes as a surrogate pair.
fn has_pair(text: &[u8]) -> bool {
    text.iter().any(|&byte| byte >= 0xF0)
}

/// A character or the end follows each place that the standard tries, but not the middle of a pair.
fn match_inside_surrogate_pair(dispute: &mut Dispute) -> bool {
    let request = dispute.request;
    let guarded = [b"(?=[^]|$)(?:", &request.pattern[..], b")"].concat();
    has_pair(&request.text)
        && dispute.ours.failure_kind().is_none()
        && dispute.tool_agrees_on(&request.changed(|changed| changed.pattern = guarded))
}

/// A reference to a group that comes later matches the empty text.
fn forward_reference_before_pair(dispute: &mut Dispute) -> bool {
    let request = dispute.request;
    let Ok(pattern) = request.parse() else {
        return false;
    };
    let comes_after = |group, reference: &Node| {
        pattern.root().descendants().any(|node| {
            matches!(node.kind(), Kind::Capture(capture)
                if capture.group == group && node.span().start > reference.span().start)
        })
    };
    let emptied = |node: &Node| match node.kind() {
        Kind::Backref(backref) if comes_after(backref.group, node) => Some("(?:)".into()),
        _ => None,
    };
    has_pair(&request.text) && dispute.tool_agrees_on(&replacing(request, emptied))
}

/// Our answer comes of the matches that Node.js lists, and it agrees on replacing the first.
fn reference_in_replace(dispute: &mut Dispute) -> bool {
    let request = dispute.request;
    let as_op = |op| request.changed(|changed| changed.op = op);
    request.op == Op::ReplaceAll
        && request.with.contains(&b'$')
        && has(request, Node::has_references)
        && match dispute.tool.answer(&as_op(Op::FindAll)) {
            Ok(Answer::Matches(matches)) => dispute.follows_from(matches),
            _ => false,
        }
        && dispute.both_agree_on(&as_op(Op::Replace))
}

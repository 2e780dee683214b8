//! Respelling a request's pattern, node by node.

use std::ops::Range;

use dialex_ir::Node;

use crate::{Answer, Dispute, Op, Request};

/// One character, to the rule on empty operands, that matches nothing.
pub const NEVER: &str = "(?:(?!)a)";

/// Bytes of a pattern, and what to put in their place.
pub type Edit = (Range<usize>, String);

/// `request` with the edits that `respell` asks for, given each node and its source.
pub fn edited(request: &Request, respell: impl Fn(&Node, &[u8]) -> Vec<Edit>) -> Request {
    let Ok(pattern) = request.parse() else {
        return request.clone();
    };
    let source = |node: &Node| &request.pattern[node.span().range()];
    let nodes = pattern.root().descendants();
    let mut edits: Vec<_> = nodes.flat_map(|node| respell(node, source(node))).collect();
    edits.sort_by_key(|edit| (edit.0.start, edit.0.end));
    // The nodes that a byte pattern has for one property all ask for the same edit.
    edits.dedup_by(|a, b| a == b && !a.0.is_empty());
    request.changed(|request| {
        for (range, text) in edits.into_iter().rev() {
            request.pattern.splice(range, text.into_bytes());
        }
    })
}

pub fn replace(node: &Node, text: &str) -> Vec<Edit> {
    vec![(node.span().range(), text.into())]
}

pub fn insert(at: usize, text: &str) -> Edit {
    (at..at, text.into())
}

/// `pattern` as a group, between two others.
pub fn enclosed(before: &str, pattern: &[u8], after: &str) -> Vec<u8> {
    let backslashes = pattern.iter().rev().take_while(|&&byte| byte == b'\\');
    // A final backslash stands for NUL.
    let nul = vec![0; backslashes.count() % 2];
    let (before, after) = (before.as_bytes(), after.as_bytes());
    [before, b"(?:", pattern, &nul, b")", after].concat()
}

pub fn refuses(answer: &Answer, words: &str) -> bool {
    matches!(answer, Answer::Error(failure) if failure.message.contains(words))
}

/// For a pattern that the tool wrongly refuses: whether both give `expected` once it is `rewritten`.
///
/// The adapter skips some listings. The case would then have been skipped but for the refusal, so
/// only its first match is compared.
pub fn agree_once_accepted(dispute: &mut Dispute, rewritten: &Request, expected: &Answer) -> bool {
    let ours = dispute.subject.answer(rewritten);
    if !ours.is_ok_and(|answer| answer.agrees_with(expected, &rewritten.text)) {
        return false;
    }
    if dispute.tool.answer(rewritten).is_ok() {
        return dispute.both_agree_on(rewritten);
    }
    dispute.both_agree_on(&rewritten.changed(|changed| changed.op = Op::Find))
}

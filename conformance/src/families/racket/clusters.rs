//! `\X`, which Racket 8.7 lacks, spelled out with the clusters that Racket itself finds in a text.

use std::cmp::Reverse;

use dialex_racket::quote;

use super::ADAPTER;
use super::edits::{NEVER, agree_once_accepted, edited, refuses, replace};
use crate::engine::wire::{from_hex, to_hex};
use crate::{Dispute, Script};

pub fn explains(dispute: &mut Dispute) -> bool {
    let request = dispute.request;
    if !refuses(dispute.theirs, "illegal alphabetic escape") || request.parse().is_err() {
        return false;
    }
    let Some(mut clusters) = clusters(&request.text) else {
        return false;
    };
    // Of those that stand at a position, the longest is the one that starts there.
    clusters.sort_by_key(|cluster| Reverse(cluster.len()));
    let branch = |cluster: &String| dialex_ir::escaped(cluster, quote::is_operator) + "|";
    let branches: String = clusters.iter().map(branch).collect();
    let spelled = edited(request, |node, source| match source {
        br"\X" => replace(node, &format!("(?>(?-i:{branches}{NEVER}))")),
        _ => Vec::new(),
    });
    agree_once_accepted(dispute, &spelled, dispute.ours)
}

/// The cluster that starts at each character of `text`, by `string-grapheme-span`.
fn clusters(text: &[u8]) -> Option<Vec<String>> {
    let stretches = text
        .utf8_chunks()
        .map(|chunk| format!(" {}", to_hex(chunk.valid())));
    let line = format!("clusters{}", stretches.collect::<String>());
    let reply = Script::new(&ADAPTER).exchange(&[line]).pop()?.ok()?;
    let cluster = |word| String::from_utf8(from_hex(word)?).ok();
    reply.split_whitespace().skip(1).map(cluster).collect()
}

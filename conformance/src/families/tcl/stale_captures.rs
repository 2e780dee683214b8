//! Tcl lets a group keep what it captured in a branch that a back reference then failed.

use std::collections::BTreeSet;
use std::iter;

use dialex_core::{Input, plain};
use dialex_ir::{Kind, Node};

use crate::families::STEPS;
use crate::{Answer, Dispute, Groups, Op, Request, Trouble};

pub fn explains(dispute: &mut Dispute) -> bool {
    let request = dispute.request;
    let Ok(pattern) = request.parse() else {
        return false;
    };
    let nodes = pattern.root().descendants();
    let choices: Vec<_> = nodes
        .filter(|node| matches!(node.kind(), Kind::Alternation(_)))
        .collect();
    let branches = choices.iter().flat_map(|choice| choice.children());
    let suspects: Vec<_> = branches
        .filter(|branch| branch.has_captures() && branch.has_references())
        .collect();
    if suspects.is_empty() {
        return false;
    }
    let reaching = choices.iter().flat_map(|choice| references_across(choice));
    let unreaching = failing(request, reaching);
    if dispute.tool_agrees_on(&unreaching) || hangs_on_what_we_get_right(dispute, &unreaching) {
        return true;
    }
    // Failing a whole branch proves something only if the two agree on where the matches are.
    let same_matches = match (dispute.ours, dispute.theirs) {
        (Answer::Matches(ours), Answer::Matches(theirs)) => {
            return ours.len() == theirs.len() && agree_one_by_one(dispute, ours, theirs);
        }
        (Answer::Groups(Some(ours)), Answer::Groups(Some(theirs))) => {
            iter::zip(ours, theirs).all(|(ours, theirs)| ours.is_none() || ours == theirs)
        }
        (Answer::Text(_), Answer::Text(_)) => {
            dispute.both_agree_on(&request.changed(|changed| changed.with = b"<&>".into()))
        }
        _ => false,
    };
    let mut without_each = suspects
        .into_iter()
        .map(|branch| failing(request, [branch]));
    same_matches && without_each.any(|rewritten| dispute.tool_agrees_on(&rewritten))
}

/// The references in one branch of `choice` to a group in another. They can never match.
fn references_across(choice: &Node) -> impl Iterator<Item = &Node> {
    let holds = |node: &Node, group| {
        let mut nodes = node.descendants();
        nodes.any(|inner| matches!(inner.kind(), Kind::Capture(capture) if capture.group == group))
    };
    choice.children().flat_map(move |branch| {
        branch.descendants().filter(move |node| {
            matches!(node.kind(), Kind::Backref(reference) if holds(choice, reference.group) && !holds(branch, reference.group))
        })
    })
}

/// `request`, with each of `nodes` made to fail before it is tried.
fn failing<'a>(request: &Request, nodes: impl IntoIterator<Item = &'a Node>) -> Request {
    let starts: BTreeSet<_> = nodes.into_iter().map(|node| node.span().start).collect();
    request.changed(|changed| {
        for start in starts.into_iter().rev() {
            changed.pattern.splice(start..start, *b"(?!)");
        }
    })
}

/// The stale capture may be all that ends a search of Tcl's. Then the plain evaluator must judge.
fn hangs_on_what_we_get_right(dispute: &mut Dispute, rewritten: &Request) -> bool {
    let request = dispute.request;
    let evaluated =
        || plain::find_within(&request.parse().ok()?, &Input::new(&request.text), STEPS).ok();
    (request.op, request.start) == (Op::Find, None)
        && rewritten != request
        && matches!(
            dispute.tool.answer(rewritten),
            Err(Trouble::Hang | Trouble::Crash(_))
        )
        && evaluated()
            .is_some_and(|groups| Answer::Groups(groups).agrees_with(dispute.ours, &request.text))
}

/// Whether each match that differs is ours, and explained, when it is searched for alone.
fn agree_one_by_one(dispute: &mut Dispute, ours: &[Groups], theirs: &[Groups]) -> bool {
    let (request, text) = (dispute.request, &dispute.request.text);
    let mut from = request.start;
    iter::zip(ours, theirs).all(|(ours, theirs)| {
        let search = request.changed(|changed| (changed.op, changed.start) = (Op::Find, from));
        let (start, end) = ours.first().copied().flatten().unwrap_or_default();
        let next = text.get(end..).and_then(|rest| request.unit().first(rest));
        from = Some(end + next.filter(|_| start == end).map_or(0, |decoded| decoded.1));
        let expected = Answer::Groups(Some(ours.clone()));
        ours == theirs
            || (dispute
                .subject
                .answer(&search)
                .is_ok_and(|answer| answer.agrees_with(&expected, text))
                && dispute.both_agree_on(&search))
    })
}

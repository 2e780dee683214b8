//! Racket's faulty loop over all matches, checked against its own single searches.
//!
//! That loop hands each search only the last few bytes before it, and rules out a second empty
//! match with a lookbehind that counts those bytes as characters.

use super::edits::enclosed;
use crate::{Answer, Dispute, Op, Request};

/// Whether our matches are the ones that the tool finds when it is asked for each in turn.
pub(super) fn explains(dispute: &mut Dispute) -> bool {
    let request = dispute.request;
    let listing = request.changed(|changed| changed.op = Op::FindAll);
    if !matches!(request.op, Op::FindAll | Op::Count | Op::Split) {
        return false;
    }
    let Ok(Answer::Matches(matches)) = dispute.subject.answer(&listing) else {
        return false;
    };
    let summary = Answer::of_matches(request, matches.clone());
    if !summary.is_some_and(|answer| answer.agrees_with(dispute.ours, &request.text)) {
        return false;
    }
    let mut previous = None;
    let mut found = matches.into_iter().map(Some).chain([None]);
    found.all(|groups| {
        let search = after(request, previous);
        previous = groups.as_ref().and_then(|groups| *groups.first()?);
        let ours = dispute.subject.answer(&search);
        ours.is_ok_and(|answer| answer.agrees_with(&Answer::Groups(groups), &request.text))
            && dispute.both_agree_on(&search)
    })
}

/// A single search, on the same text, for the match after `previous`.
fn after(request: &Request, previous: Option<(usize, usize)>) -> Request {
    let mut search = request.changed(|changed| changed.op = Op::Find);
    if let Some((start, end)) = previous {
        let passed = request
            .text
            .get(request.start.unwrap_or(0)..end)
            .unwrap_or_default();
        let count = request.unit().chars(passed).count();
        let behind = |count| format!("(?<={})", ".".repeat(count));
        let least_end = count + usize::from(start == end);
        search.pattern = enclosed(&behind(count), &request.pattern, &behind(least_end));
    }
    search
}

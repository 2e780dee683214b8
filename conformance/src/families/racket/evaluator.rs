//! The plain evaluator, as a second opinion where no spelling gets the right answer from Racket.

use dialex_core::{Hints, Input, plain};
use dialex_ir::Part;

use crate::families::STEPS;
use crate::{Answer, Groups, Op, Request};

/// The evaluator's answer, unless the pattern is invalid or takes it too long.
pub fn answer(request: &Request) -> Option<Answer> {
    let matches = matches(request)?;
    if request.op.replaces() {
        return Some(Answer::Text(replaced(request, &matches)));
    }
    Answer::of_matches(request, matches)
}

fn matches(request: &Request) -> Option<Vec<Groups>> {
    let (pattern, origin) = (request.parse().ok()?, request.start.unwrap_or(0));
    let text = request.text.get(origin..)?;
    let (mut input, mut matches) = (Input::new(text), Vec::new());
    while let Some(groups) = plain::find_within(&pattern, &input, STEPS).ok()? {
        let (start, end) = groups[0]?;
        let moved = |(start, end)| (origin + start, origin + end);
        matches.push(groups.iter().map(|span| span.map(moved)).collect());
        (input.start, input.hints) = match request.op {
            Op::Find | Op::Replace => break,
            _ if start < end => (end, Hints::empty()),
            Op::ReplaceAll if origin == 0 => {
                let next = request.unit().first(&text[end..]);
                (end + next.map_or(1, |decoded| decoded.1), Hints::empty())
            }
            _ => (end, Hints::NOT_EMPTY_AT_START),
        };
    }
    Some(matches)
}

fn replaced(request: &Request, matches: &[Groups]) -> Vec<u8> {
    let (text, template) = (&request.text, dialex_racket::parse_template(&request.with));
    let (mut out, mut copied) = (Vec::new(), 0);
    for groups in matches {
        let span = |group: usize| groups.get(group).copied().flatten().unwrap_or_default();
        out.extend(&text[copied..span(0).0]);
        for part in template.parts() {
            match part {
                Part::Text(literal) => out.extend(literal),
                Part::Group(group) => out.extend(&text[span(*group).0..span(*group).1]),
                Part::Before | Part::After | Part::Case(_) => {}
            }
        }
        copied = span(0).1;
    }
    [&out, &text[copied..]].concat()
}

//! The ledger hides no fault: when the tool is right and the engine is wrong, nothing is excused.

use std::collections::BTreeMap;

use dialex_conformance::{
    Answer, Dialect, Dialex, Engine, FailureKind, Generator, Request, families, ledger,
};

/// Answers that are wrong in the ways that engines are.
fn spoiled(right: &Answer) -> Vec<Answer> {
    let mut wrong = match right.clone() {
        Answer::Groups(Some(groups)) => {
            let last_unset =
                Some(groups[..groups.len() - 1].to_vec()).filter(|rest| !rest.is_empty());
            let emptied = groups
                .iter()
                .map(|span| span.map(|(start, _)| (start, start)));
            [None, last_unset, Some(emptied.collect())]
                .map(Answer::Groups)
                .into()
        }
        Answer::Groups(None) => vec![Answer::Groups(Some(vec![Some((0, 0))]))],
        Answer::Matches(all) => vec![Answer::Matches(all.into_iter().skip(1).collect())],
        Answer::Count { count, .. } => vec![Answer::count(count + 1)],
        Answer::Text(text) => vec![Answer::Text(text.repeat(2))],
        Answer::Parts(parts) => vec![Answer::Parts(vec![parts.concat()])],
        _ => vec![Answer::NO_MATCH],
    };
    wrong.push(Answer::error(FailureKind::Syntax, "on purpose"));
    wrong
}

/// The engine is wrong on this request alone, so that every rewrite of it looks innocent.
fn excused(request: &Request) -> Option<(&'static str, String)> {
    let (mut tool, mut dialex) = (Dialex::default(), Dialex::default());
    let right = tool.serve(request);
    let mut wrong = spoiled(&right);
    wrong.retain(|wrong| !right.agrees_with(wrong, &request.text));
    wrong.into_iter().find_map(|wrong| {
        let mut subject = |asked: &Request| {
            if asked == request {
                Ok(wrong.clone())
            } else {
                dialex.answer(asked)
            }
        };
        let bug = ledger::excuse(request, &wrong, &Ok(right.clone()), &mut subject, &mut tool)?;
        Some((bug, format!("{request} answered with {wrong}")))
    })
}

#[test]
fn no_known_bug_excuses_a_wrong_answer() {
    let has_bugs = |dialect: &&Dialect| !families::of(**dialect).known_bugs().is_empty();
    let dialects = Dialect::NAMED.iter().filter(has_bugs);
    let generated = dialects.flat_map(|&dialect| Generator::new(dialect, 1).take(100));
    let listed = ledger::entries()
        .iter()
        .map(|entry| entry.case.request.clone());
    let hidden: BTreeMap<_, _> = generated
        .chain(listed)
        .filter_map(|request| excused(&request))
        .collect();
    let lines: Vec<_> = hidden
        .iter()
        .map(|(bug, case)| format!("{bug} hides {case}"))
        .collect();
    assert!(lines.is_empty(), "{}", lines.join("\n"));
}

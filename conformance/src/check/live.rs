//! Compares an engine with the live reference tools.

use std::collections::{BTreeMap, HashSet};

use super::{BATCH, Disagreement, Report, ask, shrink, unicode};
use crate::ledger::{self, Ruling};
use crate::{Answer, Case, Engine, FailureKind, Reply, Request, Trouble};

/// An engine under test, beside the tools that judge it.
pub struct Comparison<'a> {
    /// The engine under test.
    pub subject: &'a mut dyn Engine,
    /// The reference tools.
    pub tools: &'a mut dyn Engine,
    /// The most disagreements to shrink and list in one run. The rest are only counted.
    pub shrink_limit: usize,
}

enum Outcome {
    Agreed(Answer),
    Excused(&'static str),
    NoReference(Trouble),
    Disagreed(Box<Disagreement>),
}

impl Comparison<'_> {
    /// Real tools hang or crash on a few random patterns, through no fault of the subject.
    const TOLERANCE: f64 = 0.01;
    /// The most candidates to try in shrinking one case, and how many go out together.
    const SHRINK_BUDGET: usize = 6000;
    const SHRINK_BATCH: usize = 24;
    /// Each hang, or search that runs to a limit, takes about a second, so shrinking gives up after so many.
    const SHRINK_HANGS: usize = 3;

    /// Puts `requests` to both sides, and audits the ledger for their dialects. `progress` hears of
    /// each batch done.
    pub fn run(
        &mut self,
        name: &str,
        mut requests: impl Iterator<Item = Request>,
        progress: &mut dyn FnMut(usize),
    ) -> Result<Report, Trouble> {
        let mut report = Report::new(name);
        report.tolerance = Self::TOLERANCE;
        let (mut dialects, mut found) = (HashSet::new(), Vec::new());
        loop {
            let batch: Vec<_> = requests.by_ref().take(BATCH).collect();
            if batch.is_empty() {
                break;
            }
            for (request, (ours, theirs)) in batch.iter().zip(self.ask_both(&batch)?) {
                dialects.insert(request.dialect);
                match self.judge(request, ours, theirs) {
                    Outcome::Agreed(answer) => report.tally.agree(&answer),
                    Outcome::Excused(bug) => report.tally.excuse(bug),
                    Outcome::NoReference(trouble) => report.no_reference(request, trouble),
                    Outcome::Disagreed(disagreement) => {
                        report.tally.disagreed += 1;
                        if found.len() < self.shrink_limit {
                            found.push(self.shrink(*disagreement)?);
                        }
                    }
                }
            }
            report.tally.cases += batch.len();
            progress(batch.len());
        }
        report.disagreements = grouped(found);
        report.audit(&dialects, self.tools)?;
        Ok(report)
    }

    fn ask_both(&mut self, requests: &[Request]) -> Result<Vec<(Reply, Reply)>, Trouble> {
        let theirs = ask(self.tools, requests)?;
        Ok(ask(self.subject, requests)?
            .into_iter()
            .zip(theirs)
            .collect())
    }

    fn judge(&mut self, request: &Request, ours: Reply, theirs: Reply) -> Outcome {
        let expect = match theirs {
            Ok(answer) => answer,
            Err(trouble) => return Outcome::NoReference(trouble),
        };
        if let Ok(ours) = &ours {
            if expect.agrees_with(ours, &request.text) {
                return Outcome::Agreed(expect);
            }
            if ours.failure_kind() == Some(FailureKind::Unsupported) {
                let reason = "the engine under test answers `unsupported`";
                return Outcome::NoReference(Trouble::skipped(reason));
            }
            let theirs = Ok(expect.clone());
            match ledger::rule(request, ours, &theirs, self.subject, self.tools) {
                Ruling::Excused(bug) => return Outcome::Excused(bug),
                Ruling::Undecided(trouble) => return Outcome::NoReference(trouble),
                Ruling::Unexcused if unicode::explains(request, self.subject, self.tools) => {
                    let reason = "this version of the tool classes a rare character otherwise";
                    return Outcome::NoReference(Trouble::skipped(reason));
                }
                Ruling::Unexcused => {}
            }
        }
        let request = request.clone();
        Outcome::Disagreed(Box::new(Disagreement {
            name: None,
            case: Case { request, expect },
            actual: ours,
            count: 1,
        }))
    }

    /// Takes simpler cases for as long as one disagrees in the same way. None that the ledger
    /// explains is taken, so a fault of the subject cannot shrink into a bug of the tool.
    fn shrink(&mut self, mut smallest: Disagreement) -> Result<Disagreement, Trouble> {
        let (mut tried, mut hangs) = (HashSet::new(), 0);
        'simpler: loop {
            let mut candidates = shrink::simpler(&smallest.case.request);
            candidates.retain(|candidate| !tried.contains(candidate));
            for batch in candidates.chunks(Self::SHRINK_BATCH) {
                if tried.len() > Self::SHRINK_BUDGET || hangs >= Self::SHRINK_HANGS {
                    break;
                }
                let replies = self.ask_both(batch)?;
                for (request, (ours, theirs)) in batch.iter().zip(replies) {
                    tried.insert(request.clone());
                    hangs += usize::from(is_over_limit(&ours) || is_over_limit(&theirs));
                    match self.judge(request, ours, theirs) {
                        Outcome::Disagreed(found) if manner(&found) == manner(&smallest) => {
                            smallest = *found;
                            continue 'simpler;
                        }
                        Outcome::NoReference(Trouble::Hang) => hangs += 1,
                        _ => {}
                    }
                }
            }
            return Ok(smallest);
        }
    }
}

fn is_over_limit(reply: &Reply) -> bool {
    reply.as_ref().ok().and_then(Answer::failure_kind) == Some(FailureKind::Limit)
}

/// Which side refuses or fails, if either does.
fn manner(found: &Disagreement) -> impl PartialEq + use<> {
    let actual = found.actual.as_ref().map(Answer::failure_kind);
    (
        found.case.expect.failure_kind(),
        actual.map_err(Trouble::kind),
    )
}

/// The smallest of each set of disagreements that are alike, with the commonest first.
fn grouped(mut found: Vec<Disagreement>) -> Vec<Disagreement> {
    found.sort_by_key(|disagreement| shrink::weight(&disagreement.case.request));
    let mut groups = BTreeMap::<_, Disagreement>::new();
    for disagreement in found {
        let group = groups.entry(likeness(&disagreement));
        group
            .and_modify(|alike| alike.count += 1)
            .or_insert(disagreement);
    }
    let mut groups: Vec<_> = groups.into_values().collect();
    groups.sort_by_key(|alike| std::cmp::Reverse(alike.count));
    groups
}

/// Disagreements are alike if one side refuses them in the same words, or if their patterns differ
/// only in plain letters and digits.
fn likeness(found: &Disagreement) -> String {
    let request = &found.case.request;
    let cause = match (&found.case.expect, &found.actual) {
        (Answer::Error(failure), _) => format!("expected {}", failure.message),
        (_, Ok(Answer::Error(failure))) => format!("got {}", failure.message),
        _ => skeleton(&String::from_utf8_lossy(&request.pattern)),
    };
    format!(
        "{} {:?} {:?} {cause}",
        request.dialect, request.op, request.flags
    )
}

fn skeleton(pattern: &str) -> String {
    let before = std::iter::once(' ').chain(pattern.chars());
    let shape = |(before, letter): (char, char)| match letter {
        _ if before == '\\' => letter,
        _ if !letter.is_ascii() => 'é',
        _ if letter.is_alphanumeric() => 'a',
        _ => letter,
    };
    let mut shapes: Vec<_> = before.zip(pattern.chars()).map(shape).collect();
    shapes.dedup_by(|next, kept| next == kept && *kept == 'a');
    shapes.into_iter().collect()
}

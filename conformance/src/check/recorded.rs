//! Checks against the answers that case files record.

use std::io::{self, BufRead};

use super::{BATCH, Disagreement, Report, ask};
use crate::case::{FormatError, Line, Lines, Object};
use crate::{Case, Dialex, Engine, Reply, Trouble, ledger};

/// The key under which a recorded case names the tools that answered it, such as `GNU Emacs 30.1`.
pub const RECORDED_WITH: &str = "recorded_with";

/// A case of a file.
#[derive(Clone, Debug)]
pub struct NamedCase {
    /// Its place, and its `id` if it has one.
    pub name: String,
    /// The case.
    pub case: Case,
    /// The tools that gave its answer, with their versions, if the file tells.
    pub recorded_with: Option<String>,
}

/// The cases of the file `name`. An error names the line at fault.
pub fn read_cases(name: &str, file: impl BufRead) -> io::Result<Vec<NamedCase>> {
    let named = |number: usize, object: Object| {
        let name = match object.get("id").and_then(|id| id.as_str()) {
            Some(id) => format!("{name}:{number} ({id})"),
            None => format!("{name}:{number}"),
        };
        // Files of the first release may use this key for something else.
        let recorded_with = object.get(RECORDED_WITH).and_then(|tools| tools.as_str());
        Ok(NamedCase {
            name,
            case: Case::from_json(&object)?,
            recorded_with: recorded_with.map(Into::into),
        })
    };
    let read = |line: io::Result<Line>| {
        let Line { number, object } = line?;
        let at_line = |cause: FormatError| io::Error::other(format!("line {number}: {cause}"));
        object
            .and_then(|object| named(number, object))
            .map_err(at_line)
    };
    Lines::new(file).map(read).collect()
}

/// Checks that `engine` gives each case its recorded answer, or the ledger's where the case records a
/// bug of the tool. `progress` hears of each batch done.
pub fn check_engine(
    name: &str,
    cases: &[NamedCase],
    engine: &mut dyn Engine,
    progress: &mut dyn FnMut(usize),
) -> Result<Report, Trouble> {
    let mut report = check(name, cases, engine, progress, |report, _, named, reply| {
        let answer = reply.as_ref().ok();
        match answer.and_then(|answer| ledger::correction(&named.case, answer)) {
            Some(bug) => report.tally.excuse(bug),
            None => report.fail(named, reply),
        }
    })?;
    let tools = cases.iter().flat_map(|named| &named.recorded_with);
    report.tools = tools
        .flat_map(|all| all.split(", "))
        .map(Into::into)
        .collect();
    Ok(report)
}

/// As [`check_engine`] for the reference `tools`, which may be wrong where the ledger says so.
pub fn check_reference(
    name: &str,
    cases: &[NamedCase],
    tools: &mut dyn Engine,
    progress: &mut dyn FnMut(usize),
) -> Result<Report, Trouble> {
    let mut dialex = Dialex::default();
    let mut report = check(
        name,
        cases,
        tools,
        progress,
        |report, tools, named, reply| {
            let Case { request, expect } = &named.case;
            match (
                ledger::excuse(request, expect, &reply, &mut dialex, tools),
                reply,
            ) {
                (Some(bug), _) => report.tally.excuse(bug),
                (None, Err(trouble)) => report.no_reference(request, trouble),
                (None, wrong) => report.fail(named, wrong),
            }
        },
    )?;
    let dialects = cases.iter().map(|named| named.case.request.dialect);
    report.audit(&dialects.collect(), tools)?;
    Ok(report)
}

fn check(
    name: &str,
    cases: &[NamedCase],
    engine: &mut dyn Engine,
    progress: &mut dyn FnMut(usize),
    mut differs: impl FnMut(&mut Report, &mut dyn Engine, &NamedCase, Reply),
) -> Result<Report, Trouble> {
    let mut report = Report::new(name);
    report.tally.cases = cases.len();
    for batch in cases.chunks(BATCH) {
        let requests: Vec<_> = batch
            .iter()
            .map(|named| named.case.request.clone())
            .collect();
        for (named, reply) in batch.iter().zip(ask(engine, &requests)?) {
            match reply {
                Ok(answer) if named.case.accepts(&answer) => {
                    report.tally.agree(&answer);
                    report.passed.push(named.name.clone());
                }
                reply => differs(&mut report, engine, named, reply),
            }
        }
        progress(batch.len());
    }
    Ok(report)
}

impl Report {
    fn fail(&mut self, named: &NamedCase, actual: Reply) {
        self.tally.disagreed += 1;
        self.disagreements.push(Disagreement {
            name: Some(named.name.clone()),
            case: named.case.clone(),
            actual,
            count: 1,
        });
    }
}

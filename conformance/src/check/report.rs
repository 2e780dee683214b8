//! What a run found.

use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::fmt;

use serde::Serialize;
use serde_json::{Value, json};

use crate::{Answer, Case, Dialect, Engine, Release, Reply, Request, Trouble, ledger};

/// The result of checking one file or one dialect.
#[derive(Debug, Default)]
pub struct Report {
    /// What was checked.
    pub name: String,
    /// The tools whose answers were taken as right, with their versions, as far as they are known.
    pub tools: BTreeSet<String>,
    /// How many cases went each way.
    pub tally: Tally,
    /// The names of the recorded cases that passed.
    pub passed: Vec<String>,
    /// The cases that failed; generated ones are shrunk, and one stands for all that are alike.
    pub disagreements: Vec<Disagreement>,
    /// The cases on which the reference tool hung or crashed.
    pub unanswered: Vec<Unanswered>,
    /// What is wrong with each ledger line that no longer applies.
    pub stale_ledger: Vec<String>,
    /// The ledger lines that do not apply to a version of the tool which they say nothing of.
    pub ledger_notes: Vec<String>,
    /// The share of its cases that the tool may leave unanswered.
    pub(super) tolerance: f64,
}

/// Counts of cases.
#[derive(Debug, Default, Serialize)]
pub struct Tally {
    /// All of them.
    pub cases: usize,
    /// Those on which both sides agree.
    pub agreed: usize,
    /// Of those, the ones that both sides refuse.
    pub rejected: usize,
    /// Those on which they differ, for no reason in the ledger.
    pub disagreed: usize,
    /// Those that the ledger explains, by its bugs' names.
    pub ledger: BTreeMap<String, usize>,
    /// Those that one side could not be asked, by the reason.
    pub skipped: BTreeMap<String, usize>,
}

/// A case that failed.
#[derive(Clone, Debug)]
pub struct Disagreement {
    /// Where the case is from, if it is not generated.
    pub name: Option<String>,
    /// The request, and the recorded answer or the tool's.
    pub case: Case,
    /// The reply of the engine under test.
    pub actual: Reply,
    /// How many cases it stands for, itself included.
    pub count: usize,
}

/// A case that the reference tool did not answer.
#[derive(Debug)]
pub struct Unanswered {
    /// The request.
    pub request: Request,
    /// What happened.
    pub trouble: Trouble,
}

/// How a run went, from best to worst. Its value is the exit status.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Status {
    /// Everything that was compared agrees.
    Agreed = 0,
    /// Something disagrees, or a ledger line no longer applies.
    Disagreed = 1,
    /// Nothing could be compared, or the tool failed too often for the run to show much.
    Trouble = 2,
}

impl Status {
    /// The status of a run that made these reports.
    pub fn of(reports: &[Report]) -> Self {
        let worst = reports.iter().map(Report::status).max();
        let compared = reports.iter().any(|report| report.tally.compared() > 0);
        worst.filter(|_| compared).unwrap_or(Status::Trouble)
    }
}

impl Tally {
    /// How many cases had an answer from both sides.
    pub fn compared(&self) -> usize {
        self.agreed + self.disagreed + self.ledger.values().sum::<usize>()
    }

    pub(super) fn agree(&mut self, answer: &Answer) {
        self.agreed += 1;
        self.rejected += usize::from(answer.failure_kind().is_some());
    }

    pub(super) fn excuse(&mut self, bug: &str) {
        *self.ledger.entry(bug.into()).or_default() += 1;
    }

    pub(super) fn skip(&mut self, reason: String) {
        *self.skipped.entry(reason).or_default() += 1;
    }
}

impl Report {
    pub(super) fn new(name: &str) -> Self {
        Self {
            name: name.into(),
            ..Self::default()
        }
    }

    /// Notes the versions of the live `tools` of `dialects`, and checks the ledger against them.
    pub(super) fn audit(
        &mut self,
        dialects: &HashSet<Dialect>,
        tools: &mut dyn Engine,
    ) -> Result<(), Trouble> {
        for &dialect in dialects {
            let releases = tools.releases(dialect)?;
            self.tools.extend(releases.iter().map(Release::to_string));
        }
        let audit = ledger::audit(dialects.iter().copied(), tools)?;
        (self.stale_ledger, self.ledger_notes) = (audit.faults, audit.notes);
        Ok(())
    }

    /// Notes why the reference tool has no answer to `request`.
    pub(super) fn no_reference(&mut self, request: &Request, trouble: Trouble) {
        match trouble {
            Trouble::Skipped(reason) => self.tally.skip(reason),
            trouble => {
                let request = request.clone();
                self.unanswered.push(Unanswered { request, trouble });
            }
        }
    }

    /// How many cases disagree beyond those that are listed.
    pub fn unlisted(&self) -> usize {
        let listed: usize = self.disagreements.iter().map(|alike| alike.count).sum();
        self.tally.disagreed - listed
    }

    /// How this part of the run went.
    pub fn status(&self) -> Status {
        let tolerated = (self.tolerance * self.tally.cases as f64).round() as usize;
        let garbled = |case: &Unanswered| matches!(case.trouble, Trouble::Garbled(_));
        if self.unanswered.len() > tolerated || self.unanswered.iter().any(garbled) {
            Status::Trouble
        } else if self.tally.disagreed > 0 || !self.stale_ledger.is_empty() {
            Status::Disagreed
        } else {
            Status::Agreed
        }
    }

    /// The report, but for the names of the cases that passed.
    pub fn to_json(&self) -> Value {
        let disagreement = |found: &Disagreement| {
            let actual = found.actual.as_ref();
            json!({
                "name": found.name,
                "count": found.count,
                "case": found.case.to_json(),
                "actual": actual.map_or_else(Trouble::to_json, Answer::to_json),
            })
        };
        let unanswered = |Unanswered { request, trouble }: &Unanswered| json!({"request": request.to_json(), "tool": trouble.to_json()});
        let mut report = json!({
            "name": self.name,
            "tally": self.tally,
            "disagreements": self.disagreements.iter().map(disagreement).collect::<Value>(),
            "unanswered": self.unanswered.iter().map(unanswered).collect::<Value>(),
            "stale_ledger": self.stale_ledger,
        });
        if !self.tools.is_empty() {
            report["tools"] = json!(self.tools);
        }
        if !self.ledger_notes.is_empty() {
            report["ledger_notes"] = json!(self.ledger_notes);
        }
        report
    }

    fn summary(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let tally = &self.tally;
        let Tally {
            cases,
            agreed,
            disagreed,
            ..
        } = tally;
        write!(
            f,
            "{}: {cases} cases, {agreed} agree, {disagreed} disagree",
            self.name
        )?;
        let others = [
            (tally.ledger.values().sum(), "in the ledger"),
            (tally.skipped.values().sum(), "skipped"),
            (self.unanswered.len(), "unanswered by the tool"),
        ];
        for (count, what) in others.into_iter().filter(|other| other.0 > 0) {
            write!(f, ", {count} {what}")?;
        }
        if !self.tools.is_empty() {
            let tools = Vec::from_iter(self.tools.iter().map(String::as_str));
            write!(f, "\n  judged by {}", tools.join(", "))?;
        }
        for (bug, count) in &tally.ledger {
            write!(f, "\n  {count:>6} in the ledger as {bug}")?;
        }
        for (reason, count) in &tally.skipped {
            write!(f, "\n  {count:>6} skipped: {reason}")?;
        }
        Ok(())
    }
}

/// Shows the case as a line for a case file, and under it what came instead.
impl fmt::Display for Disagreement {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "  case: {}", Value::Object(self.case.to_json()))?;
        match &self.actual {
            Ok(answer) => write!(f, "  got:  {answer}"),
            Err(trouble) => write!(f, "  got:  {trouble}"),
        }
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const UNANSWERED_SHOWN: usize = 5;
        for disagreement in &self.disagreements {
            write!(
                f,
                "DISAGREES {}",
                disagreement.name.as_ref().unwrap_or(&self.name)
            )?;
            if disagreement.count > 1 {
                write!(f, " ({} cases alike)", disagreement.count)?;
            }
            writeln!(f, "\n{disagreement}")?;
        }
        if let rest @ 1.. = self.unlisted() {
            writeln!(f, "{rest} more disagree, and were not shrunk")?;
        }
        for Unanswered { request, trouble } in self.unanswered.iter().take(UNANSWERED_SHOWN) {
            writeln!(f, "UNANSWERED {request}\n  tool: {trouble}")?;
        }
        for fault in &self.stale_ledger {
            writeln!(f, "STALE LEDGER LINE {fault}")?;
        }
        for note in &self.ledger_notes {
            writeln!(f, "note: on this version the ledger need not list {note}")?;
        }
        self.summary(f)
    }
}

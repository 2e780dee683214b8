//! The ledger: cases in which a reference tool is wrong by its own manual, or by a newer one.

mod dispute;
mod entry;

use std::collections::HashSet;
use std::sync::LazyLock;

pub use dispute::{Dispute, KnownBug};
pub use entry::{Entry, Standing, read};

use crate::check::ask;
use crate::{Answer, Case, Dialect, Dialex, Engine, Release, Reply, Request, Trouble, families};

/// The lines of every family's ledger. They are embedded, and a test sees that they are well formed.
pub fn entries() -> &'static [Entry] {
    static ENTRIES: LazyLock<Vec<Entry>> = LazyLock::new(|| {
        let ledgers = families::ALL
            .iter()
            .map(|family| read(family.ledger().as_bytes()));
        ledgers
            .flat_map(|entries| entries.expect("an embedded ledger is well formed"))
            .collect()
    });
    &ENTRIES
}

/// Whether these releases of the tools may still have the bug `id`.
fn is_open(id: &str, releases: &[Release]) -> bool {
    let mut lines = entries().iter().filter(|entry| entry.id == id);
    lines.any(|entry| entry.standing(releases) != Standing::Fixed)
}

/// What the ledger makes of a tool's reply that is not the engine's.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Ruling {
    /// The tool has this bug.
    Excused(&'static str),
    /// It may have one, but it failed in this way on the rewritten case that would tell.
    Undecided(Trouble),
    /// No bug explains it.
    Unexcused,
}

/// Whether the tool's reply is `theirs` and not `ours` for a bug in the ledger.
pub fn rule(
    request: &Request,
    ours: &Answer,
    theirs: &Reply,
    subject: &mut dyn Engine,
    tool: &mut dyn Engine,
) -> Ruling {
    if let Some(entry) = line_for(request, ours, theirs) {
        return Ruling::Excused(&entry.id);
    }
    let Ok(theirs) = theirs else {
        return Ruling::Unexcused;
    };
    let mut dispute = Dispute::new(request, ours, theirs, subject, tool);
    match (dispute.known_bug(), dispute.failure) {
        (Some(bug), _) => Ruling::Excused(bug),
        (None, Some(trouble)) => Ruling::Undecided(trouble),
        (None, None) => Ruling::Unexcused,
    }
}

/// The bug for which [`rule`] excuses the tool, if it does.
pub fn excuse(
    request: &Request,
    ours: &Answer,
    theirs: &Reply,
    subject: &mut dyn Engine,
    tool: &mut dyn Engine,
) -> Option<&'static str> {
    match rule(request, ours, theirs, subject, tool) {
        Ruling::Excused(bug) => Some(bug),
        Ruling::Undecided(_) | Ruling::Unexcused => None,
    }
}

/// The bug whose wrong answer `case` records, if `answer` is the one that the ledger calls right.
pub fn correction(case: &Case, answer: &Answer) -> Option<&'static str> {
    let recorded = Ok(case.expect.clone());
    Some(&line_for(&case.request, answer, &recorded)?.id)
}

fn line_for(request: &Request, right: &Answer, wrong: &Reply) -> Option<&'static Entry> {
    entries().iter().find(|entry| {
        entry.case.request == *request && entry.case.accepts(right) && entry.records(wrong)
    })
}

/// How the ledger's lines fare with the live tools.
#[derive(Debug, Default)]
pub struct Audit {
    /// What is wrong with each line that is untrue of the tool's version. These fail a run.
    pub faults: Vec<String>,
    /// The lines that do not apply to a version that is newer than any they name.
    pub notes: Vec<String>,
}

/// Puts each line for one of `dialects` to the tools again.
pub fn audit(
    dialects: impl IntoIterator<Item = Dialect>,
    tools: &mut dyn Engine,
) -> Result<Audit, Trouble> {
    let dialects: HashSet<_> = dialects.into_iter().collect();
    let mut audit = Audit::default();
    for entry in entries() {
        let (id, request) = (&entry.id, &entry.case.request);
        if !dialects.contains(&request.dialect) {
            continue;
        }
        let theirs = ask(tools, std::slice::from_ref(request))?.remove(0);
        let (list, finding) = match entry.standing(&tools.releases(request.dialect)?) {
            Standing::Seen => (&mut audit.faults, change(entry, &theirs, tools)),
            Standing::Earlier => continue,
            Standing::Unknown if matches!(theirs, Err(Trouble::Skipped(_))) => continue,
            Standing::Unknown => (&mut audit.notes, change(entry, &theirs, tools)),
            Standing::Fixed => {
                let remains = "it is said to be fixed, but the tool still has it";
                let finding = entry.records(&theirs).then(|| remains.into());
                (&mut audit.faults, finding)
            }
        };
        list.extend(finding.map(|finding| format!("{id}: {finding}, for {request}")));
    }
    Ok(audit)
}

/// Why `entry` does not apply to a tool whose reply is `theirs`, if it does not.
fn change(entry: &Entry, theirs: &Reply, tool: &mut dyn Engine) -> Option<String> {
    let Case { request, expect } = &entry.case;
    if entry.intermittent && !entry.records(theirs) {
        return None;
    }
    if theirs
        .as_ref()
        .is_ok_and(|answer| entry.case.accepts(answer))
    {
        return Some("the tool gives the expected answer".into());
    }
    if !entry.records(theirs) {
        let now = theirs
            .as_ref()
            .map_or_else(Trouble::to_string, Answer::to_string);
        return Some(format!("the tool now gives {now}"));
    }
    let mut bugs = families::of(request.dialect).known_bugs().iter();
    let bug = bugs.find(|bug| bug.id == entry.id)?;
    let mut dialex = Dialex::default();
    let mut dispute = Dispute::new(request, expect, theirs.as_ref().ok()?, &mut dialex, tool);
    (!(bug.explains)(&mut dispute)).then(|| "its own rule does not recognise it".into())
}

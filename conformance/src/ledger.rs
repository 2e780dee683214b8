//! The ledger: cases in which a reference tool is wrong by its own manual, or by a newer one.

use std::collections::HashSet;
use std::sync::LazyLock;

use serde_json::Value;

use crate::case::{Fields, FormatError, Line, Lines, Object};
use crate::check::ask;
use crate::{Answer, Case, Dialect, Dialex, Engine, Reply, Request, Trouble, families};

/// One line of a ledger.
#[derive(Clone, Debug)]
pub struct Entry {
    /// The name of the bug. Several lines may show the same one.
    pub id: String,
    /// A minimal case, with the right answer.
    pub case: Case,
    /// What the tool answers instead: an answer, or `{"trouble":"hang"}` or `"crash"`.
    pub tool: Object,
    /// Why the tool is wrong.
    pub reason: String,
}

impl Entry {
    fn from_json(object: &Object) -> Result<Self, FormatError> {
        let fields = Fields(object);
        Ok(Self {
            id: fields.required("id", Fields::get)?,
            case: Case::from_json(object)?,
            tool: fields.required("tool", Fields::object)?.clone(),
            reason: fields.required("reason", Fields::get)?,
        })
    }

    /// Why the line does not apply to a tool whose reply is `theirs`.
    fn fault(&self, theirs: &Reply, tool: &mut dyn Engine) -> Option<String> {
        let Case { request, expect } = &self.case;
        if !self.records(theirs) {
            let now = theirs
                .as_ref()
                .map_or_else(Trouble::to_string, Answer::to_string);
            return Some(format!("the tool now gives {now}"));
        }
        let theirs = theirs.as_ref().ok()?;
        if self.case.accepts(theirs) {
            return Some("the tool gives the expected answer".into());
        }
        let mut bugs = families::of(request.dialect).known_bugs().iter();
        let bug = bugs.find(|bug| bug.id == self.id)?;
        let mut dialex = Dialex::default();
        let mut dispute = Dispute::new(request, expect, theirs, &mut dialex, tool);
        (!(bug.explains)(&mut dispute)).then(|| "its own rule does not recognise it".into())
    }

    /// Whether `reply` is the wrong one that this line records.
    pub fn records(&self, reply: &Reply) -> bool {
        match reply {
            Ok(answer) => Answer::from_json(&self.tool)
                .is_ok_and(|recorded| recorded.agrees_with(answer, &self.case.request.text)),
            Err(trouble) => self.tool.get("trouble") == Some(&Value::from(trouble.kind())),
        }
    }
}

/// The lines of every family's ledger. They are embedded, and a test sees that they are well formed.
pub fn entries() -> &'static [Entry] {
    static ENTRIES: LazyLock<Vec<Entry>> = LazyLock::new(|| {
        let files = families::ALL.iter().map(|it| it.ledger().as_bytes());
        let entry = |line: Line| {
            let entry = line.object.and_then(|object| Entry::from_json(&object));
            entry.unwrap_or_else(|cause| panic!("line {} of a ledger: {cause}", line.number))
        };
        files.flat_map(Lines::new).flatten().map(entry).collect()
    });
    &ENTRIES
}

/// The bug in the ledger for which the tool's reply is `theirs` and not `ours`, if there is one.
pub fn excuse(
    request: &Request,
    ours: &Answer,
    theirs: &Reply,
    subject: &mut dyn Engine,
    tool: &mut dyn Engine,
) -> Option<&'static str> {
    let is_this =
        |it: &&Entry| it.case.request == *request && it.case.accepts(ours) && it.records(theirs);
    if let Some(entry) = entries().iter().find(is_this) {
        return Some(&entry.id);
    }
    Dispute::new(request, ours, theirs.as_ref().ok()?, subject, tool).known_bug()
}

/// What is wrong with each line for one of `dialects` that no longer applies.
pub fn audit(
    dialects: impl IntoIterator<Item = Dialect>,
    tools: &mut dyn Engine,
) -> Result<Vec<String>, Trouble> {
    let dialects: HashSet<_> = dialects.into_iter().collect();
    let mut faults = Vec::new();
    for entry in entries() {
        let request = &entry.case.request;
        if dialects.contains(&request.dialect) {
            let theirs = ask(tools, std::slice::from_ref(request))?.remove(0);
            let fault = entry.fault(&theirs, tools);
            faults.extend(fault.map(|fault| format!("{}: {fault}, for {request}", entry.id)));
        }
    }
    Ok(faults)
}

/// A way to recognise the cases of one bug in the ledger.
#[derive(Clone, Copy, Debug)]
pub struct KnownBug {
    /// The `id` of its lines.
    pub id: &'static str,
    /// Whether this bug explains a dispute. It must be too narrow to hide a fault of the engine
    /// under test, which [`Dispute::tool_agrees_on`] sees to.
    pub explains: fn(&mut Dispute<'_>) -> bool,
}

/// A request on which the engine under test and the reference tool differ.
pub struct Dispute<'a> {
    /// The request.
    pub request: &'a Request,
    /// The answer of the engine under test.
    pub ours: &'a Answer,
    /// The tool's answer.
    pub theirs: &'a Answer,
    /// The engine under test, for further questions.
    pub subject: &'a mut dyn Engine,
    /// The tool, for further questions.
    pub tool: &'a mut dyn Engine,
    /// How many rewrites led here.
    depth: usize,
}

impl<'a> Dispute<'a> {
    /// A case may meet several bugs, each of which needs its own rewrite.
    const MOST_REWRITES: usize = 3;

    fn new(
        request: &'a Request,
        ours: &'a Answer,
        theirs: &'a Answer,
        subject: &'a mut dyn Engine,
        tool: &'a mut dyn Engine,
    ) -> Self {
        Self {
            request,
            ours,
            theirs,
            subject,
            tool,
            depth: 0,
        }
    }

    /// The first known bug that explains the dispute.
    fn known_bug(&mut self) -> Option<&'static str> {
        let mut bugs = families::of(self.request.dialect).known_bugs().iter();
        bugs.find(|bug| (bug.explains)(self)).map(|bug| bug.id)
    }

    /// Whether the tool gives our answer once the request is `rewritten` to mean the same and
    /// avoid the bug. Our own answer must not change with the rewrite.
    pub fn tool_agrees_on(&mut self, rewritten: &Request) -> bool {
        let same = |answer: Answer| answer.agrees_with(self.ours, &self.request.text);
        self.subject.answer(rewritten).is_ok_and(same) && self.both_agree_on(rewritten)
    }

    /// Whether both engines give one answer to `rewritten`, whatever it is. This is for rewrites
    /// that move offsets or change the text, and proves less than [`Dispute::tool_agrees_on`].
    pub fn both_agree_on(&mut self, rewritten: &Request) -> bool {
        if rewritten == self.request || self.depth == Self::MOST_REWRITES {
            return false;
        }
        let (Ok(ours), Ok(theirs)) = (self.subject.answer(rewritten), self.tool.answer(rewritten))
        else {
            return false;
        };
        // Two refusals say nothing of a request that was not refused before its rewrite.
        if ours.failure_kind() != self.ours.failure_kind() {
            return false;
        }
        let mut remaining = Dispute::new(rewritten, &ours, &theirs, self.subject, self.tool);
        remaining.depth = self.depth + 1;
        ours.agrees_with(&theirs, &rewritten.text) || remaining.known_bug().is_some()
    }
}

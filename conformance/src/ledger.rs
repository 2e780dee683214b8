//! The ledger: cases in which a reference tool is wrong by its own manual, or by a newer one.

use serde_json::Value;

use crate::case::{Fields, FormatError, Lines, Object};
use crate::families::{self, Family};
use crate::{Answer, Case, Engine, Reply, Request};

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

    /// Whether `reply` is the wrong one that this line records.
    pub fn records(&self, reply: &Reply) -> bool {
        match reply {
            Ok(answer) => Answer::from_json(&self.tool)
                .is_ok_and(|recorded| recorded.agrees_with(answer, &self.case.request.text)),
            Err(trouble) => self.tool.get("trouble") == Some(&Value::from(trouble.kind())),
        }
    }
}

/// The lines of `family`'s ledger.
///
/// # Panics
///
/// If the embedded file is malformed, which the tests rule out.
pub fn entries(family: &dyn Family) -> Vec<Entry> {
    let entry = |line: crate::case::Line| {
        let entry = line.object.and_then(|object| Entry::from_json(&object));
        let dialect = family.dialects()[0];
        entry.unwrap_or_else(|cause| panic!("line {} of {dialect}'s ledger: {cause}", line.number))
    };
    let lines = Lines::new(family.ledger().as_bytes());
    lines.map_while(Result::ok).map(entry).collect()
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
    pub(crate) depth: usize,
}

impl Dispute<'_> {
    /// A case may meet several bugs, each of which needs its own rewrite.
    const MOST_REWRITES: usize = 3;

    /// The first known bug that explains the dispute.
    pub fn known_bug(&mut self) -> Option<&'static str> {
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
        let mut remaining = Dispute {
            request: rewritten,
            ours: &ours,
            theirs: &theirs,
            subject: self.subject,
            tool: self.tool,
            depth: self.depth + 1,
        };
        ours.agrees_with(&theirs, &rewritten.text) || remaining.known_bug().is_some()
    }
}

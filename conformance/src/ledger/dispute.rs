//! Deciding whether a known bug of a tool explains a disagreement.

use super::is_open;
use crate::{Answer, Engine, Request, families};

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

    pub(super) fn new(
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

    /// The first known bug that explains the dispute, of those that this version of the tool has.
    pub(super) fn known_bug(&mut self) -> Option<&'static str> {
        let dialect = self.request.dialect;
        let releases = self.tool.releases(dialect).ok()?;
        let bugs = families::of(dialect).known_bugs().iter();
        bugs.filter(|bug| is_open(bug.id, &releases))
            .find(|bug| (bug.explains)(self))
            .map(|bug| bug.id)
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

//! Deciding whether a known bug of a tool explains a disagreement.

use super::is_open;
use crate::{Answer, Engine, Groups, Op, Request, Trouble, families};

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
    /// How the tool failed on a rewrite, which leaves that rule undecided.
    pub(super) failure: Option<Trouble>,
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
            failure: None,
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
        let Ok(ours) = self.subject.answer(rewritten) else {
            return false;
        };
        // Two refusals say nothing of a request that was not refused before its rewrite.
        if ours.failure_kind() != self.ours.failure_kind() {
            return false;
        }
        let theirs = match self.tool.answer(rewritten) {
            Ok(theirs) => theirs,
            // A rewrite that cannot be asked is no reason to doubt the match that the tool has found.
            Err(Trouble::Skipped(_)) if self.theirs.failure_kind().is_none() => return false,
            Err(trouble) => {
                self.failure = Some(trouble);
                return false;
            }
        };
        let mut remaining = Dispute::new(rewritten, &ours, &theirs, self.subject, self.tool);
        remaining.depth = self.depth + 1;
        let agree = ours.agrees_with(&theirs, &rewritten.text) || remaining.known_bug().is_some();
        self.failure = remaining.failure.or(self.failure.take());
        agree
    }

    /// Whether our answer is the one that comes of `matches`.
    pub fn follows_from(&mut self, matches: Vec<Groups>) -> bool {
        let expected = if self.request.op.replaces() {
            self.replaced_one_by_one(&matches).map(Answer::Text)
        } else {
            Answer::of_matches(self.request, matches)
        };
        expected.is_some_and(|answer| answer.agrees_with(self.ours, &self.request.text))
    }

    fn replaced_one_by_one(&mut self, matches: &[Groups]) -> Option<Vec<u8>> {
        let (request, text) = (self.request, &self.request.text);
        let (mut replaced, mut copied) = (Vec::new(), 0);
        for (start, end) in matches.iter().filter_map(|groups| groups[0]) {
            let one = request.changed(|one| (one.op, one.start) = (Op::Replace, Some(start)));
            let Ok(Answer::Text(with_one)) = self.subject.answer(&one) else {
                return None;
            };
            replaced.extend(with_one.strip_suffix(&text[end..])?.get(copied..)?);
            copied = end;
        }
        replaced.extend(&text[copied..]);
        Some(replaced)
    }
}

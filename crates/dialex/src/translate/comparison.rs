//! Verdicts, with their reasons and witnesses.

use std::fmt;
use std::ops::Range;

use dialex_print::Loss;
use dialex_translate::compare::{self, Answer};
use dialex_translate::{Assume, Assumptions, Source, compare_texts, explain, versions};

/// How one pattern is related to another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Verdict {
    /// On every text they find the same match, with the same groups.
    Exact,
    /// On every text they find the same match; the groups may differ.
    SameMatch,
    /// They can find different matches, or could not be proved not to.
    Differs,
    /// There is no translation.
    Impossible,
}

impl Verdict {
    /// The verdict's name in the case format.
    pub fn name(self) -> &'static str {
        match self {
            Verdict::Exact => "exact",
            Verdict::SameMatch => "same-match",
            Verdict::Differs => "differs",
            Verdict::Impossible => "impossible",
        }
    }

    /// Whether the whole match is proved the same.
    pub fn is_same_match(self) -> bool {
        matches!(self, Verdict::Exact | Verdict::SameMatch)
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

/// One thing that keeps a verdict from being [`Verdict::Exact`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Reason {
    message: String,
    span: Option<Range<usize>>,
}

impl Reason {
    /// What is wrong.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The bytes of the source that are to blame, if any part is.
    pub fn span(&self) -> Option<Range<usize>> {
        self.span.clone()
    }
}

impl fmt::Display for Reason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

type Groups = Vec<Option<Range<usize>>>;

/// A text on which two patterns disagree, with the answer that dialex gives for each.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Witness {
    text: Vec<u8>,
    left: Option<Groups>,
    right: Option<Groups>,
}

impl Witness {
    fn new(witness: compare::Witness) -> Self {
        let range = |span: Option<(usize, usize)>| span.map(|(start, end)| start..end);
        let groups = |answer: Answer| answer.map(|spans| spans.into_iter().map(range).collect());
        Self {
            text: witness.text,
            left: groups(witness.left),
            right: groups(witness.right),
        }
    }

    /// The text. It is UTF-8 unless both patterns read bytes.
    pub fn text(&self) -> &[u8] {
        &self.text
    }

    /// The bytes of each group of the first pattern, from group 0; `None` if it does not match.
    pub fn left(&self) -> Option<&[Option<Range<usize>>]> {
        self.left.as_deref()
    }

    /// The same for the second pattern, by its own group numbers.
    pub fn right(&self) -> Option<&[Option<Range<usize>>]> {
        self.right.as_deref()
    }
}

/// What [`compare`](super::compare) found.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Comparison {
    verdict: Verdict,
    reasons: Vec<Reason>,
    witness: Option<Witness>,
    assumptions: Assume,
    version_note: Option<String>,
}

impl Comparison {
    pub(super) fn new(
        found: compare::Comparison,
        sides: [&Source; 2],
        assumptions: Assumptions,
        losses: Vec<Loss>,
    ) -> Self {
        let mut reasons = reasons(losses);
        let needs_cause = reasons.is_empty() || !matches!(found, compare::Comparison::Differs(_));
        let message = compare_texts(sides, assumptions, &found).or_else(|| {
            explain(&found, sides.map(|side| side.pattern.semantics())).filter(|_| needs_cause)
        });
        reasons.extend(message.map(|message| Reason {
            message,
            span: None,
        }));
        let version_note = versions(sides, assumptions, &found);
        let (verdict, witness) = match found {
            compare::Comparison::Same => (Verdict::Exact, None),
            compare::Comparison::SameMatch(witness) => (Verdict::SameMatch, witness.ok()),
            compare::Comparison::Differs(witness) => (Verdict::Differs, Some(witness)),
            compare::Comparison::Unproved(_) => (Verdict::Differs, None),
        };
        Self {
            verdict,
            reasons,
            witness: witness.map(Witness::new),
            assumptions: assumptions.named(),
            version_note,
        }
    }

    pub(super) fn impossible(losses: Vec<Loss>, assumptions: Assumptions) -> Self {
        Self {
            verdict: Verdict::Impossible,
            reasons: reasons(losses),
            witness: None,
            assumptions: assumptions.named(),
            version_note: None,
        }
    }

    /// How the patterns are related.
    pub fn verdict(&self) -> Verdict {
        self.verdict
    }

    /// What keeps the verdict from being [`Verdict::Exact`].
    pub fn reasons(&self) -> &[Reason] {
        &self.reasons
    }

    /// A shortest text on which the patterns disagree, if one was found: in a group under
    /// [`Verdict::SameMatch`], and in the whole match under [`Verdict::Differs`].
    pub fn witness(&self) -> Option<&Witness> {
        self.witness.as_ref()
    }

    /// What the verdict assumes of every text: what was asked for, and [`Assume::ONE_LINE`] if
    /// either tool sees one line at a time, as grep does.
    pub fn assumptions(&self) -> Assume {
        self.assumptions
    }

    /// A sentence that names the versions of the tools which the verdict is for, unless all
    /// supported versions read the patterns alike.
    pub fn version_note(&self) -> Option<&str> {
        self.version_note.as_deref()
    }
}

/// In source order, and once for a construct that lowering copied.
fn reasons(mut losses: Vec<Loss>) -> Vec<Reason> {
    losses.sort_by_key(|loss| (loss.span.start, loss.span.end));
    losses.dedup();
    let reason = |loss: Loss| Reason {
        message: loss.message,
        span: Some(loss.span.range()),
    };
    losses.into_iter().map(reason).collect()
}

//! What a comparison finds.

use std::fmt;

/// How two patterns are related.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Comparison {
    /// Proved: the same match and the same groups on every text.
    Same,
    /// Proved: the same match on every text. The groups differ on the witness, or could not be
    /// proved the same.
    SameMatch(Result<Witness, Doubt>),
    /// The whole match differs on this text.
    Differs(Witness),
    /// There is no proof, and no text was found on which the whole match differs.
    Unproved(Doubt),
}

impl Comparison {
    /// Whether the whole match is proved the same.
    pub fn is_same_match(&self) -> bool {
        matches!(self, Comparison::Same | Comparison::SameMatch(_))
    }

    pub(crate) fn witness(&self) -> Option<&Witness> {
        match self {
            Comparison::SameMatch(Ok(witness)) | Comparison::Differs(witness) => Some(witness),
            _ => None,
        }
    }
}

/// The spans of a pattern's groups in bytes, from group 0; `None` if there is no match.
pub type Answer = Option<Vec<Option<(usize, usize)>>>;

/// A text on which two patterns disagree, with what the core answers for each.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Witness {
    /// The text: valid UTF-8, unless both patterns read bytes.
    pub text: Vec<u8>,
    /// The answer of the left pattern.
    pub left: Answer,
    /// The answer of the right pattern, by its own group numbers.
    pub right: Answer,
}

/// Why something could not be proved. It displays as a clause that can follow "because".
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Doubt {
    /// The proof would pass the budget.
    Budget,
    /// The patterns differ in form, and one has a construct that automata cannot follow.
    Construct(&'static str),
    /// The automata part on a text on which the core gave no answer, or gave the same for both.
    Unconfirmed,
}

impl fmt::Display for Doubt {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Doubt::Budget => f.write_str("the proof would pass its budget"),
            Doubt::Construct(what) => write!(f, "automata cannot follow {what}"),
            Doubt::Unconfirmed => f.write_str("a likely difference could not be confirmed"),
        }
    }
}

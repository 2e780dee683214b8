//! Saying in words how two patterns differ.

use dialex_ir::{Selection, Semantics, Unit};

use crate::compare::{Answer, Comparison, Witness};

/// What keeps `comparison` from being exact, as a clause, for patterns that run by these rules.
pub fn explain(comparison: &Comparison, rules: [Semantics; 2]) -> Option<String> {
    Some(match comparison {
        Comparison::Same => return None,
        Comparison::Unproved(doubt) => {
            format!("they could not be proved the same, because {doubt}")
        }
        Comparison::SameMatch(Err(doubt)) => {
            format!("the groups could not be proved the same, because {doubt}")
        }
        Comparison::SameMatch(Ok(_)) => "the match is the same, but a group can differ".to_owned(),
        Comparison::Differs(witness) => difference(witness, rules),
    })
}

fn difference(witness: &Witness, [left, right]: [Semantics; 2]) -> String {
    let start = |answer: &Answer| Some((*answer.as_ref()?.first()?)?.0);
    let (left_start, right_start) = (start(&witness.left), start(&witness.right));
    let contrast = |verb, left, right| format!("one {verb} {left}, the other {right}");
    if left.unit != right.unit && !witness.text.is_ascii() {
        return contrast("reads", units(left.unit), units(right.unit));
    }
    let (ours, theirs) = (choice(left.selection), choice(right.selection));
    match (left_start, right_start) {
        _ if left_start == right_start && ours != theirs => contrast("takes", ours, theirs),
        (Some(_), Some(_)) => "they find different matches".to_owned(),
        _ => "one finds a match where the other finds none".to_owned(),
    }
}

fn units(unit: Unit) -> &'static str {
    match unit {
        Unit::Char => "characters",
        Unit::Byte => "bytes",
    }
}

fn choice(selection: Selection) -> &'static str {
    match selection {
        Selection::First => "the first match that it finds",
        Selection::Longest | Selection::LongestFirstPath => "the longest match",
        Selection::Preference => {
            "the longest or the shortest match, as the pattern's start prefers"
        }
    }
}

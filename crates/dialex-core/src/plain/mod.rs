//! A slow, plainly right evaluator of the IR, for tests alone.
//!
//! It lists every path through the tree, and then picks one by the selection rule. It shares no
//! code with the matcher but the reading of preferences and of what a reference must match. Its one economy is that it never lists the
//! rounds of a loop twice from the same state.

mod evaluator;
mod loops;
mod path;
mod text;

use dialex_ir::{Limit, Pattern};

use crate::input::{GroupSpan, Input, SearchError};
use evaluator::Evaluator;

/// The groups of the match that `input` asks for, from group 0 on. The text is taken as finished.
pub fn find(pattern: &Pattern, input: &Input<'_>) -> Option<Vec<GroupSpan>> {
    Evaluator::new(pattern, input, usize::MAX).find()
}

/// As [`find`], but gives up after `steps` steps. Each node visited and each path recalled is one.
pub fn find_within(
    pattern: &Pattern,
    input: &Input<'_>,
    steps: usize,
) -> Result<Option<Vec<GroupSpan>>, SearchError> {
    let evaluator = Evaluator::new(pattern, input, steps);
    let found = evaluator.find();
    if evaluator.has_given_up() {
        return Err(SearchError::Limit(Limit::Steps));
    }
    Ok(found)
}

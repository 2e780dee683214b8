//! The searches, in suites that each get a mean of their own.

pub mod cliffs;
pub mod everyday;
pub mod public;
pub mod real;

use std::time::Duration;

use crate::search::Search;

pub struct Suite {
    pub name: &'static str,
    pub searches: Vec<Search>,
    /// How long each search is sampled for.
    pub patience: Duration,
    /// Whether a search on which the engines count differently is left out, rather than a failure.
    pub may_disagree: bool,
}

impl Suite {
    fn new(name: &'static str, searches: impl IntoIterator<Item = Search>) -> Self {
        Self {
            name,
            searches: Vec::from_iter(searches),
            patience: Duration::from_millis(200),
            may_disagree: false,
        }
    }
}

//! Asking which of many patterns match a text.

mod builder;
mod matches;
mod search;

pub use builder::RegexSetBuilder;
pub use matches::{SetMatches, SetMatchesIntoIter, SetMatchesIter};
pub use search::{RegexSet, RegexSetOver};

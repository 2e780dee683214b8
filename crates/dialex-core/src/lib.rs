//! The backtracking core of dialex.

mod input;

pub use input::{Hints, Input, Outcome, SearchError, Starts};

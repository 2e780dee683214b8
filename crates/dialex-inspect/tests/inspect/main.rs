//! Explanations, diagrams and warnings.

mod explain;
mod lint;

use dialex::Dialect;
use dialex::bytes::Regex;

fn compile(dialect: Dialect, pattern: &str) -> Regex {
    Regex::new(dialect, pattern).unwrap_or_else(|error| panic!("{pattern}: {error}"))
}

//! dialex itself, as an engine.

use crate::{Answer, FailureKind, Request};

/// Answers requests with the `dialex` library.
#[derive(Debug)]
pub struct Dialex {}

impl Dialex {
    /// The answer of `dialex::bytes::Regex`.
    pub fn by_regex(&mut self, _request: &Request) -> Answer {
        Answer::error(FailureKind::Unsupported, "the library cannot search yet")
    }
}

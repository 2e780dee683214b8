//! Requests that take a function of `dialex::racket`.

use dialex::Dialect;
use dialex::racket::{self, Input};
use dialex_ir::Unit;

use crate::{Failure, FailureKind, Request};

/// Searches from a start past the end of the text. `Regex` finds nothing there, where Racket's
/// functions raise an error.
pub(super) fn search_past_end(request: &Request, start: usize) -> Result<(), Failure> {
    let input = Input::from(&request.text[..]).start(start);
    let (bytes, string) = (&request.pattern, String::from_utf8_lossy(&request.pattern));
    let found = match (request.dialect == Dialect::RacketPx, request.unit()) {
        (false, Unit::Char) => racket::regexp_is_match(&racket::regexp(&string)?, input),
        (true, Unit::Char) => racket::regexp_is_match(&racket::pregexp(&string)?, input),
        (false, Unit::Byte) => racket::regexp_is_match(&racket::byte_regexp(bytes)?, input),
        (true, Unit::Byte) => racket::regexp_is_match(&racket::byte_pregexp(bytes)?, input),
    };
    found
        .map(drop)
        .map_err(|error| Failure::new(FailureKind::Request, error))
}

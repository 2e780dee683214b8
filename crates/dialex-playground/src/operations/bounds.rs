//! Refuses a request whose answer would fill the memory, before the answer is built.

use std::sync::atomic::AtomicBool;

use dialex::Search;
use dialex_cases::{Dialex, Failure, FailureKind, Op, Request};

/// About how large an answer may be. Once a batch's answers pass this, its other lines are refused.
pub const ANSWER_BYTES: usize = 64 << 20;

/// About what one span takes, between the list of spans and its JSON.
const SPAN_BYTES: usize = 64;

pub fn too_large() -> Failure {
    let message = "the answer would be too large for the playground; use the dialex command";
    Failure::new(FailureKind::Limit, message)
}

/// A short request can ask for much: a million matches with a thousand groups each, or a long
/// template at each of them.
pub fn check_answer_size(
    request: &Request,
    dialex: &mut Dialex,
    cancel: &AtomicBool,
) -> Result<(), Failure> {
    let most_matches = match request.op {
        Op::FindAll | Op::ReplaceAll | Op::Split => usize::MAX,
        Op::Replace => 1,
        _ => return Ok(()),
    };
    // In every dialect, a template's reference to a group starts with one of these.
    let references = request.with.iter().filter(|byte| br"\&$".contains(byte));
    let references = references.count();

    let search = Search::new(&request.text[..]).cancel_on(cancel);
    let search = request.start.map_or(search, |start| search.start(start));
    let mut size = 0usize;
    let matches = dialex.cached(request)?.captures_iter(search);
    for groups in matches.take(most_matches) {
        let groups = groups?;
        let longest = groups.iter().flatten().map(|group| group.len()).max();
        size = size.saturating_add(match request.op {
            Op::FindAll => groups.len() * SPAN_BYTES,
            Op::Split => SPAN_BYTES,
            _ => {
                (references.saturating_mul(longest.unwrap_or(0))).saturating_add(request.with.len())
            }
        });
        if size > ANSWER_BYTES {
            return Err(too_large());
        }
    }
    Ok(())
}

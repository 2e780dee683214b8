//! Runs that check an engine: against recorded answers, or against the live tools.

mod live;
mod recorded;
mod report;
mod shrink;
mod unicode;
mod verdict;

pub use live::Comparison;
pub use recorded::{NamedCase, RECORDED_WITH, check_engine, check_reference, read_cases};
pub use report::{Disagreement, Report, Status, Tally, Unanswered};
pub use verdict::{correspond, verdict_texts};

use crate::{Engine, Reply, Request, Trouble};

/// How many requests go to an engine at once.
pub const BATCH: usize = 256;

/// The replies to `requests`, unless the engine cannot be started, which ends a run.
pub fn ask(engine: &mut dyn Engine, requests: &[Request]) -> Result<Vec<Reply>, Trouble> {
    let available = |reply| match reply {
        Err(fatal @ Trouble::Unavailable(_)) => Err(fatal),
        reply => Ok(reply),
    };
    engine
        .answer_all(requests)
        .into_iter()
        .map(available)
        .collect()
}

//! Whatever answers requests: dialex, a reference tool, or anyone's program.

mod adapter;
mod command;
mod process;
mod script;
mod tool;
mod version;
pub mod wire;

use std::fmt;
use std::panic::{self, AssertUnwindSafe};

pub use adapter::{Adapter, Launch};
pub use command::ShellCommand;
pub use script::Script;
pub use tool::{Installed, Probe, Tool};
pub use version::{Release, Version};

use crate::case::Object;
use crate::{Answer, Dialect, Dialex, Request};

/// An answer, or the reason that none came.
pub type Reply = Result<Answer, Trouble>;

/// Something that answers requests. A closure from `&Request` to [`Reply`] is one.
pub trait Engine {
    /// One reply for each request, in order. A process gets them all before it is waited for, so
    /// one call with many costs far less than many calls.
    fn answer_all(&mut self, requests: &[Request]) -> Vec<Reply>;

    /// The reply to one request.
    fn answer(&mut self, request: &Request) -> Reply {
        let mut replies = self.answer_all(std::slice::from_ref(request));
        replies.pop().expect("each request has a reply")
    }

    /// The answer of an unrelated tool, for a reference tool that is doubted and has one beside it.
    fn second_opinion(&mut self, _request: &Request) -> Option<Answer> {
        None
    }

    /// The reference tools that answer for `dialect`, if the engine is made of such tools.
    fn releases(&self, _dialect: Dialect) -> Result<Vec<Release>, Trouble> {
        Ok(Vec::new())
    }
}

impl<F: FnMut(&Request) -> Reply> Engine for F {
    fn answer_all(&mut self, requests: &[Request]) -> Vec<Reply> {
        requests.iter().map(self).collect()
    }
}

/// A panic is reported as a crash, so that its case can be shrunk like any other.
impl Engine for Dialex {
    fn answer_all(&mut self, requests: &[Request]) -> Vec<Reply> {
        let reply = |request| {
            let answer = panic::catch_unwind(AssertUnwindSafe(|| self.serve(request)));
            answer.map_err(|_| Trouble::Crash("dialex panicked".into()))
        };
        requests.iter().map(reply).collect()
    }
}

/// Why an engine gave no answer. None of these counts as agreement.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Trouble {
    /// The request cannot be put to this engine, for this reason.
    Skipped(String),
    /// The engine did not answer in time, and was stopped.
    Hang,
    /// The engine ended, or failed on the request, with these words.
    Crash(String),
    /// The engine wrote something that is no answer.
    Garbled(String),
    /// The engine cannot be started at all. This ends a run.
    Unavailable(String),
}

impl Trouble {
    /// A request that the engine has no way to take.
    pub fn skipped(reason: impl Into<String>) -> Self {
        Self::Skipped(reason.into())
    }

    /// The trouble as a report shows it in place of an answer.
    pub fn to_json(&self) -> Object {
        let keys = [
            ("trouble", self.kind().to_owned()),
            ("message", self.to_string()),
        ];
        keys.into_iter()
            .map(|(key, value)| (key.into(), value.into()))
            .collect()
    }

    /// One word for the sort of trouble.
    pub fn kind(&self) -> &'static str {
        match self {
            Self::Skipped(_) => "skipped",
            Self::Hang => "hang",
            Self::Crash(_) => "crash",
            Self::Garbled(_) => "garbled",
            Self::Unavailable(_) => "unavailable",
        }
    }
}

impl fmt::Display for Trouble {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Skipped(reason) => write!(f, "skipped: {reason}"),
            Self::Hang => f.write_str("hang: no answer came in time"),
            Self::Crash(last_words) => write!(f, "crash: {last_words}"),
            Self::Garbled(cause) => write!(f, "not an answer: {cause}"),
            Self::Unavailable(cause) => f.write_str(cause),
        }
    }
}

impl std::error::Error for Trouble {}

/// Sends the requests that `route` gives the same key to `ask` together, and puts the replies
/// back in the order of `requests`.
pub fn dispatch<K: Ord>(
    requests: &[Request],
    mut route: impl FnMut(&Request) -> K,
    mut ask: impl FnMut(K, &[Request]) -> Vec<Reply>,
) -> Vec<Reply> {
    let mut batches = std::collections::BTreeMap::<K, (Vec<usize>, Vec<Request>)>::new();
    for (place, request) in requests.iter().enumerate() {
        let (places, batch) = batches.entry(route(request)).or_default();
        places.push(place);
        batch.push(request.clone());
    }
    let mut replies = Vec::with_capacity(requests.len());
    for (key, (places, batch)) in batches {
        replies.extend(places.into_iter().zip(ask(key, &batch)));
    }
    replies.sort_by_key(|(place, _)| *place);
    replies.into_iter().map(|(_, reply)| reply).collect()
}

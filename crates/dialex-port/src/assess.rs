//! What becomes of each pattern in a target dialect.

use std::collections::HashMap;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, OnceLock};
use std::thread;

use dialex::translate::{Assume, Source, Translation, translate};
use dialex::{Dialect, Error, ErrorKind};

use crate::{Found, Text};

/// What becomes of one pattern.
#[derive(Clone, Debug)]
pub enum Outcome {
    /// It is not known until the program runs.
    RunTime,
    /// Its own dialect refuses it, or dialex cannot take it.
    Refused(Error),
    /// It has a verdict, and unless that is "impossible" a translation.
    Translated(Arc<Translation>),
}

impl Outcome {
    /// Every name that [`Outcome::verdict`] gives, from the best to the worst.
    pub const VERDICTS: [&str; 7] = [
        "exact",
        "same-match",
        "differs",
        "impossible",
        "run-time",
        "invalid",
        "unsupported",
    ];

    /// The translation's verdict, or why there is none.
    pub fn verdict(&self) -> &'static str {
        match self {
            Outcome::RunTime => "run-time",
            Outcome::Refused(error) if error.kind() == ErrorKind::Syntax => "invalid",
            Outcome::Refused(_) => "unsupported",
            Outcome::Translated(translation) => translation.verdict().name(),
        }
    }

    /// What keeps the verdict from being "exact".
    pub fn reasons(&self) -> Vec<String> {
        let mut reasons = match self {
            Outcome::RunTime => Vec::new(),
            Outcome::Refused(error) => vec![error.message()],
            Outcome::Translated(it) => it.reasons().iter().map(ToString::to_string).collect(),
        };
        reasons.dedup();
        reasons
    }

    /// The translation, if there was a pattern to translate.
    pub fn translation(&self) -> Option<&Translation> {
        match self {
            Outcome::Translated(translation) => Some(translation),
            _ => None,
        }
    }
}

/// The outcome of each of `patterns` in the dialect `to`, worked out on every core.
///
/// `progress` is told how many more patterns are done.
pub fn assess(
    patterns: &[Found],
    to: Dialect,
    assume: Assume,
    progress: impl Fn(usize) + Sync,
) -> Vec<Outcome> {
    // Real sources repeat themselves, so each distinct pattern is translated once.
    let mut places: HashMap<_, Vec<usize>> = HashMap::new();
    for (index, found) in patterns.iter().enumerate() {
        let key = (found.dialect, found.flags, &found.text);
        places.entry(key).or_default().push(index);
    }
    let jobs: Vec<_> = places.into_values().collect();
    let outcomes: Vec<_> = patterns.iter().map(|_| OnceLock::new()).collect();
    let next = AtomicUsize::new(0);
    let work = || {
        while let Some(alike) = jobs.get(next.fetch_add(1, Ordering::Relaxed)) {
            let outcome = outcome(&patterns[alike[0]], to, assume);
            for &index in alike {
                outcomes[index].get_or_init(|| outcome.clone());
            }
            progress(alike.len());
        }
    };
    thread::scope(|scope| {
        for _ in 1..thread::available_parallelism().map_or(1, usize::from) {
            scope.spawn(work);
        }
        work();
    });
    outcomes
        .into_iter()
        .filter_map(OnceLock::into_inner)
        .collect()
}

fn outcome(found: &Found, to: Dialect, assume: Assume) -> Outcome {
    let pattern = match &found.text {
        Text::Literal(pattern) => pattern,
        Text::RunTime(_) => return Outcome::RunTime,
        Text::Unreadable(cause) => return Outcome::Refused(Error::unsupported(*cause, 0..0)),
    };
    let source = Source::new(found.dialect, pattern).flags(found.flags);
    match translate(source, to, assume) {
        Ok(translation) => Outcome::Translated(translation.into()),
        Err(error) => Outcome::Refused(error),
    }
}

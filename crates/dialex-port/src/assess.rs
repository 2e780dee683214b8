//! What becomes of each pattern in a target dialect.

use std::sync::Arc;

use dialex::translate::{Assume, Source, Style, Translation, Verdict, translate_with_style};
use dialex::{Dialect, ErrorKind};
use rustc_hash::FxHashMap;

use crate::{Found, Table, Text, parallel};

/// What becomes of one pattern.
#[derive(Clone, Debug)]
pub enum Outcome {
    /// It is not known until the program runs.
    RunTime,
    /// Its own language or dialect refuses it, for this cause.
    Invalid(String),
    /// dialex cannot take it, for this cause.
    Unsupported(String),
    /// It has a verdict, and unless that is "impossible" a translation.
    Translated {
        /// What was made of it.
        translation: Arc<Translation>,
        /// The name of its syntax table, if the standard one had to stand in for that.
        unknown_table: Option<String>,
    },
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
            Outcome::Invalid(_) => "invalid",
            Outcome::Unsupported(_) => "unsupported",
            Outcome::Translated {
                translation,
                unknown_table,
            } => match translation.verdict() {
                Verdict::Exact | Verdict::SameMatch if unknown_table.is_some() => {
                    Verdict::Differs.name()
                }
                verdict => verdict.name(),
            },
        }
    }

    /// What keeps the verdict from being "exact".
    pub fn reasons(&self) -> Vec<String> {
        match self {
            Outcome::RunTime => Vec::new(),
            Outcome::Invalid(cause) | Outcome::Unsupported(cause) => vec![cause.clone()],
            Outcome::Translated {
                translation,
                unknown_table,
            } => {
                let table = unknown_table.iter().map(|name| {
                    format!("it depends on the syntax table of {name}, which could not be worked out; the standard one stands in")
                });
                let mut reasons: Vec<_> = table
                    .chain(translation.reasons().iter().map(ToString::to_string))
                    .collect();
                reasons.dedup();
                reasons
            }
        }
    }

    /// The translation, if there was a pattern to translate.
    pub fn translation(&self) -> Option<&Translation> {
        match self {
            Outcome::Translated { translation, .. } => Some(translation),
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
    style: Style,
    progress: impl Fn(usize) + Sync,
) -> Vec<Outcome> {
    // Real sources repeat themselves, so each distinct pattern is translated once.
    let (mut jobs, mut known) = (Vec::<(&Found, usize)>::new(), FxHashMap::default());
    let mut job_of = |found| {
        let job = *known.entry(Found::meaning(found)).or_insert(jobs.len());
        if job == jobs.len() {
            jobs.push((found, 0));
        }
        jobs[job].1 += 1;
        job
    };
    let assigned: Vec<_> = patterns.iter().map(&mut job_of).collect();
    let outcomes = parallel::map(&jobs, |&(found, uses)| {
        let outcome = outcome(found, to, assume, style);
        progress(uses);
        outcome
    });
    assigned
        .into_iter()
        .map(|job| outcomes[job].clone())
        .collect()
}

fn outcome(found: &Found, to: Dialect, assume: Assume, style: Style) -> Outcome {
    let pattern = match (&found.text, &found.refusal) {
        (_, Some(cause)) => return Outcome::Invalid(cause.clone()),
        (Text::Literal(pattern), _) => pattern,
        (Text::RunTime(_), _) => return Outcome::RunTime,
        (Text::Unreadable(cause), _) => return Outcome::Unsupported((*cause).into()),
    };
    let table = found.own_table().map(|table| table.build());
    let mut source = Source::new(found.dialect, pattern).flags(found.flags);
    if let Some(table) = &table {
        source = source.syntax_table(table);
    }
    match translate_with_style(source, to, assume, style) {
        Ok(translation) => Outcome::Translated {
            translation: translation.into(),
            unknown_table: match &found.table {
                Some(Table::Unknown(name)) => Some(name.clone()),
                _ => None,
            },
        },
        Err(error) if error.kind() == ErrorKind::Syntax => Outcome::Invalid(error.message()),
        Err(error) => Outcome::Unsupported(error.message()),
    }
}

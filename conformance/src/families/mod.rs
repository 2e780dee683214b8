//! What is particular to each family of dialects: its reference tool, its grammar, and the bugs
//! that its tool is known to have.

pub mod emacs;
pub mod javascript;
pub mod perl;
pub mod posix;
pub mod postgres;
pub mod python;
pub mod racket;
mod rewrite;
pub mod rx;
pub mod spencer;
pub mod tcl;

use std::collections::HashMap;

use dialex::Dialect;
use fastrand::Rng;

use crate::engine::dispatch;
use crate::{Answer, Engine, Grammar, KnownBug, Release, Reply, Request, Tool, Trouble};

/// With back references the plain evaluator can take very long, so as a judge it gets no more steps
/// than this for a match.
const STEPS: usize = 2_000_000;

/// A tool, and the numbers of one of its versions.
pub type TableOrigin = (&'static Tool, &'static [u32]);

/// Dialects that share a reference tool.
pub trait Family: Sync {
    /// The dialects.
    fn dialects(&self) -> &'static [Dialect];

    /// The tools that judge `dialect`, for their versions. The ledger's versions are the first's.
    fn tools(&self, dialect: Dialect) -> Vec<&'static Tool>;

    /// The tool that the character tables of `dialect` were taken from, and its version then.
    fn origin_of_tables(&self, _dialect: Dialect) -> Option<TableOrigin> {
        None
    }

    /// The engine whose answers are right, but for the ledger.
    fn reference(&self) -> Box<dyn Engine>;

    /// What the cases of `dialect` are made of.
    fn grammar(&self, dialect: Dialect) -> Grammar;

    /// Adds to a generated request what the tables of a grammar cannot say.
    fn adjust(&self, _request: &mut Request, _rng: &mut Rng) {}

    /// The family's file in `ledger/`.
    fn ledger(&self) -> &'static str;

    /// How to recognise further cases of the bugs in the ledger.
    fn known_bugs(&self) -> &'static [KnownBug] {
        &[]
    }
}

/// Every family.
pub const ALL: [&dyn Family; 12] = [
    &racket::Racket,
    &emacs::Emacs,
    &rx::Rx,
    &posix::Posix,
    &posix::programs::Programs,
    &posix::minimal::Minimal,
    &spencer::Spencer,
    &tcl::Tcl,
    &perl::Perl,
    &javascript::JavaScript,
    &python::Python,
    &postgres::Postgres,
];

fn index_of(dialect: Dialect) -> usize {
    let index = ALL
        .iter()
        .position(|family| family.dialects().contains(&dialect));
    index.expect("every dialect has a family")
}

/// The family of `dialect`.
pub fn of(dialect: Dialect) -> &'static dyn Family {
    ALL[index_of(dialect)]
}

/// The number in the environment variable `name`, by which a test against a live tool is varied.
#[cfg(test)]
fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |value| value.parse().expect(name))
}

/// All the reference tools as one engine, which puts each request to the tool of its dialect.
#[derive(Default)]
pub struct References(HashMap<usize, Box<dyn Engine>>);

impl References {
    fn of_family(&mut self, family: usize) -> &mut dyn Engine {
        let started = self.0.entry(family);
        started.or_insert_with(|| ALL[family].reference()).as_mut()
    }
}

impl Engine for References {
    fn answer_all(&mut self, requests: &[Request]) -> Vec<Reply> {
        let ask = |family: usize, batch: &[Request]| self.of_family(family).answer_all(batch);
        dispatch(requests, |request| index_of(request.dialect), ask)
    }

    fn second_opinion(&mut self, request: &Request) -> Option<Answer> {
        self.of_family(index_of(request.dialect))
            .second_opinion(request)
    }

    fn releases(&self, dialect: Dialect) -> Result<Vec<Release>, Trouble> {
        let tools = of(dialect).tools(dialect).into_iter();
        tools.map(|tool| Ok(tool.find()?.release)).collect()
    }
}

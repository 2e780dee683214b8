//! A compiled pattern.

use std::cell::{Cell, RefCell};
use std::fmt::{self, Write as _};
use std::sync::OnceLock;

use dialex_ir::{Error, Limit, Limits, Pattern};

use crate::divide::Divider;
use crate::machine::{Goal, Scratch};
use crate::prefilter::Prefilter;
use crate::program::instruction_count;
use crate::search::Search;
use crate::strategy::{Groups, Pass, Strategy};
use crate::text::Pieces;
use crate::{Ahead, GroupSpan, Hints, Input, Outcome, SearchError};

thread_local! {
    /// Scratch memory suits any pattern, so each thread has its own and none waits for another.
    static SCRATCH: RefCell<Scratch> = const { RefCell::new(Scratch::new()) };
}

/// Whether optimisations are used. The answers are the same either way.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Tuning {
    /// They are.
    #[default]
    On,
    /// No rewriting, no prefilter, no shortcut to the groups, and the memo from the first step.
    Off,
}

/// A pattern that is ready to search. Each of its parts is compiled when it is first needed.
pub struct Matcher {
    pub(crate) strategy: Strategy,
    pub(crate) limits: Limits,
    pub(crate) tuning: Tuning,
    span: OnceLock<Pass>,
    groups: OnceLock<Groups>,
    divider: OnceLock<Divider>,
    prefilter: OnceLock<Prefilter>,
}

impl Matcher {
    /// Prepares `pattern`, unless its program would be too large.
    pub fn new(pattern: &Pattern, limits: &Limits, tuning: Tuning) -> Result<Self, Error> {
        let root = pattern.root();
        limits.check(Limit::ProgramSize, instruction_count(root), root.span())?;
        let is_missing = |node: &&dialex_ir::Node| {
            use dialex_ir::{Assertion::SearchStart, Kind};
            matches!(node.kind(), Kind::MatchStart | Kind::Assertion(SearchStart))
        };
        if let Some(node) = root.descendants().find(is_missing) {
            return Err(Error::unsupported("this is not supported", node.span()));
        }
        Ok(Self {
            strategy: Strategy::new(pattern, tuning),
            limits: *limits,
            tuning,
            span: OnceLock::new(),
            groups: OnceLock::new(),
            divider: OnceLock::new(),
            prefilter: OnceLock::new(),
        })
    }

    /// Searches `input`. On a match, `groups[i]` becomes the span of group `i`; asking for no more
    /// than group 0 is often much faster.
    pub fn search(
        &self,
        input: &Input<'_>,
        groups: &mut [GroupSpan],
    ) -> Result<Outcome, SearchError> {
        let with_scratch =
            |scratch: &RefCell<Scratch>| self.search_with(input, groups, &mut scratch.borrow_mut());
        SCRATCH
            .try_with(with_scratch)
            .unwrap_or_else(|_| self.search_as_thread_ends(input, groups))
    }

    #[cold]
    fn search_as_thread_ends(
        &self,
        input: &Input<'_>,
        groups: &mut [GroupSpan],
    ) -> Result<Outcome, SearchError> {
        self.search_with(input, groups, &mut Scratch::new())
    }

    /// Finds up to `most` matches of a contiguous text in one go, each from the end of the one before,
    /// which saves the cost of starting each search. Appends `width` groups to `found` for each.
    ///
    /// It may stop early for any reason, an error included, so search on as usual unless this says
    /// that there are no more.
    pub fn search_ahead(
        &self,
        input: &Input<'_>,
        (most, width): (usize, usize),
        found: &mut Vec<GroupSpan>,
    ) -> Ahead {
        let search = Search {
            matcher: self,
            text: input.front,
            input,
        };
        let with_scratch = |scratch: &RefCell<Scratch>| {
            let scratch = &mut scratch.borrow_mut();
            let ahead = search.run_ahead((most, width), found, scratch);
            scratch.trim();
            ahead
        };
        SCRATCH.try_with(with_scratch).unwrap_or(Ahead::Unknown)
    }

    #[inline(always)]
    fn search_with(
        &self,
        input: &Input<'_>,
        groups: &mut [GroupSpan],
        scratch: &mut Scratch,
    ) -> Result<Outcome, SearchError> {
        let is_unfinished = input.hints.contains(Hints::UNFINISHED);
        let outcome = if input.back.is_empty() && !is_unfinished {
            Search {
                matcher: self,
                text: input.front,
                input,
            }
            .run(groups, scratch)
        } else {
            let starved = Cell::new(false);
            let text = Pieces {
                front: input.front,
                back: input.back,
                starved: is_unfinished.then_some(&starved),
            };
            Search {
                matcher: self,
                text,
                input,
            }
            .run(groups, scratch)
        };
        scratch.trim();
        outcome
    }

    /// Builds the prefilter's scans now, rather than once enough text has gone by to pay for them.
    pub fn build_scans(&self) {
        self.prefilter().build_plan(self, &[]);
    }

    /// Builds the prefilter's automaton now, rather than once the scans have proved too weak.
    pub fn build_automaton(&self) {
        self.prefilter().build_dfa(self);
    }

    /// The compiled form and the prefilter, for people to read.
    pub fn describe(&self) -> String {
        self.build_scans();
        let (pass, groups) = match self.groups() {
            Groups::Direct(pass) => (pass, "recorded during the search"),
            Groups::Retrace(_) => (self.span(), "recorded by a second pass over the match"),
            Groups::Divide => (self.span(), "found by dividing the match"),
        };
        let goal = match pass.goal {
            Goal::First => "the first path that matches",
            Goal::Longest => "the longest of all paths",
            Goal::Shortest => "the shortest of all paths",
        };
        let mut text = format!("prefilter: {}\ngoal: {goal}\n", self.prefilter());
        if self.strategy.root.has_captures() {
            let _ = writeln!(text, "groups: {groups}");
        }
        text + &pass.programs.quick.to_string()
    }

    #[inline]
    pub(crate) fn span(&self) -> &Pass {
        self.span.get_or_init(|| self.strategy.span())
    }

    #[inline]
    pub(crate) fn groups(&self) -> &Groups {
        self.groups.get_or_init(|| self.strategy.groups())
    }

    pub(crate) fn divider(&self) -> &Divider {
        self.divider
            .get_or_init(|| Divider::new(&self.strategy.root, self.strategy.semantics, self.tuning))
    }

    #[inline]
    pub(crate) fn prefilter(&self) -> &Prefilter {
        self.prefilter.get_or_init(|| match self.tuning {
            Tuning::On => Prefilter::new(&self.strategy.root, self.strategy.semantics.unit),
            Tuning::Off => Prefilter::none(),
        })
    }
}

impl fmt::Debug for Matcher {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Matcher").field(&self.strategy.root).finish()
    }
}

//! Finds the positions at which a match could start. It only ever skips text.
//!
//! Dearer methods are built as text goes by to pay for them: at first a table of first bytes; then
//! scans for the rarest stretch of the pattern, judged by the text itself; and last, if the machine
//! still fails too often, a deterministic automaton.

mod classes;
mod dfa;
mod frequency;
mod plan;
mod scanner;
mod table;
mod vector;
mod window;

use std::fmt;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use dialex_ir::{Assertion, Kind, Node};

pub use table::ByteTable;

use crate::analysis::first;
use crate::byte_set::ByteSet;
use crate::text::Text;
use crate::{Hints, Input, Matcher};
use dfa::Dfa;
use plan::Plan;

/// The bytes of text that pay for a [`Plan`], and that show whether a [`Dfa`] would pay.
const BYTES_BEFORE_PLAN: usize = 4096;
const BYTES_BEFORE_DFA: usize = 64 << 10;
/// Costs, in steps of the machine.
const FALSE_START_COST: usize = 14;
const DFA_COST_PER_BYTE: usize = 1;
const DFA_COST_PER_MATCH: usize = 40;

pub struct Prefilter {
    /// The bytes that no match starts with.
    hopeless: ByteTable,
    starts_text: bool,
    shortest: usize,
    /// How far from the end of the text a match can start.
    furthest_from_end: usize,
    plan: OnceLock<Option<Plan>>,
    dfa: OnceLock<Option<Dfa>>,
    /// Until those are settled: the bytes searched, what false starts cost, and what a DFA would have.
    searched: AtomicUsize,
    wasted: AtomicUsize,
    dfa_cost: AtomicUsize,
}

impl Prefilter {
    pub fn new(root: &Node, unit: dialex_ir::Unit) -> Self {
        let is_start = |assertion: &Assertion| {
            matches!(assertion, Assertion::TextStart | Assertion::FirstLineStart)
        };
        let is_end = |assertion: &Assertion| {
            matches!(assertion, Assertion::TextEnd | Assertion::LastLineEnd)
        };
        let longest = root
            .length()
            .max
            .filter(|_| is_anchored(root, <[Node]>::last, is_end));
        Self {
            hopeless: ByteTable::new(if root.can_be_empty() {
                ByteSet::EMPTY
            } else {
                !first::bytes(root, unit)
            }),
            starts_text: is_anchored(root, <[Node]>::first, is_start),
            shortest: root.length().min,
            furthest_from_end: longest.unwrap_or(usize::MAX).saturating_mul(4),
            plan: OnceLock::new(),
            dfa: OnceLock::new(),
            searched: AtomicUsize::new(0),
            wasted: AtomicUsize::new(0),
            dfa_cost: AtomicUsize::new(0),
        }
    }

    /// The prefilter that skips nothing.
    pub fn none() -> Self {
        let mut none = Self::new(&Node::empty(0..0), dialex_ir::Unit::Byte);
        (none.plan, none.dfa) = (OnceLock::from(None), OnceLock::from(None));
        none
    }

    pub fn build_plan(&self, matcher: &Matcher, sample: &[u8]) -> Option<&Plan> {
        let build = || {
            Plan::new(
                matcher.span().programs.root(),
                matcher.strategy.semantics.unit,
                sample,
            )
        };
        self.plan
            .get_or_init(|| (!self.starts_text).then(build))
            .as_ref()
    }

    pub fn build_dfa(&self, matcher: &Matcher) -> Option<&Dfa> {
        let root = matcher.span().programs.root();
        // A back reference would keep a thread alive for good, so nothing could be skipped.
        let build = || {
            (!root.has_references())
                .then(|| Dfa::new(root, matcher.strategy.semantics))
                .flatten()
        };
        self.dfa.get_or_init(build).as_ref()
    }

    /// The plan, if the text so far, with `more` bytes of `text`, has paid for it.
    #[inline(always)]
    fn plan(&self, matcher: &Matcher, text: &impl Text, more: usize) -> Option<&Plan> {
        if let Some(plan) = self.plan.get() {
            return plan.as_ref();
        }
        let searched = self
            .searched
            .fetch_add(more.min(BYTES_BEFORE_PLAN), Relaxed)
            + more;
        let (front, back) = (text.chunk(0), text.chunk_before(text.len()));
        (searched >= BYTES_BEFORE_PLAN).then(|| {
            self.build_plan(
                matcher,
                if front.len() > back.len() {
                    front
                } else {
                    back
                },
            )
        })?
    }

    /// Whether text that has yet to come could hold the start of a match.
    pub fn may_start_later(&self) -> bool {
        !self.starts_text
    }

    /// The candidates of a forward search, unless there is plainly none.
    #[inline(always)]
    pub fn candidates<'a, T: Text>(
        &'a self,
        matcher: &'a Matcher,
        text: T,
        input: &Input<'_>,
    ) -> Option<Candidates<'a, T>> {
        let end = text.len().min(input.end);
        let is_finished = T::IS_CONTIGUOUS || !input.hints.contains(Hints::UNFINISHED);
        let last = if is_finished {
            end.checked_sub(self.shortest)?
        } else {
            end
        };
        let last = if self.starts_text { 0 } else { last };
        let plan = self.plan(matcher, &text, last.checked_sub(input.start)?);
        let dfa = self.dfa.get();
        let gate = plan
            .and_then(|plan| plan.gate.as_ref())
            .filter(|_| is_finished);
        Some(Candidates {
            matcher,
            prefilter: self,
            text,
            start: plan.and_then(|plan| plan.start.as_ref()),
            gate,
            dfa: dfa.and_then(Option::as_ref).filter(|_| is_finished),
            first: if is_finished {
                text.len().saturating_sub(self.furthest_from_end)
            } else {
                0
            },
            closed_from: 0,
            last,
            end,
            tally: (dfa.is_none() && plan.is_some() && is_finished).then_some((input.start, 0)),
        })
    }

    /// The last position in `lowest..=latest` that may start a match.
    pub fn last_candidate(
        &self,
        matcher: &Matcher,
        text: &impl Text,
        lowest: usize,
        latest: usize,
    ) -> Option<usize> {
        let latest = if self.starts_text { 0 } else { latest };
        match self
            .plan(matcher, text, latest.checked_sub(lowest)?)
            .and_then(|plan| plan.start.as_ref())
        {
            Some(scanner) => scanner.find_back(text, lowest, latest),
            None if latest == text.len() => Some(latest),
            None => self
                .hopeless
                .run_back(text, lowest, latest + 1)
                .checked_sub(1)
                .filter(|&at| at >= lowest),
        }
    }
}

/// Whether every match has an assertion that `is_edge` at the end that `pick` picks.
fn is_anchored(
    node: &Node,
    pick: fn(&[Node]) -> Option<&Node>,
    is_edge: fn(&Assertion) -> bool,
) -> bool {
    let anchored = |node| is_anchored(node, pick, is_edge);
    match node.kind() {
        Kind::Assertion(assertion) => is_edge(assertion),
        Kind::Repeat(repeat) => repeat.count.min > 0 && anchored(&repeat.body),
        Kind::Concat(items) => pick(items).is_some_and(anchored),
        Kind::Alternation(_) | Kind::Capture(_) | Kind::Group(_) | Kind::Atomic(_) => {
            node.children().all(anchored)
        }
        _ => false,
    }
}

/// The positions that one forward search must try.
pub struct Candidates<'a, T> {
    matcher: &'a Matcher,
    prefilter: &'a Prefilter,
    text: T,
    start: Option<&'a scanner::Scanner>,
    gate: Option<&'a plan::Gate>,
    dfa: Option<&'a Dfa>,
    first: usize,
    /// The gate or the DFA has let through the positions before this.
    closed_from: usize,
    last: usize,
    end: usize,
    /// While it is open whether a DFA would pay: the position and the cost at the last report.
    tally: Option<(usize, usize)>,
}

impl<T: Text> Candidates<'_, T> {
    /// The first candidate from `from` on.
    #[inline(always)]
    pub fn next(&mut self, from: usize) -> Option<usize> {
        let mut from = from.max(self.first);
        while from <= self.last {
            if from >= self.closed_from {
                let (first, last) = match (self.dfa, self.gate) {
                    (Some(dfa), _) => dfa.region(&self.text, from, self.end),
                    (None, Some(gate)) => gate.region(&self.text, from, self.last, self.end)?,
                    (None, None) => (from, self.last),
                };
                (from, self.closed_from) = (first, last.min(self.last) + 1);
            }
            if from < self.closed_from {
                let found = match self.start {
                    Some(scanner) => scanner.find(&self.text, from, self.closed_from - 1),
                    None => Some(
                        self.prefilter
                            .hopeless
                            .run(&self.text.until(self.closed_from + 32), from),
                    ),
                };
                if let Some(found) = found.filter(|&found| found < self.closed_from) {
                    return Some(found);
                }
            }
            from = from.max(self.closed_from);
        }
        None
    }

    #[inline(always)]
    pub fn is_tallying(&self) -> bool {
        self.tally.is_some()
    }

    /// Notes that the search has come to `at`, after so many false starts and steps in them.
    #[cold]
    pub fn report(&mut self, at: usize, (false_starts, steps): (usize, usize), matched: bool) {
        let Some((reported_at, reported_cost)) = self.tally else {
            return;
        };
        let (prefilter, cost) = (self.prefilter, false_starts * FALSE_START_COST + steps / 4);
        let bytes = at.saturating_sub(reported_at);
        let dfa_cost = bytes * DFA_COST_PER_BYTE + usize::from(matched) * DFA_COST_PER_MATCH;
        self.tally = Some((at, cost));
        let wasted = prefilter.wasted.fetch_add(cost - reported_cost, Relaxed);
        let dfa_cost = prefilter.dfa_cost.fetch_add(dfa_cost, Relaxed);
        if prefilter.searched.fetch_add(bytes, Relaxed) >= BYTES_BEFORE_DFA {
            self.tally = None;
            if wasted <= dfa_cost {
                let _ = prefilter.dfa.set(None);
            }
            self.dfa = prefilter.build_dfa(self.matcher);
            self.closed_from = 0;
        }
    }
}

impl fmt::Display for Prefilter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let plan = self.plan.get().and_then(Option::as_ref);
        if let Some(gate) = plan.and_then(|plan| plan.gate.as_ref()) {
            write!(f, "look for {} inside the match; before it, ", gate.scanner)?;
        }
        let first_bytes: ByteSet = (0..=u8::MAX)
            .filter(|&byte| !self.hopeless.contains(byte))
            .collect();
        match plan.and_then(|plan| plan.start.as_ref()) {
            _ if self.starts_text => f.write_str("try the start of the text alone"),
            Some(scanner) => write!(f, "scan for {scanner}"),
            None if first_bytes == ByteSet::ALL => f.write_str("try every position"),
            None => write!(f, "scan for a byte in {first_bytes:?}"),
        }
    }
}

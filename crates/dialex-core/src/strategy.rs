//! Everything that is compiled from a pattern, and the choice of the least work that will do.
//!
//! Each part is built when a search first needs it, so a pattern that is used once costs little.
//! A pattern starts out *cold*. Once it has been given enough text, over all calls, it turns *warm*
//! and gets the vector scans and the proofs that take longer to make.

use std::sync::atomic::{AtomicIsize, AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};

use dialex_ir::{
    Direction, EmptyRound, Error, Greed, Kind, LastRound, Limit, Limits, Node, Padding, Pattern,
    Redivision, ReferenceMatch, Selection, Semantics, StrayBytes, Unit, UnsetReference,
};

use crate::analysis::groups::GroupUse;
use crate::analysis::preference::{self, Want};
use crate::automata::Dfa;
use crate::backtrack::Goal;
use crate::bytes::ByteSet;
use crate::divide::Divider;
use crate::input::{HAS_PERF, Input, Starts, Tuning};
use crate::order::Prover;
use crate::prefilter::Prefilter;
use crate::program::Programs;
use crate::rewrite::recheck::{self, Rechecks};
use crate::rewrite::simplify::{Captures, Keep, Simplifier};
use crate::rewrite::{last_round, latin1, relax, unroll};

/// Searching this many bytes cold takes about as long as turning warm does. Each call counts as
/// some more. Set by "compile and one short search" and the real patterns.
const BYTES_BEFORE_WARM: usize = 8 << 10;
const BYTES_PER_CALL: usize = 16;
/// The states of automata that one proof of order may visit, which take about a millisecond.
const PROOF_WORK: usize = 200_000;

/// How the groups of a match are found.
pub enum Groups {
    /// The search itself records them.
    Direct(Programs),
    /// They are those of the first path over the span that was found.
    Retrace(Programs),
    /// The span is divided among them.
    Divide,
}

/// What depends on whether the pattern is cold or warm.
pub struct Tier {
    pub prefilter: Prefilter,
    proof_work: usize,
    goal: OnceLock<Goal>,
    groups: OnceLock<Box<Groups>>,
}

impl Tier {
    fn new(prefilter: Prefilter, proof_work: usize) -> Box<Self> {
        Box::new(Self {
            prefilter,
            proof_work,
            goal: OnceLock::new(),
            groups: OnceLock::new(),
        })
    }
}

pub struct Strategy {
    pub root: Arc<Node>,
    pub semantics: Semantics,
    pub limits: Limits,
    pub tuning: Tuning,
    /// Whether a span that backtracking finds may be one that no division fits, because references
    /// follow rules that only the divider has.
    pub may_reject_span: bool,
    /// How much time a DFA would have saved so far: see `search::meter`.
    pub dfa_savings: AtomicIsize,
    /// As for `root`, but nearer to hand.
    pub has_captures: bool,
    pub has_references: bool,
    rechecks: Rechecks,
    bytes_while_cold: AtomicUsize,
    cold: OnceLock<Box<Tier>>,
    warm: OnceLock<Box<Tier>>,
    span: OnceLock<Box<Programs>>,
    dfas: [OnceLock<Option<Box<Dfa>>>; 2],
    divider: OnceLock<Box<Divider>>,
    relaxed: OnceLock<Box<Strategy>>,
}

impl Strategy {
    /// The strategy for `pattern`, unless its program would be too large.
    pub fn new(pattern: &Pattern, limits: &Limits, tuning: Tuning) -> Result<Self, Error> {
        let semantics = pattern.semantics();
        let root = match (semantics.unit, semantics.stray_bytes) {
            (Unit::Char, StrayBytes::Latin1) => Arc::new(latin1::admit_strays(pattern.root())),
            _ => pattern.shared_root(),
        };
        let rechecks = recheck::patterns(&root, semantics, limits)?;
        limits.check(
            Limit::ProgramSize,
            recheck::size_with(&root, &rechecks),
            root.span(),
        )?;
        Ok(Self {
            rechecks,
            ..Self::unchecked(root, semantics, *limits, tuning)
        })
    }

    fn unchecked(root: Arc<Node>, semantics: Semantics, limits: Limits, tuning: Tuning) -> Self {
        let has_divider_rules = semantics.reference_match != ReferenceMatch::Text
            || semantics.unset_reference == UnsetReference::FailsItsRepeat
            || semantics.padding != Padding::Anywhere
            || semantics.redivision != Redivision::Allowed;
        Self {
            may_reject_span: root.has_references()
                && semantics.selection.ranks_parts()
                && has_divider_rules,
            has_captures: root.has_captures(),
            has_references: root.has_references(),
            root,
            semantics,
            limits,
            tuning,
            dfa_savings: AtomicIsize::new(0),
            rechecks: Rechecks::default(),
            bytes_while_cold: AtomicUsize::new(0),
            cold: OnceLock::new(),
            warm: OnceLock::new(),
            span: OnceLock::new(),
            dfas: Default::default(),
            divider: OnceLock::new(),
            relaxed: OnceLock::new(),
        }
    }

    /// The tier that should serve `input`.
    #[inline(always)]
    pub fn tier(&self, input: &Input<'_>) -> &Tier {
        self.if_warm()
            .unwrap_or_else(|| self.tier_until_warm(input))
    }

    /// The warm tier, if it has been built.
    #[inline(always)]
    pub fn if_warm(&self) -> Option<&Tier> {
        self.warm.get().map(Box::as_ref)
    }

    #[inline(never)]
    fn tier_until_warm(&self, input: &Input<'_>) -> &Tier {
        let bytes = BYTES_PER_CALL
            + match input.starts {
                Starts::Forward => input
                    .end
                    .min(input.front.len() + input.back.len())
                    .saturating_sub(input.start),
                Starts::Anchored => BYTES_PER_CALL,
                Starts::BackTo(lowest) => input.start.saturating_sub(lowest),
            }
            .min(BYTES_BEFORE_WARM);
        if self.bytes_while_cold.fetch_add(bytes, Relaxed) + bytes >= BYTES_BEFORE_WARM {
            return self.warm(std::cmp::max_by_key(input.front, input.back, |piece| {
                piece.len()
            }));
        }
        self.cold()
    }

    #[inline(never)]
    fn cold(&self) -> &Tier {
        self.cold.get_or_init(|| match self.tuning {
            Tuning::On => Tier::new(Prefilter::quick(&self.root, self.semantics), 0),
            Tuning::Off => Tier::new(Prefilter::none(self.semantics.unit), 0),
        })
    }

    /// The warm tier. If it is built now, its scans suit texts like `sample`.
    pub fn warm(&self, sample: &[u8]) -> &Tier {
        self.warm.get_or_init(|| {
            let quick = &self.cold().prefilter;
            match self.tuning {
                Tuning::On if HAS_PERF && !quick.is_word_list() => Tier::new(
                    quick.with_scans(self.span().root(), self.semantics, sample),
                    PROOF_WORK,
                ),
                _ => Tier::new(quick.without_scans(), 0),
            }
        })
    }

    /// Which end the whole match wants, unless it is simply the first.
    fn want(&self) -> Option<Want> {
        let selection = self.semantics.selection;
        (selection != Selection::First).then(|| preference::want_under(selection, &self.root))
    }

    /// Which path the selection rule wants, with no proof that the first one is.
    pub fn ruled_goal(&self) -> Goal {
        match self.want() {
            None => Goal::First,
            Some(Want::Longest) => Goal::Longest,
            Some(Want::Shortest) => Goal::Shortest,
        }
    }

    /// The rules for a program that need only find where matches end.
    fn span_semantics(&self) -> Semantics {
        match self.semantics.selection.ranks_parts() {
            // Here the rule on empty rounds ranks divisions, but rules no match out.
            true => Semantics {
                empty_round: EmptyRound::EndsLoop,
                ..self.semantics
            },
            false => self.semantics,
        }
    }

    fn simplified(&self, root: &Node, keep: Keep, captures: Captures<'_>) -> Node {
        match self.tuning {
            Tuning::On => Simplifier {
                keep,
                captures,
                semantics: self.semantics,
            }
            .run(root),
            Tuning::Off => root.clone(),
        }
    }

    fn prover(&self, tier: &Tier, semantics: Semantics) -> Prover {
        Prover {
            semantics,
            has_references: self.has_references,
            work_left: tier.proof_work,
        }
    }

    /// The programs that find a match's span.
    #[inline]
    pub fn span(&self) -> &Programs {
        self.span.get_or_init(|| {
            let keep = self.want().map_or(Keep::Order, Keep::Language);
            let root = self.simplified(&self.root, keep, Captures::Read(&GroupUse::of(&self.root)));
            Box::new(Programs::new(root, self.span_semantics(), self.tuning))
        })
    }

    /// Which path through [`Strategy::span`] is wanted.
    #[inline]
    pub fn span_goal(&self, tier: &Tier) -> Goal {
        *tier.goal.get_or_init(|| {
            let mut prover = self.prover(tier, self.span_semantics());
            let is_first = |want| {
                self.tuning == Tuning::On && prover.first_is_wanted(self.span().root(), want)
            };
            if self.want().is_none_or(is_first) {
                Goal::First
            } else {
                self.ruled_goal()
            }
        })
    }

    #[inline]
    pub fn groups<'t>(&self, tier: &'t Tier) -> &'t Groups {
        tier.groups
            .get_or_init(|| Box::new(self.choose_groups(tier)))
    }

    fn choose_groups(&self, tier: &Tier) -> Groups {
        // A reference may need an empty round that the rule would refuse. The divider alone can
        // rank such a round last, but the proofs accept no loop in which it would matter.
        let semantics = if self.has_references {
            self.span_semantics()
        } else {
            self.semantics
        };
        let mut prover = self.prover(tier, semantics);
        let root = match semantics.selection.ranks_parts() {
            false => Some(self.simplified(&self.root, Keep::Order, Captures::All)),
            true => self.tree_that_divides(&mut prover),
        };
        let Some(root) = root else {
            return Groups::Divide;
        };
        let is_direct = self
            .want()
            .is_none_or(|want| self.tuning == Tuning::On && prover.first_is_wanted(&root, want));
        // Only the warm tier spends time on proofs, and on this.
        let root = match HAS_PERF && tier.proof_work > 0 && !self.has_references {
            true => unroll::with_groups(&root, semantics.unit),
            false => root,
        };
        let programs = Programs::new(root, semantics, self.tuning);
        if is_direct {
            Groups::Direct(programs)
        } else {
            Groups::Retrace(programs)
        }
    }

    /// A tree whose first path to each end has the right groups, if one is found.
    fn tree_that_divides(&self, prover: &mut Prover) -> Option<Node> {
        let has = |is_sought: fn(&Kind) -> bool| {
            self.root.descendants().any(|node| is_sought(node.kind()))
        };
        let repeats_a_reference =
            || has(|kind| matches!(kind, Kind::Repeat(repeat) if repeat.body.has_references()));
        if self.tuning == Tuning::Off
            || (self.may_reject_span && (!self.rechecks.is_empty() || repeats_a_reference()))
        {
            return None;
        }
        // Simplifying forgets which nodes had a preference, which is harmless if all agree.
        let is_mixed =
            has(|kind| matches!(kind, Kind::Repeat(repeat) if repeat.greed == Greed::Lazy));
        let tree = if is_mixed {
            Node::clone(&self.root)
        } else {
            self.simplified(&self.root, Keep::Parts, Captures::All)
        };
        if prover.first_path_divides(&tree, ByteSet::ALL) {
            return Some(tree);
        }
        let apart = (self.semantics.last_round == LastRound::Apart
            && tree.depth() <= last_round::DEEPEST)
            .then(|| last_round::set_apart(&tree))?;
        prover
            .first_path_divides(&apart, ByteSet::ALL)
            .then_some(apart)
    }

    pub fn divider(&self) -> &Divider {
        self.divider.get_or_init(|| {
            Box::new(Divider::new(
                &self.root,
                &self.rechecks,
                self.semantics,
                self.tuning,
            ))
        })
    }

    /// The DFA of [`Strategy::span`] that reads in `direction`, if it can have one.
    #[inline]
    pub fn dfa(&self, direction: Direction) -> Option<&Dfa> {
        let build = || Dfa::new(self.span().root(), self.span_semantics(), direction).map(Box::new);
        self.dfas[direction as usize].get_or_init(build).as_deref()
    }

    /// The strategy for a pattern without references that matches all that this one does.
    pub fn relaxed(&self) -> &Strategy {
        self.relaxed.get_or_init(|| {
            let root = relax::without_references(&self.root, self.semantics.unit);
            let semantics = Semantics {
                selection: Selection::First,
                ..self.span_semantics()
            };
            Box::new(Self::unchecked(
                Arc::new(root),
                semantics,
                self.limits,
                self.tuning,
            ))
        })
    }
}

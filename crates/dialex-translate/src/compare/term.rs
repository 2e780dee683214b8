//! The normal form of a pattern.
//!
//! A term carries its own semantics, and only where they can matter, so two equal terms give the
//! same answers whatever dialects they came from.

use std::sync::Arc;

use dialex_core::preference::Want;
use dialex_ir::{
    Boundary, CharSet, Count, CountedRounds, Direction, EmptyRound, Fold, Lookbehind, Node,
    Polarity, Semantics, UnsetReference,
};

use super::Doubt;
use super::budget::Budget;
use super::guard::Guard;
use super::words::{Word, Words};

/// A name for a group that both patterns share. Label 0 is the whole match.
pub(super) type Label = usize;

/// Of two ways to match a term, the better is the one that the first [`Term::Scope`] to end
/// differently prefers, from outside in and from left to right; failing that, the one tried first.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Term {
    Set(CharSet),
    Guard(Guard),
    /// A boundary that also parts words of different scripts.
    ScriptBoundary(Arc<Boundary>),
    Point,
    /// Takes no text, but keeps the term from equalling that of any other tree or rules.
    AsWritten(Node, Semantics),
    /// Takes no text, but keeps a lookbehind from equalling one that is matched in another order.
    BehindOrder(Lookbehind),
    Reference(Label, Option<Fold>, UnsetReference),
    /// A test that the group is set.
    IsSet(Label),
    Sequence(Vec<Term>),
    Choice(Vec<Term>),
    Loop(Box<Loop>),
    Capture(Vec<Label>, Box<Term>),
    Scope(Want, Box<Term>),
    Atomic(Box<Term>),
    Look(Direction, Polarity, Box<Term>),
    /// A test, the branch for when it holds, and the branch for when it does not.
    Conditional(Box<[Term; 3]>),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Loop {
    pub body: Term,
    pub count: Count,
    /// Whether leaving is tried before another round.
    pub lazy: bool,
    /// The rules for an empty round, unless it is like any other.
    pub empty: Option<(EmptyRound, CountedRounds)>,
    /// Whether it takes no optional round where its last one began, even when entered again.
    pub remembers: bool,
    /// The groups that each round unsets.
    pub resets: Vec<Label>,
}

/// Whether it matters in which order the branches of a choice are tried.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Order {
    Matters,
    Free,
}

impl Term {
    pub(super) const EMPTY: Term = Term::Sequence(Vec::new());
    pub(super) const NEVER: Term = Term::Choice(Vec::new());

    pub(super) fn set(set: CharSet) -> Term {
        if set.is_empty() {
            Term::NEVER
        } else {
            Term::Set(set)
        }
    }

    pub(super) fn guard(guard: Guard) -> Term {
        match guard.as_constant() {
            Some(true) => Term::EMPTY,
            Some(false) => Term::NEVER,
            None => Term::Guard(guard),
        }
    }

    pub(super) fn sequence(items: Vec<Term>, budget: &mut Budget) -> Result<Term, Doubt> {
        let mut flat: Vec<Term> = Vec::with_capacity(items.len());
        for item in items.into_iter().flat_map(Term::into_items) {
            let joined = match (flat.last(), &item) {
                (Some(Term::Guard(first)), Term::Guard(second)) => {
                    budget.spend(first.cost_with(second))?;
                    Some(Term::guard(first.and(second)))
                }
                // `(?!a)[a-z]` is `[b-z]`.
                (Some(Term::Guard(guard)), Term::Set(set)) => {
                    budget.spend(guard.cost_with(guard))?;
                    guard
                        .as_ahead()
                        .map(|allowed| Term::set(set.intersection(allowed)))
                }
                (Some(last), _) => last.run_with(&item).or_else(|| last.references_with(&item)),
                (None, _) => None,
            };
            flat.truncate(flat.len() - usize::from(joined.is_some()));
            flat.push(joined.unwrap_or(item));
        }
        budget.spend(flat.len())?;
        if flat.contains(&Term::NEVER) {
            return Ok(Term::NEVER);
        }
        Ok(Term::lone_or(flat, Term::Sequence))
    }

    pub(super) fn choice(
        branches: Vec<Term>,
        order: Order,
        budget: &mut Budget,
    ) -> Result<Term, Doubt> {
        let mut branches: Vec<_> = branches.into_iter().flat_map(Term::into_branches).collect();
        budget.spend(
            branches
                .iter()
                .map(|branch| 1 + branch.children().len())
                .sum(),
        )?;
        if let Some(words) = Words::of(branches.iter().map(Term::as_word))
            && (words.is_longest_first || order == Order::Free)
        {
            let take = |place| std::mem::replace(&mut branches[place], Term::EMPTY);
            branches = words.order.into_iter().map(take).collect();
        }
        let mut flat: Vec<Term> = Vec::with_capacity(branches.len());
        for branch in branches {
            let joined = match (flat.last(), &branch) {
                (Some(Term::Set(first)), Term::Set(second)) => {
                    budget.spend(first.ranges().len() + second.ranges().len())?;
                    Some(Term::Set(first.union(second)))
                }
                (Some(Term::Guard(first)), Term::Guard(second)) => {
                    budget.spend(first.cost_with(second))?;
                    Some(Term::guard(first.or(second)))
                }
                _ => None,
            };
            flat.truncate(flat.len() - usize::from(joined.is_some()));
            flat.push(joined.unwrap_or(branch));
        }
        Ok(Term::lone_or(flat, Term::Choice))
    }

    pub(super) fn repeat(mut repeat: Loop) -> Term {
        repeat.lazy &= !repeat.count.is_exact();
        let optional = repeat.count.min == 0;
        if repeat.count.max == Some(0)
            || repeat.body == Term::EMPTY
            || (optional && repeat.body == Term::NEVER)
        {
            return Term::EMPTY;
        }
        if repeat.body == Term::NEVER
            || (repeat.count == Count::exactly(1) && repeat.resets.is_empty())
        {
            return repeat.body;
        }
        match repeat.body.as_run() {
            // `(aa?)?` is how `a{0,2}` is written out.
            Some((set, count, lazy))
                if repeat.count == Count::OPTIONAL
                    && count.min == 1
                    && (count.is_exact() || lazy == repeat.lazy) =>
            {
                Term::run(set, Count::new(0, count.max), repeat.lazy)
            }
            _ => Term::Loop(Box::new(repeat)),
        }
    }

    pub(super) fn capture(mut labels: Vec<Label>, body: Term) -> Term {
        let body = match body {
            _ if labels.is_empty() || body == Term::NEVER => return body,
            Term::Capture(inner, body) => {
                labels.extend(inner);
                body
            }
            body => Box::new(body),
        };
        labels.sort_unstable();
        labels.dedup();
        Term::Capture(labels, body)
    }

    pub(super) fn scope(want: Want, body: Term) -> Term {
        match body {
            Term::Capture(labels, body) => Term::capture(labels, Term::scope(want, *body)),
            Term::Scope(_, body) => Term::Scope(want, body),
            Term::Set(_) | Term::Guard(_) => body,
            _ if body == Term::EMPTY || body == Term::NEVER => body,
            _ => Term::Scope(want, Box::new(body)),
        }
    }

    pub(super) fn atomic(body: Term) -> Term {
        Term::Atomic(Box::new(body))
    }

    pub(super) fn children(&self) -> &[Term] {
        match self {
            Term::Sequence(terms) | Term::Choice(terms) => terms,
            Term::Conditional(terms) => &terms[..],
            Term::Loop(repeat) => std::slice::from_ref(&repeat.body),
            Term::Capture(_, body)
            | Term::Scope(_, body)
            | Term::Atomic(body)
            | Term::Look(_, _, body) => std::slice::from_ref(body),
            _ => &[],
        }
    }

    /// This term and all inside it.
    pub(super) fn descendants(&self) -> impl Iterator<Item = &Term> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let term = pending.pop()?;
            pending.extend(term.children());
            Some(term)
        })
    }

    pub(super) fn has_captures(&self) -> bool {
        self.descendants()
            .any(|term| matches!(term, Term::Capture(..)))
    }

    fn into_items(self) -> Vec<Term> {
        match self {
            Term::Sequence(items) => items,
            item => vec![item],
        }
    }

    fn into_branches(self) -> Vec<Term> {
        match self {
            Term::Choice(branches) => branches,
            branch => vec![branch],
        }
    }

    fn lone_or(terms: Vec<Term>, many: fn(Vec<Term>) -> Term) -> Term {
        <[Term; 1]>::try_from(terms).map_or_else(many, |[only]| only)
    }

    fn run(set: &CharSet, count: Count, lazy: bool) -> Term {
        Term::Loop(Box::new(Loop {
            body: Term::Set(set.clone()),
            count,
            lazy,
            empty: None,
            remembers: false,
            resets: Vec::new(),
        }))
    }

    /// The letters of a term that matches one word.
    pub(super) fn as_word(&self) -> Option<Word<'_>> {
        /// The most copies of one letter that a word may have in a row.
        const LONGEST_RUN: u32 = 16;
        let items = match self {
            Term::Sequence(items) => items,
            _ => std::slice::from_ref(self),
        };
        let mut letters = Vec::with_capacity(items.len());
        for item in items {
            let (letter, count, _) = item.as_run()?;
            (count.is_exact() && count.min <= LONGEST_RUN).then_some(())?;
            letters.extend(std::iter::repeat_n(letter, count.min as usize));
        }
        Some(letters)
    }

    /// The set, count and laziness of a term that only repeats one set.
    pub(super) fn as_run(&self) -> Option<(&CharSet, Count, bool)> {
        match self {
            Term::Set(set) => Some((set, Count::exactly(1), false)),
            Term::Loop(repeat) => match &repeat.body {
                Term::Set(set) if repeat.resets.is_empty() => {
                    Some((set, repeat.count, repeat.lazy))
                }
                _ => None,
            },
            _ => None,
        }
    }

    /// The reference, count and laziness of a term that only repeats one reference.
    fn as_references(&self) -> Option<(&Term, Count, bool)> {
        let (body, count, lazy) = match self {
            Term::Loop(repeat) if repeat.empty.is_none() && !repeat.remembers => {
                (&repeat.body, repeat.count, repeat.lazy)
            }
            _ => (self, Count::exactly(1), false),
        };
        let is_plain = matches!(body, Term::Reference(_, _, unset) if *unset != UnsetReference::FailsItsRepeat);
        is_plain.then_some((body, count, lazy))
    }

    /// One loop for a fixed number of references and more of the same, as `\1\1\1*` is `\1{2,}`.
    fn references_with(&self, next: &Term) -> Option<Term> {
        let (body, first, _) = self.as_references()?;
        let (other, second, lazy) = next.as_references()?;
        (body == other && first.is_exact()).then_some(())?;
        let max = match second.max {
            Some(max) => Some(max.checked_add(first.min)?),
            None => None,
        };
        Some(Term::repeat(Loop {
            body: body.clone(),
            count: Count::new(second.min.checked_add(first.min)?, max),
            lazy,
            empty: None,
            remembers: false,
            resets: Vec::new(),
        }))
    }

    /// One run for two in turn, if they repeat the same set and do not pull opposite ways.
    fn run_with(&self, next: &Term) -> Option<Term> {
        let (set, first, first_lazy) = self.as_run()?;
        let (next_set, second, second_lazy) = next.as_run()?;
        let agree = first.is_exact() || second.is_exact() || first_lazy == second_lazy;
        if !agree || set != next_set {
            return None;
        }
        let max = match first.max.zip(second.max) {
            Some((first, second)) => Some(first.checked_add(second)?),
            None => None,
        };
        let count = Count::new(first.min.checked_add(second.min)?, max);
        Some(Term::run(set, count, first_lazy || second_lazy))
    }
}

//! Recognises terms whose first match is also their longest, and has only one way to match.
//!
//! That is so if the next character settles every choice, but for the choice between taking it
//! and ending the match, where taking it is tried first. Such a term means the same under every
//! rule of selection that prefers the longest.

use std::collections::HashMap;

use dialex_ir::{CharSet, UnsetReference};

use super::budget::Budget;
use super::term::{Label, Term};
use super::words::Words;

/// How the matches of a term can begin.
#[derive(Clone, Default)]
struct Opening {
    first: CharSet,
    can_be_empty: bool,
}

struct Analysis<'a> {
    universe: &'a CharSet,
    groups: HashMap<Label, Opening>,
    budget: &'a mut Budget,
}

/// Whether `term` is such a term. It is not, if that takes too long to tell.
pub(super) fn is_one_pass(term: &Term, universe: &CharSet, budget: &mut Budget) -> bool {
    let mut analysis = Analysis {
        universe,
        groups: HashMap::new(),
        budget,
    };
    let checked = analysis.learn_groups(term);
    checked
        .and_then(|()| analysis.check(term, &CharSet::empty()))
        .is_some()
}

impl Analysis<'_> {
    fn learn_groups(&mut self, root: &Term) -> Option<()> {
        let mut groups = HashMap::<Label, Opening>::new();
        for term in root.descendants() {
            let Term::Capture(labels, body) = term else {
                continue;
            };
            let opening = self.opening(body)?;
            for &label in labels {
                let known = groups.entry(label).or_default();
                known.first = self.union(&known.first, &opening.first)?;
                known.can_be_empty |= opening.can_be_empty;
            }
        }
        self.groups = groups;
        Some(())
    }

    fn union(&mut self, first: &CharSet, second: &CharSet) -> Option<CharSet> {
        let ranges = first.ranges().len() + second.ranges().len();
        self.budget.spend(4 + ranges / 2).ok()?;
        Some(first.union(second))
    }

    fn opening(&mut self, term: &Term) -> Option<Opening> {
        self.budget.spend(1).ok()?;
        let opening = |first: &CharSet, can_be_empty| Opening {
            first: first.clone(),
            can_be_empty,
        };
        Some(match term {
            Term::Set(set) => opening(set, false),
            Term::Reference(
                label,
                None,
                UnsetReference::Fails | UnsetReference::FailsItsRepeat,
            ) if self.groups.contains_key(label) => self.groups[label].clone(),
            Term::Reference(..) => opening(self.universe, true),
            Term::Sequence(items) => {
                let mut first = CharSet::empty();
                for item in items {
                    let item = self.opening(item)?;
                    first = self.union(&first, &item.first)?;
                    if !item.can_be_empty {
                        return Some(opening(&first, false));
                    }
                }
                opening(&first, true)
            }
            Term::Choice(branches) => {
                let mut sum = Opening::default();
                for branch in branches {
                    let branch = self.opening(branch)?;
                    sum.first = self.union(&sum.first, &branch.first)?;
                    sum.can_be_empty |= branch.can_be_empty;
                }
                sum
            }
            Term::Loop(repeat) => {
                let body = self.opening(&repeat.body)?;
                opening(&body.first, body.can_be_empty || repeat.count.min == 0)
            }
            Term::Capture(_, body) => self.opening(body)?,
            Term::Guard(_) | Term::ScriptBoundary(_) | Term::Point | Term::Look(..) => {
                opening(&CharSet::empty(), true)
            }
            Term::Scope(..)
            | Term::Atomic(_)
            | Term::Conditional(_)
            | Term::IsSet(_)
            | Term::BehindOrder(_)
            | Term::AsWritten(..) => return None,
        })
    }

    /// The characters that can come next at the start of `term`, when `follow` can after it.
    fn next(&mut self, opening: Opening, follow: &CharSet) -> Option<CharSet> {
        if opening.can_be_empty {
            return self.union(&opening.first, follow);
        }
        Some(opening.first)
    }

    /// Succeeds if every choice in `term` is settled, when the characters of `follow` come next.
    fn check(&mut self, term: &Term, follow: &CharSet) -> Option<()> {
        match term {
            Term::Sequence(items) => {
                let mut follow = follow.clone();
                for item in items.iter().rev() {
                    self.check(item, &follow)?;
                    let opening = self.opening(item)?;
                    follow = self.next(opening, &follow)?;
                }
                Some(())
            }
            Term::Choice(branches) if are_settled_words(branches, follow) => Some(()),
            Term::Choice(branches) => {
                let mut taken = CharSet::empty();
                for (index, branch) in branches.iter().enumerate() {
                    self.check(branch, follow)?;
                    let opening = self.opening(branch)?;
                    let ends_early = opening.can_be_empty && index + 1 < branches.len();
                    let next = self.next(opening, follow)?;
                    (!ends_early && next.is_disjoint(&taken)).then_some(())?;
                    taken = self.union(&taken, &next)?;
                }
                Some(())
            }
            Term::Loop(repeat) => {
                let body = self.opening(&repeat.body)?;
                let settled =
                    repeat.count.is_exact() || (!repeat.lazy && body.first.is_disjoint(follow));
                (settled && !body.can_be_empty).then_some(())?;
                if repeat.count.max == Some(1) {
                    return self.check(&repeat.body, follow);
                }
                let follow = self.union(follow, &body.first)?;
                self.check(&repeat.body, &follow)
            }
            Term::Capture(_, body) => self.check(body, follow),
            Term::Look(_, _, body) => (!body.has_captures()).then_some(()),
            _ => self.opening(term).map(drop),
        }
    }
}

/// Whether `branches` are plain words, of which a shorter can only win by ending the match.
fn are_settled_words(branches: &[Term], follow: &CharSet) -> bool {
    Words::of(branches.iter().map(Term::as_word))
        .is_some_and(|words| words.is_longest_first && words.continuations.is_disjoint(follow))
}

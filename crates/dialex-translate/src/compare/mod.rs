//! Decides whether two patterns give the same answers.
//!
//! There are two ways to a proof, and samples are neither.
//!
//! 1. Each pattern is put in a normal form that keeps its semantics only where they can matter.
//!    Equal forms are the same pattern. This takes linear time and covers back references.
//! 2. Otherwise each form becomes an automaton that marks where the winning match and its groups
//!    lie, and the two run side by side over all texts. This either proves that their marks always
//!    agree or finds a shortest text on which they do not, which the core then confirms.
//!
//! Where neither applies, short and likely texts are tried on the core, in case one shows a
//! difference.

mod alphabet;
mod budget;
mod closure;
mod guard;
mod interner;
mod nfa;
mod normalize;
mod one_pass;
mod outcome;
mod product;
mod scripts;
mod term;
#[cfg(test)]
mod tests;
mod texts;
mod transducer;
mod utf8;
mod witness;
mod words;

use std::cell::OnceCell;

use dialex_ir::{Limits, Pattern};

use crate::assume::{Assumptions, Astral};
use crate::stack::with_stack_for;
use budget::Budget;
pub use outcome::{Answer, Comparison, Doubt, Witness};
use product::{Difference, Product, Starts};
use term::Term;
use texts::Texts;
use witness::{Disagreement, Matchers};

/// The steps that all the comparisons of one [`Prover`] may take.
const BUDGET: usize = 16_000_000;

/// Compares patterns. All its comparisons draw on one budget of steps.
#[derive(Debug)]
pub struct Prover {
    assumptions: Assumptions,
    limits: Limits,
    budget: Budget,
}

impl Prover {
    /// A prover with a full budget. `limits` bound the searches that check a witness.
    pub fn new(assumptions: Assumptions, limits: &Limits) -> Self {
        Self {
            assumptions,
            limits: *limits,
            budget: Budget::new(BUDGET),
        }
    }

    /// Whether a search from the start of any text finds the same match with both patterns, and
    /// the same span for each group `i` of `left` as for group `group_map[i]` of `right`.
    ///
    /// Groups past the end of `group_map` are not compared, and a group that a pattern lacks is
    /// never set. Texts are valid UTF-8 unless both patterns read bytes.
    pub fn compare(&mut self, left: &Pattern, right: &Pattern, group_map: &[usize]) -> Comparison {
        let group_map: Vec<_> = [0]
            .iter()
            .chain(group_map.iter().skip(1))
            .copied()
            .collect();
        if (left.root(), left.semantics()) == (right.root(), right.semantics())
            && group_map.iter().copied().eq(0..group_map.len())
        {
            return Comparison::Same;
        }
        let found = self.settle([left, right], &group_map, self.assumptions);
        let is_astral = |witness: &Witness| {
            String::from_utf8_lossy(&witness.text)
                .chars()
                .any(|c| c > '\u{FFFF}')
        };
        if self.assumptions.astral != Astral::Avoided || !found.witness().is_some_and(is_astral) {
            return found;
        }
        let narrower = Assumptions {
            astral: Astral::Absent,
            ..self.assumptions
        };
        match (found, self.settle([left, right], &group_map, narrower)) {
            (Comparison::Differs(_), other @ Comparison::Differs(_))
            | (Comparison::SameMatch(_), other @ Comparison::SameMatch(Ok(_))) => other,
            (found, _) => found,
        }
    }

    fn settle(
        &mut self,
        patterns: [&Pattern; 2],
        group_map: &[usize],
        assumptions: Assumptions,
    ) -> Comparison {
        let depth = patterns[0].root().depth().max(patterns[1].root().depth());
        let settled = with_stack_for(depth, || {
            let question = Question {
                patterns,
                group_map,
                texts: Texts::new(patterns, assumptions),
                limits: &self.limits,
                matchers: OnceCell::new(),
            };
            question.settle(&mut self.budget)
        });
        let settled = settled.unwrap_or(Err(Doubt::Budget));
        settled.unwrap_or_else(Comparison::Unproved)
    }
}

struct Question<'a> {
    patterns: [&'a Pattern; 2],
    group_map: &'a [usize],
    texts: Texts,
    limits: &'a Limits,
    /// Made when first needed, as a proof needs none.
    matchers: OnceCell<Option<Matchers<'a>>>,
}

impl<'a> Question<'a> {
    fn settle(&self, budget: &mut Budget) -> Result<Comparison, Doubt> {
        let terms = self.terms(self.group_map, budget)?;
        let doubt = match budget.with_half(|budget| self.decide(&terms, budget)) {
            Ok(comparison) => return Ok(comparison),
            Err(doubt) => doubt,
        };
        let without_groups = match self.group_map {
            [_] => Err(doubt),
            _ => budget.with_half(|budget| self.decide(&self.terms(&[0], budget)?, budget)),
        };
        let mut find_witness = |wanted| {
            let matchers = self.matchers().ok()?;
            let found = budget
                .with_half(|budget| matchers.find_witness(wanted, &terms, &self.texts, budget));
            found.ok()?
        };
        Ok(match without_groups {
            Ok(Comparison::Same) => {
                Comparison::SameMatch(find_witness(Disagreement::InGroups).ok_or(doubt))
            }
            Ok(comparison) => comparison,
            Err(doubt) => Comparison::Differs(find_witness(Disagreement::InMatch).ok_or(doubt)?),
        })
    }

    fn terms(&self, group_map: &[usize], budget: &mut Budget) -> Result<[Term; 2], Doubt> {
        let own: Vec<_> = (0..group_map.len()).collect();
        let mut term = |side: usize, groups| {
            normalize::normalize(
                self.patterns[side],
                groups,
                &self.texts.seen_by[side],
                budget,
            )
        };
        Ok([term(0, &own)?, term(1, group_map)?])
    }

    fn decide(&self, terms: &[Term; 2], budget: &mut Budget) -> Result<Comparison, Doubt> {
        // A pattern of bytes can also start inside a character, which only a search shows.
        let stages: &[Starts] = match self.texts.are_read_alike() {
            true if terms[0] == terms[1] => return Ok(Comparison::Same),
            true => &[Starts::AnyOne, Starts::Search],
            false => &[Starts::Search],
        };
        let mut product = Product::new(terms, &self.texts, budget)?;
        for &starts in stages {
            let (text, expected) = match product.difference(starts, budget)? {
                None => return Ok(Comparison::Same),
                Some(Difference::InMatch(text)) => (text, Disagreement::InMatch),
                Some(Difference::InGroups(text)) => (text, Disagreement::InGroups),
            };
            // What differs at one position may be hidden from a search by an earlier match.
            match self.matchers()?.disagreement(text)? {
                Some((Disagreement::InMatch, witness)) => return Ok(Comparison::Differs(witness)),
                Some((found, witness)) if found == expected => {
                    return Ok(Comparison::SameMatch(Ok(witness)));
                }
                _ => {}
            }
        }
        Err(Doubt::Unconfirmed)
    }

    fn matchers(&self) -> Result<&Matchers<'a>, Doubt> {
        let new = || Matchers::new(self.patterns, self.group_map, self.limits);
        self.matchers
            .get_or_init(new)
            .as_ref()
            .ok_or(Doubt::Unconfirmed)
    }
}

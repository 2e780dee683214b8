//! Repeats that take a plain backtracker exponential time.
//!
//! An ambiguous loop is harmless while what follows it cannot fail, so each suspect is tried: the
//! warning comes only if the steps are seen to multiply with each further copy of it.

use dialex_ir::{CodePoint, Kind, Node};

use super::naive::{self, Attempt};
use super::{Rule, Warning, ambiguity};
use crate::Subject;
use crate::explain::words::quoted;
use crate::sample::{self, Text};

/// The work that one pattern may take in all.
const BUDGET: usize = 3_000_000;
/// Steps that double with each copy pass [`STEPS`] within this many copies.
const COPIES: usize = 16;
const STEPS: usize = 1 << 15;
/// Endings, one of which is likely to make the match fail.
const SPOILERS: [&str; 7] = ["!", "", "\n!", " ", "a", "0", "\0"];

struct Checker<'a> {
    subject: &'a Subject<'a>,
    budget: usize,
    warnings: Vec<Warning>,
}

pub(super) fn check(subject: &Subject) -> Vec<Warning> {
    let mut checker = Checker {
        subject,
        budget: BUDGET,
        warnings: Vec::new(),
    };
    if subject.tool_backtracks() {
        checker.visit(subject.pattern.root());
    }
    checker.warnings
}

impl Checker<'_> {
    /// Blames the innermost loops that are at fault.
    fn visit(&mut self, node: &Node) {
        if self.budget == 0 || self.subject.is_shorthand(node) {
            return;
        }
        let before = self.warnings.len();
        node.children().for_each(|child| self.visit(child));
        if let Kind::Repeat(repeat) = node.kind()
            && repeat.count.max.is_none_or(|max| max as usize > 2 * COPIES)
            && self.warnings.len() == before
        {
            let suspects = ambiguity::suspects(&repeat.body, &mut self.budget);
            let warning = suspects.iter().find_map(|pump| self.confirm(node, pump));
            self.warnings.extend(warning);
        }
    }

    fn confirm(&mut self, node: &Node, pump: &Text) -> Option<Warning> {
        let (lead, _) = sample::around(self.subject.pattern.root(), node)?;
        let spoilers = SPOILERS.map(|spoiler| Text::from_iter(spoiler.chars().map(u32::from)));
        let spoiler = (spoilers.into_iter()).find(|spoiler| self.explodes(&lead, pump, spoiler))?;

        let unit = self.subject.unit();
        let copies = format!("many copies of {}", quoted(pump.iter().copied(), unit));
        let piece = |text: Text| (!text.is_empty()).then(|| quoted(text, unit));
        let pieces = [piece(lead), Some(copies), piece(spoiler)];
        let text = pieces
            .into_iter()
            .flatten()
            .collect::<Vec<_>>()
            .join(", then ");
        Some(Warning::new(
            Rule::ExponentialRepeat,
            node.span(),
            format!("the original tool can take exponential time here, as on {text}"),
            "leave the rounds one way to match a text: drop an inner repeat, \
             or make the branches disjoint",
        ))
    }

    fn explodes(&mut self, lead: &[CodePoint], pump: &[CodePoint], spoiler: &[CodePoint]) -> bool {
        let mut counts = Vec::new();
        for copies in 0..=COPIES {
            let text = [lead, &pump.repeat(copies), spoiler].concat();
            match naive::attempt(self.subject.pattern.root(), &text, STEPS) {
                _ if self.budget == 0 => return false,
                Attempt::Done { steps, .. } => {
                    self.budget = self.budget.saturating_sub(steps);
                    counts.push(steps);
                }
                Attempt::Undecided => return false,
                Attempt::OutOfSteps => {
                    self.budget = self.budget.saturating_sub(STEPS);
                    // Polynomial growth has slowed to less than this by now.
                    return matches!(counts[..], [.., fewer, more] if more * 10 >= fewer * 18);
                }
            }
        }
        false
    }
}

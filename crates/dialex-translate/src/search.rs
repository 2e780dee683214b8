//! Trying drafts, from the most readable, until one is proved.

use dialex_ir::{Error, Flags, Limits, Selection};
use dialex_print::{Mode, Printer};

use crate::compare::{Comparison, Prover};
use crate::draft::{Concession, Draft, Drafter, Failure, Plan};
use crate::effort::{ALLOWANCE, Effort};
use crate::lower::Fidelity;
use crate::selection::Rewrite;
use crate::stack::with_stack_for;
use crate::{Assumptions, Source, Style, Translation};

/// Translates `source` for `target`, and proves what it can of the result.
///
/// # Errors
///
/// If not even one draft can be written within the limit on a translation's size.
pub fn translate(
    source: &Source,
    target: &'static dyn Printer,
    assumptions: Assumptions,
    _style: Style,
    limits: &Limits,
) -> Result<Translation, Error> {
    let search = || {
        let search = Search {
            drafter: Drafter {
                source,
                target,
                assumptions,
                limits,
                effort: Effort::new(),
            },
            prover: Prover::new(assumptions, limits),
            tried: Vec::new(),
            best: None,
        };
        search.run()
    };
    let whole = 0..source.text.len();
    match with_stack_for(source.pattern.root().depth(), search) {
        Ok(Some(translation)) => Ok(translation),
        Ok(None) => Err(Error::limit("the size of a translation", ALLOWANCE, whole)),
        Err(cause) => {
            let message = format!("there is no stack for a pattern this deep: {cause}");
            Err(Error::unsupported(message, whole))
        }
    }
}

/// How good a translation is, from the worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Standing {
    Impossible,
    Differs,
    DiffersBeyondAscii,
    SameMatch,
    Exact,
}

impl Standing {
    fn of(translation: &Translation) -> Self {
        let Translation::Written { comparison, .. } = translation else {
            return Standing::Impossible;
        };
        match comparison {
            Comparison::Same => Standing::Exact,
            Comparison::SameMatch(_) => Standing::SameMatch,
            Comparison::Differs(witness) if !witness.text.is_ascii() => {
                Standing::DiffersBeyondAscii
            }
            Comparison::Differs(_) | Comparison::Unproved(_) => Standing::Differs,
        }
    }
}

struct Search<'a> {
    drafter: Drafter<'a>,
    prover: Prover,
    tried: Vec<(Vec<u8>, Flags)>,
    best: Option<Translation>,
}

impl Search<'_> {
    /// The best translation; none if every draft was too large.
    fn run(mut self) -> Option<Translation> {
        for plan in self.plans() {
            if self.is_worth(plan) {
                self.follow(plan);
            }
        }
        if self.standing() < Standing::Exact
            && let Some(output) = self.drafter.verbatim()
        {
            return Some(Translation::Written {
                output: Box::new(output),
                comparison: Comparison::Same,
                losses: Vec::new(),
            });
        }
        self.best
    }

    /// The plans, from the one that changes least.
    fn plans(&self) -> Vec<Plan> {
        let Drafter { source, target, .. } = self.drafter;
        let semantics = source.pattern.semantics();
        let implied = Mode::new(target, Flags::empty(), &[]).semantics();
        let mut useful = Flags::empty();
        let needs_bytes = semantics.unit == Flags::BYTES.unit() && implied.unit != semantics.unit;
        useful.set(Flags::BYTES, needs_bytes);
        useful.set(Flags::LONGEST, semantics.selection != Selection::First);
        useful &= target.flags();

        // A flag that the source was given is kept; any other is a last resort.
        let given = useful & source.flags;
        let mut all_flags = vec![given];
        for extra in [Flags::BYTES, Flags::LONGEST, useful] {
            if !all_flags.contains(&(given | (extra & useful))) {
                all_flags.push(given | (extra & useful));
            }
        }
        let mut plans = Vec::new();
        for flags in all_flags {
            let selection = Mode::new(target, flags, &[]).semantics().selection;
            let rewrites = Rewrite::between(semantics.selection, selection);
            let plan = |rewrite, fidelity| Plan {
                flags,
                rewrite,
                fidelity,
                concession: None,
            };
            plans.extend([plan(None, Fidelity::Free), plan(None, Fidelity::Literal)]);
            plans.extend(rewrites.iter().map(|&it| plan(Some(it), Fidelity::Free)));
        }
        plans
    }

    fn standing(&self) -> Standing {
        self.best
            .as_ref()
            .map_or(Standing::Impossible, Standing::of)
    }

    fn is_worth(&self, plan: Plan) -> bool {
        let is_in_doubt = matches!(
            self.best,
            Some(Translation::Written {
                comparison: Comparison::Unproved(_) | Comparison::SameMatch(Err(_)),
                ..
            })
        );
        self.standing() < Standing::Exact && (plan.fidelity == Fidelity::Free || is_in_doubt)
    }

    fn follow(&mut self, plan: Plan) {
        let draft = self.drafter.draft(plan);
        let is_stuck = draft.is_err() && self.best.is_none();
        self.consider(draft);
        for concession in [Concession::EmptyRounds, Concession::WideCharacters] {
            if is_stuck && self.standing() == Standing::Impossible {
                let concession = Some(concession);
                self.consider(self.drafter.draft(Plan { concession, ..plan }));
            }
        }
    }

    fn consider(&mut self, draft: Result<Draft, Failure>) {
        let translation = match draft {
            Ok(draft) => {
                let key = (draft.output.text.clone(), draft.output.flags);
                if self.tried.contains(&key) {
                    return;
                }
                self.tried.push(key);
                self.judge(draft)
            }
            Err(Failure::Lacks(losses)) => Translation::Impossible(losses),
            Err(Failure::TooLarge) => return,
        };
        if self.best.is_none() || Standing::of(&translation) > self.standing() {
            self.best = Some(translation);
        }
    }

    fn judge(&mut self, Draft { output, shortfalls }: Draft) -> Translation {
        let source = self.drafter.source.pattern;
        let comparison = (self.prover).compare(source, &output.pattern, &output.group_map);
        let is_proved = matches!(comparison, Comparison::Same | Comparison::SameMatch(_));
        if !is_proved && !shortfalls.dropped.is_empty() {
            return Translation::Impossible(shortfalls.dropped);
        }
        Translation::Written {
            output: Box::new(output),
            comparison,
            losses: if is_proved {
                Vec::new()
            } else {
                shortfalls.approximated
            },
        }
    }
}

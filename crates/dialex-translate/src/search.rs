//! Trying drafts, from the most readable, until one is proved.

use dialex_ir::{Flags, Selection};
use dialex_print::Mode;

use crate::compare::{Comparison, Prover};
use crate::draft::{Concession, Draft, Drafter, Form, Habits, Plan};
use crate::effort::Effort;
use crate::failure::Failure;
use crate::lower::Fidelity;
use crate::selection::Rewrite;
use crate::{Output, Task, Translation};

/// The best translation, written with `habits` if there are any; none if every draft was too large.
pub(crate) fn search(task: Task, habits: Option<&Habits>) -> Option<Translation> {
    let mut search = Search {
        drafter: Drafter {
            task,
            habits,
            effort: Effort::new(),
        },
        prover: Prover::new(task.assumptions, task.limits),
        tried: Vec::new(),
        best: None,
    };
    for plan in search.plans() {
        if search.is_worth(plan) {
            search.follow(plan);
        }
    }
    match search.standing() {
        Standing::Exact => search.best,
        _ => verbatim(task).or(search.best),
    }
}

/// The source's own text, if the target reads it as the same pattern.
pub(crate) fn verbatim(task: Task) -> Option<Translation> {
    let Task { source, target, .. } = task;
    let flags = Some(source.flags).filter(|&flags| target.flags().contains(flags))?;
    let pattern = target.parse(source.text, flags, task.limits).ok()?;
    (pattern == *source.pattern).then(|| Translation::Written {
        output: Box::new(Output {
            text: source.text.to_vec(),
            flags,
            group_map: (0..=pattern.group_count()).collect(),
            pattern,
        }),
        comparison: Comparison::Same,
        losses: Vec::new(),
    })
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
    /// The plans, from the one that changes least.
    fn plans(&self) -> Vec<Plan> {
        let Task { source, target, .. } = self.drafter.task;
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
                form: Form::AsWritten,
                rewrite,
                fidelity,
                concession: None,
            };
            plans.extend([plan(None, Fidelity::Free), plan(None, Fidelity::Literal)]);
            plans.extend(
                rewrites
                    .iter()
                    .map(|&rewrite| plan(Some(rewrite), Fidelity::Free)),
            );
        }
        if !std::ptr::eq(source.pattern, source.pattern.as_written()) {
            let form = Form::SpelledOut;
            plans.extend(plans.clone().into_iter().map(|plan| Plan { form, ..plan }));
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
                self.prove(draft)
            }
            Err(Failure::Lacks(losses)) => Translation::Impossible(losses),
            Err(Failure::TooLarge) => return,
        };
        if self.best.is_none() || Standing::of(&translation) > self.standing() {
            self.best = Some(translation);
        }
    }

    fn prove(&mut self, Draft { output, shortfalls }: Draft) -> Translation {
        let source = self.drafter.task.source.pattern;
        let comparison = (self.prover).compare(source, &output.pattern, &output.group_map);
        let is_proved = comparison.is_same_match();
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

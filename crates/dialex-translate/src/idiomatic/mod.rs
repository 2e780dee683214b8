//! The idiomatic style.
//!
//! Each class and boundary of the source is first replaced by the target's nearest one. That
//! stand-in is then translated exactly, so differences of structure are mended as in any
//! translation. The verdict compares the output with the real source.

mod boundaries;
mod case;
mod stand_in;
mod wording;

use dialex_ir::{Flags, Pattern, Unit};
use dialex_print::{Brevity, Features, Loss, Mode};

use crate::compare::{Comparison, Prover};
use crate::effort::{ALLOWANCE, Effort};
use crate::explain::explain;
use crate::search::{search, verbatim};
use crate::{Source, Task, Translation};
use stand_in::StandIn;

/// The best idiomatic translation; none if every draft was too large.
pub(crate) fn translate(task: Task) -> Option<Translation> {
    if std::ptr::eq(task.source.dialect.notation(), task.target.notation()) {
        return verbatim(task).or_else(|| search(task, None));
    }
    if !has_idioms(task) {
        return search(task, None);
    }
    let readable = 2 * task.source.text.len() + 20;
    let chosen = match Attempt::new(task, Brevity::Close) {
        Some(close) if close.length <= readable => Some(close),
        Some(close) => {
            let is_worth = |terse: &Attempt| terse.length <= readable.max(close.length * 2 / 3);
            Attempt::new(task, Brevity::Terse)
                .filter(is_worth)
                .or(Some(close))
        }
        None => Attempt::new(task, Brevity::Terse),
    };
    match chosen {
        Some(attempt) => Some(attempt.judged(task)),
        None => search(task, None),
    }
}

/// Whether the target's classes can stand in for the source's.
fn has_idioms(task: Task) -> bool {
    let Task { source, target, .. } = task;
    // Between dialects with tables the exact style keeps every name already.
    let dialects = [source.dialect, target];
    let share_tables = dialects
        .iter()
        .all(|dialect| dialect.notation().has(Features::TABLES));
    let target_unit = Mode::new(target, Flags::empty(), &[]).semantics().unit;
    !share_tables
        && target_unit == Unit::Char
        && Effort::to_write(source.pattern.root()) <= ALLOWANCE
}

/// The exact translation of a stand-in for the source.
struct Attempt {
    translation: Translation,
    length: usize,
    /// The characters that the stand-in gave up.
    given_up: Vec<Loss>,
}

impl Attempt {
    fn new(task: Task, brevity: Brevity) -> Option<Self> {
        let original = task.source.pattern;
        let stand_in = StandIn::best(task, brevity)?;
        let pattern = Pattern::new(stand_in.root, original.semantics(), task.limits).ok()?;
        let pattern = pattern
            .with_groups_up_to(original.group_count())
            .with_names(original.names().to_vec());
        let source = &Source {
            pattern: &pattern,
            ..*task.source
        };
        let translation = search(Task { source, ..task }, Some(&stand_in.habits))?;
        let Translation::Written { output, .. } = &translation else {
            return None;
        };
        Some(Self {
            length: output.text.len(),
            translation,
            given_up: stand_in.given_up,
        })
    }

    /// The translation, with a verdict that is about the real source.
    fn judged(self, task: Task) -> Translation {
        let Translation::Written {
            output,
            comparison: of_structure,
            mut losses,
        } = self.translation
        else {
            return self.translation;
        };
        let source = task.source.pattern;
        let mut prover = Prover::new(task.assumptions, task.limits);
        let comparison = prover.compare(source, &output.pattern, &output.group_map);
        if losses.is_empty() && matches!(of_structure, Comparison::Differs(_)) {
            let message = explain(
                &of_structure,
                [source.semantics(), output.pattern.semantics()],
            );
            let is_hidden = !self.given_up.is_empty();
            let whole = (0..task.source.text.len()).into();
            losses.extend(
                message
                    .filter(|_| is_hidden)
                    .map(|message| Loss::new(whole, message)),
            );
        }
        losses.extend(self.given_up);
        if comparison.is_same_match() {
            losses.clear();
        }
        Translation::Written {
            output,
            comparison,
            losses,
        }
    }
}

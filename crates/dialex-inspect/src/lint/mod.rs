//! Warnings about what is valid in a dialect, but probably not meant.
//!
//! A rule calls something a bug only when it is sure: those on matching first find a text that
//! shows the fault, and those on spelling call whatever has a plausible literal reading style.

mod ambiguity;
mod arguments;
mod brackets;
mod branches;
mod eaten;
mod escapes;
mod exponential;
mod foreign;
mod leaves;
mod members;
mod naive;
mod preference;
mod repeats;
mod rule;
mod searches;
mod stray;
mod warning;

pub use arguments::Notation;
pub use eaten::Eaten;
pub use rule::Rule;
pub use warning::{Edit, Severity, Usage, Warning};

use dialex::Dialect;
use dialex_ir::Selection;

use crate::Subject;

/// The rules on matching recurse, and leave a deeper tree alone.
const DEEPEST: usize = 160;

impl Subject<'_> {
    /// What is almost surely wrong in a pattern that is searched for as it stands.
    pub fn bugs(&self) -> Vec<Warning> {
        let mut warnings = self.lint(Usage::empty(), &[]);
        warnings.retain(|warning| warning.severity == Severity::Bug);
        warnings
    }

    /// The pattern's likely mistakes, from left to right. `eaten` lists the backslashes that its
    /// string literal took.
    pub fn lint(&self, usage: Usage, eaten: &[Eaten]) -> Vec<Warning> {
        let mut warnings = Vec::new();
        let leaves = leaves::Leaves::of(self);
        if self.pattern.root().depth() <= DEEPEST {
            warnings.extend(branches::check(self, usage));
            warnings.extend(exponential::check(self));
            warnings.extend(preference::check(self, usage));
            warnings.extend(repeats::check(self));
            warnings.extend(searches::check(self, usage));
            warnings.extend(stray::impossible_anchors(self));
        }
        if usage.contains(Usage::FILE_NAME) {
            warnings.extend(searches::file_name(self, &leaves));
        }
        // An rx form has no escapes or brackets to get wrong.
        if self.dialect != Dialect::EmacsRx {
            for leaf in leaves.iter() {
                if let Some(set) = leaf.node.as_set() {
                    warnings.extend(escapes::check(self, leaf.span, &set));
                    warnings.extend(brackets::check(self, leaf.span, &set, usage));
                }
            }
            warnings.extend(stray::literal_operators(self, &leaves, usage));
            warnings.extend(foreign::check(self, &leaves));
            // What an eaten backslash leaves behind needs no second warning.
            let causes = eaten::check(self, &leaves, eaten);
            warnings.retain(|effect| !causes.iter().any(|cause| explains(cause, effect)));
            warnings.extend(causes);
        }
        warnings.sort_by_key(|warning| (warning.span.start, warning.span.end, warning.rule));
        warnings.dedup();
        warnings
    }

    /// Whether the dialect's own tool backtracks. The others run automata.
    fn tool_backtracks(&self) -> bool {
        let selection = self.pattern.semantics().selection;
        matches!(selection, Selection::First | Selection::LongestFirstPath)
            && self.dialect != Dialect::Rust
    }
}

fn explains(cause: &Warning, effect: &Warning) -> bool {
    cause.span.start == effect.span.start
        && cause.severity <= effect.severity
        && matches!(
            effect.rule,
            Rule::FileName | Rule::ForeignSyntax | Rule::StrayOperator
        )
}

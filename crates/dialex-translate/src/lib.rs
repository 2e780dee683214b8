//! Translation and comparison of patterns for dialex.
//!
//! A translation lowers the source's tree to what the target has, prints it, parses the result
//! with the target's own frontend, and [compares](compare) the two trees. The verdict comes from
//! that comparison alone, so a slip in lowering or printing can cost a proof but never fake one.

mod assume;
pub mod compare;
mod context;
mod draft;
mod effort;
mod explain;
pub mod literal;
mod lower;
mod search;
mod selection;
mod stack;
mod template;

use dialex_ir::{Flags, Pattern};
use dialex_print::{Loss, Printer};

use crate::compare::Comparison;

pub use assume::{Assume, Assumptions};
pub use explain::explain;
pub use search::translate;
pub use template::translate_template;

/// What a translation puts first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Style {
    /// The same meaning, however long the pattern gets.
    #[default]
    Exact,
    /// What a fluent user of the target would write, such as `\b` and `\w`. It gives up only
    /// which characters a class or a boundary takes, and the verdict says which.
    Idiomatic,
}

/// A pattern to translate.
#[derive(Clone, Copy, Debug)]
pub struct Source<'a> {
    /// Its dialect.
    pub dialect: &'static dyn Printer,
    /// What was written.
    pub text: &'a [u8],
    /// The flags that it was parsed with.
    pub flags: Flags,
    /// What it means.
    pub pattern: &'a Pattern,
}

/// A pattern in the target's dialect.
#[derive(Clone, Debug)]
pub struct Output {
    /// What was written.
    pub text: Vec<u8>,
    /// The flags that it needs.
    pub flags: Flags,
    /// Its group for each group of the source; one that it lacks, for a group that is never set.
    pub group_map: Vec<usize>,
    /// What the target's frontend makes of it.
    pub pattern: Pattern,
}

/// The best that could be done.
#[derive(Clone, Debug)]
pub enum Translation {
    /// There is a pattern.
    Written {
        /// The pattern.
        output: Box<Output>,
        /// How it is related to the source.
        comparison: Comparison,
        /// Where it only comes close, unless that was proved not to matter.
        losses: Vec<Loss>,
    },
    /// The target cannot express these.
    Impossible(Vec<Loss>),
}

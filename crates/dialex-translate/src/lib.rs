//! Translation and comparison of patterns for dialex.
//!
//! A translation lowers the source's tree to what the target has, prints it, parses the result
//! with the target's own frontend, and [compares](compare) the two trees. The verdict comes from
//! that comparison alone, so a slip in lowering or printing can cost a proof but never fake one.

mod assume;
pub mod compare;
mod conjunction;
mod context;
mod draft;
mod effort;
mod explain;
mod failure;
mod idiomatic;
pub mod literal;
mod lower;
mod search;
mod selection;
mod stack;
mod template;
mod versions;
mod whole_texts;

use dialex_ir::{Error, Flags, Limits, Node, Pattern};
use dialex_print::{Loss, Printer};

use crate::compare::Comparison;

pub use assume::{Assume, Assumptions};
pub use conjunction::{Condition, conditions};
pub use explain::explain;
pub use template::translate_template;
pub use versions::versions;
pub use whole_texts::compare_texts;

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

/// A pattern to translate or to compare.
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

impl<'a> Source<'a> {
    /// What was written for `node`; nothing if that is not UTF-8.
    fn written(&self, node: &Node) -> &'a str {
        let bytes = self.text.get(node.span().range()).unwrap_or_default();
        str::from_utf8(bytes).unwrap_or_default()
    }
}

/// A translation to make.
#[derive(Clone, Copy, Debug)]
pub struct Task<'a> {
    /// What to translate.
    pub source: &'a Source<'a>,
    /// The dialect to write.
    pub target: &'static dyn Printer,
    /// What holds of every text.
    pub assumptions: Assumptions,
    /// The limits on the output, and on the searches that check a witness.
    pub limits: &'a Limits,
}

/// Translates a pattern, and proves what it can of the result.
///
/// # Errors
///
/// If not even one draft can be written within the limit on a translation's size.
pub fn translate(task: Task, style: Style) -> Result<Translation, Error> {
    let work = || match style {
        Style::Exact => search::search(task, None),
        Style::Idiomatic => idiomatic::translate(task),
    };
    let whole = 0..task.source.text.len();
    match stack::with_stack_for(task.source.pattern.root().depth(), work) {
        Ok(Some(translation)) => Ok(translation),
        Ok(None) => Err(Error::limit(
            "the size of a translation",
            effort::ALLOWANCE,
            whole,
        )),
        Err(cause) => {
            let message = format!("there is no stack for a pattern this deep: {cause}");
            Err(Error::unsupported(message, whole))
        }
    }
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

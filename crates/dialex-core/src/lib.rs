//! The backtracking core of dialex.
//!
//! A [`Matcher`] runs a [`Pattern`](dialex_ir::Pattern) by the semantics that it carries:
//!
//! 1. `simplify` rewrites the tree into one that is cheaper to run, and `analysis` decides how
//!    little work its selection rule needs.
//! 2. `program` compiles it, and `machine` backtracks through the program, at the positions that
//!    `prefilter` cannot rule out.
//! 3. Where the first path to the right end may not give the right groups, `divide` finds them.
//!
//! [`plain`] is a second, slow implementation that tests hold all of this to.

mod analysis;
mod automaton;
mod byte_set;
mod divide;
mod input;
mod machine;
mod matcher;
pub mod plain;
mod prefilter;
mod program;
mod search;
mod simplify;
mod strategy;
mod text;

pub use analysis::preference;
pub use input::{Ahead, GroupSpan, Hints, Input, Outcome, SearchError, Starts};
pub use matcher::{Matcher, Tuning};

//! The core of dialex. A [`Matcher`] runs a [`Pattern`](dialex_ir::Pattern) by the semantics that it
//! carries.
//!
//! The modules are in layers, and each imports only from those before it:
//!
//! 1. `index`, `input`, `text`, `bytes` and `budget` know nothing of patterns.
//! 2. `analysis` finds facts about a tree, and `rewrite` makes other trees of it.
//! 3. `program` and `automata` are its two compiled forms, which share `tables`.
//! 4. `backtrack` runs a program. It defines every answer.
//! 5. `order` proves that its first path has the right groups, `divide` finds them where that
//!    fails, and `prefilter` skips text at which no match can start.
//! 6. `strategy` builds each of those when it is needed, and `search` is the one loop over them.
//! 7. `matcher`, `set_filter` and `stream` are what other crates call.
//!
//! [`plain`] is a second, slow implementation that tests hold all of this to. `docs/architecture.md`
//! follows a pattern through the layers, and has a glossary.

mod analysis;
mod automata;
mod backtrack;
mod budget;
mod bytes;
mod divide;
mod index;
mod input;
mod matcher;
mod order;
pub mod plain;
mod prefilter;
mod program;
mod rewrite;
mod search;
mod set_filter;
mod strategy;
mod stream;
mod tables;
mod text;

pub use analysis::preference;
pub use input::{Ahead, Batch, GroupSpan, Hints, Input, Outcome, SearchError, Starts, Tuning};
pub use matcher::{Growth, Matcher};
pub use set_filter::SetFilter;
pub use stream::StreamWatch;

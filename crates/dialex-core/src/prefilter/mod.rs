//! Finds the positions at which a match could start, far faster than trying each.
//!
//! A prefilter may let through a position at which nothing matches, but never holds one back at
//! which something does. A new pattern gets one that costs almost nothing to build: its anchors,
//! its least length and its first bytes. A busy one gets vector scans for the rarest stretch of the
//! pattern, judged by the text itself.

mod candidates;
mod class;
mod design;
mod filter;
mod frequency;
mod gate;
mod plan;
mod scanner;
mod strings;
mod window;

pub use candidates::Candidates;
pub use filter::Prefilter;

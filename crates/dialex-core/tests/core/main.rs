//! Holds the matcher to the plain evaluator, and to its promises of time and space.

mod agreement;
mod exhaustive;
mod growth;
mod trees;

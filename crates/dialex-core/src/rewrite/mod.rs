//! Rewrites of a tree, one to a file. Each returns a new tree.

mod alternation;
pub mod last_round;
pub mod latin1;
pub mod recheck;
pub mod relax;
pub mod simplify;
pub mod unroll;

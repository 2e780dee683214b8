//! Translation and comparison of patterns for dialex.

pub mod compare;

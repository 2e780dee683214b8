//! Facts about a tree, one analysis to a file.

pub mod alphabet;
pub mod echo;
pub mod first;
pub mod groups;
pub mod order;
pub mod preference;

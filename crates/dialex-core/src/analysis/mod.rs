//! Facts about a tree, one analysis to a file. Each takes time in proportion to the tree's size.

pub mod anchors;
pub mod consumed;
pub mod first;
pub mod groups;
pub mod literals;
pub mod lookbehind;
pub mod preference;
pub mod size;

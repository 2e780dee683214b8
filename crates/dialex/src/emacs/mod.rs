//! Native functions.
pub mod rx;

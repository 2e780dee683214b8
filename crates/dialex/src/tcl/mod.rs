//! Native functions.

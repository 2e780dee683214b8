//! Writes the IR in this dialect.

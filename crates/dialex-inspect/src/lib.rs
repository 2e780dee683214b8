//! Explains, draws and lints patterns.

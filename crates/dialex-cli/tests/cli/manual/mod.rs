//! The README and the manual say what the command does.

mod differences;
#[cfg(unix)]
mod transcripts;

//! Tests of the harness and of the recorded cases. None needs a reference tool.

mod catching;
mod format;
mod narrowness;
#[cfg(unix)]
mod processes;
mod recorded;
mod versions;

//! The README and the manual say what the command does.

mod differences;
mod everyday;
#[cfg(unix)]
mod transcripts;

use std::path::{Path, PathBuf};

fn project() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

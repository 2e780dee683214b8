//! `cargo xtask racket-tables`.

use std::path::Path;
use std::process::{Command, Stdio};

use anyhow::{Context, ensure};

/// Rewrites the Racket frontend's Unicode data from the installed Racket.
#[derive(clap::Args)]
pub struct Args {}

pub fn run(_: Args) -> anyhow::Result<()> {
    let xtask = Path::new(env!("CARGO_MANIFEST_DIR"));
    let dump = Command::new("racket")
        .arg(xtask.join("src/racket_tables/dump.rkt"))
        .stderr(Stdio::inherit())
        .output()
        .context("cannot run racket (Debian package: racket)")?;
    ensure!(dump.status.success(), "racket ended with {}", dump.status);
    let table = xtask.join("../dialects/racket/data/unicode.txt");
    std::fs::write(&table, dump.stdout).with_context(|| format!("cannot write {}", table.display()))
}

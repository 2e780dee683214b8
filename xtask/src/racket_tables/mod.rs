//! `cargo xtask racket-tables`.

use std::process::Command;

use anyhow::Context;

use crate::project::{self, Dumped};

/// Dump the Unicode data of the installed Racket for its frontend
#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    dumped: Dumped,
}

pub fn run(args: Args) -> anyhow::Result<()> {
    let script = project::path("xtask/src/racket_tables/dump.rkt");
    let table = project::run(Command::new("racket").arg(script));
    let table = table.context("the dump needs the Debian package racket")?;
    args.dumped.keep("dialects/racket/data/unicode.txt", &table)
}

//! `cargo xtask posix-tables`.

use std::process::Command;

use anyhow::Context;

use crate::project::{self, Dumped};

/// Dump the classes and case mappings of glibc's C.UTF-8 locale for the POSIX frontend
#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    dumped: Dumped,
}

pub fn run(args: Args) -> anyhow::Result<()> {
    let (source, directory) = (
        project::path("xtask/src/posix_tables/dump.c"),
        tempfile::tempdir()?,
    );
    let program = directory.path().join("dump");
    project::run(Command::new("gcc").arg(source).arg("-o").arg(&program))
        .context("the dump needs the Debian packages gcc and libc6-dev")?;
    let table = project::run(&mut Command::new(program))?;
    args.dumped.keep("dialects/posix/data/c-utf8.txt", &table)
}

//! `cargo xtask python-tables`: dumps Python's classes, letter cases and character names.

use std::process::Command;

use crate::project::{self, Dumped};

/// Dump the classes, cases and character names of the installed python3 for the Python frontend
#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    dumped: Dumped,
}

pub fn run(args: Args) -> anyhow::Result<()> {
    let script = project::path("xtask/src/python_tables/dump.py");
    for table in ["unicode", "names"] {
        let dump = project::run(Command::new("python3").arg(&script).arg(table))?;
        let file = format!("dialects/python/data/{table}.txt");
        args.dumped.keep(&file, &dump)?;
    }
    Ok(())
}

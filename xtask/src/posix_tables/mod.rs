//! `cargo xtask posix-tables`.

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, ensure};

const TABLE: &str = "dialects/posix/data/c-utf8.txt";

/// Dump the classes and case mappings of glibc's C.UTF-8 locale for the POSIX frontend
#[derive(clap::Args)]
pub struct Args {
    /// Fail if the committed table differs, instead of writing it
    #[arg(long)]
    check: bool,
}

pub fn run(args: Args) -> anyhow::Result<()> {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(TABLE);
    let table = dump()?;
    if args.check {
        let committed = fs::read(&path).with_context(|| format!("cannot read {TABLE}"))?;
        ensure!(committed == table, "{TABLE} differs from this glibc's");
        return Ok(());
    }
    fs::write(&path, table).with_context(|| format!("cannot write {TABLE}"))
}

fn dump() -> anyhow::Result<Vec<u8>> {
    let directory = tempfile::tempdir()?;
    fs::write(directory.path().join("dump.c"), include_str!("dump.c"))?;
    let mut compiler = Command::new("gcc");
    compiler
        .current_dir(&directory)
        .args(["dump.c", "-o", "dump"]);
    let compiled = compiler
        .status()
        .context("cannot run gcc (Debian package gcc)")?;
    ensure!(compiled.success(), "gcc failed; the dump needs glibc");
    let output = Command::new(directory.path().join("dump")).output()?;
    let complaint = String::from_utf8_lossy(&output.stderr);
    ensure!(output.status.success(), "{}", complaint.trim_end());
    Ok(output.stdout)
}

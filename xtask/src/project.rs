//! The project's own files, and running Cargo.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, ensure};

/// A path from the top of the project.
pub fn path(relative: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).with_file_name(relative)
}

pub fn cargo() -> Command {
    Command::new(env!("CARGO"))
}

/// Runs `command`, which must succeed, and returns its standard output.
pub fn run(command: &mut Command) -> anyhow::Result<String> {
    let output = command
        .output()
        .with_context(|| format!("cannot run {command:?}"))?;
    ensure!(
        output.status.success(),
        "{command:?} failed:\n{}",
        String::from_utf8_lossy(&output.stderr)
    );
    Ok(String::from_utf8_lossy(&output.stdout).into_owned())
}

/// Runs `command` at the top of the project, with its output shown. It must succeed.
pub fn show(command: &mut Command) -> anyhow::Result<()> {
    let status = command
        .current_dir(path(""))
        .status()
        .with_context(|| format!("cannot run {command:?}"))?;
    ensure!(status.success(), "{command:?} failed");
    Ok(())
}

/// Writes a package called `probe`, whose manifest goes on with `dependencies`.
pub fn write_package(folder: &Path, dependencies: &str, main: &str) -> anyhow::Result<()> {
    let manifest = format!(
        "[workspace]\n[package]\nname = \"probe\"\nedition = \"2024\"\n[dependencies]\n{dependencies}\n"
    );
    fs::create_dir_all(folder.join("src"))?;
    fs::write(folder.join("Cargo.toml"), manifest)?;
    Ok(fs::write(folder.join("src/main.rs"), main)?)
}

/// Replaces what stands between the markers of a page.
pub fn fill_in(page: &str, text: &str) -> anyhow::Result<()> {
    const MARKERS: [&str; 2] = ["<!-- measured -->\n", "<!-- end -->"];
    let old = fs::read_to_string(path(page))?;
    let (before, rest) = old
        .split_once(MARKERS[0])
        .with_context(|| format!("{page} has no marker"))?;
    let (_, after) = rest
        .split_once(MARKERS[1])
        .with_context(|| format!("{page} has no end marker"))?;
    Ok(fs::write(
        path(page),
        [before, MARKERS[0], text, MARKERS[1], after].concat(),
    )?)
}

/// What becomes of a table that has been dumped from a tool.
#[derive(clap::Args)]
pub struct Dumped {
    /// Fail if the committed data differs, and write nothing
    #[arg(long)]
    check: bool,
}

impl Dumped {
    /// Writes `table` to `file`, or checks that it is there.
    pub fn keep(&self, file: &str, table: &str) -> anyhow::Result<()> {
        if !self.check {
            return fs::write(path(file), table).with_context(|| format!("cannot write {file}"));
        }
        let committed = fs::read(path(file)).with_context(|| format!("cannot read {file}"))?;
        ensure!(
            committed == table.as_bytes(),
            "{file} differs from the installed tool's data"
        );
        println!("{file} has the installed tool's data");
        Ok(())
    }
}

//! `cargo xtask install-check`: installs dialex as users do, and runs it outside the checkout.

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, ensure};

use crate::project::{self, cargo, run as output_of};

/// Check that the packages build, and that what is installed from them or from git runs
///
/// The git checks see the last commit, and `conform --reference` needs tclsh.
#[derive(clap::Args)]
pub struct Args {}

pub fn run(_: Args) -> anyhow::Result<()> {
    let scratch = tempfile::tempdir()?;
    let scratch = scratch.path();
    // Cargo would take what an earlier run built from other sources of the same version.
    let target = scratch.join("target");
    let install = |root: &str| {
        let mut command = cargo();
        command
            .current_dir(scratch)
            .args(["install", "--debug", "--root", root, "--target-dir"])
            .arg(&target);
        command
    };

    let patches = unpack_packages(scratch, &target)?;
    let cli = scratch.join(concat!("dialex-cli-", env!("CARGO_PKG_VERSION")));
    // Its lock file names the packages as if they were published.
    fs::remove_file(cli.join("Cargo.lock"))?;
    output_of(
        install("from-packages")
            .arg("--path")
            .arg(cli)
            .args(patches),
    )?;
    try_out(&scratch.join("from-packages"))?;
    println!("the command installs from the packages, and runs");

    let url = format!("file://{}", project::path("").display());
    output_of(install("from-git").args(["--locked", "--git", &url, "dialex-cli"]))?;
    try_out(&scratch.join("from-git"))?;
    println!("the command installs from git, and runs");

    let readme = fs::read_to_string(project::path("README.md"))?;
    let example = readme
        .split("```rust\n")
        .nth(1)
        .and_then(|rest| rest.split("```").next());
    let user = scratch.join("user");
    project::write_package(
        &user,
        &format!("dialex = {{ git = {url:?} }}"),
        example.context("the README has no example")?,
    )?;
    output_of(
        cargo()
            .current_dir(user)
            .args(["run", "--target-dir"])
            .arg(&target),
    )?;
    println!("a crate that depends on dialex by git runs the README's example");
    Ok(())
}

/// Unpacks every package in `folder`, and returns the options that make Cargo use them.
fn unpack_packages(folder: &Path, target: &Path) -> anyhow::Result<Vec<String>> {
    const ENDING: &str = concat!("-", env!("CARGO_PKG_VERSION"), ".crate");
    // Installing from the packages builds them all, so verifying them first would do it twice.
    let package = [
        "package",
        "--workspace",
        "--allow-dirty",
        "--no-verify",
        "--target-dir",
    ];
    output_of(
        cargo()
            .current_dir(project::path(""))
            .args(package)
            .arg(target),
    )?;
    let mut options = Vec::new();
    for entry in fs::read_dir(target.join("package"))? {
        let entry = entry?;
        let file = entry.file_name().to_string_lossy().into_owned();
        let Some(name) = file.strip_suffix(ENDING) else {
            continue;
        };
        output_of(
            Command::new("tar")
                .arg("-xzf")
                .arg(entry.path())
                .current_dir(folder),
        )?;
        let unpacked = folder.join(file.trim_end_matches(".crate"));
        options.push(format!("--config=patch.crates-io.{name}.path={unpacked:?}"));
    }
    Ok(options)
}

fn try_out(root: &Path) -> anyhow::Result<()> {
    let dialex = |arguments: &[&str]| {
        output_of(
            Command::new(root.join("bin/dialex"))
                .current_dir(root)
                .args(arguments),
        )
    };
    let case = r#"{"dialect":"tcl","pattern":"a+?","text":"baa","expect":{"groups":[[1,2]]}}"#;
    fs::write(root.join("case.jsonl"), case)?;
    ensure!(
        dialex(&["translate", "--from", "bre", "--to", "ere", r"\(a\)\{2\}"])? == "(a){2}\n",
        "translate is wrong"
    );
    ensure!(
        dialex(&["grep", "-o", "ba*", "case.jsonl"])? == "baa\n",
        "grep is wrong"
    );
    dialex(&["conform", "--reference", "case.jsonl"]).map(drop)
}

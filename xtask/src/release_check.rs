//! `cargo xtask release-check`: holds today's code to what the last release promised.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, ensure};

use crate::project::{self, cargo};

/// The commit of the last release.
const RELEASE: &str = "8c59c59";

/// Released tests that need not pass, each with the reason. Only a corrected wrong result or the
/// spelling of a translation may stand here.
const EXCUSED_TESTS: &[(&str, &str)] = &[(
    "extremes::classes_that_the_target_has_no_room_for_come_close",
    "its class is now spelled with properties, so PCRE2 has room for the exact translation",
)];

/// Check the public API against the last release, and run that release's tests, cases and ledger
///
/// The check of the API needs `cargo install cargo-semver-checks`.
#[derive(clap::Args)]
pub struct Args {
    /// Only these checks
    #[arg(value_enum)]
    checks: Vec<Check>,
}

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
enum Check {
    Api,
    Tests,
    Cases,
}

pub fn run(args: Args) -> anyhow::Result<()> {
    let release = unpack_release()?;
    let checks = match &args.checks[..] {
        [] => &[Check::Api, Check::Tests, Check::Cases],
        chosen => chosen,
    };
    let mut failed = Vec::new();
    for check in checks {
        let outcome = match check {
            Check::Api => check_api(&release),
            Check::Tests => run_tests(&release),
            Check::Cases => run_cases(&release),
        };
        if let Err(error) = outcome {
            eprintln!("{error:#}");
            failed.push(check);
        }
    }
    ensure!(failed.is_empty(), "{failed:?} failed against {RELEASE}");
    println!("{checks:?} passed against {RELEASE}");
    Ok(())
}

fn unpack_release() -> anyhow::Result<PathBuf> {
    let folder = project::path("target/release-check").join(RELEASE);
    fs::create_dir_all(&folder)?;
    let archive = folder.with_extension("tar");
    project::run(
        Command::new("git")
            .current_dir(project::path(""))
            .args(["archive", RELEASE, "--output"])
            .arg(&archive),
    )
    .context("the release's commit is needed, so the clone must not be shallow")?;
    project::run(
        Command::new("tar")
            .current_dir(&folder)
            .arg("-xf")
            .arg(&archive),
    )?;
    Ok(folder)
}

/// `cargo-semver-checks` does not look at items that are re-exported from other crates, so
/// `xtask/tests/reexports.rs` uses each of those.
fn check_api(release: &Path) -> anyhow::Result<()> {
    project::run(cargo().args(["semver-checks", "--version"]))
        .context("run `cargo install --locked cargo-semver-checks` first")?;
    project::show(
        cargo()
            .args(["semver-checks", "--package", "dialex", "--all-features"])
            .args(["--release-type", "minor", "--baseline-root"])
            .arg(release.join("crates/dialex")),
    )?;
    project::show(cargo().args(["test", "--package", "xtask", "--test", "reexports"]))
}

/// Builds the released tests as a package of their own, which depends on today's `dialex`.
fn run_tests(release: &Path) -> anyhow::Result<()> {
    let package = release.with_file_name("tests");
    fs::create_dir_all(&package)?;
    let released = release.join("crates/dialex");
    project::run(
        Command::new("cp")
            .arg("-Rp")
            .args([released.join("tests"), released.join("examples")])
            .arg(&package),
    )?;
    fs::copy(project::path("Cargo.lock"), package.join("Cargo.lock"))?;
    let dialex = project::path("crates/dialex");
    // The tests are compiled only if their own package has the features of `dialex`.
    let manifest = format!(
        r#"[workspace]
[package]
name = "released-tests"
edition = "2024"
autoexamples = false
[features]
default = ["emacs", "racket", "posix", "spencer", "tcl", "perl", "translate"]
emacs = []
racket = []
posix = []
spencer = []
tcl = []
perl = []
translate = []
[dependencies]
dialex = {{ path = {dialex:?} }}
insta = {{ version = "1", default-features = false }}
proptest = {{ version = "1", default-features = false, features = ["std"] }}
[profile.dev]
debug = false
"#
    );
    fs::write(package.join("Cargo.toml"), manifest)?;

    let mut test = cargo();
    test.args(["test", "--quiet", "--no-fail-fast", "--manifest-path"])
        .arg(package.join("Cargo.toml"))
        .arg("--target-dir")
        .arg(project::path("target"))
        .env("INSTA_UPDATE", "no")
        .args(["--", "--exact"]);
    for (name, reason) in EXCUSED_TESTS {
        println!("skipping {name}: {reason}");
        test.args(["--skip", name]);
    }
    project::show(&mut test)
}

fn run_cases(release: &Path) -> anyhow::Result<()> {
    let mut files = Vec::new();
    for folder in ["conformance/cases", "conformance/ledger"] {
        for entry in fs::read_dir(release.join(folder))? {
            let entry = entry?;
            if entry.metadata()?.len() > 0 {
                files.push(entry.path());
            }
        }
    }
    files.sort();
    for options in [&[][..], &["--no-optimize"]] {
        project::show(
            cargo()
                .args(["run", "--quiet", "--", "conform"])
                .args(options)
                .args(&files),
        )?;
    }
    Ok(())
}

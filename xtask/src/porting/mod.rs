//! `cargo xtask porting`.

mod modules;
mod recall;
mod relint;

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use dialex::Dialect;
use dialex::translate::{Assume, Style};
use dialex_port::{Found, Outcome, assess, find_patterns};

const MOST_TIME: Duration = Duration::from_secs(30);

/// Check `dialex port` on the installed sources of Emacs, tcllib, Racket and CMake
#[derive(clap::Args)]
pub struct Args {
    /// The checks to run [default: all]
    #[arg(value_enum)]
    checks: Vec<Check>,
    /// The seed of the texts that the modules are tried on
    #[arg(long, default_value_t = 1)]
    seed: u64,
    /// The folder of Emacs packages for the check `relint`, with relint and xr among them
    #[arg(
        long,
        value_name = "FOLDER",
        default_value = "/usr/share/emacs/site-lisp/elpa-src"
    )]
    elpa: PathBuf,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Check {
    /// Every source is read and every pattern judged, in time
    Speed,
    /// The patterns that Emacs's and Racket's own readers see are found
    Recall,
    /// The modules for three real packages pass rustfmt, clippy and their tests, and match as the tools do
    Modules,
    /// The regexps that relint checks are found, and lint warns where it does
    Relint,
}

pub fn run(args: Args) -> Result<()> {
    let emacs = installed("emacs-el", "/usr/share/emacs", "", "lisp")?;
    let tcllib = installed("tcllib", "/usr/share/tcltk", "tcllib", "")?;
    let racket = installed("racket", "/usr/share", "racket", "collects")?;
    let cmake = installed("cmake", "/usr/share", "cmake-", "Modules")?;
    let wanted = |check| args.checks.is_empty() || args.checks.contains(&check);
    if wanted(Check::Speed) {
        speed(&[&emacs, &tcllib, &racket, &cmake])?;
    }
    if wanted(Check::Recall) {
        recall::EMACS.check(&emacs, &read(&emacs)?)?;
        recall::RACKET.check(&racket, &read(&racket)?)?;
    }
    if wanted(Check::Modules) {
        for package in [
            emacs.join("progmodes/python.el.gz"),
            tcllib.join("markdown"),
            "/usr/bin/expect_passmass".into(),
        ] {
            modules::check(&package, &read(&package)?, args.seed)?;
        }
    }
    if wanted(Check::Relint) {
        relint::check(&args.elpa)?;
    }
    Ok(())
}

/// The folder `PARENT/PREFIX*/CHILD`, since the names of these carry versions.
fn installed(package: &str, parent: &str, prefix: &str, child: &str) -> Result<PathBuf> {
    let entries = Path::new(parent).read_dir().into_iter().flatten().flatten();
    let entries = entries.filter(|entry| entry.file_name().to_string_lossy().starts_with(prefix));
    let folders = entries.map(|entry| entry.path().join(child));
    let folder = folders.filter(|folder| folder.is_dir()).max();
    folder.with_context(|| format!("install the Debian package {package}"))
}

fn read(path: &Path) -> Result<Vec<Found>> {
    let findings = find_patterns(&[path]);
    (findings.problems.into_iter().next())
        .map_or(Ok(findings.patterns), |problem| Err(problem.into()))
}

fn speed(folders: &[&Path]) -> Result<()> {
    let start = Instant::now();
    for folder in folders {
        let outcomes = assess(
            &read(folder)?,
            Dialect::Rust,
            Assume::empty(),
            Style::Exact,
            |_| {},
        );
        let count = |verdict| {
            outcomes
                .iter()
                .filter(|outcome| outcome.verdict() == verdict)
                .count()
        };
        let tally = Outcome::VERDICTS.map(|verdict| format!("{} {verdict}", count(verdict)));
        println!(
            "{}: {} patterns: {}",
            folder.display(),
            outcomes.len(),
            tally.join(", ")
        );
    }
    let time = start.elapsed();
    println!("speed: {time:.1?} in all");
    if cfg!(debug_assertions) {
        println!("speed: the check against {MOST_TIME:?} is skipped in a build without --release");
    } else {
        ensure!(time < MOST_TIME, "that is more than {MOST_TIME:?}");
    }
    Ok(())
}

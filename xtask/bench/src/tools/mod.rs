//! Counts a search's matches with its dialect's own tool, which times itself.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;
use std::process::Command;
use std::time::Duration;

use anyhow::{Context, ensure};
use dialex::{Dialect, Flags};

use crate::measure::measure;
use crate::report::Measure;
use crate::search::Search;
use crate::texts::first_lines;
use crate::timing::geometric_mean;

/// The tools are slow, so they and dialex beside them get only so many bytes of each text.
const TEXT_BYTES: usize = 1_000_000;
/// A tool that takes longer is stopped, and counts as having taken this many seconds.
const PATIENCE: f64 = 20.0;

const SCRIPTS: [(&str, &str); 5] = [
    ("count.el", include_str!("count.el")),
    ("count.rkt", include_str!("count.rkt")),
    ("count.tcl", include_str!("count.tcl")),
    ("count.cmake", include_str!("count.cmake")),
    ("count.c", include_str!("count.c")),
];

/// How many times as long as dialex each tool takes.
pub fn compare(searches: &[Search], folder: &Path) -> anyhow::Result<Measure> {
    install(folder)?;
    let mut ratios: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for search in searches {
        let search = Search {
            text: first_lines(&search.text, TEXT_BYTES),
            rust: None,
            pcre: None,
            ..search.clone()
        };
        let ours = measure(&search, Duration::from_millis(50))?;
        let (count, seconds) = count(folder, &search)?.unwrap_or((ours.count, PATIENCE));
        ensure!(
            count == ours.count,
            "{}: the tool counts {count}, dialex {}",
            search.name,
            ours.count
        );
        ratios
            .entry(of(search.dialect).0)
            .or_default()
            .extend(ours.seconds[0].map(|ours| seconds / ours));
    }
    let means = Vec::from_iter(
        ratios
            .into_iter()
            .map(|(tool, ratios)| format!("{tool} {:.0}", geometric_mean(ratios))),
    );
    Ok((
        "Each dialect's own tool, to dialex".into(),
        means.join(", "),
    ))
}

/// Puts the scripts in `folder`, and compiles the one for glibc.
fn install(folder: &Path) -> anyhow::Result<()> {
    for (name, script) in SCRIPTS {
        fs::write(folder.join(name), script)?;
    }
    let status = Command::new("cc")
        .args(["-O2", "-o", "count", "count.c"])
        .current_dir(folder)
        .status();
    ensure!(
        status
            .context("cannot run cc; on Debian, `apt-get install gcc`")?
            .success(),
        "cannot compile count.c"
    );
    Ok(())
}

/// The tool's name, and the command that runs its script.
fn of(dialect: Dialect) -> (&'static str, &'static [&'static str]) {
    match dialect {
        Dialect::Emacs | Dialect::EmacsRx => {
            ("Emacs", &["emacs", "-Q", "--batch", "-l", "./count.el"])
        }
        Dialect::Racket | Dialect::RacketPx => ("Racket", &["racket", "count.rkt"]),
        Dialect::Tcl => ("Tcl", &["tclsh8.6", "count.tcl"]),
        Dialect::Spencer => ("CMake", &["cmake", "-P", "count.cmake"]),
        _ => ("glibc", &["./count"]),
    }
}

/// The count and the seconds, unless the tool ran out of time.
fn count(folder: &Path, search: &Search) -> anyhow::Result<Option<(usize, f64)>> {
    const TIMED_OUT: i32 = 124;
    fs::write(folder.join("pattern"), &search.pattern)?;
    fs::write(folder.join("text"), &*search.text)?;
    let (name, command) = of(search.dialect);
    let output = Command::new("timeout")
        .arg(PATIENCE.to_string())
        .args(command)
        .args([
            "pattern",
            "text",
            search.dialect.name(),
            &format!("{:?}", search.model),
        ])
        .args(search.flags.contains(Flags::ICASE).then_some("icase"))
        .args(search.flags.contains(Flags::NEWLINE).then_some("newline"))
        .current_dir(folder)
        .output()?;
    if output.status.code() == Some(TIMED_OUT) {
        return Ok(None);
    }
    let answer = String::from_utf8_lossy(&output.stdout);
    let (count, seconds) = answer.trim().split_once(' ').with_context(|| {
        format!(
            "{name} gave no count: {}",
            String::from_utf8_lossy(&output.stderr)
        )
    })?;
    Ok(Some((count.parse()?, seconds.parse()?)))
}

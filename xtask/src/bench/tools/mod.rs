//! Counts a workload's matches with its dialect's own tool, which times itself.

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, ensure};
use dialex::Dialect;
use dialex_conformance::Flags;

use super::workloads::Workload;

/// A tool that takes longer is stopped, and counts as having taken this many seconds.
pub const PATIENCE: f64 = 20.0;

const SCRIPTS: [(&str, &str); 5] = [
    ("count.el", include_str!("count.el")),
    ("count.rkt", include_str!("count.rkt")),
    ("count.tcl", include_str!("count.tcl")),
    ("count.cmake", include_str!("count.cmake")),
    ("count.c", include_str!("count.c")),
];

/// Puts the scripts in `folder`, and compiles the one for glibc.
pub fn install(folder: &Path) -> anyhow::Result<()> {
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
pub fn of(dialect: Dialect) -> (&'static str, &'static [&'static str]) {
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
pub fn count(
    folder: &Path,
    workload: &Workload,
    text: &str,
) -> anyhow::Result<Option<(usize, f64)>> {
    const TIMED_OUT: i32 = 124;
    fs::write(folder.join("pattern"), &workload.pattern)?;
    fs::write(folder.join("text"), text)?;
    let (name, command) = of(workload.dialect);
    let output = Command::new("timeout")
        .arg(PATIENCE.to_string())
        .args(command)
        .args([
            "pattern",
            "text",
            workload.dialect.name(),
            &format!("{:?}", workload.wanted),
        ])
        .args(Flags::from(workload.flags).names())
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

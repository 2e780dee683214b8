//! How much of what relint finds in Emacs packages `port` and `lint --pedantic` find too.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, bail, ensure};
use dialex_port::{Selection, lint_files, scan_files, source_files};

use super::recall::regexp;
use crate::project;

const LEAST_PERCENT: usize = 90;

/// What relint saw, by the index of the file.
#[derive(Default)]
struct Report {
    regexps: BTreeSet<(usize, Vec<u8>)>,
    lines: BTreeSet<(usize, usize)>,
}

/// Compares with relint on the packages in `folder`, among which are relint and xr themselves.
pub fn check(folder: &Path) -> Result<()> {
    let mut files: Vec<_> = source_files(&[folder])
        .into_iter()
        .collect::<Result<_, _>>()?;
    let library = |name: &str| {
        let file = files.iter().find(|file| file.ends_with(name)).cloned();
        file.with_context(|| format!("{} has no {name}; install elpa-relint", folder.display()))
    };
    let libraries = [library("xr.el")?, library("relint.el")?];
    files.retain(|file| {
        let is_tool = libraries
            .iter()
            .any(|library| library.parent() == file.parent());
        !is_tool && file.extension().is_some_and(|extension| extension == "el")
    });
    let theirs = report(&libraries, &files)?;
    ensure!(
        !theirs.lines.is_empty(),
        "relint has no warning; install some elpa-*-mode packages"
    );

    let inputs: Vec<_> = files.iter().cloned().map(Ok).collect();
    let patterns = scan_files(&inputs, || {}).patterns;
    let index = |file: &Path| files.iter().position(|other| other == file);
    let regexps: BTreeSet<_> = patterns
        .iter()
        .filter_map(|found| index(&found.file).zip(regexp(found)))
        .collect();
    println!(
        "relint: in {} files it checks {} distinct regexps; port finds {}, among them {} of those",
        files.len(),
        theirs.regexps.len(),
        regexps.len(),
        regexps.intersection(&theirs.regexps).count(),
    );
    for (file, pattern) in theirs.regexps.difference(&regexps) {
        println!(
            "  not found in {}: {:.60}",
            files[*file].display(),
            pattern.escape_ascii().to_string()
        );
    }

    let pedantic = Selection {
        pedantic: true,
        ..Selection::default()
    };
    let linted = lint_files(&inputs, &pedantic, || {});
    let is_missed = |&&(file, line): &&(usize, usize)| {
        linted[file]
            .diagnostics
            .iter()
            .all(|diagnostic| diagnostic.start.0 != line)
    };
    let missed: Vec<_> = theirs.lines.iter().filter(is_missed).collect();
    let (all, covered) = (theirs.lines.len(), theirs.lines.len() - missed.len());
    println!("relint: it warns on {all} lines; lint --pedantic warns on {covered} of those");
    for (file, line) in missed {
        println!("  no warning at {}:{line}", files[*file].display());
    }
    ensure!(
        regexps.len() >= theirs.regexps.len(),
        "relint finds more regexps"
    );
    ensure!(
        covered * 100 >= all * LEAST_PERCENT,
        "that is below {LEAST_PERCENT}%"
    );
    Ok(())
}

fn report(libraries: &[PathBuf], files: &[PathBuf]) -> Result<Report> {
    let mut emacs = Command::new("emacs");
    emacs
        .args(["--quick", "--batch", "--load"])
        .arg(project::path("xtask/src/porting/relint-report.el"));
    let mut report = Report::default();
    for line in project::run(emacs.args(libraries).args(files))?.lines() {
        match Vec::from_iter(line.split(' '))[..] {
            ["seen", file, regexp] => report.regexps.insert((file.parse()?, hex::decode(regexp)?)),
            ["warns", file, line] => report.lines.insert((file.parse()?, line.parse()?)),
            _ => bail!("malformed line: {line}"),
        };
    }
    Ok(report)
}

//! How many of the literal patterns that a language's own reader sees are found.

use std::collections::HashMap;
use std::io::{Seek, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};
use dialex::Dialect;
use dialex::emacs::rx::rx;
use dialex_port::{Found, source_files};

const LEAST_PERCENT: f64 = 98.0;
const MOST_SHOWN: usize = 20;

/// A program that lists patterns with a language's own reader.
pub struct Oracle {
    name: &'static str,
    package: &'static str,
    command: &'static [&'static str],
    script: &'static str,
}

pub const EMACS: Oracle = Oracle {
    name: "Emacs",
    package: "emacs-nox",
    command: &["emacs", "--quick", "--batch", "--load"],
    script: include_str!("literals.el"),
};

pub const RACKET: Oracle = Oracle {
    name: "Racket",
    package: "racket",
    command: &["racket"],
    script: include_str!("literals.rkt"),
};

impl Oracle {
    /// Fails unless enough of what the oracle sees under `folder` is among `patterns`.
    pub fn check(&self, folder: &Path, patterns: &[Found]) -> Result<()> {
        let files: Vec<_> = source_files(&[folder])
            .into_iter()
            .collect::<Result<_, _>>()?;
        let mut unclaimed = HashMap::<_, usize>::new();
        for found in patterns {
            *unclaimed.entry((&*found.file, regexp(found))).or_default() += 1;
        }
        let seen = self.list(&files)?;
        let mut missed = Vec::new();
        for (file, pattern) in &seen {
            match unclaimed.get_mut(&(file, Some(pattern.clone()))) {
                Some(count @ 1..) => *count -= 1,
                _ => missed.push((file, pattern)),
            }
        }
        let (name, all, found) = (self.name, seen.len(), seen.len() - missed.len());
        let percent = 100.0 * found as f64 / all as f64;
        println!("recall: {found} of the {all} literal patterns that {name} reads ({percent:.2}%)");
        for (file, pattern) in missed.iter().take(MOST_SHOWN) {
            println!(
                "  missed in {}: {:.80}",
                file.display(),
                pattern.escape_ascii().to_string()
            );
        }
        ensure!(percent >= LEAST_PERCENT, "recall is below {LEAST_PERCENT}%");
        Ok(())
    }

    fn list<'a>(&self, files: &'a [PathBuf]) -> Result<Vec<(&'a Path, Vec<u8>)>> {
        let mut script = tempfile::NamedTempFile::new()?;
        script.write_all(self.script.as_bytes())?;
        let mut names = tempfile::tempfile()?;
        for file in files {
            writeln!(names, "{}", file.display())?;
        }
        names.rewind()?;
        let mut command = Command::new(self.command[0]);
        command.args(&self.command[1..]).arg(script.path());
        let output = command.stdin(names).stderr(Stdio::inherit()).output();
        let output = output.with_context(|| format!("install the package {}", self.package))?;
        ensure!(output.status.success(), "{} failed", self.name);
        let record = |line: &str| {
            let (index, pattern) = line.split_once(' ')?;
            let file = files.get(index.parse::<usize>().ok()?)?;
            Some((file.as_path(), hex::decode(pattern).ok()?))
        };
        let lines = str::from_utf8(&output.stdout)?.lines();
        (lines.map(|line| record(line).with_context(|| format!("malformed line: {line}"))))
            .collect()
    }
}

/// The pattern as its tool's matcher gets it, which for an `rx` form is a string regexp.
pub fn regexp(found: &Found) -> Option<Vec<u8>> {
    match (found.dialect, found.literal()?) {
        (Dialect::EmacsRx, form) => rx(str::from_utf8(form).ok()?).ok().map(String::into_bytes),
        (_, pattern) => Some(pattern.to_vec()),
    }
}

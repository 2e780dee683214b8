//! The patterns in installed sources. They are read at run time, and never committed.

use std::collections::HashSet;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, ensure};
use dialex::Dialect;
use dialex_conformance::Request;

use super::sed;

/// A Debian package that has many patterns.
pub struct Source {
    /// What reports call it.
    pub name: &'static str,
    /// The package.
    pub package: &'static str,
    /// The dialects of its patterns.
    pub dialects: &'static [Dialect],
    /// The folder that it installs into, and how its entries there begin.
    place: (&'static str, &'static str),
    read: fn(&[PathBuf]) -> anyhow::Result<Vec<Request>>,
}

pub const SOURCES: &[Source] = &[
    Source {
        name: "Emacs's Lisp files",
        package: "emacs-el",
        dialects: &[Dialect::Emacs, Dialect::EmacsRx],
        place: ("/usr/share/emacs", ""),
        read: in_programs,
    },
    Source {
        name: "tcllib",
        package: "tcllib",
        dialects: &[Dialect::Tcl],
        place: ("/usr/share/tcltk", "tcllib"),
        read: in_programs,
    },
    Source {
        name: "Racket's collections",
        package: "racket",
        dialects: &[Dialect::Racket, Dialect::RacketPx],
        place: ("/usr/share/racket", ""),
        read: in_programs,
    },
    Source {
        name: "CMake's modules",
        package: "cmake-data",
        dialects: &[Dialect::Spencer],
        place: ("/usr/share", "cmake-"),
        read: in_programs,
    },
    Source {
        name: "logcheck's rules",
        package: "logcheck-database",
        dialects: &[Dialect::GnuEre],
        place: ("/etc/logcheck", "ignore.d."),
        read: in_rules,
    },
    Source {
        name: "libtool's sed scripts",
        package: "libtool",
        dialects: &[Dialect::GnuBre],
        place: ("/usr/share", "libtool"),
        read: in_libtool,
    },
];

impl Source {
    /// Each distinct pattern with its flags, as a request with no text.
    pub fn patterns(&self) -> anyhow::Result<Vec<Request>> {
        let Self { name, package, .. } = self;
        let advice = || format!("cannot read {name}; on Debian, `apt-get install {package}`");
        let (folder, prefix) = self.place;
        let paths = entries(Path::new(folder), prefix).with_context(advice)?;
        let mut patterns = (self.read)(&paths).with_context(advice)?;
        // Other packages leave a few files in the same folders.
        ensure!(patterns.len() >= 50, advice());
        let mut seen = HashSet::new();
        patterns.retain(|pattern| seen.insert(pattern.clone()));
        Ok(patterns)
    }
}

fn entries(folder: &Path, prefix: &str) -> anyhow::Result<Vec<PathBuf>> {
    let mut paths = Vec::new();
    for entry in fs::read_dir(folder).with_context(|| folder.display().to_string())? {
        let entry = entry?;
        if entry
            .file_name()
            .as_encoded_bytes()
            .starts_with(prefix.as_bytes())
        {
            paths.push(entry.path());
        }
    }
    paths.sort();
    Ok(paths)
}

fn lines(files: &[PathBuf]) -> anyhow::Result<Vec<String>> {
    let mut lines = Vec::new();
    for file in files {
        let content = fs::read(file).with_context(|| file.display().to_string())?;
        lines.extend(String::from_utf8_lossy(&content).lines().map(String::from));
    }
    Ok(lines)
}

/// What `dialex port` finds.
fn in_programs(paths: &[PathBuf]) -> anyhow::Result<Vec<Request>> {
    let folders: Vec<_> = paths.iter().filter(|path| path.is_dir()).collect();
    let findings = dialex_port::find_patterns(&folders);
    for problem in &findings.problems {
        eprintln!("not read: {problem}");
    }
    let request = |found: &dialex_port::Found| {
        let mut request = Request::find(found.dialect, found.literal()?, []);
        request.flags = found.flags.into();
        Some(request)
    };
    Ok(findings.patterns.iter().filter_map(request).collect())
}

/// Each line of a rule file is a pattern for `grep -E`.
fn in_rules(folders: &[PathBuf]) -> anyhow::Result<Vec<Request>> {
    let mut rules = Vec::new();
    for folder in folders {
        rules.extend(lines(&entries(folder, "")?)?);
    }
    rules.retain(|line| !line.trim().is_empty() && !line.starts_with('#'));
    Ok(rules
        .into_iter()
        .map(|rule| Request::find(Dialect::GnuEre, rule, []))
        .collect())
}

fn in_libtool(folders: &[PathBuf]) -> anyhow::Result<Vec<Request>> {
    let files = ["build-aux/ltmain.sh", "../aclocal/libtool.m4"];
    let files: Vec<_> = folders
        .iter()
        .flat_map(|folder| files.map(|file| folder.join(file)))
        .collect();
    let patterns = lines(&files)?
        .into_iter()
        .flat_map(|line| sed::patterns(&line));
    Ok(patterns
        .map(|pattern| Request::find(Dialect::GnuBre, pattern, []))
        .collect())
}

//! Finds the regular expressions in Emacs Lisp, Tcl, Racket and CMake sources.
//!
//! Each language is read by its own rules, so comments and ordinary strings are left out, and a
//! pattern comes back as its engine receives it, with the language's quoting undone.
//!
//! ```
//! use dialex_port::{Language, scan_source};
//!
//! let source = r#"if {[regexp -nocase "^\\s*(\[a-z]+)" $line]} { puts "regexp {x} y" }"#;
//! let findings = scan_source("tool.tcl".as_ref(), Language::Tcl, source.as_bytes());
//! let patterns: Vec<_> = findings.patterns.iter().map(|found| found.literal()).collect();
//! assert_eq!(patterns, [Some(&br"^\s*([a-z]+)"[..])]);
//! ```
//!
//! [`assess()`] then translates what was found, and a [`Module`] is the result as Rust.
//!
//! This crate serves the `dialex` command; its Rust items are not stable.

mod assess;
mod cmake;
mod collector;
mod decode;
mod elisp;
mod files;
mod module;
mod racket;
mod tcl;

use std::fmt;
use std::path::{Path, PathBuf};

use dialex::{Dialect, Flags};

pub use assess::{Outcome, assess};
use collector::Collector;
pub use files::source_files;
pub use module::{Module, Static};

/// A language whose sources can be read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Language {
    /// Emacs Lisp.
    EmacsLisp,
    /// Tcl.
    Tcl,
    /// Racket.
    Racket,
    /// CMake.
    CMake,
}

/// One place in a source where a pattern is written or used.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Found {
    /// The file, under the path that was given.
    pub file: PathBuf,
    /// The line where the pattern starts, from 1.
    pub line: usize,
    /// The character in that line, from 1.
    pub column: usize,
    /// The pattern's dialect.
    pub dialect: Dialect,
    /// The flags that it is used with.
    pub flags: Flags,
    /// Whether `flags` ignores case only because Emacs's `case-fold-search` is on by default.
    pub folds_by_default: bool,
    /// The pattern.
    pub text: Text,
    /// The variable, function or procedure whose definition holds it.
    pub definition: Option<String>,
}

/// What is known of a pattern without running its program.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Text {
    /// The pattern, as the engine receives it.
    Literal(Vec<u8>),
    /// The expression that builds it at run time, on one line and perhaps cut short.
    RunTime(String),
    /// Why it cannot be given, though it is a constant.
    Unreadable(&'static str),
}

impl Found {
    /// The pattern, if it is known.
    pub fn literal(&self) -> Option<&[u8]> {
        match &self.text {
            Text::Literal(pattern) => Some(pattern),
            Text::RunTime(_) | Text::Unreadable(_) => None,
        }
    }
}

/// Why a file, or a part of it, could not be read.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Problem {
    /// The file or folder.
    pub file: PathBuf,
    /// The line, where one is at fault.
    pub line: Option<usize>,
    /// The cause.
    pub message: String,
}

impl Problem {
    fn new(file: &Path, line: Option<usize>, cause: impl ToString) -> Self {
        let (file, message) = (file.into(), cause.to_string());
        Self {
            file,
            line,
            message,
        }
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let line = self.line.map(|line| format!(":{line}")).unwrap_or_default();
        write!(f, "{}{line}: {}", self.file.display(), self.message)
    }
}

impl std::error::Error for Problem {}

/// What reading some sources brought.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Findings {
    /// The patterns, in the order of the files and of their text.
    pub patterns: Vec<Found>,
    /// What could not be read.
    pub problems: Vec<Problem>,
}

impl From<Problem> for Findings {
    fn from(problem: Problem) -> Self {
        let (patterns, problems) = (Vec::new(), vec![problem]);
        Self { patterns, problems }
    }
}

/// Finds all patterns in the files at or under `paths`. One bad file does not end the search.
pub fn find_patterns(paths: &[impl AsRef<Path>]) -> Findings {
    let mut all = Findings::default();
    for file in source_files(paths) {
        let findings = file.map_or_else(Findings::from, |file| scan_file(&file));
        all.patterns.extend(findings.patterns);
        all.problems.extend(findings.problems);
    }
    all
}

/// Finds the patterns in one file, whose name or first line tells its language.
pub fn scan_file(file: &Path) -> Findings {
    match files::read(file) {
        Ok((language, contents)) => scan_source(file, language, &contents),
        Err(problem) => problem.into(),
    }
}

/// Finds the patterns in `contents`, which came from `file`.
pub fn scan_source(file: &Path, language: Language, contents: &[u8]) -> Findings {
    let source = match decode::decode(file, contents) {
        Ok(source) => source,
        Err(problem) => return problem.into(),
    };
    let mut collector = Collector::new(&source.text);
    match language {
        Language::EmacsLisp => elisp::scan(&mut collector),
        Language::Tcl => tcl::scan(&mut collector),
        Language::Racket => racket::scan(&mut collector),
        Language::CMake => cmake::scan(&mut collector),
    }
    collector.finish(file, source.fidelity)
}

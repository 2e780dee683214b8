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
//! [`lint_files`] reports the mistakes in the patterns, at their places in the source.
//!
//! This crate serves the `dialex` command; its Rust items are not stable.

mod assess;
mod cmake;
mod collector;
mod decode;
mod elisp;
mod files;
mod lint;
mod modes;
mod module;
mod packages;
mod parallel;
mod racket;
mod tcl;
mod written;

use std::fmt;
use std::path::{Path, PathBuf};

use dialex::{Dialect, Flags, RegexBuilder};

pub use assess::{Outcome, assess};
use collector::Collector;
use elisp::{Exports, Links};
pub use files::source_files;
pub use lint::{Diagnostic, Fixed, Linted, Position, Selection, lint_files, lint_source};
pub use modes::{KnownTable, SyntaxEntry, Table};
pub use module::{Engine, Module, Static};
pub use written::Part;

/// A language whose sources can be read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Language {
    /// Emacs Lisp.
    EmacsLisp,
    /// Tcl, with Expect's commands.
    Tcl,
    /// Racket.
    Racket,
    /// CMake.
    CMake,
}

impl Language {
    /// The functions, commands and modes whose behaviour is known, so that a test can try them all.
    pub fn table_entries(self) -> Vec<&'static str> {
        match self {
            Language::EmacsLisp => elisp::table_entries(),
            Language::Tcl => tcl::table_entries(),
            Language::Racket => racket::table_entries(),
            Language::CMake => cmake::table_entries(),
        }
    }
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
    /// What a pattern that is built at run time is made of, if any part of it is constant.
    pub parts: Vec<Part>,
    /// The variables that users may change, whose initial values went into the pattern.
    pub initial_values: Vec<String>,
    /// The syntax table that it is used with, if that has a say in what it matches.
    pub table: Option<Table>,
    /// Why its language refuses the string that holds it.
    pub refusal: Option<String>,
    /// Where an Emacs pattern is used, which decides `table`.
    buffer: Option<modes::Buffer>,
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

    /// Its syntax table, if that is known and is not the standard one.
    pub fn own_table(&self) -> Option<&KnownTable> {
        self.table.as_ref()?.own()
    }

    /// The builder for the pattern with its flags and syntax table, if it is known.
    pub fn builder(&self) -> Option<RegexBuilder> {
        let mut builder = RegexBuilder::new(self.dialect, self.literal()?);
        builder.flags(self.flags);
        if let Some(table) = self.own_table() {
            builder.syntax_table(&table.build());
        }
        Some(builder)
    }

    /// The parts of a run-time pattern in a row, with each unknown one between `⟨` and `⟩`.
    pub fn outline(&self) -> Option<String> {
        let shown = |part: &Part| match part {
            Part::Constant(text) => text.clone(),
            Part::Unknown(expression) => format!("⟨{expression}⟩"),
        };
        (!self.parts.is_empty()).then(|| self.parts.iter().map(shown).collect())
    }

    /// All that decides what becomes of it.
    fn meaning(&self) -> impl Eq + std::hash::Hash + '_ {
        (
            self.dialect,
            self.flags,
            &self.text,
            &self.table,
            &self.refusal,
        )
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
    /// How many files were read, if only in part.
    pub files_read: usize,
    file: PathBuf,
    modes: Vec<modes::Mode>,
    tables: Vec<modes::Draft>,
}

impl From<Problem> for Findings {
    fn from(problem: Problem) -> Self {
        Self {
            problems: vec![problem],
            ..Self::default()
        }
    }
}

/// Finds all patterns in the files at or under `paths`. One bad file does not end the search.
pub fn find_patterns(paths: &[impl AsRef<Path>]) -> Findings {
    scan_files(&source_files(paths), || {})
}

/// Finds the patterns in `files` on every core, and calls `progress` after each file.
pub fn scan_files(files: &[Result<PathBuf, Problem>], progress: impl Fn() + Sync) -> Findings {
    let each = packages::read_all(files, progress, |member| {
        scan(
            member.file,
            member.language,
            &member.contents,
            &member.imports,
        )
    });
    merge(each)
}

/// Finds the patterns in one file, whose name or first line tells its language.
pub fn scan_file(file: &Path) -> Findings {
    scan_files(&[Ok(file.into())], || {})
}

/// Finds the patterns in `contents`, which came from `file`.
pub fn scan_source(file: &Path, language: Language, contents: &[u8]) -> Findings {
    let scanned = scan(file, language, contents, &Exports::default());
    merge(vec![
        scanned.map_or_else(Findings::from, |(findings, _)| findings),
    ])
}

fn scan(
    file: &Path,
    language: Language,
    contents: &[u8],
    imports: &Exports,
) -> Result<(Findings, Links), Problem> {
    let source = decode::decode(file, contents)?;
    let (collector, links) = read(&source, language, imports);
    Ok((collector.finish(file), links))
}

fn merge(mut each: Vec<Findings>) -> Findings {
    modes::assign(&mut each);
    let mut all = Findings::default();
    for findings in each {
        all.patterns.extend(findings.patterns);
        all.problems.extend(findings.problems);
        all.files_read += findings.files_read;
    }
    all
}

/// Runs the reader for `language` over `source`.
fn read<'s>(
    source: &'s decode::Source,
    language: Language,
    imports: &'s Exports,
) -> (Collector<'s>, Links) {
    let (mut collector, mut links) = (Collector::new(source), Links::default());
    match language {
        Language::EmacsLisp => links = elisp::scan(&mut collector, imports),
        Language::Tcl => tcl::scan(&mut collector),
        Language::Racket => racket::scan(&mut collector),
        Language::CMake => cmake::scan(&mut collector),
    }
    (collector, links)
}

//! `dialex port`.

mod listing;

use std::io::{self, BufWriter, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::ensure;
use dialex::translate::Style;
use dialex::{Dialect, Flags};
use dialex_port::{Findings, Module, assess, scan_files, source_files};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use super::translate::verdict::AssumeOption;
use crate::options::dialect_parser;
use crate::report::note;

/// Find the patterns in a code base, and say what to do with each
///
/// Reads Emacs Lisp, Tcl, Expect, Racket and CMake, and never changes a source. The exit status is 0 if
/// every file was read, whatever the verdicts, and 2 if not.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  dialex port --format rust lisp/ > src/patterns.rs")]
pub struct Args {
    /// The dialect to port to
    #[arg(long, value_name = "DIALECT", default_value = "rust", value_parser = dialect_parser())]
    to: Dialect,
    #[command(flatten)]
    assume: AssumeOption,
    /// Write what a fluent user of the target would, and say which characters that gives up
    #[arg(long)]
    idiomatic: bool,
    /// With --format rust, also write a test for each static
    #[arg(long)]
    tests: bool,
    /// What to print
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
    /// The value of Emacs's case-fold-search wherever the source does not bind it
    #[arg(long, value_enum, value_name = "VALUE", default_value_t = CaseFoldSearch::T)]
    case_fold_search: CaseFoldSearch,
    /// Source files, and folders to look through
    #[arg(required = true)]
    paths: Vec<PathBuf>,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Format {
    /// Each pattern with its verdict, and a summary
    Text,
    /// One object a line
    Json,
    /// A module with a static for each pattern
    Rust,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum CaseFoldSearch {
    /// Ignore case, as Emacs does by default
    T,
    /// Respect case
    Nil,
}

pub fn run(args: Args) -> anyhow::Result<ExitCode> {
    ensure!(
        args.format != Format::Rust || args.to == Dialect::Rust,
        "--format rust writes patterns for the regex crate, so it cannot take --to {}",
        args.to
    );
    ensure!(
        args.format == Format::Rust || !args.tests,
        "--tests goes with --format rust"
    );
    let files = source_files(&args.paths);
    let bar = progress("reading", files.len());
    let Findings {
        mut patterns,
        problems,
        files_read,
        ..
    } = scan_files(&files, move || bar.inc(1));
    problems
        .iter()
        .for_each(|problem| note(format!("dialex: {problem}")));
    if args.case_fold_search == CaseFoldSearch::Nil {
        for found in patterns.iter_mut().filter(|found| found.folds_by_default) {
            found.flags.remove(Flags::ICASE);
            found.folds_by_default = false;
        }
    }
    let (assume, bar) = (
        args.assume.assume(),
        progress("translating", patterns.len()),
    );
    let style = if args.idiomatic {
        Style::Idiomatic
    } else {
        Style::Exact
    };
    let outcomes = assess(&patterns, args.to, assume, style, move |done| {
        bar.inc(done as u64)
    });

    let mut out = BufWriter::new(match args.format {
        Format::Text => Box::new(anstream::stdout()) as Box<dyn Write>,
        Format::Json | Format::Rust => Box::new(io::stdout()),
    });
    let mut results = patterns.iter().zip(&outcomes);
    let summary = listing::summary(&patterns, &outcomes, files_read, args.to);
    match args.format {
        Format::Text => {
            results.try_for_each(|(found, outcome)| {
                listing::text(&mut out, found, outcome, args.to)
            })?;
            writeln!(
                out,
                "{}{summary}",
                if patterns.is_empty() { "" } else { "\n" }
            )?;
        }
        Format::Json => {
            results.try_for_each(|(found, outcome)| listing::json(&mut out, found, outcome))?
        }
        Format::Rust => {
            let module = Module::new(&patterns, &outcomes, assume, style);
            write!(
                out,
                "{}",
                if args.tests {
                    module.with_tests()
                } else {
                    module
                }
            )?;
        }
    }
    out.flush()?;
    if args.format != Format::Text {
        writeln!(io::stderr(), "{summary}")?;
    }
    Ok(ExitCode::from(if problems.is_empty() { 0 } else { 2 }))
}

/// A bar on standard error, which shows only on a terminal.
pub(super) fn progress(what: &'static str, total: usize) -> ProgressBar {
    let style = ProgressStyle::with_template("{msg} {wide_bar} {pos}/{len}");
    ProgressBar::new(total as u64)
        .with_style(style.expect("the template is valid"))
        .with_message(what)
        .with_finish(ProgressFinish::AndClear)
}

//! `dialex lint`.

use std::ffi::OsString;
use std::io::{self, Write};
use std::process::ExitCode;

use annotate_snippets::Level;
use anyhow::bail;
use dialex::{Dialect, Flags, RegexBuilder};
use dialex_inspect::{Subject, Usage, Warning};
use dialex_port::Found;
use serde_json::json;

use crate::options::{FlagOptions, dialect_parser};
use crate::report::{Fault, caret, note};

/// Warn about what is valid in a pattern, but almost surely not meant
///
/// With -d the arguments are patterns. Without it they are Emacs Lisp, Tcl, Racket or CMake
/// sources, or folders of them. The exit status is 0 for no warning, 1 for any and 2 for trouble.
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  dialex lint -d emacs 'v\\d+'\n  dialex lint lisp/")]
pub struct Args {
    /// The dialect of the patterns
    #[arg(short, long, value_parser = dialect_parser())]
    dialect: Option<Dialect>,
    #[command(flatten)]
    flags: FlagOptions,
    /// How to print warnings
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
    /// Patterns with no string-literal quoting, or paths
    #[arg(required = true, value_name = "PATTERN|PATH")]
    operands: Vec<OsString>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    /// With a caret under the fault
    Text,
    /// One object a line
    Json,
}

struct Report {
    format: Format,
    out: anstream::Stdout,
    checked: usize,
    warnings: usize,
}

pub fn run(args: Args) -> anyhow::Result<ExitCode> {
    let mut report = Report {
        format: args.format,
        out: anstream::stdout(),
        checked: 0,
        warnings: 0,
    };
    let flags = args.flags.flags();
    match args.dialect {
        Some(dialect) => {
            for pattern in args.operands.iter().map(|it| it.as_encoded_bytes()) {
                let regex = RegexBuilder::new(dialect, pattern)
                    .flags(flags)
                    .build_bytes();
                crate::report::version_notes(dialect, pattern, flags);
                report.lint(&regex.map_err(|error| Fault::new(error, pattern))?, None)?;
            }
        }
        None if flags.is_empty() => report.lint_sources(&args.operands)?,
        None => bail!("flags go with a pattern and -d; a source gives its own"),
    }
    Ok(ExitCode::from(u8::from(report.warnings > 0)))
}

impl Report {
    fn lint_sources(&mut self, paths: &[OsString]) -> anyhow::Result<()> {
        let findings = dialex_port::find_patterns(paths);
        for found in &findings.patterns {
            let Some(pattern) = found.literal() else {
                continue;
            };
            // `case-fold-search` may well be off where the pattern is used.
            let unsure = if found.folds_by_default {
                Flags::ICASE
            } else {
                Flags::empty()
            };
            let mut builder = RegexBuilder::new(found.dialect, pattern);
            match builder.flags(found.flags - unsure).build_bytes() {
                Ok(regex) => self.lint(&regex, Some(found))?,
                Err(error) => note(format!("{}: not checked: {error}", place(found))),
            }
        }
        for problem in &findings.problems {
            note(format!("dialex: {problem}"));
        }
        let (checked, unchecked) = (self.checked, findings.patterns.len() - self.checked);
        note(format!(
            "warnings: {}; patterns checked: {checked}; built at run time or not valid: {unchecked}",
            self.warnings
        ));
        if !findings.problems.is_empty() {
            let hint = if findings.patterns.is_empty() {
                "; for a pattern, give -d"
            } else {
                ""
            };
            bail!("not all of the sources could be read{hint}");
        }
        Ok(())
    }

    fn lint(&mut self, regex: &dialex::bytes::Regex, found: Option<&Found>) -> io::Result<()> {
        self.checked += 1;
        for warning in Subject::new(regex).lint(found.map_or(Usage::Whole, usage)) {
            self.warnings += 1;
            match self.format {
                Format::Text => writeln!(self.out, "{}\n", as_text(&warning, regex, found))?,
                Format::Json => writeln!(self.out, "{}", as_json(&warning, regex, found))?,
            }
        }
        Ok(())
    }
}

/// Emacs programs join the patterns that they name to others.
fn usage(found: &Found) -> Usage {
    let name = found.definition.as_deref().unwrap_or_default();
    let is_named = ["-regexp", "-regex", "-re"]
        .iter()
        .any(|end| name.ends_with(end));
    if is_named {
        Usage::Fragment
    } else {
        Usage::Whole
    }
}

fn place(found: &Found) -> String {
    format!("{}:{}:{}", found.file.display(), found.line, found.column)
}

fn as_text(warning: &Warning, regex: &dialex::bytes::Regex, found: Option<&Found>) -> String {
    let place = found.map(|it| place(it) + ": ").unwrap_or_default();
    let message = format!("{place}{} [{}]", warning.message, warning.rule.name());
    let span = warning.span.clone();
    caret(
        Level::WARNING,
        &message,
        regex.as_bytes(),
        span,
        Some(&warning.fix),
    )
}

fn as_json(
    warning: &Warning,
    regex: &dialex::bytes::Regex,
    found: Option<&Found>,
) -> serde_json::Value {
    json!({
        "file": found.map(|it| it.file.to_string_lossy()),
        "line": found.map(|it| it.line),
        "dialect": regex.dialect().name(),
        "pattern": String::from_utf8_lossy(regex.as_bytes()),
        "span": [warning.span.start, warning.span.end],
        "rule": warning.rule.name(),
        "message": warning.message,
        "fix": warning.fix,
    })
}

//! `dialex lint`.

mod diff;
mod output;
mod sarif;

use std::ffi::OsString;
use std::io;
use std::path::Path;
use std::process::ExitCode;

use anyhow::{bail, ensure};
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use dialex::{Dialect, RegexBuilder};
use dialex_inspect::{Rule, Subject, Usage};
use dialex_port::{Linted, Selection, lint_files, source_files};

use super::port::progress;
use crate::options::{FlagOptions, dialect_parser};
use crate::report::{Fault, note};
use crate::rewrite::rewrite;
use crate::versions::Notes;
use output::{Format, Output};

/// Warn about what is valid in a pattern, but almost surely not meant
///
/// With -d the arguments are patterns. Without it they are Emacs Lisp, Tcl, Expect, Racket or CMake
/// sources, or folders of them. A comment that says `dialex: allow(RULE)` silences a rule on its
/// line, or on the next if it stands alone. The exit status is 0 for no warning, 1 for any and 2
/// for trouble.
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  dialex lint -d emacs 'v\\d+'\n  dialex lint lisp/\n  dialex lint --fix lisp/"
)]
pub struct Args {
    /// The dialect of the patterns
    #[arg(short, long, value_parser = dialect_parser())]
    dialect: Option<Dialect>,
    #[command(flatten)]
    flags: FlagOptions,
    /// How to print warnings
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
    /// Also warn about matters of style
    #[arg(long)]
    pedantic: bool,
    /// Never report these rules
    #[arg(short = 'A', long, value_name = "RULE", value_delimiter = ',', value_parser = rule_parser())]
    allow: Vec<Rule>,
    /// Report all that these rules find, matters of style included, as errors
    #[arg(short = 'D', long, value_name = "RULE", value_delimiter = ',', value_parser = rule_parser(), hide_possible_values = true)]
    deny: Vec<Rule>,
    /// Rewrite the sources where a warning has one clear repair, and report the rest
    #[arg(long, conflicts_with = "dialect")]
    fix: bool,
    /// Print what --fix would change as a unified diff, and change nothing
    #[arg(long, conflicts_with_all = ["dialect", "format"])]
    diff: bool,
    /// Patterns with no string-literal quoting, or paths
    #[arg(required = true, value_name = "PATTERN|PATH")]
    operands: Vec<OsString>,
}

fn rule_parser() -> impl TypedValueParser<Value = Rule> {
    let names = Rule::ALL
        .iter()
        .map(|rule| PossibleValue::new(rule.name()).help(rule.summary()));
    PossibleValuesParser::new(names).try_map(|name| Rule::named(&name).ok_or("no such rule"))
}

/// What a run over sources has come to.
#[derive(Default)]
struct Tally {
    warnings: usize,
    repairable: usize,
    repaired: usize,
    checked: usize,
    unchecked: usize,
    problems: usize,
}

pub fn run(args: Args) -> anyhow::Result<ExitCode> {
    if let Some(rule) = args.allow.iter().find(|rule| args.deny.contains(rule)) {
        bail!("{rule} is both allowed and denied");
    }
    let selection = Selection {
        pedantic: args.pedantic,
        allowed: args.allow.clone(),
        denied: args.deny.clone(),
    };
    let mut output = Output::new(args.format, &selection);
    let warnings = match args.dialect {
        Some(dialect) => lint_patterns(&args, dialect, &selection, &mut output),
        None => lint_sources(&args, &selection, &mut output),
    };
    // What was found before the trouble is still reported whole.
    output.finish()?;
    Ok(ExitCode::from(u8::from(warnings? > 0)))
}

fn lint_patterns(
    args: &Args,
    dialect: Dialect,
    selection: &Selection,
    output: &mut Output,
) -> anyhow::Result<usize> {
    let (flags, mut count) = (args.flags.flags(), 0);
    for pattern in args
        .operands
        .iter()
        .map(|operand| operand.as_encoded_bytes())
    {
        let regex = RegexBuilder::new(dialect, pattern)
            .flags(flags)
            .build_bytes();
        Notes::of(dialect, pattern, flags).show_all();
        let regex = regex.map_err(|error| Fault::new(error, pattern))?;
        for warning in Subject::new(&regex).lint(Usage::empty(), &[]) {
            if selection.wants(warning.rule, warning.severity) {
                count += 1;
                output.in_pattern(&warning, dialect, pattern)?;
            }
        }
    }
    Ok(count)
}

fn lint_sources(args: &Args, selection: &Selection, output: &mut Output) -> anyhow::Result<usize> {
    ensure!(
        args.flags.flags().is_empty(),
        "flags go with a pattern and -d; a source gives its own"
    );
    let mut files = source_files(&args.operands);
    if args.fix || args.diff {
        // A file that is reached twice must be changed once.
        let mut seen = rustc_hash::FxHashSet::default();
        files.retain(|file| {
            file.as_ref().map_or(true, |file| {
                seen.insert(file.canonicalize().unwrap_or(file.clone()))
            })
        });
    }
    let bar = progress("checking", files.len());
    let results = lint_files(&files, selection, || bar.inc(1));
    bar.finish_and_clear();
    let mut tally = Tally::default();
    for linted in &results {
        linted
            .problems
            .iter()
            .for_each(|problem| tally.problem(problem));
        let remaining = if args.fix || args.diff {
            repair(linted, args, selection, &mut tally)?
        } else {
            None
        };
        let reported = remaining.as_ref().unwrap_or(linted);
        tally.count(reported);
        if !args.diff {
            output.in_file(reported)?;
        }
    }
    note(tally.summary(args));
    let is_path = |operand: &OsString| Path::new(operand).exists();
    let hint = if !args.operands.iter().any(is_path) {
        "; for a pattern, give -d"
    } else {
        ""
    };
    let verb = if args.fix {
        "read and repaired"
    } else {
        "read"
    };
    ensure!(
        tally.problems == 0,
        "not all of the sources could be {verb}{hint}"
    );
    Ok(tally.warnings)
}

/// Makes or shows the repairs of one file, and gives what is left to report if it was changed.
fn repair(
    linted: &Linted,
    args: &Args,
    selection: &Selection,
    tally: &mut Tally,
) -> io::Result<Option<Linted>> {
    match linted.fix(selection) {
        Ok(None) => {}
        Ok(Some(fixed)) if args.diff => diff::print(&linted.file, fixed.old, &fixed.new)?,
        Ok(Some(fixed)) => match rewrite(&linted.file, fixed.old, &fixed.new) {
            Ok(()) => {
                tally.repaired += fixed.repairs;
                return Ok(Some(fixed.remaining));
            }
            Err(error) => tally.problem(format_args!("{}: {error:#}", linted.file.display())),
        },
        Err(problem) => tally.problem(problem),
    }
    Ok(None)
}

impl Tally {
    fn problem(&mut self, problem: impl std::fmt::Display) {
        self.problems += 1;
        note(format!("dialex: {problem}"));
    }

    fn count(&mut self, linted: &Linted) {
        self.warnings += linted.diagnostics.len();
        self.repairable += linted
            .diagnostics
            .iter()
            .filter(|diagnostic| !diagnostic.repair.is_empty())
            .count();
        self.checked += linted.checked;
        self.unchecked += linted.unchecked;
    }

    fn summary(&self, args: &Args) -> String {
        let Self {
            warnings,
            checked,
            unchecked,
            ..
        } = self;
        let repairs = match (args.fix && !args.diff, self.repairable) {
            (true, _) => format!("; repaired: {}", self.repaired),
            (false, 0) => String::new(),
            (false, count) => format!("; --fix can repair: {count}"),
        };
        format!(
            "warnings: {warnings}; patterns checked: {checked}; built at run time or not valid: {unchecked}{repairs}"
        )
    }
}

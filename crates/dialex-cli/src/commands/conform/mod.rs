//! `dialex conform`.

mod junit;
mod record;

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::Duration;

use anyhow::{Context, bail};
use clap::ArgGroup;
use dialex::Dialect;
use dialex_conformance::check::{self, Comparison, Report, Status};
use dialex_conformance::{Dialex, Engine, Generator, Op, References, Request, ShellCommand};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use serde_json::json;

use crate::files;
use crate::options::{dialect_parser, dialects_or_all};
use crate::report::printable;

/// Check dialex, or your own engine, against case files or the real tools
///
/// With files, each case's answer is compared with its `expect`. With --generate, random cases go
/// to the dialect's real tool too; each disagreement is shrunk, and those that are alike are shown
/// once. docs/conformance.md tells more.
///
/// The exit status is 0 when all agree, 1 on a disagreement and 2 on trouble, such as a missing
/// tool.
#[derive(clap::Args)]
#[command(
    group = ArgGroup::new("cases").args(["files", "generate"]).required(true),
    group = ArgGroup::new("subject").args(["reference", "engine", "record", "no_optimize"]),
    after_help = "Examples:
  dialex conform conformance/cases/*.jsonl
  dialex conform --generate 5000 --seed 1 -d emacs
  dialex conform --generate 5000 -d tcl --engine './my-engine --batch' --format junit"
)]
pub struct Args {
    /// Case files in JSON Lines; `-` is standard input
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Check the real tools against the files, in place of dialex
    #[arg(long, conflicts_with = "generate")]
    reference: bool,
    /// Check this shell command, which speaks the format of `dialex batch`, in place of dialex
    #[arg(long, value_name = "COMMAND")]
    engine: Option<String>,
    /// How long --engine may take over one answer
    #[arg(long, value_name = "SECONDS", default_value = "10", value_parser = seconds)]
    timeout: Duration,
    /// Switch off dialex's prefilters and optimisations
    #[arg(long)]
    no_optimize: bool,
    /// Fill in each missing `expect` from the real tool, in place; with --generate, print new cases
    #[arg(long, conflicts_with = "format")]
    record: bool,
    /// With --record, replace the answers that the files already have
    #[arg(long, requires = "record", conflicts_with = "generate")]
    overwrite: bool,
    #[command(flatten)]
    generated: Generated,
    /// How to report
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Generated cases")]
struct Generated {
    /// Compare with the real tool on this many random cases of each dialect
    #[arg(long, value_name = "N")]
    generate: Option<usize>,
    /// The dialects; all of them by default
    #[arg(short, long, value_delimiter = ',', conflicts_with = "files", value_parser = dialect_parser())]
    dialect: Vec<Dialect>,
    /// The seed of the cases; a fresh one by default
    #[arg(long, conflicts_with = "files")]
    seed: Option<u64>,
    /// Only these operations, such as `find,split`
    #[arg(long, value_delimiter = ',', conflicts_with = "files")]
    op: Vec<Op>,
    /// Shrink and list at most this many disagreements of each dialect
    #[arg(long, value_name = "N", default_value_t = 200)]
    shrink_limit: usize,
}

#[derive(Clone, Copy, Default, PartialEq, clap::ValueEnum)]
enum Format {
    /// For people
    #[default]
    Text,
    /// One JSON object
    Json,
    /// JUnit XML
    Junit,
}

fn seconds(text: &str) -> anyhow::Result<Duration> {
    Ok(Duration::try_from_secs_f64(text.parse()?)?)
}

pub fn run(args: Args) -> anyhow::Result<ExitCode> {
    let runs = args.generated.runs()?;
    if args.record {
        return record::run(&args.files, args.overwrite, runs);
    }
    let mut subject: Box<dyn Engine> = match &args.engine {
        Some(command) => Box::new(ShellCommand::new(command, args.timeout)),
        None if args.reference => Box::new(References::default()),
        None => Box::new(Dialex::default().optimize(!args.no_optimize)),
    };
    let of_files = args.files.iter().map(|path| Job::File(path));
    let mut reports = Vec::new();
    for job in of_files.chain(runs.into_iter().map(Box::new).map(Job::Generated)) {
        let report = job.check(&args, subject.as_mut())?;
        if args.format == Format::Text {
            for line in report.to_string().lines() {
                writeln!(io::stdout(), "{}", printable(line))?;
            }
        }
        reports.push(report);
    }
    let status = Status::of(&reports);
    match args.format {
        Format::Text => {}
        Format::Json => {
            let reports: Vec<_> = reports.iter().map(Report::to_json).collect();
            writeln!(
                io::stdout(),
                "{}",
                json!({"status": status, "reports": reports})
            )?;
        }
        Format::Junit => junit::write(&mut io::stdout().lock(), &reports)?,
    }
    if status == Status::Trouble {
        if reports.iter().all(|report| report.tally.compared() == 0) {
            bail!("no case could be compared");
        }
        bail!("the reference tool left cases unanswered");
    }
    Ok(ExitCode::from(status as u8))
}

/// The generated cases of one dialect.
struct Run {
    name: String,
    count: usize,
    generator: Generator,
}

impl Run {
    fn requests(self) -> impl Iterator<Item = Request> {
        self.generator.take(self.count)
    }
}

impl Generated {
    fn runs(&self) -> anyhow::Result<Vec<Run>> {
        let Some(count) = self.generate else {
            return Ok(Vec::new());
        };
        let seed = self.seed.unwrap_or_else(Generator::fresh_seed);
        let run = |&dialect: &Dialect| {
            let generator = Generator::new(dialect, seed).keeping_to(&self.op);
            Ok(Run {
                name: format!("{dialect}, seed {seed}"),
                count,
                generator: generator.with_context(|| {
                    format!("the tool of {dialect} has none of the operations given with --op")
                })?,
            })
        };
        dialects_or_all(&self.dialect).iter().map(run).collect()
    }
}

enum Job<'a> {
    File(&'a Path),
    Generated(Box<Run>),
}

impl Job<'_> {
    fn check(self, args: &Args, subject: &mut dyn Engine) -> anyhow::Result<Report> {
        match self {
            Job::File(path) => {
                let name = files::name_of(path);
                let cases =
                    files::read(path).and_then(|bytes| check::read_cases(&name, &bytes[..]));
                let cases = cases.with_context(|| name.clone())?;
                let check = if args.reference {
                    check::check_reference
                } else {
                    check::check_engine
                };
                Ok(check(
                    &name,
                    &cases,
                    subject,
                    &mut progress(&name, cases.len()),
                )?)
            }
            Job::Generated(run) => {
                let mut comparison = Comparison {
                    subject,
                    tools: &mut References::default(),
                    shrink_limit: args.generated.shrink_limit,
                };
                let (name, mut progress) = (run.name.clone(), progress(&run.name, run.count));
                Ok(comparison.run(&name, run.requests(), &mut progress)?)
            }
        }
    }
}

/// Advances a bar, which shows only on a terminal and goes when the closure does.
fn progress(name: &str, total: usize) -> impl FnMut(usize) + use<> {
    let style = ProgressStyle::with_template("{msg} {wide_bar} {pos}/{len}, {eta} left");
    let bar = ProgressBar::new(total as u64)
        .with_style(style.expect("the template is valid"))
        .with_message(printable(name))
        .with_finish(ProgressFinish::AndClear);
    bar.tick();
    move |done| bar.inc(done as u64)
}

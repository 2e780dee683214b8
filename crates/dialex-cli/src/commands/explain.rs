//! `dialex explain`.

use std::ffi::OsString;
use std::io::{self, Write};
use std::process::ExitCode;

use dialex_inspect::Subject;

use crate::options::PatternOptions;

/// Say in plain words what a pattern matches, or draw it
#[derive(clap::Args)]
#[command(after_help = "Example:\n  dialex explain -d emacs '\\_<def\\(un\\|var\\)\\_>'")]
pub struct Args {
    #[command(flatten)]
    options: PatternOptions,
    /// Also show the compiled form and the chosen prefilter
    #[arg(long)]
    program: bool,
    /// Print a railroad diagram, in SVG, instead
    #[arg(long, conflicts_with = "program")]
    svg: bool,
    /// The pattern, with no string-literal quoting
    #[arg(allow_hyphen_values = true)]
    pattern: OsString,
}

pub fn run(args: Args) -> anyhow::Result<ExitCode> {
    let regex = args.options.compile(args.pattern.as_encoded_bytes())?;
    let subject = Subject::new(&regex);
    let text = match (args.svg, args.program) {
        (true, _) => subject.diagram(),
        (false, true) => format!("{}\n{}", subject.explain(), subject.program()),
        (false, false) => subject.explain(),
    };
    io::stdout().write_all(text.as_bytes())?;
    Ok(ExitCode::SUCCESS)
}

//! `dialex batch`.

use std::io::{self, Write};
use std::process::ExitCode;

use anyhow::Context;
use dialex_cases::{Dialex, Lines};
use serde_json::Value;

/// Answer requests in JSON Lines, from standard input to standard output
///
/// Each line is a request, and gets one line in answer, which is flushed at once. A failure is an
/// answer too. The operations are find, find_all, count, find_back, replace, replace_all, split
/// and translate. docs/cases.md describes the format.
#[derive(clap::Args)]
#[command(after_help = r#"Example:
  echo '{"dialect":"ere","pattern":"(a|ab)(c|bcd)","text":"abcd"}' | dialex batch"#)]
pub struct Args {
    /// Switch off every prefilter and optimisation, which changes no answer
    #[arg(long)]
    no_optimize: bool,
}

pub fn run(args: Args) -> anyhow::Result<ExitCode> {
    let mut dialex = Dialex::default().optimize(!args.no_optimize);
    let mut out = io::stdout().lock();
    for line in Lines::new(io::stdin().lock()) {
        let answer = dialex.serve_line(line.context("standard input")?);
        out.write_all((Value::Object(answer).to_string() + "\n").as_bytes())?;
        out.flush()?;
    }
    Ok(ExitCode::SUCCESS)
}

//! `dialex equiv`.

use std::ffi::OsString;
use std::process::ExitCode;

use anyhow::{Context, bail};
use dialex::translate::{Source, compare};
use dialex::{Dialect, Flags};

use super::translate::verdict::{self, AssumeOption, Findings};
use crate::options::{FlagOptions, dialect_parser};
use crate::report::Fault;

/// Prove that two patterns mean the same, or show a text on which they differ
///
/// Groups are compared by number. The exit status is 0 for exact, 3 for same-match, 1 for differs,
/// and 2 for trouble.
#[derive(clap::Args)]
#[command(
    override_usage = "dialex equiv [OPTIONS] -d <DIALECT> <FIRST> [-d <DIALECT>] <SECOND>",
    after_help = r"Example:
  dialex equiv -d ere 'int|integer' -d rust 'int|integer'"
)]
pub struct Args {
    /// The dialect of each pattern in turn; given once, of both
    #[arg(short, long, required = true, value_parser = dialect_parser())]
    dialect: Vec<Dialect>,
    /// The first pattern
    #[arg(allow_hyphen_values = true)]
    first: OsString,
    /// The second pattern
    #[arg(allow_hyphen_values = true)]
    second: OsString,
    #[command(flatten)]
    assume: AssumeOption,
    /// Flags of the first pattern alone, such as icase,newline
    #[arg(long, value_name = "LIST", value_parser = flag_list)]
    first_flags: Option<Flags>,
    /// Flags of the second pattern alone
    #[arg(long, value_name = "LIST", value_parser = flag_list)]
    second_flags: Option<Flags>,
    #[command(flatten, next_help_heading = "Flags of both patterns")]
    flags: FlagOptions,
}

fn flag_list(list: &str) -> anyhow::Result<Flags> {
    let named = dialex_conformance::Flags::named(list.split(','))?;
    if let Some(name) = (named - named.of_pattern().into()).names().first() {
        bail!("`{name}` is no flag of a pattern");
    }
    Ok(named.of_pattern())
}

pub fn run(args: Args) -> anyhow::Result<ExitCode> {
    let dialects = match *args.dialect {
        [both] => [both; 2],
        [first, second] => [first, second],
        _ => bail!("there are two patterns, so give -d once or twice"),
    };
    let patterns = [&args.first, &args.second].map(|pattern| pattern.as_encoded_bytes());
    let flags = [args.first_flags, args.second_flags];
    let flags = flags.map(|own| args.flags.flags() | own.unwrap_or_default());
    let [first, second] =
        [0, 1].map(|side| Source::new(dialects[side], patterns[side]).flags(flags[side]));
    let assume = args.assume.assume();

    // An error does not say whose it is, so the first pattern is tried on its own.
    compare(first, first, assume)
        .map_err(|error| Fault::new(error, patterns[0]))
        .context("in the first pattern")?;
    let comparison = compare(first, second, assume)
        .map_err(|error| Fault::new(error, patterns[1]))
        .context("in the second pattern")?;
    let mut out = anstream::stdout().lock();
    let findings = Findings {
        verdict: comparison.verdict(),
        reasons: comparison.reasons(),
        witness: comparison.witness(),
        assumptions: comparison.assumptions(),
        version_note: comparison.version_note(),
    };
    findings.report(&mut out, dialects, patterns[0])?;
    Ok(verdict::status(comparison.verdict()))
}

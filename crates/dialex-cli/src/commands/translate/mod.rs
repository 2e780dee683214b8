//! `dialex translate`.

mod check;
mod literal;
pub mod verdict;

use std::ffi::OsString;
use std::io::{self, Write};
use std::process::ExitCode;

use anyhow::Context;
use dialex::Dialect;
use dialex::translate::{Assume, Host, Source, Translation, Verdict, translate};
use dialex_conformance::Flags;

use crate::options::{FlagOptions, dialect_parser};
use crate::report::Fault;
use verdict::AssumeOption;

/// The exit status when the real tools contradict the verdict.
const CONTRADICTED: u8 = 5;

/// Write a pattern in another dialect, and say whether it still means the same
///
/// The pattern goes to standard output, and the verdict to standard error. The exit status is 0
/// for exact, 3 for same-match, 1 for differs, 4 for impossible, 5 if --check contradicts the
/// verdict, and 2 for trouble.
#[derive(clap::Args)]
#[command(after_help = r"Example:
  dialex translate --from emacs --to pcre '^\([0-9]+\)\(?:st\|nd\)'")]
pub struct Args {
    /// The pattern's dialect
    #[arg(short, long, value_name = "DIALECT", value_parser = dialect_parser())]
    from: Dialect,
    /// The dialect to write
    #[arg(short, long, value_name = "DIALECT", value_parser = dialect_parser())]
    to: Dialect,
    #[command(flatten)]
    assume: AssumeOption,
    /// Also translate this replacement template, and print it after the pattern
    #[arg(long, allow_hyphen_values = true)]
    template: Option<OsString>,
    /// Read the pattern and template as string literals [default: of the dialect's own language]
    #[arg(long, value_name = "HOST", require_equals = true, value_parser = literal::host_parser())]
    from_literal: Option<Option<Host>>,
    /// Write them as string literals [default: of the dialect's own language]
    #[arg(long, value_name = "HOST", require_equals = true, value_parser = literal::host_parser())]
    to_literal: Option<Option<Host>>,
    /// Run both patterns in their real tools, on the witness and on generated texts
    #[arg(long)]
    check: bool,
    #[command(flatten)]
    flags: FlagOptions,
    /// The pattern
    #[arg(allow_hyphen_values = true)]
    pattern: OsString,
}

/// What was asked, once any literals are read.
struct Job {
    from: Dialect,
    to: Dialect,
    pattern: Vec<u8>,
    flags: dialex::Flags,
    assume: Assume,
}

impl Job {
    fn translate(&self, assume: Assume) -> Result<Translation, Fault> {
        let source = Source::new(self.from, &self.pattern).flags(self.flags);
        translate(source, self.to, assume).map_err(|error| Fault::new(error, &self.pattern))
    }
}

pub fn run(args: Args) -> anyhow::Result<ExitCode> {
    let reading = literal::Quoting::new(args.from, args.from_literal);
    let writing = literal::Quoting::new(args.to, args.to_literal);
    let (pattern, implied) = reading.read_pattern(&args.pattern)?;
    let job = Job {
        from: args.from,
        to: args.to,
        pattern,
        flags: args.flags.flags() | implied,
        assume: args.assume.assume(),
    };
    let translation = job.translate(job.assume)?;

    if let Some(pattern) = translation.pattern_bytes() {
        let mut lines = vec![writing.write_pattern(pattern, translation.flags())];
        if let Some(template) = &args.template {
            let template = reading.read(template)?;
            let translated = (translation.template(&template))
                .map_err(|error| Fault::new(error, &template))
                .context("in the template")?;
            lines.push(writing.write(&translated));
        }
        let mut out = io::stdout().lock();
        for line in lines {
            out.write_all(&line)?;
            writeln!(out)?;
        }
    }

    let mut err = anstream::stderr().lock();
    let sides = [job.from, job.to];
    verdict::report(
        &mut err,
        translation.comparison(),
        job.assume,
        sides,
        &job.pattern,
    )?;
    report_usage(&mut err, &translation)?;
    if let Some(advice) = advice(&job, &translation)? {
        writeln!(err, "hint: {advice}")?;
    }
    if args.check && !check::run(&mut err, &job, &translation)? {
        return Ok(ExitCode::from(CONTRADICTED));
    }
    Ok(verdict::status(translation.verdict()))
}

/// Says what must be known, beside the pattern, to use it.
fn report_usage(out: &mut impl Write, translation: &Translation) -> io::Result<()> {
    let flags = Flags::from(translation.flags()).names();
    if !flags.is_empty() {
        writeln!(out, "flags: {}", flags.join(", "))?;
    }
    let groups = translation.group_map().iter().enumerate();
    let moved = groups.filter(|(from, to)| from != *to);
    let moved: Vec<_> = moved
        .map(|(from, to)| format!("{from} is now {to}"))
        .collect();
    if !moved.is_empty() {
        writeln!(out, "groups: {}", moved.join(", "))?;
    }
    Ok(())
}

/// The least further assumption that would give a proof, or a much shorter pattern.
fn advice(job: &Job, translation: &Translation) -> Result<Option<String>, Fault> {
    const READABLE: usize = 80;
    let length = |it: &Translation| it.pattern_bytes().map_or(0, <[u8]>::len);
    let is_proved = translation.verdict().is_same_match();
    if is_proved && length(translation) <= READABLE.max(2 * job.pattern.len()) {
        return Ok(None);
    }
    let mut tried = vec![job.assume];
    for more in [Assume::ASCII, Assume::ONE_LINE, Assume::all()] {
        let assume = job.assume | more;
        if tried.contains(&assume) {
            continue;
        }
        tried.push(assume);
        let other = job.translate(assume)?;
        let (before, after) = (length(translation), length(&other));
        let gain = match other.verdict() {
            Verdict::Differs | Verdict::Impossible => continue,
            verdict if !is_proved => format!("the verdict is {verdict}"),
            _ if after * 3 <= before * 2 => format!("these {before} bytes become {after}"),
            _ => continue,
        };
        return Ok(Some(format!(
            "with --assume {}, {gain}",
            verdict::names(assume)
        )));
    }
    Ok(None)
}

//! `dialex translate`.

mod check;
mod literal;
pub mod verdict;

use std::ffi::OsString;
use std::io::{self, IsTerminal, Write};
use std::process::ExitCode;

use anyhow::Context;
use dialex::Dialect;
use dialex::translate::{Assume, Source, Style, Translation, Verdict, translate_with_style};
use dialex_conformance::{Flags, Request};
use dialex_translate::literal::Host;

use crate::options::{FlagOptions, dialect_parser};
use crate::report::{self, Fault};
use crate::versions::Notes;
use verdict::{AssumeOption, Findings};

/// The exit status when the real tools contradict the verdict.
const CONTRADICTED: u8 = 5;

/// The most bytes of a pattern that fit in a few lines of a terminal, and in one screen.
const FEW_LINES: usize = 240;
const ONE_SCREEN: usize = 1200;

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
    /// Write what a fluent user would, such as \b and \w, and name the characters that this gives up
    #[arg(long)]
    idiomatic: bool,
    /// Write the exact pattern alone, even on a terminal and however long it is
    #[arg(long, conflicts_with = "idiomatic")]
    exact: bool,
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
    fn translate(&self, assume: Assume, style: Style) -> Result<Translation, Fault> {
        let source = Source::new(self.from, &self.pattern).flags(self.flags);
        translate_with_style(source, self.to, assume, style)
            .map_err(|error| Fault::new(error, &self.pattern))
    }

    /// The source and its translation, if it has one, as requests with no text.
    fn sides(&self, translation: &Translation) -> Option<[Request; 2]> {
        let request = |dialect, pattern: &[u8], flags: dialex::Flags| {
            Request::find(dialect, pattern, []).changed(|request| request.flags = flags.into())
        };
        Some([
            request(self.from, &self.pattern, self.flags),
            request(self.to, translation.pattern_bytes()?, translation.flags()),
        ])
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
    let template = args
        .template
        .as_ref()
        .map(|template| reading.read(template));
    let presenter = Presenter {
        job: &job,
        writing,
        template: template.transpose()?,
    };
    let style = if args.idiomatic {
        Style::Idiomatic
    } else {
        Style::Exact
    };
    let translation = job.translate(job.assume, style)?;
    let shorter = (style == Style::Exact && length(&translation) > FEW_LINES)
        .then(|| job.translate(job.assume, Style::Idiomatic).ok())
        .flatten()
        .filter(|short| {
            short.pattern_bytes().is_some() && 2 * length(short) <= length(&translation)
        });

    let mut err = anstream::stderr().lock();
    match shorter {
        Some(short) if !args.exact && io::stdout().is_terminal() => {
            writeln!(err, "Idiomatic, as --idiomatic gives it:")?;
            presenter.show(&mut err, &short, Style::Idiomatic, usize::MAX)?;
            let bytes = length(&translation);
            writeln!(
                err,
                "\nExact, in {bytes} bytes, as --exact or a pipe gives it:"
            )?;
            let most = if bytes > ONE_SCREEN {
                FEW_LINES / 2
            } else {
                usize::MAX
            };
            presenter.show(&mut err, &translation, style, most)?;
        }
        _ => {
            presenter.show(&mut err, &translation, style, usize::MAX)?;
            if let Some(short) = shorter {
                let (before, after) = (length(&translation), length(&short));
                let verdict = short.verdict();
                writeln!(
                    err,
                    "hint: with --idiomatic, these {before} bytes become {after}, and the verdict is {verdict}"
                )?;
            }
        }
    }
    Notes::of(job.from, &job.pattern, job.flags).show_general();
    if args.check && !check::run(&mut err, &job, &translation)? {
        return Ok(ExitCode::from(CONTRADICTED));
    }
    Ok(verdict::status(translation.verdict()))
}

fn length(translation: &Translation) -> usize {
    translation.pattern_bytes().map_or(0, <[u8]>::len)
}

/// How the translations of one job are shown.
struct Presenter<'a> {
    job: &'a Job,
    writing: literal::Quoting,
    template: Option<Vec<u8>>,
}

impl Presenter<'_> {
    /// Prints the pattern, cut to `most` bytes, and any template. All else goes to `err`.
    fn show(
        &self,
        err: &mut impl Write,
        translation: &Translation,
        style: Style,
        most: usize,
    ) -> anyhow::Result<()> {
        let job = self.job;
        if let Some(pattern) = translation.pattern_bytes() {
            let mut line = self.writing.write_pattern(pattern, translation.flags());
            if line.len() > most {
                let start = line[..most]
                    .utf8_chunks()
                    .next()
                    .map_or("", |chunk| chunk.valid());
                line = format!("{start}…").into();
            }
            let mut lines = vec![line];
            if let Some(template) = &self.template {
                let translated = (translation.template(template))
                    .map_err(|error| Fault::new(error, template))
                    .context("in the template")?;
                lines.push(self.writing.write(&translated));
            }
            let mut out = io::stdout().lock();
            for line in lines {
                out.write_all(&line)?;
                writeln!(out)?;
            }
        }
        let findings = Findings {
            verdict: translation.verdict(),
            reasons: translation.reasons(),
            witness: translation.witness(),
            assumptions: translation.assumptions(),
            version_note: translation.version_note(),
        };
        findings.report(err, [job.from, job.to], &job.pattern)?;
        report_usage(err, job, translation)?;
        self.show_conditions(err, translation)?;
        if let Some(advice) = advice(job, translation, style) {
            writeln!(err, "hint: {advice}")?;
        }
        Ok(())
    }

    fn show_conditions(&self, err: &mut impl Write, translation: &Translation) -> io::Result<()> {
        if !translation.conditions().is_empty() {
            writeln!(
                err,
                "instead: the source matches a text exactly when all of these hold (proved)"
            )?;
        }
        for condition in translation.conditions() {
            let verb = if condition.must_match() {
                "matches"
            } else {
                "does not match"
            };
            let pattern = self
                .writing
                .write_pattern(condition.pattern_bytes(), condition.flags());
            write!(err, "  {verb:14}  {}", report::printable(pattern))?;
            match Flags::from(condition.flags()).names().as_slice() {
                [] => writeln!(err)?,
                names => writeln!(err, "  (flags: {})", names.join(", "))?,
            }
        }
        Ok(())
    }
}

/// Says what must be known, beside the pattern, to use it.
fn report_usage(out: &mut impl Write, job: &Job, translation: &Translation) -> io::Result<()> {
    let flags = Flags::from(translation.flags()).names();
    if !flags.is_empty() {
        writeln!(out, "flags: {}", flags.join(", "))?;
    }
    let output = job
        .sides(translation)
        .and_then(|[_, output]| output.parse().ok());
    let highest = output.map_or(0, |output| output.group_count());
    let change = |(from, &to): (usize, &usize)| match to {
        _ if to > highest => Some(format!("{from} is gone")),
        _ => (from != to).then(|| format!("{from} is now {to}")),
    };
    let groups = translation.group_map().iter().enumerate();
    let changes: Vec<_> = groups.filter_map(change).collect();
    if !changes.is_empty() {
        writeln!(out, "groups: {}", changes.join(", "))?;
    }
    Ok(())
}

/// The least further assumption that would give a proof, or a much shorter pattern.
fn advice(job: &Job, translation: &Translation, style: Style) -> Option<String> {
    const READABLE: usize = 80;
    let assumed = translation.assumptions();
    if style == Style::Idiomatic && translation.verdict() != Verdict::Impossible {
        let enough = translation
            .exact_assuming()
            .filter(|&enough| enough != assumed)?;
        return Some(format!(
            "this pattern is exact assuming {}",
            verdict::names(enough)
        ));
    }
    let is_proved = translation.verdict().is_same_match();
    let before = length(translation);
    if is_proved && before <= READABLE.max(2 * job.pattern.len()) {
        return None;
    }
    let with = |assume: Assume| {
        let other = (assume != assumed)
            .then(|| job.translate(assume, style))?
            .ok()?;
        let after = length(&other);
        let gain = match other.verdict() {
            verdict if !verdict.is_same_match() => return None,
            verdict if !is_proved => format!("the verdict is {verdict}"),
            _ if after * 3 <= before * 2 => format!("these {before} bytes become {after}"),
            _ => return None,
        };
        Some(format!("with --assume {}, {gain}", verdict::names(assume)))
    };
    // Each try takes a whole translation, so the likeliest comes first.
    let with_all = with(Assume::all())?;
    let singly = Assume::all().iter().filter(|_| assumed.is_empty());
    singly.filter_map(with).next().or(Some(with_all))
}

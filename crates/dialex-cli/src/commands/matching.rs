//! `dialex match`.

use std::ffi::OsString;
use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;

use anyhow::Context;
use dialex::bytes::Captures;
use dialex::{Flags, Search};

use crate::files;
use crate::options::PatternOptions;
use crate::report::quoted;

/// Show the first match of a pattern, and its groups
///
/// Offsets count bytes. The exit status is 0 for a match, 1 for none and 2 for trouble.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  dialex match -d ere '(a|ab)(c|bcd)' abcd")]
pub struct Args {
    #[command(flatten)]
    options: PatternOptions,
    /// Show every match
    #[arg(short, long)]
    all: bool,
    /// Start at this byte, with the dialect's own meaning of a start offset
    #[arg(long, value_name = "OFFSET", default_value_t = 0)]
    start: usize,
    /// The pattern, with no string-literal quoting
    #[arg(allow_hyphen_values = true)]
    pattern: OsString,
    /// The text [default: all of standard input, after any byte-order mark]
    #[arg(allow_hyphen_values = true)]
    text: Option<OsString>,
}

pub fn run(args: Args) -> anyhow::Result<ExitCode> {
    let pattern = args.pattern.as_encoded_bytes();
    let regex = args.options.compile(pattern)?;
    let text = match args.text {
        Some(given) => given.into_encoded_bytes(),
        None => standard_input(args.options.flags.flags()).context("standard input")?,
    };
    let wanted = if args.all { usize::MAX } else { 1 };
    args.options
        .notes(pattern)
        .show_if_met(&regex, &text, wanted);
    let search = Search::new(text.as_slice()).start(args.start);
    let matches: Box<dyn Iterator<Item = _>> = if args.all {
        Box::new(regex.captures_iter(search))
    } else {
        Box::new(regex.captures(search).transpose().into_iter())
    };
    let mut out = io::BufWriter::new(io::stdout().lock());
    let mut matched = false;
    for captures in matches {
        if std::mem::replace(&mut matched, true) {
            writeln!(out)?;
        }
        show(&mut out, &captures?)?;
    }
    if !matched {
        writeln!(out, "no match")?;
    }
    out.flush()?;
    Ok(ExitCode::from(u8::from(!matched)))
}

/// All of it, without its byte-order mark.
fn standard_input(flags: Flags) -> anyhow::Result<Vec<u8>> {
    let mut text = files::read(Path::new("-"))?;
    text.drain(..files::byte_order_mark(&text, flags)?);
    Ok(text)
}

fn show(out: &mut impl Write, captures: &Captures<'_>) -> io::Result<()> {
    for (group, found) in captures.iter().enumerate() {
        match found {
            Some(found) => writeln!(
                out,
                "{group}: {:?} {}",
                found.range(),
                quoted(found.as_bytes())
            )?,
            None => writeln!(out, "{group}: unset")?,
        }
    }
    Ok(())
}

//! `dialex replace`.

use std::borrow::Cow;
use std::ffi::OsString;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::{Context, bail};
use dialex::bytes::Regex;
use dialex::{Dialect, ReplaceError};

use crate::files::{self, is_stdin, name_of, read};
use crate::options::PatternOptions;
use crate::report::{self, Fault};
use crate::rewrite;
use crate::unseen;
use crate::versions::Notes;

/// Replace the matches of a pattern, by the dialect's own rules for templates
///
/// Each file is one text, unless --lines is given. Every byte outside the matches is kept. The
/// exit status is 0, whether or not anything matched, or 2 for trouble with any file.
#[derive(clap::Args)]
#[command(after_help = r"Examples:
  echo 'width=80' | dialex replace -d ere '([a-z]+)=([0-9]+)' '\2 \1'
  dialex replace -d emacs --in-place '\_<old-name\_>' new-name *.el")]
pub struct Args {
    #[command(flatten)]
    options: PatternOptions,
    /// Change each file, in one atomic step that keeps its owner and permissions, and print nothing
    #[arg(long, requires = "files")]
    in_place: bool,
    /// Replace only the first match of each text
    #[arg(long)]
    first: bool,
    /// Take each line, without its LF or CRLF, as a text of its own
    #[arg(long)]
    lines: bool,
    /// Emacs: do not make the replacement follow the case of the match
    #[arg(long, visible_alias = "fixedcase")]
    fixed_case: bool,
    /// The pattern, with no string-literal quoting
    #[arg(allow_hyphen_values = true)]
    pattern: OsString,
    /// The replacement, in the dialect's template syntax
    #[arg(allow_hyphen_values = true)]
    template: OsString,
    /// The files; `-` or none is standard input
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
}

pub fn run(args: Args) -> anyhow::Result<ExitCode> {
    let pattern = args.pattern.as_encoded_bytes();
    let regex = args
        .options
        .builder(pattern)
        .fixed_case(args.fixed_case)
        .build_bytes();
    let notes = args.options.notes(pattern);
    notes.show_general();
    let mut editor = Editor {
        notes,
        regex: regex.map_err(|error| Fault::new(error, pattern))?,
        args: &args,
    };
    let mut status = ExitCode::SUCCESS;
    let paths = match &args.files[..] {
        [] => vec![Path::new("-")],
        files if args.in_place => rewrite::distinct(files),
        files => files.iter().map(PathBuf::as_path).collect(),
    };
    for path in paths {
        match editor.file(path).with_context(|| name_of(path)) {
            Ok(output) => io::stdout().write_all(&output)?,
            // A bad template would be as bad for every other file.
            Err(error) if error.is::<Fault>() => return Err(error),
            Err(error) => {
                report::error(&error);
                status = ExitCode::from(crate::TROUBLE);
            }
        }
    }
    io::stdout().flush()?;
    Ok(status)
}

struct Editor<'a> {
    regex: Regex,
    notes: Notes<'a>,
    args: &'a Args,
}

impl Editor<'_> {
    /// Returns what is to be printed for the file.
    fn file(&mut self, path: &Path) -> anyhow::Result<Vec<u8>> {
        if !self.args.in_place {
            return self.content(path, &read(path)?);
        }
        if is_stdin(path) {
            bail!("it cannot be changed in place");
        }
        rewrite::regular_file(path)?;
        let old = read(path)?;
        let new = self.content(path, &old)?;
        if new != old {
            rewrite::rewrite(path, &old, &new)?;
        }
        Ok(Vec::new())
    }

    fn content(&mut self, path: &Path, content: &[u8]) -> anyhow::Result<Vec<u8>> {
        let flags = self.args.options.flags.flags();
        let (mark, text) = content.split_at(files::byte_order_mark(content, flags)?);
        self.warn_of_unseen(path, text);
        let mut out = Vec::with_capacity(content.len());
        out.extend_from_slice(mark);
        if !self.args.lines {
            out.extend_from_slice(&self.text(text)?);
            return Ok(out);
        }
        for (line, number) in text.split_inclusive(|&byte| byte == b'\n').zip(1..) {
            let bare = without_ending(line);
            out.extend_from_slice(&self.text(bare).with_context(|| format!("line {number}"))?);
            out.extend_from_slice(&line[bare.len()..]);
        }
        Ok(out)
    }

    fn warn_of_unseen(&self, path: &Path, text: &[u8]) {
        // With --lines no text holds a CRLF, and only the first can hold a byte-order mark.
        let text = match text.split_inclusive(|&byte| byte == b'\n').next() {
            Some(line) if self.args.lines => without_ending(line),
            _ => text,
        };
        if let Some((line, what)) = unseen::in_matches(text, &self.regex, self.wanted()) {
            let (name, cure) = (
                name_of(path),
                match what {
                    unseen::Unseen::CarriageReturn => "--lines sets it aside",
                    _ => "--bytes makes it part of the text",
                },
            );
            report::note(format!(
                "dialex: {name}: warning: line {line} would match but for {what} ({cure})"
            ));
        } else if let Some(line) = self.line_lost_in_whole(text) {
            report::note(format!(
                "dialex: {}: warning: line {line} would match as a text of its own (--lines makes it one)",
                name_of(path)
            ));
        }
    }

    /// The first line that an anchor keeps from matching only because `text` is searched whole.
    /// That surprises where the dialect's program goes by lines, or where there is just one.
    fn line_lost_in_whole(&self, text: &[u8]) -> Option<usize> {
        let dialect = self.args.options.dialect;
        let goes_by_lines = matches!(dialect, Dialect::Sed | Dialect::SedE | Dialect::Awk);
        let lines = || text.split_inclusive(|&byte| byte == b'\n');
        if self.args.lines
            || !unseen::has_anchors(dialex::internal::pattern(&self.regex).root())
            || (!goes_by_lines && lines().nth(1).is_some())
        {
            return None;
        }
        let mut matches = self.regex.find_iter(text).map_while(Result::ok).peekable();
        if self.args.first && matches.peek().is_some() {
            return None;
        }
        let mut end = 0;
        let lost = lines().position(|line| {
            let start = end;
            end += line.len();
            while matches
                .next_if(|found| found.start() < start && found.end() <= start)
                .is_some()
            {}
            matches.peek().is_none_or(|found| found.start() >= end)
                && matches!(self.regex.is_match(without_ending(line)), Ok(true))
        });
        lost.map(|index| index + 1)
    }

    fn wanted(&self) -> usize {
        if self.args.first { 1 } else { usize::MAX }
    }

    fn text<'t>(&mut self, text: &'t [u8]) -> anyhow::Result<Cow<'t, [u8]>> {
        let wanted = self.wanted();
        self.notes.show_if_met(&self.regex, text, wanted);
        let template = self.args.template.as_encoded_bytes();
        let replaced = if self.args.first {
            self.regex.replace(text, template)
        } else {
            self.regex.replace_all(text, template)
        };
        replaced.map_err(|error| match error {
            ReplaceError::Template(error) => {
                anyhow::Error::new(Fault::new(error, template)).context("in the template")
            }
            other => other.into(),
        })
    }
}

fn without_ending(line: &[u8]) -> &[u8] {
    let bare = line.strip_suffix(b"\r\n").or(line.strip_suffix(b"\n"));
    bare.unwrap_or(line)
}

//! `dialex grep`.

mod args;
mod colors;
mod getopt;
mod glob;
mod inputs;
mod locale;
mod patterns;
mod per_line;
mod printer;
mod search;
mod terminator;
mod unseen;
mod window;
mod words;

use std::ffi::OsString;
use std::fmt;
use std::fs::File;
use std::io::{self, Seek, Write};
use std::path::Path;
use std::process::ExitCode;

use anyhow::Context;
use dialex::SearchError;
use same_file::Handle;

pub use self::args::Args;
use self::args::{Binary, Directories, Report};
pub use self::getopt::respell;
use self::inputs::Filter;
use self::patterns::{LineMatcher, Source};
use self::printer::Printer;
use self::search::{Findings, Search};
use self::window::Window;
use crate::report::{self, printable};
use crate::unseen::Unseen;

pub fn run(args: &Args) -> anyhow::Result<ExitCode> {
    if args.version {
        writeln!(io::stdout(), "dialex grep {}", env!("CARGO_PKG_VERSION"))?;
        return Ok(ExitCode::SUCCESS);
    }
    if args.files.given.unix_byte_offsets {
        complain(format_args!(
            "warning: --unix-byte-offsets (-u) is obsolete"
        ));
    }
    let filter = Filter::new(&args.files)?;
    let (sources, operands) = patterns_and_operands(args)?;
    if selects_nothing(args, &sources) && args.output.report() != Report::NameIfNone {
        return Ok(ExitCode::from(1));
    }
    let matcher = LineMatcher::new(&sources, &args.patterns)?;
    let mut grep = Grep::new(args, &matcher, &filter);
    let written = grep.operands(operands).and_then(|()| grep.printer.flush());
    written.context("write error")?;
    Ok(ExitCode::from(match grep.has_selected {
        _ if grep.has_failed && !grep.is_done() => 2,
        true => 0,
        false => 1,
    }))
}

fn patterns_and_operands(args: &Args) -> anyhow::Result<(Vec<Source>, &[OsString])> {
    let (expressions, files) = (&args.patterns.expressions, &args.patterns.pattern_files);
    if expressions.is_empty() && files.is_empty() {
        let operands = args.operands.split_first();
        let (pattern, rest) = operands.context("no pattern; see `dialex grep --help`")?;
        return Ok((vec![Source::argument(pattern)], rest));
    }
    let mut sources: Vec<_> = expressions.iter().map(Source::argument).collect();
    for path in files {
        sources.extend(Source::file(path)?);
    }
    Ok((sources, &args.operands))
}

/// The cases in which grep reads no file, and so prints no count either.
fn selects_nothing(args: &Args, sources: &[Source]) -> bool {
    let patterns = &args.patterns;
    let is_bounded = patterns.word_regexp || patterns.line_regexp;
    let is_hopeless = match sources {
        [] => !patterns.invert,
        _ => patterns.invert && !is_bounded && sources.iter().all(Source::is_blank),
    };
    is_hopeless || args.output.max_count() == 0
}

/// Why the search of a file ended early.
enum Failure {
    Input(io::Error),
    Search(SearchError),
    /// This alone ends the command.
    Output(io::Error),
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Failure::Output(error)
    }
}

impl From<SearchError> for Failure {
    fn from(error: SearchError) -> Self {
        Failure::Search(error)
    }
}

/// A run over all the files. An `Err` from its methods is a failure to write.
struct Grep<'a> {
    args: &'a Args,
    matcher: &'a LineMatcher,
    filter: &'a Filter<'a>,
    printer: Printer<'a>,
    window: Window,
    /// Standard output, if searching it would find our own lines without end.
    output: Option<Handle>,
    shows_names: bool,
    has_selected: bool,
    has_failed: bool,
}

impl<'a> Grep<'a> {
    fn new(args: &'a Args, matcher: &'a LineMatcher, filter: &'a Filter<'a>) -> Self {
        let can_feed_itself = args.output.report() == Report::Lines && args.output.max_count() > 1;
        let is_file = |handle: &Handle| {
            handle
                .as_file()
                .metadata()
                .is_ok_and(|metadata| metadata.is_file())
        };
        Self {
            args,
            matcher,
            filter,
            printer: Printer::new(args, matcher),
            window: Window::default(),
            output: Handle::stdout()
                .ok()
                .filter(|output| can_feed_itself && is_file(output)),
            shows_names: args.output.with_filename,
            has_selected: false,
            has_failed: false,
        }
    }

    fn is_done(&self) -> bool {
        self.has_selected && self.args.output.report() == Report::Nothing
    }

    fn operands(&mut self, operands: &[OsString]) -> io::Result<()> {
        let action = self.args.files.directories;
        match operands {
            [] if action == Directories::Recurse => return self.directory(Path::new("."), "./"),
            [] => return self.standard_input(),
            [_] => {}
            _ => self.shows_names = !self.args.output.no_filename,
        }
        for path in operands.iter().map(Path::new) {
            match path.is_dir().then_some(action) {
                _ if self.is_done() => break,
                _ if path.as_os_str() == "-" => self.standard_input()?,
                _ if !self.filter.admits_operand(path) => {}
                Some(Directories::Skip) => {}
                // With all its slashes, `dir//` would be in the name of each file.
                Some(Directories::Recurse) if bytes_of(path).ends_with(b"//") => {
                    self.directory(path.components().as_path(), "")?
                }
                Some(Directories::Recurse) => self.directory(path, "")?,
                _ => self.path(path)?,
            }
        }
        Ok(())
    }

    /// Searches the files under `root`, and names them without `prefix`.
    fn directory(&mut self, root: &Path, prefix: &str) -> io::Result<()> {
        self.shows_names = !self.args.output.no_filename;
        let shorten = |path: &Path| path.strip_prefix(prefix).unwrap_or(path).to_owned();
        for entry in self.filter.walk(root) {
            match entry {
                _ if self.is_done() => break,
                Ok(entry) if prefix.is_empty() => self.path(entry.path())?,
                Ok(entry) => self.path(&shorten(entry.path()))?,
                Err(error) => {
                    let path = shorten(error.path().unwrap_or(root));
                    match error.io_error() {
                        Some(error) => self.unreadable(bytes_of(&path), error),
                        None => self.note(bytes_of(&path), "warning: recursive directory loop"),
                    }
                }
            }
        }
        Ok(())
    }

    fn path(&mut self, path: &Path) -> io::Result<()> {
        match File::open(path) {
            Ok(mut file) => self.file(&mut file, bytes_of(path)).map(drop),
            Err(error) => {
                self.unreadable(bytes_of(path), &error);
                Ok(())
            }
        }
    }

    fn standard_input(&mut self) -> io::Result<()> {
        let mut input = inputs::standard_input()?;
        let findings = self.file(&mut input, self.args.files.given.label.as_encoded_bytes())?;
        if findings.selected == self.args.output.max_count() {
            // As in grep, the next reader goes on after the last selected line, if it can seek.
            let excess = self.window.read_beyond(findings.end_of_selected);
            let _ = input.seek_relative(-(excess as i64));
        }
        Ok(())
    }

    fn file(&mut self, file: &mut File, name: &[u8]) -> io::Result<Findings> {
        if self.is_output(file) {
            self.unreadable(name, &io::Error::other("input file is also the output"));
            return Ok(Findings::default());
        }
        self.printer.start_file(file);
        let prefix = self.shows_names.then_some(name);
        let search = Search::new(
            self.args,
            self.matcher,
            &mut self.printer,
            &mut self.window,
            prefix,
        );
        let (findings, outcome) = search.run(file);
        self.has_selected |= findings.selected > 0;
        self.printer.flush()?;
        match outcome {
            Ok(()) => {}
            Err(Failure::Output(error)) => return Err(error),
            Err(Failure::Input(error)) => self.unreadable(name, &error),
            Err(Failure::Search(error)) => {
                // Neither a count nor a name would be the truth.
                complain(format_args!("{}: {error}", printable(name)));
                self.has_failed = true;
                return Ok(findings);
            }
        }
        match (self.args.output.report(), findings.selected) {
            (Report::Count, count) => self.printer.count(prefix, count)?,
            (Report::NameIfSelected, 1..) | (Report::NameIfNone, 0) => self.printer.name(name)?,
            _ => {}
        }
        self.printer.flush()?;
        self.describe(name, &findings);
        Ok(findings)
    }

    fn describe(&self, name: &[u8], findings: &Findings) {
        if self.args.files.binary() != Binary::Summarised {
            return;
        }
        if findings.has_binary_match {
            complain(format_args!("{}: binary file matches", printable(name)));
        }
        match findings.unseen {
            None => {}
            Some((_, Unseen::Utf16)) => self.note(
                name,
                "warning: line 1: UTF-16 is searched as binary data; convert it to UTF-8",
            ),
            Some((line, what)) => self.note(
                name,
                &format!("warning: line {line} would match but for {what}"),
            ),
        }
    }

    fn is_output(&self, file: &File) -> bool {
        let handle = || file.try_clone().and_then(Handle::from_file);
        let output = self.output.as_ref();
        output.is_some_and(|output| handle().is_ok_and(|input| input == *output))
    }

    fn unreadable(&mut self, name: &[u8], error: &io::Error) {
        self.has_failed = true;
        let message = error.to_string();
        self.note(name, message.split(" (os error").next().unwrap_or(&message));
    }

    fn note(&self, name: &[u8], message: &str) {
        if !self.args.output.no_messages {
            complain(format_args!("{}: {message}", printable(name)));
        }
    }
}

fn complain(message: fmt::Arguments) {
    report::note(format!("dialex: {message}"));
}

fn bytes_of(path: &Path) -> &[u8] {
    path.as_os_str().as_encoded_bytes()
}

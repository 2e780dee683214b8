//! The command line, which is GNU grep's with dialects added. It comes through [`super::getopt`].

use std::ffi::OsString;
use std::io::{self, IsTerminal};
use std::num::{IntErrorKind, ParseIntError};
use std::path::PathBuf;

use clap::parser::ValueSource;
use clap::{ArgAction, ArgMatches, Command, FromArgMatches, ValueEnum};
use dialex::Dialect;

use super::terminator::Terminator;

/// Print the lines that match a pattern of any dialect, as GNU grep does
#[derive(clap::Args)]
#[command(
    disable_help_flag = true,
    args_override_self = true,
    override_usage = "dialex grep [OPTIONS] PATTERN [FILE]...\n       \
        dialex grep [OPTIONS] <-e PATTERN | -f FILE>... [FILE]...",
    after_help = "Exits with 0 if a line is selected, 1 if none is, and 2 on trouble.\n\n\
        Example:\n  dialex grep -rn -d emacs '\\_<defun\\_>' lisp"
)]
pub struct Args {
    /// The pattern, unless -e or -f gives one, and then the files; `-` is standard input
    #[arg(value_name = "PATTERN|FILE")]
    pub operands: Vec<OsString>,
    /// Print help
    #[arg(long, action = ArgAction::Help)]
    help: Option<bool>,
    /// Print the version
    #[arg(short = 'V', long)]
    pub version: bool,
    #[command(flatten, next_help_heading = "Patterns")]
    pub patterns: PatternArgs,
    #[command(flatten, next_help_heading = "Output")]
    pub output: OutputArgs,
    #[command(flatten, next_help_heading = "Files")]
    pub files: FileArgs,
}

#[derive(clap::Args)]
pub struct PatternArgs {
    /// The dialect of the patterns; `-d read`, `-d skip` and `-d recurse` are --directories
    #[arg(short, long, group = "syntax", value_parser = crate::options::dialect_parser())]
    pub dialect: Option<Dialect>,
    /// Patterns are grep's basic expressions (the default)
    #[arg(short = 'G', long = "basic-regexp", group = "syntax")]
    pub basic: bool,
    /// Patterns are grep's extended expressions
    #[arg(short = 'E', long = "extended-regexp", group = "syntax")]
    pub extended: bool,
    /// Patterns are plain strings
    #[arg(
        short = 'F',
        long = "fixed-strings",
        alias = "fixed-regexp",
        group = "syntax"
    )]
    pub fixed: bool,
    /// Patterns are PCRE2's, as with `-d pcre`
    #[arg(short = 'P', long = "perl-regexp", group = "syntax")]
    pub perl: bool,
    /// Search for this pattern; may be repeated
    #[arg(short = 'e', long = "regexp", value_name = "PATTERN")]
    pub expressions: Vec<OsString>,
    /// Search for each line of this file; may be repeated
    #[arg(short = 'f', long = "file", value_name = "FILE")]
    pub pattern_files: Vec<PathBuf>,
    /// Ignore case
    #[arg(short, short_alias = 'y', long, overrides_with = "no_ignore_case")]
    pub ignore_case: bool,
    /// Undo -i
    #[arg(long)]
    no_ignore_case: bool,
    /// Match only where no letter, digit or `_` is on either side
    #[arg(short, long)]
    pub word_regexp: bool,
    /// Match only whole lines
    #[arg(short = 'x', long)]
    pub line_regexp: bool,
    /// Select the lines that do not match
    #[arg(short = 'v', long = "invert-match")]
    pub invert: bool,
    /// Lines end in NUL, and a newline is an ordinary character
    #[arg(short = 'z', long)]
    pub null_data: bool,
    /// A character is a byte, as it is for -G, -E, -F and -P under LC_ALL=C
    #[arg(long)]
    pub bytes: bool,
}

#[derive(clap::Args)]
pub struct OutputArgs {
    /// Print only how many lines are selected in each file
    #[arg(short, long)]
    count: bool,
    /// Print only the names of files with a selected line
    #[arg(short = 'l', long, overrides_with = "files_without_match")]
    files_with_matches: bool,
    /// Print only the names of files with no selected line
    #[arg(short = 'L', long)]
    files_without_match: bool,
    /// Print nothing, and stop at the first selected line
    #[arg(short, long, visible_alias = "silent")]
    quiet: bool,
    /// Print only the matching parts, each on its own line
    #[arg(short, long)]
    pub only_matching: bool,
    /// Stop reading a file after this many selected lines
    #[arg(short, long, value_name = "NUM", value_parser = number)]
    max_count: Option<i64>,
    /// Print line numbers
    #[arg(short = 'n', long)]
    pub line_number: bool,
    /// Print byte offsets
    #[arg(short, long)]
    pub byte_offset: bool,
    /// Print the file's name before each line
    #[arg(short = 'H', long, overrides_with = "no_filename")]
    pub with_filename: bool,
    /// Never print the file's name before a line
    #[arg(short = 'h', long)]
    pub no_filename: bool,
    /// Pad numbers and put a tab before each line's text, so that tabs line up
    #[arg(short = 'T', long)]
    pub initial_tab: bool,
    /// End each file name with NUL
    #[arg(short = 'Z', long)]
    pub null: bool,
    /// Print this many lines after each selected one
    #[arg(short = 'A', long, value_name = "NUM", value_parser = line_count)]
    after_context: Option<usize>,
    /// Print this many lines before each selected one
    #[arg(short = 'B', long, value_name = "NUM", value_parser = line_count)]
    before_context: Option<usize>,
    /// Print this many lines on both sides; -NUM is the same
    #[arg(short = 'C', long, value_name = "NUM", value_parser = line_count)]
    context: Option<usize>,
    /// The line between groups of context
    #[arg(long, value_name = "TEXT", default_value = "--")]
    #[arg(overrides_with = "no_group_separator")]
    group_separator: OsString,
    /// Print no line between groups of context
    #[arg(long)]
    no_group_separator: bool,
    /// Highlight matches, in the colours of GREP_COLORS
    #[arg(long, alias = "colour", value_name = "WHEN", default_value = "never")]
    #[arg(num_args = 0..=1, require_equals = true, default_missing_value = "auto", ignore_case = true)]
    color: When,
    /// Say nothing of files that cannot be read
    #[arg(short = 's', long)]
    pub no_messages: bool,
    /// Accepted for grep's sake: output is always written before more input is awaited
    #[arg(long, hide = true)]
    line_buffered: bool,
}

#[derive(clap::Args)]
pub struct FileOptions {
    /// Search directories, following only the links that are named as operands
    #[arg(short, long)]
    recursive: bool,
    /// Search directories, following all links
    #[arg(short = 'R', long)]
    pub dereference_recursive: bool,
    /// What to do with a directory that is named as an operand
    #[arg(long, value_name = "ACTION")]
    directories: Option<Directories>,
    /// What to do with a device, pipe or socket
    #[arg(short = 'D', long, value_name = "ACTION")]
    pub devices: Option<Devices>,
    /// Search files whose names match this glob; the last matching rule wins
    #[arg(long, value_name = "GLOB")]
    include: Vec<OsString>,
    /// Skip files whose names match this glob
    #[arg(long, value_name = "GLOB")]
    exclude: Vec<OsString>,
    /// Skip files whose names match a glob in this file
    #[arg(long, value_name = "FILE")]
    exclude_from: Vec<PathBuf>,
    /// Skip directories whose names match this glob
    #[arg(long, value_name = "GLOB")]
    pub exclude_dir: Vec<OsString>,
    /// What to do with a file that holds NUL or invalid UTF-8
    #[arg(long, value_name = "TYPE", default_value = "binary")]
    #[arg(overrides_with_all = ["text", "skip_binary"])]
    binary_files: Binary,
    /// The same as --binary-files=text
    #[arg(short = 'a', long, overrides_with = "skip_binary")]
    text: bool,
    /// The same as --binary-files=without-match
    #[arg(short = 'I')]
    skip_binary: bool,
    /// The name to print for standard input
    #[arg(long, value_name = "NAME", default_value = "(standard input)")]
    pub label: OsString,
    /// Accepted for grep's sake: carriage returns are never stripped
    #[arg(short = 'U', long)]
    binary: bool,
    /// Obsolete in grep, and without effect
    #[arg(short, long, hide = true)]
    pub unix_byte_offsets: bool,
}

/// The options about files, with what follows from their order.
pub struct FileArgs {
    pub given: FileOptions,
    pub directories: Directories,
    pub name_rules: Vec<NameRule>,
}

pub enum NameRule {
    Include(OsString),
    Exclude(OsString),
    ExcludeFrom(PathBuf),
}

impl FromArgMatches for FileArgs {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let given = FileOptions::from_arg_matches(matches)?;
        let places = |id: &str| {
            let is_given = matches.value_source(id) == Some(ValueSource::CommandLine);
            matches
                .indices_of(id)
                .filter(|_| is_given)
                .into_iter()
                .flatten()
        };
        let recursion = places("recursive").chain(places("dereference_recursive"));
        let directories = match recursion.max() > places("directories").max() {
            true => Directories::Recurse,
            false => given.directories.unwrap_or(Directories::Read),
        };
        let mut rules = Vec::new();
        rules.extend(places("include").zip(given.include.iter().cloned().map(NameRule::Include)));
        rules.extend(places("exclude").zip(given.exclude.iter().cloned().map(NameRule::Exclude)));
        rules.extend(
            places("exclude_from").zip(
                given
                    .exclude_from
                    .iter()
                    .cloned()
                    .map(NameRule::ExcludeFrom),
            ),
        );
        rules.sort_by_key(|(place, _)| *place);
        let name_rules = rules.into_iter().map(|(_, rule)| rule).collect();
        Ok(Self {
            given,
            directories,
            name_rules,
        })
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|args| *self = args)
    }
}

impl clap::Args for FileArgs {
    fn augment_args(command: Command) -> Command {
        FileOptions::augment_args(command)
    }

    fn augment_args_for_update(command: Command) -> Command {
        FileOptions::augment_args_for_update(command)
    }
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Directories {
    Read,
    Skip,
    Recurse,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Devices {
    Read,
    Skip,
}

/// A number as grep reads one: after any white space, and cut down to size if it is too large.
fn number(text: &str) -> Result<i64, ParseIntError> {
    text.trim_ascii_start()
        .parse()
        .or_else(|error: ParseIntError| match error.kind() {
            IntErrorKind::PosOverflow => Ok(i64::MAX),
            IntErrorKind::NegOverflow => Ok(i64::MIN),
            _ => Err(error),
        })
}

fn line_count(text: &str) -> Result<usize, &'static str> {
    let count = number(text).ok().filter(|&count| count >= 0);
    let count = count.ok_or("invalid context length argument")?;
    Ok(count.try_into().unwrap_or(usize::MAX))
}

#[derive(Clone, Copy, ValueEnum)]
enum When {
    #[value(aliases = ["no", "none"])]
    Never,
    #[value(aliases = ["yes", "force"])]
    Always,
    #[value(aliases = ["tty", "if-tty"])]
    Auto,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Binary {
    /// Say that it matches, in place of its lines
    #[value(name = "binary")]
    Summarised,
    /// Print its lines
    Text,
    /// Take it to have no match
    WithoutMatch,
}

/// What is printed for each file.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Report {
    Lines,
    Count,
    NameIfSelected,
    NameIfNone,
    Nothing,
}

impl OutputArgs {
    pub fn report(&self) -> Report {
        let by_precedence = [
            (self.quiet, Report::Nothing),
            (self.files_with_matches, Report::NameIfSelected),
            (self.files_without_match, Report::NameIfNone),
            (self.count, Report::Count),
        ];
        let chosen = by_precedence.into_iter().find(|(given, _)| *given);
        chosen.map_or(Report::Lines, |(_, report)| report)
    }

    /// The most lines to select in a file. A negative number sets no limit.
    pub fn max_count(&self) -> u64 {
        let limit = self.max_count.and_then(|count| count.try_into().ok());
        limit.unwrap_or(u64::MAX)
    }

    pub fn before(&self) -> usize {
        self.before_context.or(self.context).unwrap_or(0)
    }

    pub fn after(&self) -> usize {
        self.after_context.or(self.context).unwrap_or(0)
    }

    /// The line between groups, which even a context of no lines calls for.
    pub fn group_separator(&self) -> Option<&[u8]> {
        let has_context = self.context.or(self.before_context).or(self.after_context);
        let wanted = has_context.is_some() && !self.no_group_separator;
        wanted.then(|| self.group_separator.as_encoded_bytes())
    }

    pub fn is_coloured(&self) -> bool {
        match self.color {
            When::Never => false,
            When::Always => true,
            When::Auto => {
                io::stdout().is_terminal()
                    && std::env::var_os("TERM").is_some_and(|terminal| terminal != "dumb")
            }
        }
    }
}

impl FileArgs {
    pub fn binary(&self) -> Binary {
        match (self.given.text, self.given.skip_binary) {
            (true, _) => Binary::Text,
            (_, true) => Binary::WithoutMatch,
            _ => self.given.binary_files,
        }
    }
}

impl PatternArgs {
    pub fn terminator(&self) -> Terminator {
        if self.null_data {
            Terminator::Nul
        } else {
            Terminator::Newline
        }
    }
}

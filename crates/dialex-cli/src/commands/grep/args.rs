//! The command line, which is GNU grep's but for `-d`.

use std::ffi::OsString;
use std::io::{self, IsTerminal};
use std::path::PathBuf;

use clap::{ArgAction, ValueEnum};
use dialex::Dialect;

/// Print the lines that match a pattern of any dialect, as GNU grep does
#[derive(clap::Args)]
#[command(
    disable_help_flag = true,
    args_override_self = true,
    infer_long_args = true,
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
    #[command(flatten, next_help_heading = "Patterns")]
    pub patterns: PatternArgs,
    #[command(flatten, next_help_heading = "Output")]
    pub output: OutputArgs,
    #[command(flatten, next_help_heading = "Files")]
    pub files: FileArgs,
}

#[derive(clap::Args)]
pub struct PatternArgs {
    /// The dialect of the patterns
    #[arg(short, long, group = "syntax", value_parser = crate::options::dialect_parser())]
    pub dialect: Option<Dialect>,
    /// Patterns are grep's basic expressions (the default)
    #[arg(short = 'G', long = "basic-regexp", group = "syntax")]
    pub basic: bool,
    /// Patterns are grep's extended expressions
    #[arg(short = 'E', long = "extended-regexp", group = "syntax")]
    pub extended: bool,
    /// Patterns are plain strings
    #[arg(short = 'F', long = "fixed-strings", group = "syntax")]
    pub fixed: bool,
    /// The same as `-d pcre`
    #[arg(short = 'P', long = "perl-regexp", group = "syntax")]
    pub perl: bool,
    /// Search for this pattern; may be repeated
    #[arg(
        short = 'e',
        long = "regexp",
        value_name = "PATTERN",
        allow_hyphen_values = true
    )]
    pub expressions: Vec<OsString>,
    /// Search for each line of this file; may be repeated
    #[arg(short = 'f', long = "file", value_name = "FILE")]
    pub pattern_files: Vec<PathBuf>,
    /// Ignore case
    #[arg(short, long, overrides_with = "no_ignore_case")]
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
    /// A character is a byte, as it is for grep's syntaxes under LC_ALL=C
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
    #[arg(short, long, value_name = "NUM", allow_negative_numbers = true)]
    max_count: Option<i128>,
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
    /// End each file name with NUL
    #[arg(short = 'Z', long)]
    pub null: bool,
    /// Print this many lines after each selected one
    #[arg(short = 'A', long, value_name = "NUM")]
    after_context: Option<usize>,
    /// Print this many lines before each selected one
    #[arg(short = 'B', long, value_name = "NUM")]
    before_context: Option<usize>,
    /// Print this many lines on both sides
    #[arg(short = 'C', long, value_name = "NUM")]
    context: Option<usize>,
    /// The line between groups of context
    #[arg(
        long,
        value_name = "TEXT",
        default_value = "--",
        allow_hyphen_values = true
    )]
    #[arg(overrides_with = "no_group_separator")]
    group_separator: OsString,
    /// Print no line between groups of context
    #[arg(long)]
    no_group_separator: bool,
    /// Highlight matches, in the colours of GREP_COLORS
    #[arg(long, alias = "colour", value_name = "WHEN", default_value = "never")]
    #[arg(num_args = 0..=1, require_equals = true, default_missing_value = "auto")]
    color: When,
    /// Say nothing of files that cannot be read
    #[arg(short = 's', long)]
    pub no_messages: bool,
    /// Accepted for grep's sake: output is always written before more input is awaited
    #[arg(long, hide = true)]
    line_buffered: bool,
}

#[derive(clap::Args)]
pub struct FileArgs {
    /// Search directories, following only the links that are named as operands
    #[arg(short, long)]
    pub recursive: bool,
    /// Search directories, following all links
    #[arg(short = 'R', long)]
    pub dereference_recursive: bool,
    /// Search only files whose names match this glob
    #[arg(long, value_name = "GLOB")]
    pub include: Vec<String>,
    /// Skip files whose names match this glob
    #[arg(long, value_name = "GLOB")]
    pub exclude: Vec<String>,
    /// Skip directories whose names match this glob
    #[arg(long, value_name = "GLOB")]
    pub exclude_dir: Vec<String>,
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
                    && std::env::var_os("TERM").is_some_and(|it| it != "dumb")
            }
        }
    }
}

impl FileArgs {
    pub fn binary(&self) -> Binary {
        match (self.text, self.skip_binary) {
            (true, _) => Binary::Text,
            (_, true) => Binary::WithoutMatch,
            _ => self.binary_files,
        }
    }

    pub fn recurses(&self) -> bool {
        self.recursive || self.dereference_recursive
    }
}

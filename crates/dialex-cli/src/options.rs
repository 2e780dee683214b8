//! The options that several subcommands share.

use clap::builder::{PossibleValuesParser, TypedValueParser};
use dialex::{Dialect, Flags, RegexBuilder};

use crate::report;
use crate::versions::Notes;

/// Parses a dialect's name, and lists the names in help and completions.
pub fn dialect_parser() -> impl TypedValueParser<Value = Dialect> {
    PossibleValuesParser::new(Dialect::NAMED.iter().map(|dialect| dialect.name()))
        .try_map(|name| name.parse::<Dialect>())
}

/// The `chosen` dialects, or all if there are none.
pub fn dialects_or_all(chosen: &[Dialect]) -> &[Dialect] {
    if chosen.is_empty() {
        Dialect::NAMED
    } else {
        chosen
    }
}

/// `-d DIALECT`, with the flags of the pattern.
#[derive(clap::Args)]
pub struct PatternOptions {
    /// The pattern's dialect
    #[arg(short, long, value_parser = dialect_parser())]
    pub dialect: Dialect,
    #[command(flatten)]
    pub flags: FlagOptions,
}

impl PatternOptions {
    pub fn builder(&self, pattern: &[u8]) -> RegexBuilder {
        let mut builder = RegexBuilder::new(self.dialect, pattern);
        builder.flags(self.flags.flags());
        builder
    }

    /// Compiles `pattern`. A fault is shown with a caret under it, and so is whatever a newer
    /// version of the dialect reads otherwise.
    pub fn compile(&self, pattern: &[u8]) -> anyhow::Result<dialex::bytes::Regex> {
        let regex = self.builder(pattern).build_bytes();
        let regex = regex.map_err(|error| report::Fault::new(error, pattern))?;
        self.notes(pattern).show_general();
        Ok(regex)
    }

    pub fn notes<'a>(&self, pattern: &'a [u8]) -> Notes<'a> {
        Notes::of(self.dialect, pattern, self.flags.flags())
    }
}

/// The flags of a pattern.
#[derive(clap::Args)]
pub struct FlagOptions {
    /// Ignore case, by the dialect's own rule
    #[arg(short = 'i', long, visible_alias = "icase")]
    ignore_case: bool,
    /// Match line by line: POSIX's REG_NEWLINE, Tcl's -line, JavaScript's and Python's m
    #[arg(long)]
    newline: bool,
    /// Let `.` match line ends: the s of PCRE, Rust, JavaScript and Python
    #[arg(long)]
    dotall: bool,
    /// Tcl's -linestop
    #[arg(long)]
    linestop: bool,
    /// Tcl's -lineanchor
    #[arg(long)]
    lineanchor: bool,
    /// Tcl's -expanded
    #[arg(long)]
    expanded: bool,
    /// Take the longest match, as Emacs's posix-* functions do
    #[arg(long)]
    longest: bool,
    /// Read each byte as one character
    #[arg(long)]
    bytes: bool,
}

impl FlagOptions {
    pub fn flags(&self) -> Flags {
        let choices = [
            (self.ignore_case, Flags::ICASE),
            (self.newline, Flags::NEWLINE),
            (self.dotall, Flags::DOTALL),
            (self.linestop, Flags::LINESTOP),
            (self.lineanchor, Flags::LINEANCHOR),
            (self.expanded, Flags::EXPANDED),
            (self.longest, Flags::LONGEST),
            (self.bytes, Flags::BYTES),
        ];
        choices
            .into_iter()
            .filter(|choice| choice.0)
            .map(|choice| choice.1)
            .collect()
    }
}

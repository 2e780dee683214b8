//! Compiling a pattern with options.

use std::fmt;

use dialex_core::Tuning;
use dialex_ir::{Error, Flags, Limit, Pattern};

use crate::engine::{Engine, Options};
use crate::{Dialect, Regex, RegexOver, Text, bytes};

/// A pattern with options. A flag that the dialect lacks makes building fail.
///
/// ```
/// use dialex::{Dialect, RegexBuilder};
///
/// let re = RegexBuilder::new(Dialect::Tcl, "^error.*").case_insensitive(true).newline(true).build()?;
/// assert_eq!(re.find("ok\nError 7\nok")?.map(|m| m.as_str()), Some("Error 7"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct RegexBuilder {
    pub(crate) dialect: Dialect,
    pattern: Vec<u8>,
    flags: Flags,
    pub(crate) options: Options,
    #[cfg(feature = "perl")]
    pub(crate) rust: dialex_perl::RustOptions,
}

impl RegexBuilder {
    /// Starts from `pattern`, with no flags: matching is case-sensitive in every dialect.
    pub fn new(dialect: Dialect, pattern: impl AsRef<[u8]>) -> Self {
        Self {
            dialect,
            pattern: pattern.as_ref().to_vec(),
            flags: Flags::empty(),
            options: Options::default(),
            #[cfg(feature = "perl")]
            rust: dialex_perl::RustOptions::default(),
        }
    }

    /// Adds `flags`.
    pub fn flags(&mut self, flags: Flags) -> &mut Self {
        self.flag(flags, true)
    }

    /// Sets [`Flags::ICASE`].
    pub fn case_insensitive(&mut self, yes: bool) -> &mut Self {
        self.flag(Flags::ICASE, yes)
    }

    /// Sets [`Flags::NEWLINE`].
    pub fn newline(&mut self, yes: bool) -> &mut Self {
        self.flag(Flags::NEWLINE, yes)
    }

    /// Sets [`Flags::LINEANCHOR`], so that `^` and `$` match at each line.
    pub fn multi_line(&mut self, yes: bool) -> &mut Self {
        self.flag(Flags::LINEANCHOR, yes)
    }

    /// Sets [`Flags::DOTALL`].
    pub fn dot_matches_new_line(&mut self, yes: bool) -> &mut Self {
        self.flag(Flags::DOTALL, yes)
    }

    /// Sets [`Flags::EXPANDED`].
    pub fn ignore_whitespace(&mut self, yes: bool) -> &mut Self {
        self.flag(Flags::EXPANDED, yes)
    }

    fn flag(&mut self, flag: Flags, yes: bool) -> &mut Self {
        self.flags.set(flag, yes);
        self
    }

    /// Makes a replacement keep its own letter case, where Emacs would make it follow the match's.
    pub fn fixed_case(&mut self, yes: bool) -> &mut Self {
        self.options.fixed_case = yes;
        self
    }

    /// Moves one of dialex's limits.
    pub fn limit(&mut self, limit: Limit, value: usize) -> &mut Self {
        self.options.limits = self.options.limits.with(limit, value);
        self
    }

    /// Sets [`Limit::Nesting`].
    pub fn nest_limit(&mut self, depth: u32) -> &mut Self {
        self.limit(Limit::Nesting, depth as usize)
    }

    /// Sets [`Limit::ProgramSize`] from a size in the `regex` crate's terms. The two measure
    /// different things, so this is a proportion: that crate's default gives about the default here.
    pub fn size_limit(&mut self, bytes: usize) -> &mut Self {
        const BYTES_PER_INSTRUCTION: usize = 5;
        #[cfg(feature = "perl")]
        {
            self.rust.size_limit = Some(bytes);
        }
        self.limit(Limit::ProgramSize, bytes / BYTES_PER_INSTRUCTION)
    }

    /// Has no effect. In the `regex` crate it sizes a cache, and changes no answer there either.
    pub fn dfa_size_limit(&mut self, _bytes: usize) -> &mut Self {
        self
    }

    /// Turns prefilters and other optimisations on or off. Answers are the same either way, so
    /// this is for testing that they are.
    pub fn optimize(&mut self, yes: bool) -> &mut Self {
        self.options.tuning = if yes { Tuning::On } else { Tuning::Off };
        self
    }

    /// Compiles the pattern for searching `str`.
    pub fn build(&self) -> Result<Regex, Error> {
        self.build_for()
    }

    /// Compiles the pattern for searching `[u8]`.
    pub fn build_bytes(&self) -> Result<bytes::Regex, Error> {
        self.build_for()
    }

    pub(crate) fn build_for<T: Text + ?Sized>(&self) -> Result<RegexOver<T>, Error> {
        let pattern = self.parse::<T>()?;
        let engine = Engine::new(
            &self.pattern,
            pattern,
            self.dialect.frontend(),
            self.options.clone(),
        )?;
        Ok(RegexOver::from_engine(self.dialect, engine))
    }

    #[allow(clippy::extra_unused_type_parameters, reason = "one feature uses it")]
    fn parse<T: Text + ?Sized>(&self) -> Result<Pattern, Error> {
        #[cfg(feature = "perl")]
        if let Some(pattern) = self.parse_with_rust_options::<T>(&self.pattern, self.flags)? {
            return Ok(pattern);
        }
        self.dialect
            .parse(&self.pattern, self.flags, &self.options.limits)
    }
}

impl fmt::Debug for RegexBuilder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("RegexBuilder")
            .field("dialect", &self.dialect)
            .field("pattern", &String::from_utf8_lossy(&self.pattern))
            .field("flags", &self.flags)
            .finish_non_exhaustive()
    }
}

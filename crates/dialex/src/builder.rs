//! Compiling a pattern with options.

use std::fmt;

use dialex_core::Tuning;
use dialex_ir::{Error, Flags, Frontend, Limit, Pattern};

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
    line_terminator: Option<u8>,
    /// What reads the pattern and its templates, in place of the dialect's own frontend.
    #[cfg(feature = "posix")]
    pub(crate) preset: Option<(dialex_posix::Grammar, &'static dyn Frontend)>,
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
            line_terminator: None,
            #[cfg(feature = "posix")]
            preset: None,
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

    /// Sets the byte that ends a line, in place of a newline. [`Dialect::Rust`] and the POSIX and
    /// GNU dialects have this option.
    ///
    /// For grep and sed, `line_terminator(0)` is their `-z`. Where lines matter only under a flag,
    /// such as [`newline`](Self::newline), that flag is still needed. A byte above ASCII needs
    /// [`Flags::BYTES`].
    pub fn line_terminator(&mut self, byte: u8) -> &mut Self {
        self.line_terminator = Some(byte);
        self
    }

    pub(crate) fn unusual_line_terminator(&self) -> Option<u8> {
        self.line_terminator.filter(|&byte| byte != b'\n')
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
            self.frontend(),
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
        self.dialect.check_flags(self.flags)?;
        #[cfg(feature = "posix")]
        if let Some(grammar) = self.posix_grammar() {
            return Ok(grammar
                .parse(&self.pattern, self.flags, &self.options.limits)?
                .0);
        }
        if self.unusual_line_terminator().is_some() {
            let message = format!("the {} dialect has no line_terminator option", self.dialect);
            return Err(Error::unsupported(message, 0..0));
        }
        self.frontend()
            .parse(&self.pattern, self.flags, &self.options.limits)
    }

    fn frontend(&self) -> &'static dyn Frontend {
        #[cfg(feature = "posix")]
        if let Some((_, frontend)) = self.preset {
            return frontend;
        }
        self.dialect.frontend()
    }

    /// The grammar, if the dialect is of that family and its own frontend will not do.
    #[cfg(feature = "posix")]
    fn posix_grammar(&self) -> Option<dialex_posix::Grammar> {
        let preset = self.preset.as_ref().map(|(grammar, _)| grammar.clone());
        let Some(terminator) = self.line_terminator else {
            return preset;
        };
        let frontend: &dyn std::any::Any = self.dialect.frontend();
        let own = || {
            frontend
                .downcast_ref::<dialex_posix::Syntax>()
                .map(|&syntax| syntax.into())
        };
        Some(preset.or_else(own)?.with_line_terminator(terminator))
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

//! What a pattern is compiled with, beside its flags.

use dialex_ir::{Flags, Frontend, Limits};
use dialex_posix::{Collation, Grammar, GroupAnchors, Preset as Tool, Syntax};

use super::{CompileFlags, Error, REG_EXTENDED, REG_ICASE, REG_MINIMAL, REG_NEWLINE, Regex};
use crate::engine::{self, Engine};
use crate::{Dialect, Limit, RegexBuilder};

/// Whose syntax a pattern is in. Where a tool has `-E`, [`REG_EXTENDED`] stands for it; the others
/// ignore that flag.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Preset {
    /// glibc's `regcomp`.
    #[default]
    Regcomp,
    /// POSIX.1-2017, with all that it leaves undefined an error.
    Standard,
    /// GNU grep, in which each line of the pattern is an alternative.
    Grep,
    /// `grep -F`.
    GrepFixed,
    /// GNU sed.
    Sed,
    /// GNU `expr STRING : PATTERN`, whose match starts where the text does.
    Expr,
    /// GNU `find -regex` with no `-regextype`, whose match is the whole text.
    Find,
    /// POSIX.1-2024, whose extended expressions have minimal repeats such as `*?`.
    Standard2024,
    /// GNU `sed --posix`, without GNU's operators and changes of case.
    SedPosix,
    /// GNU awk, whose templates are those of `gensub`.
    Awk,
}

/// What a character is, and which classes and cases it has.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Locale {
    /// C.UTF-8.
    #[default]
    Utf8,
    /// C, in which a character is a byte.
    C,
}

/// A way to call [`regcomp`](super::regcomp) with another syntax, locale or collation.
///
/// ```
/// use dialex::posix::{Options, Preset, REG_EXTENDED, regcomp};
///
/// assert!(regcomp("a)", REG_EXTENDED).is_ok());
/// let refusal = Options::new().preset(Preset::Sed).regcomp("a)", REG_EXTENDED).unwrap_err();
/// assert_eq!(refusal.to_string(), r"Unmatched ) or \)");
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Options {
    preset: Preset,
    locale: Locale,
    collation: Collation,
    group_anchors: Option<GroupAnchors>,
    line_terminator: Option<u8>,
    limits: Limits,
}

impl Options {
    /// glibc's syntax, in the C.UTF-8 locale.
    pub fn new() -> Self {
        Self::default()
    }

    /// Chooses the syntax.
    pub fn preset(mut self, preset: Preset) -> Self {
        self.preset = preset;
        self
    }

    /// Chooses the locale.
    pub fn locale(mut self, locale: Locale) -> Self {
        self.locale = locale;
        self
    }

    /// Sets what equivalence classes and collating symbols stand for.
    pub fn collation(mut self, collation: Collation) -> Self {
        self.collation = collation;
        self
    }

    /// Says how `^` and `$` read at the edges of a basic expression's groups. Without this they are
    /// anchors, but for [`Preset::Standard`], which rejects them.
    pub fn group_anchors(mut self, reading: GroupAnchors) -> Self {
        self.group_anchors = Some(reading);
        self
    }

    /// Sets the byte that ends a line, in place of a newline. sed's `-z` is `line_terminator(0)`.
    ///
    /// It matters only with [`REG_NEWLINE`], and must be ASCII unless the locale is C.
    pub fn line_terminator(mut self, byte: u8) -> Self {
        self.line_terminator = Some(byte);
        self
    }

    /// Moves one of dialex's limits.
    pub fn limit(mut self, limit: Limit, value: usize) -> Self {
        self.limits = self.limits.with(limit, value);
        self
    }

    /// Compiles `pattern`.
    pub fn regcomp(&self, pattern: impl AsRef<[u8]>, cflags: CompileFlags) -> Result<Regex, Error> {
        let source = pattern.as_ref();
        let (_, grammar, frontend) = self.reading(cflags);
        let (pattern, warnings) = grammar.parse(source, self.flags(cflags), &self.limits)?;
        let options = engine::Options {
            limits: self.limits,
            ..Default::default()
        };
        let engine = Engine::new(source, pattern, frontend, options)?;
        Ok(Regex {
            engine,
            cflags,
            warnings,
        })
    }

    /// A builder of the general [`Regex`](crate::Regex), with its iterators and `replace_all`,
    /// that reads `pattern` as [`regcomp`](Self::regcomp) would. The regex's `dialect()` is only
    /// the nearest one, so compiling its `as_str()` in that dialect may give another pattern.
    ///
    /// ```
    /// use dialex::posix::{Options, Preset, REG_BASIC};
    ///
    /// let regex = Options::new().preset(Preset::SedPosix).builder(r"a\+", REG_BASIC).build()?;
    /// assert_eq!(regex.replace_all("aa+", "<&>")?, "a<a+>");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn builder(&self, pattern: impl AsRef<[u8]>, cflags: CompileFlags) -> RegexBuilder {
        let (dialect, grammar, frontend) = self.reading(cflags);
        let mut builder = RegexBuilder::new(dialect, pattern);
        builder.flags(self.flags(cflags));
        builder.options.limits = self.limits;
        builder.preset = Some((grammar, frontend));
        builder
    }

    fn flags(&self, cflags: CompileFlags) -> Flags {
        let mut flags = Flags::empty();
        flags.set(Flags::ICASE, cflags.contains(REG_ICASE));
        flags.set(Flags::NEWLINE, cflags.contains(REG_NEWLINE));
        flags.set(Flags::BYTES, self.locale == Locale::C);
        flags
    }

    /// The nearest dialect, the grammar of patterns, and the frontend that reads templates.
    fn reading(&self, cflags: CompileFlags) -> (Dialect, Grammar, &'static dyn Frontend) {
        fn of<F: Frontend + Copy + Into<Grammar>>(
            dialect: Dialect,
            frontend: &'static F,
        ) -> (Dialect, Grammar, &'static dyn Frontend) {
            (dialect, (*frontend).into(), frontend)
        }
        let (dialect, mut grammar, frontend) = match (self.preset, cflags.contains(REG_EXTENDED)) {
            (Preset::Regcomp, false) => of(Dialect::GnuBre, &Syntax::GnuBre),
            (Preset::Regcomp, true) => of(Dialect::GnuEre, &Syntax::GnuEre),
            (Preset::Standard | Preset::Standard2024, false) => of(Dialect::Bre, &Syntax::Bre),
            (Preset::Standard, true) => of(Dialect::Ere, &Syntax::Ere),
            (Preset::Standard2024, true) => of(Dialect::Ere2024, &Syntax::Ere2024),
            (Preset::Grep, false) => of(Dialect::Grep, &Tool::Grep),
            (Preset::Grep, true) => of(Dialect::Egrep, &Tool::GrepExtended),
            (Preset::GrepFixed, _) => of(Dialect::Grep, &Tool::GrepFixed),
            (Preset::Sed, false) => of(Dialect::Sed, &Tool::Sed),
            (Preset::Sed, true) => of(Dialect::SedE, &Tool::SedExtended),
            (Preset::SedPosix, false) => of(Dialect::Sed, &Tool::SedPosix),
            (Preset::SedPosix, true) => of(Dialect::SedE, &Tool::SedPosixExtended),
            (Preset::Awk, _) => of(Dialect::Awk, &Syntax::Awk),
            (Preset::Expr, _) => of(Dialect::GnuBre, &Tool::Expr),
            (Preset::Find, _) => of(Dialect::Find, &Tool::Find),
        };
        if let Some(reading) = self.group_anchors {
            grammar = grammar.with_group_anchors(reading);
        }
        if let Some(byte) = self.line_terminator {
            grammar = grammar.with_line_terminator(byte);
        }
        if cflags.contains(REG_MINIMAL) {
            grammar = grammar.with_minimal_repeats();
        }
        (
            dialect,
            grammar.with_collation(self.collation.clone()),
            frontend,
        )
    }
}

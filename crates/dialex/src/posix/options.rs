//! What a pattern is compiled with, beside its flags.

use dialex_ir::{Flags, Limits};
use dialex_posix::{Collation, Grammar, GroupAnchors, Preset as Tool, Syntax};

use super::{CompileFlags, Error, REG_EXTENDED, REG_ICASE, REG_NEWLINE, Regex};
use crate::Limit;
use crate::engine::{self, Engine};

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

    /// Moves one of dialex's limits.
    pub fn limit(mut self, limit: Limit, value: usize) -> Self {
        self.limits = self.limits.with(limit, value);
        self
    }

    /// Compiles `pattern`.
    pub fn regcomp(&self, pattern: impl AsRef<[u8]>, cflags: CompileFlags) -> Result<Regex, Error> {
        let source = pattern.as_ref();
        let mut flags = Flags::empty();
        flags.set(Flags::ICASE, cflags.contains(REG_ICASE));
        flags.set(Flags::NEWLINE, cflags.contains(REG_NEWLINE));
        flags.set(Flags::BYTES, self.locale == Locale::C);
        let grammar = self.grammar(cflags.contains(REG_EXTENDED));
        let (pattern, warnings) = grammar.parse(source, flags, &self.limits)?;
        let options = engine::Options {
            limits: self.limits,
            ..Default::default()
        };
        // Past the pattern, all these syntaxes have the same conventions.
        let engine = Engine::new(source, pattern, &Syntax::GnuBre, options)?;
        Ok(Regex {
            engine,
            cflags,
            warnings,
        })
    }

    fn grammar(&self, extended: bool) -> Grammar {
        let mut grammar: Grammar = match (self.preset, extended) {
            (Preset::Regcomp, false) => Syntax::GnuBre.into(),
            (Preset::Regcomp, true) => Syntax::GnuEre.into(),
            (Preset::Standard, false) => Syntax::Bre.into(),
            (Preset::Standard, true) => Syntax::Ere.into(),
            (Preset::Grep, false) => Tool::Grep.into(),
            (Preset::Grep, true) => Tool::GrepExtended.into(),
            (Preset::GrepFixed, _) => Tool::GrepFixed.into(),
            (Preset::Sed, false) => Tool::Sed.into(),
            (Preset::Sed, true) => Tool::SedExtended.into(),
            (Preset::Expr, _) => Tool::Expr.into(),
            (Preset::Find, _) => Tool::Find.into(),
        };
        if let Some(reading) = self.group_anchors {
            grammar = grammar.with_group_anchors(reading);
        }
        grammar.with_collation(self.collation.clone())
    }
}

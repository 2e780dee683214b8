//! Translation between dialects, with a verdict on whether the meaning was kept.
//!
//! ```
//! use dialex::Dialect;
//! use dialex::translate::{Assume, Source, Verdict, translate};
//!
//! // POSIX takes the longest branch and the `regex` crate the first, so their order must change.
//! let source = Source::new(Dialect::Ere, "(int|integer)");
//! let translation = translate(source, Dialect::Rust, Assume::empty())?;
//! assert_eq!(translation.pattern(), Some("(integer|int)"));
//! assert_eq!(translation.verdict(), Verdict::Exact);
//! # Ok::<(), dialex::Error>(())
//! ```
//!
//! A verdict is about the first match of a search from the start of a valid text. It is proved on
//! the two patterns, never inferred from samples.

mod comparison;
mod condition;

use dialex_ir::{Limits, Pattern};
use dialex_print::Features;
use dialex_translate::compare::{Comparison::Same, Prover};
use dialex_translate::{Assumptions, Output, Task, translate_template};

use crate::{Dialect, Error, Flags};

pub use comparison::{Comparison, Reason, Verdict, Witness};
pub use condition::Condition;
pub use dialex_translate::{Assume, Style};

/// A pattern, with its dialect and flags.
#[derive(Clone, Copy, Debug)]
pub struct Source<'a> {
    dialect: Dialect,
    pattern: &'a [u8],
    flags: Flags,
    #[cfg(feature = "emacs")]
    syntax_table: Option<&'a crate::emacs::SyntaxTable>,
}

impl<'a> Source<'a> {
    /// `pattern` as the engine of `dialect` receives it, with no flags.
    pub fn new(dialect: Dialect, pattern: &'a (impl AsRef<[u8]> + ?Sized)) -> Self {
        Self {
            dialect,
            pattern: pattern.as_ref(),
            flags: Flags::empty(),
            #[cfg(feature = "emacs")]
            syntax_table: None,
        }
    }

    /// The same pattern, under `flags`.
    #[must_use]
    pub fn flags(self, flags: Flags) -> Self {
        Self { flags, ..self }
    }

    /// The same pattern, with an Emacs pattern's words, symbols and syntax classes read from
    /// `table`. A translation to an Emacs dialect is for that table too.
    #[cfg(feature = "emacs")]
    #[must_use]
    pub fn syntax_table(self, table: &'a crate::emacs::SyntaxTable) -> Self {
        let syntax_table = Some(table);
        Self {
            syntax_table,
            ..self
        }
    }

    /// `pattern` under this source's syntax table, if it has one of its own.
    #[cfg_attr(not(feature = "emacs"), expect(unused_variables))]
    fn bind(self, pattern: &Pattern) -> Option<Pattern> {
        #[cfg(feature = "emacs")]
        if let Some(table) = self.syntax_table {
            return Some(pattern.bind(&table.with_standard_tables()));
        }
        None
    }

    /// This source with its `parsed` form, as the translator takes it.
    fn with<'p>(self, parsed: &'p Pattern) -> dialex_translate::Source<'p>
    where
        'a: 'p,
    {
        dialex_translate::Source {
            dialect: self.dialect.printer(),
            text: self.pattern,
            flags: self.flags,
            pattern: parsed,
        }
    }

    fn parse_bound(self) -> Result<Pattern, Error> {
        let parsed = self.parse()?;
        Ok(self.bind(&parsed).unwrap_or(parsed))
    }

    fn parse(self) -> Result<Pattern, Error> {
        self.dialect.check_flags(self.flags)?;
        (self.dialect.frontend()).parse(self.pattern, self.flags, &Limits::default())
    }
}

/// Writes `source` in the dialect `to`, for texts of which `assume` holds.
///
/// # Errors
///
/// If `source` is not a valid pattern, or its translation would pass the limit on size. One that
/// the target cannot express is no error: it gets [`Verdict::Impossible`].
pub fn translate(source: Source, to: Dialect, assume: Assume) -> Result<Translation, Error> {
    translate_with_style(source, to, assume, Style::Exact)
}

/// As [`translate`], in the given `style`.
///
/// ```
/// use dialex::Dialect;
/// use dialex::translate::{Assume, Source, Style, Verdict, translate_with_style};
///
/// let source = Source::new(Dialect::Tcl, r"\m\w+\s*=");
/// let short = translate_with_style(source, Dialect::Rust, Assume::empty(), Style::Idiomatic)?;
/// assert_eq!(short.pattern(), Some(r"\<\w+\s*="));
/// assert_eq!(short.verdict(), Verdict::Differs);
/// assert_eq!(short.exact_assuming(), Some(Assume::ASCII));
/// # Ok::<(), dialex::Error>(())
/// ```
///
/// # Errors
///
/// As for [`translate`].
pub fn translate_with_style(
    source: Source,
    to: Dialect,
    assume: Assume,
    style: Style,
) -> Result<Translation, Error> {
    // Between dialects with tables, classes keep their names, and the table is applied afterwards.
    let keeps_names = to.printer().notation().has(Features::TABLES);
    let mut parsed = match keeps_names {
        true => source.parse()?,
        false => source.parse_bound()?,
    };
    let assumptions = Assumptions::new(assume, [source.dialect.printer(), to.printer()]);
    let limits = Limits::default();
    let task = Task {
        source: &source.with(&parsed),
        target: to.printer(),
        assumptions,
        limits: &limits,
    };
    let translation = dialex_translate::translate(task, style)?;
    let is_impossible = matches!(translation, dialex_translate::Translation::Impossible(_));
    let conditions = is_impossible
        .then(|| dialex_translate::conditions(task, style))
        .flatten();
    let (output, comparison) = match translation {
        dialex_translate::Translation::Impossible(losses) => {
            (None, Comparison::impossible(losses, assumptions))
        }
        dialex_translate::Translation::Written {
            mut output,
            mut comparison,
            losses,
        } => {
            if keeps_names
                && let Some(bound) = source.bind(&parsed).zip(source.bind(&output.pattern))
            {
                (parsed, output.pattern) = bound;
                let mut prover = Prover::new(assumptions, &limits);
                comparison = prover.compare(&parsed, &output.pattern, &output.group_map);
            }
            let written = Source::new(to, &output.text).flags(output.flags);
            let sides = [&source.with(&parsed), &written.with(&output.pattern)];
            let comparison = Comparison::new(comparison, sides, assumptions, losses);
            (Some(*output), comparison)
        }
    };
    Ok(Translation {
        from: source.dialect,
        to,
        source: parsed,
        output,
        comparison,
        conditions: conditions.into_iter().flatten().map(Condition).collect(),
    })
}

/// Compares two patterns, such as an original and its port, on texts of which `assume` holds.
/// Groups are compared by number.
///
/// ```
/// use dialex::Dialect;
/// use dialex::translate::{Assume, Source, Verdict, compare};
///
/// let original = Source::new(Dialect::Ere, "a|ab");
/// let port = Source::new(Dialect::Rust, "a|ab");
/// let comparison = compare(original, port, Assume::empty())?;
/// assert_eq!(comparison.verdict(), Verdict::Differs);
/// assert_eq!(comparison.witness().map(|witness| witness.text()), Some(b"ab".as_slice()));
/// # Ok::<(), dialex::Error>(())
/// ```
///
/// # Errors
///
/// If either is not a valid pattern; that of `left` if both are not.
pub fn compare(left: Source, right: Source, assume: Assume) -> Result<Comparison, Error> {
    let assumptions = Assumptions::new(assume, [left.dialect.printer(), right.dialect.printer()]);
    let parsed = [left.parse_bound()?, right.parse_bound()?];
    let groups: Vec<_> = (0..=parsed[0].group_count().max(parsed[1].group_count())).collect();
    let found =
        Prover::new(assumptions, &Limits::default()).compare(&parsed[0], &parsed[1], &groups);
    let sides = [&left.with(&parsed[0]), &right.with(&parsed[1])];
    Ok(Comparison::new(found, sides, assumptions, Vec::new()))
}

/// What [`translate`] made of a pattern.
#[derive(Clone)]
pub struct Translation {
    from: Dialect,
    to: Dialect,
    source: Pattern,
    output: Option<Output>,
    comparison: Comparison,
    conditions: Vec<Condition>,
}

impl Translation {
    /// How far the translation can be trusted.
    pub fn verdict(&self) -> Verdict {
        self.comparison.verdict()
    }

    /// The pattern, unless there is none or it is not UTF-8, as one that reads bytes may not be.
    pub fn pattern(&self) -> Option<&str> {
        str::from_utf8(self.pattern_bytes()?).ok()
    }

    /// The pattern, unless the verdict is [`Verdict::Impossible`].
    pub fn pattern_bytes(&self) -> Option<&[u8]> {
        self.output.as_ref().map(|output| output.text.as_slice())
    }

    /// The flags that the pattern must be given. Any other must be off.
    pub fn flags(&self) -> Flags {
        self.output
            .as_ref()
            .map_or(Flags::empty(), |output| output.flags)
    }

    /// The pattern's group for each group of the source, from 0. Where it has none, as for a group
    /// that can never be set, the number is above its highest.
    pub fn group_map(&self) -> &[usize] {
        self.output.as_ref().map_or(&[], |output| &output.group_map)
    }

    /// What keeps the verdict from being [`Verdict::Exact`].
    pub fn reasons(&self) -> &[Reason] {
        self.comparison.reasons()
    }

    /// A shortest text on which the source (on the left) and the translation disagree.
    pub fn witness(&self) -> Option<&Witness> {
        self.comparison.witness()
    }

    /// A sentence that names the versions of the tools which the verdict is for, unless all
    /// supported versions read the patterns alike.
    pub fn version_note(&self) -> Option<&str> {
        self.comparison.version_note()
    }

    /// What the verdict assumes of every text. See [`Comparison::assumptions`].
    pub fn assumptions(&self) -> Assume {
        self.comparison.assumptions()
    }

    /// For [`Verdict::Impossible`], patterns that do the source's job together: the source matches a
    /// text exactly when every one of them holds of it. That is proved; otherwise there are none.
    pub fn conditions(&self) -> &[Condition] {
        &self.conditions
    }

    /// The fewest assumptions under which this same pattern is [`Verdict::Exact`], if there are
    /// any. They include those that it was translated under. Each call runs the proofs anew.
    pub fn exact_assuming(&self) -> Option<Assume> {
        let output = self.output.as_ref()?;
        if self.verdict() == Verdict::Exact {
            return Some(self.assumptions());
        }
        let is_exact = |assume: &Assume| {
            let assumptions = Assumptions::new(*assume, [self.from.printer(), self.to.printer()]);
            let mut prover = Prover::new(assumptions, &Limits::default());
            *assume != self.assumptions()
                && prover.compare(&self.source, &output.pattern, &output.group_map) == Same
        };
        // If all of them together are not enough, neither is any one.
        let all = Some(Assume::all()).filter(is_exact)?;
        let mut singly = all.iter().filter(|_| self.assumptions().is_empty());
        singly.find(is_exact).or(Some(all))
    }

    /// Translates a replacement template for the source into one for the translation.
    ///
    /// ```
    /// use dialex::Dialect;
    /// use dialex::translate::{Assume, Source, translate};
    ///
    /// let source = Source::new(Dialect::Emacs, r"\(?:ab\|c\)\([0-9]\)");
    /// let translation = translate(source, Dialect::Ere, Assume::empty())?;
    /// assert_eq!(translation.pattern(), Some("(ab|c)([0-9])"));
    /// assert_eq!(translation.template(r"\1 in \&")?, br"\2 in &");
    /// # Ok::<(), dialex::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the source's dialect rejects `template`, or the target's cannot express it.
    pub fn template(&self, template: impl AsRef<[u8]>) -> Result<Vec<u8>, Error> {
        let text = template.as_ref();
        let template = self.from.printer().parse_template(text, &self.source)?;
        let unsupported = |message| Error::unsupported(message, 0..text.len());
        let output = self.output.as_ref();
        let output = output.ok_or_else(|| unsupported("the pattern has no translation".into()))?;
        translate_template(&template, &self.source, output, self.to.printer()).map_err(unsupported)
    }
}

impl std::fmt::Debug for Translation {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Translation")
            .field(
                "pattern",
                &self.pattern_bytes().map(String::from_utf8_lossy),
            )
            .field("flags", &self.flags())
            .field("group_map", &self.group_map())
            .field("comparison", &self.comparison)
            .finish_non_exhaustive()
    }
}

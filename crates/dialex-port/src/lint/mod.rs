//! Warnings for a whole source file, at their places in it.

mod fix;
mod place;
mod silence;

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use dialex::Dialect;
use dialex_inspect::{Edit, Rule, Severity};

use crate::collector::Places;
use crate::decode::{self, Source};
use crate::elisp::{Exports, Links};
use crate::packages::{self, Member};
use crate::{Language, Problem, read};
pub use fix::Fixed;

/// Which warnings are wanted.
#[derive(Clone, Debug, Default)]
pub struct Selection {
    /// Whether matters of style are.
    pub pedantic: bool,
    /// The rules that are never reported.
    pub allowed: Vec<Rule>,
    /// The rules that are reported in full, matters of style included.
    pub denied: Vec<Rule>,
}

impl Selection {
    /// Whether a warning of this kind is wanted.
    pub fn wants(&self, rule: Rule, severity: Severity) -> bool {
        let is_shown = severity == Severity::Bug || self.pedantic;
        self.denied.contains(&rule) || is_shown && !self.allowed.contains(&rule)
    }
}

/// A line and a character in it, both counted from 1.
pub type Position = (usize, usize);

/// One warning, at its place in a source.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Diagnostic {
    /// The warning, whose span and repair are in `pattern`.
    pub warning: dialex_inspect::Warning,
    /// The pattern or other argument, with U+FFFC for each part that is not known.
    pub pattern: Vec<u8>,
    /// Its dialect.
    pub dialect: Dialect,
    /// The bytes of [`Linted::text`] that are at fault.
    pub span: Range<usize>,
    /// Where they start.
    pub start: Position,
    /// Where they end.
    pub end: Position,
    /// The changes to [`Linted::text`] that mend it, if there is one clear repair.
    pub repair: Vec<Edit>,
    /// The line on which the pattern's expression starts, or else that of a fault outside it.
    pub pattern_line: usize,
    /// The expression for the pattern.
    expression: Range<usize>,
}

/// What linting one file brought.
#[derive(Default)]
#[non_exhaustive]
pub struct Linted {
    /// The file.
    pub file: PathBuf,
    /// The warnings, in the order of the text.
    pub diagnostics: Vec<Diagnostic>,
    /// What could not be read.
    pub problems: Vec<Problem>,
    /// How many patterns were checked in full.
    pub checked: usize,
    /// How many are built at run time or are not valid.
    pub unchecked: usize,
    /// Kept only if there are warnings.
    input: Option<Input>,
}

struct Input {
    language: Language,
    contents: Vec<u8>,
    source: Source,
    imports: Arc<Exports>,
}

impl From<Problem> for Linted {
    fn from(problem: Problem) -> Self {
        Self {
            file: problem.file.clone(),
            problems: vec![problem],
            ..Self::default()
        }
    }
}

impl Linted {
    /// The file's text with `\n` at the end of each line, if it has warnings.
    pub fn text(&self) -> &str {
        self.input.as_ref().map_or("", |input| &input.source.text)
    }
}

/// Lints each of `files` on every core, and calls `progress` after each.
pub fn lint_files(
    files: &[Result<PathBuf, Problem>],
    selection: &Selection,
    progress: impl Fn() + Sync,
) -> Vec<Linted> {
    packages::read_all(files, progress, |member| lint_member(member, selection))
}

/// Lints `contents`, which came from `file`.
pub fn lint_source(
    file: &Path,
    language: Language,
    contents: Vec<u8>,
    selection: &Selection,
) -> Linted {
    let imports = Arc::default();
    let member = Member {
        file,
        language,
        contents,
        imports,
    };
    lint_member(member, selection).map_or_else(Linted::from, |(linted, _)| linted)
}

fn lint_member(member: Member, selection: &Selection) -> Result<(Linted, Links), Problem> {
    let Member {
        file,
        language,
        contents,
        imports,
    } = member;
    let source = decode::decode(file, &contents)?;
    let (mut collector, mut links) = read(&source, language, &imports);
    // A constant's faults are shown in its own file, and not again at each use.
    links.exports.drop_constants();
    let (mut diagnostics, checked) = place::diagnostics(&collector);
    let text = &source.text;
    diagnostics.retain(|diagnostic| {
        let rule = diagnostic.warning.rule;
        let is_silenced = |offset| silence::is_allowed(text, offset, rule);
        selection.wants(rule, diagnostic.warning.severity)
            && !is_silenced(diagnostic.span.start)
            && !is_silenced(diagnostic.expression.start)
    });
    let mut places = Places::new(text);
    for diagnostic in &mut diagnostics {
        diagnostic.start = places.advance_to(diagnostic.span.start);
        diagnostic.end = places.clone().advance_to(diagnostic.span.end);
        let (expression, fault) = (&diagnostic.expression, diagnostic.span.start);
        let before_fault = match expression.contains(&fault) {
            true => &text[expression.start..fault],
            false => "",
        };
        diagnostic.pattern_line = diagnostic.start.0 - before_fault.matches('\n').count();
    }
    let linted = Linted {
        file: file.into(),
        problems: collector.problems(file),
        checked,
        unchecked: collector.sites.len() - checked,
        input: (!diagnostics.is_empty()).then_some(Input {
            language,
            contents,
            source,
            imports,
        }),
        diagnostics,
    };
    Ok((linted, links))
}

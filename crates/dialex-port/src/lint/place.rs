//! Lints each pattern of a file, and takes its warnings back to the source.

use std::ops::Range;

use dialex::emacs::rx::rx;
use dialex::{Dialect, ErrorKind, Flags, RegexBuilder};
use dialex_inspect::{Eaten, Edit, Rule, Severity, Subject, Usage, Warning};

use super::Diagnostic;
use crate::collector::{Collector, Site};
use crate::written::{Origin, Quoting, Written};

/// A pattern or other argument whose warnings are being placed.
struct Operand<'a> {
    text: &'a Written,
    dialect: Dialect,
    expression: &'a Range<usize>,
}

/// The file's warnings in order, one for each rule and place, and how many patterns were checked.
pub(super) fn diagnostics(collector: &Collector) -> (Vec<Diagnostic>, usize) {
    let (mut all, mut checked) = (Vec::new(), 0);
    for (index, site) in collector
        .sites
        .iter()
        .chain(&collector.fragments)
        .enumerate()
    {
        let Ok(text) = &site.text else { continue };
        let (warnings, is_checked) = lint(site, text, collector.source);
        // A string inside an `rx` form is checked for what it matches as part of that form.
        let is_own = index < collector.sites.len();
        checked += usize::from(is_checked && is_own);
        let operand = Operand {
            text,
            dialect: site.call.dialect,
            expression: &site.span,
        };
        let warnings = warnings
            .into_iter()
            .filter(|warning| is_own || warning.rule.is_about_spelling());
        for warning in warnings.filter(|warning| is_written(warning, text)) {
            operand.place(warning, &mut all);
        }
    }
    for argument in collector
        .arguments
        .iter()
        .filter(|argument| !argument.text.has_holes())
    {
        let operand = Operand {
            text: &argument.text,
            dialect: Dialect::Emacs,
            expression: &argument.span,
        };
        for warning in argument
            .notation
            .lint(&argument.text.bytes, &argument.pieces)
        {
            operand.place(warning, &mut all);
        }
    }
    let key = |diagnostic: &Diagnostic| (diagnostic.span.start, diagnostic.warning.rule);
    all.sort_by_key(|diagnostic| {
        (
            key(diagnostic),
            diagnostic.warning.severity,
            diagnostic.repair.is_empty(),
        )
    });
    all.dedup_by_key(|diagnostic| key(diagnostic));
    (all, checked)
}

/// The warnings for one pattern, and whether all of it was checked.
fn lint(site: &Site, text: &Written, source: &str) -> (Vec<Warning>, bool) {
    let invalid = |span, message: String, help: &str| {
        vec![Warning::new(Rule::InvalidPattern, span, message, help)]
    };
    if let Some(refusal) = &site.refusal {
        return (
            invalid(refusal.span.clone(), refusal.cause.clone(), &refusal.help),
            false,
        );
    }
    let (call, has_holes) = (site.call, text.has_holes());
    // `case-fold-search` may well be off where the pattern is used.
    let unsure = if call.folds_by_default {
        Flags::ICASE
    } else {
        Flags::empty()
    };
    let usage = if has_holes {
        call.usage | Usage::FRAGMENT
    } else {
        call.usage
    };
    // A fragment may be completed elsewhere, but an `rx` form must give a string by itself.
    let is_bad_form = || {
        call.dialect == Dialect::EmacsRx && text.constant().is_some_and(|form| rx(form).is_err())
    };
    let is_whole = || !usage.contains(Usage::FRAGMENT) || is_bad_form();
    match RegexBuilder::new(call.dialect, &text.bytes)
        .flags(call.flags - unsure)
        .build_bytes()
    {
        Ok(regex) => (
            Subject::new(&regex).lint(usage, &eaten(text, source)),
            !has_holes,
        ),
        Err(error) if is_whole() && error.kind() == ErrorKind::Syntax => {
            let help = error.help().unwrap_or("this fails when it is run");
            (invalid(error.span(), error.message(), help), false)
        }
        Err(_) => (Vec::new(), false),
    }
}

/// The escapes of the string literals that look as if they were meant for the pattern.
fn eaten(text: &Written, source: &str) -> Vec<Eaten> {
    let eaten = |(at, origin): (usize, &Origin)| {
        let &[b'\\', written] = source[origin.span()].as_bytes() else {
            return None;
        };
        let specials = origin.quoting.specials();
        let is_dropped = text.bytes[at] == written && !specials.contains(char::from(written));
        let is_look_alike =
            matches!(written, b'b' | b'd' | b's' | b'1'..=b'9') && text.bytes[at] != b'\\';
        (!specials.is_empty() && (is_dropped || is_look_alike)).then_some(Eaten { at, written })
    };
    text.origins.iter().enumerate().filter_map(eaten).collect()
}

/// Whether a warning is about something that the source spells out.
fn is_written(warning: &Warning, text: &Written) -> bool {
    let Range { start, end } = warning.span;
    let origins = |span: Range<usize>| text.origins.get(span).unwrap_or_default().iter();
    let is_computed = origins(start..end).any(|origin| origin.quoting == Quoting::Computed);
    // An unknown part may be empty or hold anything, so what is beside it cannot be judged.
    let reach = match warning.rule {
        Rule::StrayOperator | Rule::RedundantRepeat => {
            start.saturating_sub(1)..text.origins.len().min(end + 1)
        }
        Rule::ExponentialRepeat => 0..text.origins.len(),
        _ => start..end,
    };
    !(is_computed && warning.rule.is_about_spelling()
        || origins(reach).any(|origin| origin.is_hole()))
}

impl Operand<'_> {
    fn place(&self, warning: Warning, all: &mut Vec<Diagnostic>) {
        let span = self
            .source_span(&warning.span)
            .map_or(self.expression.clone(), |(span, _)| span);
        let is_inside = self.expression.contains(&span.start);
        let diagnostic = |warning, span, repair| Diagnostic {
            warning,
            pattern: self.text.bytes.clone(),
            dialect: self.dialect,
            span,
            start: (0, 0),
            end: (0, 0),
            repair,
            pattern_line: 0,
            expression: self.expression.clone(),
        };
        if is_inside {
            let edits = warning.repair.iter().map(|edit| self.source_edit(edit));
            let repair = edits.collect::<Option<_>>().unwrap_or_default();
            return all.push(diagnostic(warning, span, repair));
        }
        // A constant may have other uses, so it is not repaired for this one's sake.
        let mut inherited = warning.clone();
        inherited.severity = Severity::Style;
        inherited.message = format!("in a constant that this uses, {}", warning.message);
        all.push(diagnostic(inherited, self.expression.clone(), Vec::new()));
        // A constant is often joined to a branch that is there to win over it.
        if warning.rule != Rule::DeadBranch {
            all.push(diagnostic(warning, span, Vec::new()));
        }
    }

    /// The stretch of source that the start of `span` came from, and how many bytes that gave.
    fn source_span(&self, span: &Range<usize>) -> Option<(Range<usize>, usize)> {
        let start = span.start.min(self.text.origins.len().checked_sub(1)?);
        let origins = self.text.origins.get(start..span.end.max(start + 1))?;
        let run = origins
            .chunk_by(|a, b| a == b || a.span().end == b.span().start)
            .next()?;
        Some((run.first()?.span().start..run.last()?.span().end, run.len()))
    }

    fn source_edit(&self, edit: &Edit) -> Option<Edit> {
        let (span, length) = self.source_span(&edit.span)?;
        let text = self.text.origins[edit.span.start]
            .quoting
            .quote(&edit.text)?;
        (length == edit.span.len() && self.expression.contains(&span.start))
            .then_some(Edit { span, text })
    }
}

//! The formats that `dialex lint` prints warnings in.

use std::io::{self, Write};
use std::path::Path;

use annotate_snippets::Level;
use dialex::Dialect;
use dialex_inspect::{Rule, Severity, Warning};
use dialex_port::{Diagnostic, Linted, Selection};
use serde_json::{Value, json};

use super::sarif;
use crate::report::{caret_on_line, printable};

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum Format {
    /// With a caret under the fault
    Text,
    /// One object a line
    Json,
    /// One SARIF 2.1.0 log, for code scanning
    Sarif,
    /// Annotations for GitHub Actions
    Github,
}

pub struct Output {
    format: Format,
    denied: Vec<Rule>,
    out: anstream::Stdout,
    /// The results for SARIF, which is printed at the end.
    results: Vec<Value>,
}

/// One warning, with what every format needs of it.
struct Entry<'a> {
    warning: &'a Warning,
    dialect: Dialect,
    pattern: &'a [u8],
    place: Option<(&'a Linted, &'a Diagnostic)>,
}

impl Output {
    pub fn new(format: Format, selection: &Selection) -> Self {
        Self {
            format,
            denied: selection.denied.clone(),
            out: anstream::stdout(),
            results: Vec::new(),
        }
    }

    pub fn in_pattern(
        &mut self,
        warning: &Warning,
        dialect: Dialect,
        pattern: &[u8],
    ) -> io::Result<()> {
        self.print(&Entry {
            warning,
            dialect,
            pattern,
            place: None,
        })
    }

    pub fn in_file(&mut self, linted: &Linted) -> io::Result<()> {
        linted.diagnostics.iter().try_for_each(|diagnostic| {
            self.print(&Entry {
                warning: &diagnostic.warning,
                dialect: diagnostic.dialect,
                pattern: &diagnostic.pattern,
                place: Some((linted, diagnostic)),
            })
        })
    }

    pub fn finish(mut self) -> io::Result<()> {
        match self.format {
            Format::Sarif => writeln!(self.out, "{:#}", sarif::log(&self.results)),
            _ => Ok(()),
        }
    }

    fn print(&mut self, entry: &Entry) -> io::Result<()> {
        let is_denied = self.denied.contains(&entry.warning.rule);
        let level = match (is_denied, entry.warning.severity) {
            (true, _) => "error",
            (false, Severity::Bug) => "warning",
            (false, Severity::Style) => "note",
        };
        match self.format {
            Format::Text => writeln!(
                self.out,
                "{}\n",
                entry.text(if is_denied {
                    Level::ERROR
                } else {
                    Level::WARNING
                })
            ),
            Format::Json => writeln!(self.out, "{}", entry.json(level)),
            Format::Github => writeln!(self.out, "{}", entry.annotation(level)),
            Format::Sarif => {
                let place = entry
                    .place
                    .map(|(linted, diagnostic)| (&*linted.file, diagnostic));
                self.results
                    .push(sarif::result(entry.warning, level, place));
                Ok(())
            }
        }
    }
}

impl Entry<'_> {
    fn text(&self, level: Level) -> String {
        let Warning {
            rule,
            message,
            help,
            span,
            ..
        } = self.warning;
        let Some((linted, diagnostic)) = self.place else {
            return caret_on_line(
                level,
                &format!("{message} [{rule}]"),
                (1, self.pattern),
                span.clone(),
                Some(help),
            );
        };
        let ((number, column), text) = (diagnostic.start, linted.text());
        let (before, after) = text.split_at(diagnostic.span.start);
        let before = before.rsplit('\n').next().unwrap_or_default().trim_start();
        let after = after.split('\n').next().unwrap_or_default();
        let span = before.len()..before.len() + after.len().min(diagnostic.span.len());
        let message = format!(
            "{}:{number}:{column}: {message} [{rule}]",
            linted.file.display()
        );
        // Help speaks of the pattern, so a repair is also shown as the string must spell it.
        let help = match &diagnostic.repair[..] {
            [edit] if !help.contains(&format!("`{}`", edit.text)) => {
                format!("{help}; in this string, `{}`", edit.text)
            }
            _ => help.clone(),
        };
        caret_on_line(
            level,
            &message,
            (number, [before, after].concat().as_bytes()),
            span,
            Some(&help),
        )
    }

    fn json(&self, level: &str) -> Value {
        let diagnostic = self.place.map(|(_, diagnostic)| diagnostic);
        json!({
            "file": self.place.map(|(linted, _)| linted.file.to_string_lossy()),
            "line": diagnostic.map(|diagnostic| diagnostic.pattern_line),
            "fault_line": diagnostic.map(|diagnostic| diagnostic.start.0),
            "column": diagnostic.map(|diagnostic| diagnostic.start.1),
            "dialect": self.dialect.name(),
            "pattern": String::from_utf8_lossy(self.pattern),
            "span": [self.warning.span.start, self.warning.span.end],
            "rule": self.warning.rule.name(),
            "level": level,
            "message": self.warning.message,
            "fix": self.warning.help,
            "fixable": diagnostic.is_some_and(|diagnostic| !diagnostic.repair.is_empty()),
        })
    }

    /// A workflow command of GitHub Actions.
    fn annotation(&self, level: &str) -> String {
        let data = |text: &str| printable(text).replace('%', "%25");
        let property = |file: &Path| {
            let file = file.strip_prefix(".").unwrap_or(file).to_string_lossy();
            data(&file).replace(':', "%3A").replace(',', "%2C")
        };
        let place = self.place.map(|(linted, diagnostic)| {
            let (start, end, file) = (diagnostic.start, diagnostic.end, property(&linted.file));
            match start.0 == end.0 {
                true => format!(
                    "file={file},line={},col={},endColumn={},",
                    start.0, start.1, end.1
                ),
                false => format!("file={file},line={},endLine={},", start.0, end.0),
            }
        });
        let Warning {
            rule,
            message,
            help,
            ..
        } = self.warning;
        let command = if level == "note" { "notice" } else { level };
        format!(
            "::{command} {}title={rule}::{}; {}",
            place.unwrap_or_default(),
            data(message),
            data(help)
        )
    }
}

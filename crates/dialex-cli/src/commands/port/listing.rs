//! The text and JSON formats of `dialex port`.

use std::io::{self, Write};

use anstyle::{AnsiColor, Style};
use dialex::{Dialect, Flags};
use dialex_conformance::case::{Object, put_bytes};
use dialex_port::{Found, Outcome, Part, Table, Text};
use serde_json::{Value, json};

use crate::report::{printable, quoted};

/// A class that is written out runs to thousands of characters. JSON has them all.
const MOST_CHARACTERS: usize = 160;
const MOST_REASONS: usize = 3;

fn flag_names(flags: Flags) -> Vec<&'static str> {
    dialex_conformance::Flags::from(flags).names()
}

fn with_flags(dialect: Dialect, flags: Flags) -> String {
    [vec![dialect.name()], flag_names(flags)].concat().join(" ")
}

fn shortened(pattern: &[u8]) -> String {
    let shown = printable(pattern);
    match shown.char_indices().nth(MOST_CHARACTERS) {
        Some((end, _)) => format!("{}…", &shown[..end]),
        None => shown,
    }
}

fn style(outcome: &Outcome) -> Style {
    let colour = match outcome.verdict() {
        "run-time" => AnsiColor::Cyan,
        "exact" => AnsiColor::Green,
        "same-match" | "differs" => AnsiColor::Yellow,
        _ => AnsiColor::Red,
    };
    colour.on_default().bold()
}

pub fn text(out: &mut impl Write, found: &Found, outcome: &Outcome, to: Dialect) -> io::Result<()> {
    let (file, line) = (
        printable(found.file.as_os_str().as_encoded_bytes()),
        found.line,
    );
    let (style, verdict) = (style(outcome), outcome.verdict());
    let dialect = with_flags(found.dialect, found.flags);
    let written = match &found.text {
        Text::Literal(pattern) => printable(pattern),
        Text::RunTime(expression) => format!("built at run time by {}", printable(expression)),
        Text::Unreadable(_) => "…".into(),
    };
    writeln!(
        out,
        "{file}:{line}: {style}{verdict}{style:#} [{dialect}] {written}"
    )?;
    let translation = outcome.translation();
    if let Some(translation) = translation
        && let Some(pattern) = translation.pattern_bytes()
    {
        writeln!(
            out,
            "    [{}] {}",
            with_flags(to, translation.flags()),
            shortened(pattern)
        )?;
    }
    if let Some(outline) = found.outline() {
        writeln!(out, "    parts: {}", shortened(outline.as_bytes()))?;
    }
    if let Some(table) = found.own_table() {
        writeln!(out, "    syntax table: {}", printable(&table.name))?;
    }
    if !found.initial_values.is_empty() {
        writeln!(
            out,
            "    with the initial value of: {}",
            printable(found.initial_values.join(", "))
        )?;
    }
    for reason in outcome.reasons().iter().take(MOST_REASONS) {
        writeln!(out, "    reason: {}", printable(reason))?;
    }
    match translation.and_then(|translation| translation.witness()) {
        Some(witness) => writeln!(out, "    witness: {}", quoted(witness.text())),
        None => Ok(()),
    }
}

pub fn json(out: &mut impl Write, found: &Found, outcome: &Outcome) -> io::Result<()> {
    let mut object = Object::from_iter([
        ("file".into(), json!(found.file.to_string_lossy())),
        ("line".into(), json!(found.line)),
        ("column".into(), json!(found.column)),
        ("dialect".into(), json!(found.dialect.name())),
        ("flags".into(), json!(flag_names(found.flags))),
        (
            "pattern".into(),
            json!(found.literal().map(String::from_utf8_lossy)),
        ),
        ("verdict".into(), json!(outcome.verdict())),
    ]);
    match &found.text {
        Text::Literal(pattern) => put_bytes(&mut object, "pattern", pattern),
        Text::RunTime(expression) => object.extend([("expression".into(), json!(expression))]),
        Text::Unreadable(_) => {}
    }
    object.extend(
        found
            .definition
            .iter()
            .map(|name| ("definition".into(), json!(name))),
    );
    object.extend(circumstances(found));
    let reasons = Some(outcome.reasons()).filter(|reasons| !reasons.is_empty());
    object.extend(reasons.map(|reasons| ("reasons".into(), json!(reasons))));
    if let Some(translation) = outcome.translation()
        && let Some(pattern) = translation.pattern_bytes()
    {
        put_bytes(&mut object, "translation", pattern);
        object.extend([
            (
                "translation_flags".into(),
                json!(flag_names(translation.flags())),
            ),
            ("group_map".into(), json!(translation.group_map())),
        ]);
        if let Some(witness) = translation.witness() {
            put_bytes(&mut object, "witness", witness.text());
        }
    }
    writeln!(out, "{}", Value::Object(object))
}

/// The keys that say what went into a pattern, and what it is used with.
fn circumstances(found: &Found) -> Object {
    let mut object = Object::new();
    if !found.parts.is_empty() {
        let part = |part: &Part| match part {
            Part::Constant(text) => json!({"text": text}),
            Part::Unknown(expression) => json!({"expression": expression}),
        };
        object.insert("parts".into(), found.parts.iter().map(part).collect());
    }
    if !found.initial_values.is_empty() {
        object.insert("initial_values".into(), json!(found.initial_values));
    }
    let table = found.table.as_ref().map(|table| match table {
        Table::Standard => "standard",
        Table::Known(table) => &table.name,
        Table::Unknown(_) => "unknown",
    });
    object.extend(table.map(|name| ("syntax_table".into(), json!(name))));
    object
}

pub fn summary(patterns: &[Found], outcomes: &[Outcome], files: usize, to: Dialect) -> String {
    let counted =
        |count: usize, noun: &str| format!("{count} {noun}{}", if count == 1 { "" } else { "s" });
    let mut summary = format!(
        "{} in {}",
        counted(patterns.len(), "pattern"),
        counted(files, "file")
    );
    let tally = Outcome::VERDICTS.iter().filter_map(|&verdict| {
        let count = outcomes
            .iter()
            .filter(|outcome| outcome.verdict() == verdict)
            .count();
        (count > 0).then(|| format!("{count} {verdict}"))
    });
    if !patterns.is_empty() {
        summary += &format!(", for {to}: {}", Vec::from_iter(tally).join(", "));
    }
    let folded = patterns
        .iter()
        .filter(|found| found.folds_by_default)
        .count();
    if folded > 0 {
        summary += &format!(
            "\nCase is ignored in {} by Emacs's default alone; see --case-fold-search.",
            counted(folded, "pattern")
        );
    }
    let unplaced = patterns
        .iter()
        .filter(|found| found.table == Some(Table::Standard))
        .count();
    if unplaced > 0 {
        summary += &format!(
            "\nThe standard syntax table is taken for {} outside any major mode.",
            counted(unplaced, "pattern")
        );
    }
    summary
}

//! Tests of finding patterns in sources.

mod calls;
mod emacs;
mod files;
mod languages;
mod limits;
mod lint;
mod module;
mod rows;

use std::path::{Path, PathBuf};

use dialex_port::{Findings, Text};

fn sources() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/port/sources")
}

/// One line for each pattern and problem, without the names of files.
fn listing(findings: &Findings) -> String {
    let mut lines = Vec::new();
    for found in &findings.patterns {
        let text = match &found.text {
            Text::Literal(pattern) => match str::from_utf8(pattern) {
                Ok(pattern) => format!("{pattern:?}"),
                Err(_) => format!("b\"{}\"", pattern.escape_ascii()),
            },
            Text::RunTime(expression) => format!("run time: {expression}"),
            Text::Unreadable(cause) => format!("unreadable: {cause}"),
        };
        let flags = found.flags.iter_names().map(|(name, _)| format!(" {name}"));
        let default = if found.folds_by_default { "?" } else { "" };
        let (line, column, flags) = (found.line, found.column, String::from_iter(flags));
        lines.push(format!(
            "{line}:{column} {}{flags}{default} {text}",
            found.dialect
        ));
    }
    let problems = findings.problems.iter();
    lines.extend(
        problems.map(|problem| format!("problem at {:?}: {}", problem.line, problem.message)),
    );
    lines.join("\n")
}

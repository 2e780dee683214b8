//! Patterns from installed sources, which `cargo xtask bench` samples and translates for the peers.

use std::path::Path;
use std::rc::Rc;
use std::time::Duration;

use anyhow::Context;
use dialex::{Dialect, Flags};
use serde::Deserialize;

use super::Suite;
use crate::search::{Model, Search, Timed};
use crate::texts::{Texts, first_lines};

const TEXT_BYTES: usize = 500_000;
const SHORT_TEXT: &str = "(defun frob-2 (x) \"Return X.\" ; see RFC 822";

#[derive(Deserialize)]
struct Line {
    dialect: String,
    flags: u32,
    pattern: String,
    rust: Option<String>,
    pcre: Option<String>,
}

pub fn suites(path: &Path, texts: &Texts) -> anyhow::Result<[Suite; 3]> {
    let [lisp, tcl, log] =
        [&texts.lisp, &texts.tcl, &texts.log].map(|text| first_lines(text, TEXT_BYTES));
    let mut searches = Vec::new();
    for line in std::fs::read_to_string(path)
        .with_context(|| path.display().to_string())?
        .lines()
    {
        let line: Line = serde_json::from_str(line)?;
        let dialect: Dialect = line.dialect.parse()?;
        let text = match dialect {
            Dialect::Emacs | Dialect::EmacsRx | Dialect::Racket | Dialect::RacketPx => &lisp,
            Dialect::GnuEre => &log,
            _ => &tcl,
        };
        let shown = line.pattern.replace(char::is_control, " ");
        let name = format!("{dialect} {}: {shown:.90}", searches.len() + 1);
        searches.push(Search {
            flags: Flags::from_bits_retain(line.flags),
            rust: line.rust,
            pcre: line.pcre,
            ..Search::new(&name, text, dialect, &line.pattern)
        });
    }
    let suite = |name, adapt: &dyn Fn(Search) -> Search| Suite {
        patience: Duration::from_millis(15),
        // The dialects go on from an empty match, or from a `^`, each in their own way.
        may_disagree: true,
        ..Suite::new(name, searches.iter().cloned().map(adapt))
    };
    let short = |search| Search {
        text: Rc::from(SHORT_TEXT),
        timed: Timed::Both,
        model: Model::Lines,
        ..search
    };
    Ok([
        suite("real patterns, a line at a time", &|search| {
            search.counting(Model::LinesWithGroups)
        }),
        suite("real patterns, a whole text", &|search| {
            search.counting(Model::Groups)
        }),
        suite("real patterns, compile and one short search", &short),
    ])
}

//! The curated searches of rebar, Andrew Gallant's regex barometer, read from a folder.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use anyhow::{Context, bail};
use dialex::{Dialect, Flags};
use flate2::read::GzDecoder;
use serde::Deserialize;

use super::Suite;
use crate::search::{Model, Reading, Search, Timed};

#[derive(Deserialize)]
struct Line {
    name: String,
    model: String,
    pattern: String,
    icase: bool,
    unicode: bool,
    text: Option<String>,
    file: Option<PathBuf>,
    lines: Option<usize>,
    count: usize,
}

pub fn suites(folder: &Path) -> anyhow::Result<[Suite; 2]> {
    let path = folder.join("searches.jsonl");
    let lines = fs::read_to_string(&path).with_context(|| path.display().to_string())?;
    let searches = lines
        .lines()
        .map(|line| search(serde_json::from_str(line)?, folder));
    let searches = searches.collect::<anyhow::Result<Vec<_>>>()?;
    let (compiling, searching): (Vec<_>, _) = searches
        .into_iter()
        .partition(|search| search.timed == Timed::Compiling);
    Ok([
        Suite::new("rebar, searching", searching),
        Suite::new("rebar, compiling", compiling),
    ])
}

fn search(line: Line, folder: &Path) -> anyhow::Result<Search> {
    let text = match line.file {
        Some(file) => io::read_to_string(GzDecoder::new(File::open(folder.join(file))?))?,
        None => line
            .text
            .context("a search has neither a text nor a file")?,
    };
    let text: String = text
        .split_inclusive('\n')
        .take(line.lines.unwrap_or(usize::MAX))
        .collect();
    let mut search = Search::new(&line.name, &text.into(), Dialect::Rust, &line.pattern);
    (search.model, search.timed) = match line.model.as_str() {
        "count" => (Model::Spans, Timed::Searching),
        "count-spans" => (Model::SpanLengths, Timed::Searching),
        "count-captures" => (Model::SetGroups, Timed::Searching),
        "grep-captures" => (Model::SetGroupsByLine, Timed::Searching),
        "compile" => (Model::Spans, Timed::Compiling),
        other => bail!("{}: unknown model {other}", line.name),
    };
    (search.flags, search.reading) = match line.unicode {
        true => (Flags::empty(), Reading::Unicode),
        false => (Flags::BYTES, Reading::Bytes),
    };
    // To PCRE2, `\v` is any vertical space.
    search.pcre = Some(line.pattern.replace(r"\t\v", r"\t\x0B"));
    search.count = Some(line.count);
    Ok(if line.icase { search.icase() } else { search })
}

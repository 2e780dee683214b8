//! Times each search in each engine, and checks that all count alike.

use std::collections::BTreeMap;
use std::fmt::Write as _;
use std::path::Path;

use anyhow::{Context, ensure};

use super::engines::{self, ENGINES, best_of};
use super::texts::Texts;
use super::tools;
use super::workloads::Workload;

/// The tools are slow, so they and dialex beside them get only so many bytes of each text.
const TOOL_BYTES: usize = 1_000_000;

pub struct Row {
    pub workload: Workload,
    count: usize,
    /// In the order of [`ENGINES`]; `None` where the engine cannot run the pattern.
    seconds: Vec<Option<f64>>,
    /// How many times as long the dialect's tool takes, and whether it was stopped.
    tool: (f64, bool),
}

impl Row {
    /// An engine's time, as a multiple of the faster of `regex` and PCRE2-JIT.
    pub fn ratio(&self, engine: usize) -> Option<f64> {
        let leader = self.seconds[1..3]
            .iter()
            .flatten()
            .copied()
            .reduce(f64::min)?;
        Some(self.seconds[engine]? / leader)
    }
}

pub fn measure(workload: &Workload, texts: &Texts, folder: &Path) -> anyhow::Result<Row> {
    let (name, text) = (workload.name, texts.get(workload.corpus));
    eprintln!("{name}");
    let runs = ENGINES.map(|(engine, count)| (engine, best_of(|| count(workload, text))));
    let count = runs[0]
        .1
        .0
        .with_context(|| format!("dialex failed on {name}"))?;
    for (engine, (theirs, _)) in runs {
        ensure!(
            theirs.is_none_or(|theirs| theirs == count),
            "{name}: {engine} counts {theirs:?}, dialex {count}"
        );
    }
    let line_end = text.as_bytes()[..TOOL_BYTES]
        .iter()
        .rposition(|&byte| byte == b'\n');
    let prefix = &text[..line_end.map_or(0, |at| at + 1)];
    let (ours, seconds) = best_of(|| engines::dialex(workload, prefix));
    let theirs = tools::count(folder, workload, prefix)?;
    ensure!(
        theirs.is_none_or(|it| Some(it.0) == ours),
        "{name}: the tool counts {theirs:?}, dialex {ours:?}"
    );
    Ok(Row {
        workload: workload.clone(),
        count,
        seconds: runs
            .iter()
            .map(|(_, (count, seconds))| count.map(|_| *seconds))
            .collect(),
        tool: (
            theirs.map_or(tools::PATIENCE, |it| it.1) / seconds,
            theirs.is_none(),
        ),
    })
}

pub fn geometric_mean(values: impl IntoIterator<Item = f64>) -> f64 {
    let logs: Vec<f64> = values.into_iter().map(f64::ln).collect();
    (logs.iter().sum::<f64>() / logs.len() as f64).exp()
}

pub fn table(rows: &[Row]) -> String {
    let mut table = format!(
        "| Search | Dialect | Matches | {} | Own tool, against dialex |\n",
        ENGINES.map(|engine| engine.0).join(" | ")
    );
    table += "| --- | --- | --: | --: | --: | --: | --: | --: |\n";
    let cells = |ratio: &dyn Fn(usize) -> Option<f64>| {
        let cell = |engine| ratio(engine).map_or("–".into(), |ratio| format!("{ratio:.2}"));
        (0..ENGINES.len()).map(cell).collect::<Vec<_>>().join(" | ")
    };
    let mut by_tool: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for row in rows {
        let Workload { name, dialect, .. } = row.workload;
        let (ratios, over) = (
            cells(&|engine| row.ratio(engine)),
            if row.tool.1 { "over " } else { "" },
        );
        let _ = writeln!(
            table,
            "| {name} | `{dialect}` | {} | {ratios} | {over}{:.1} |",
            row.count, row.tool.0
        );
        by_tool
            .entry(tools::of(dialect).0)
            .or_default()
            .push(row.tool.0);
    }
    let means = cells(&|engine| {
        Some(geometric_mean(
            rows.iter().filter_map(|row| row.ratio(engine)),
        ))
    });
    let tools = geometric_mean(rows.iter().map(|row| row.tool.0));
    let _ = writeln!(table, "| **Geometric mean** | | | {means} | {tools:.1} |");
    let means: Vec<_> = by_tool
        .into_iter()
        .map(|(tool, ratios)| format!("{tool} {:.0}", geometric_mean(ratios)))
        .collect();
    table
        + &format!(
            "\nThe last column's geometric mean for each tool: {}.\n\n",
            means.join(", ")
        )
}

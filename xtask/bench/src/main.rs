//! Measures dialex beside other engines and the dialects' own tools, in one run.
//!
//! Each row goes to standard error as it is measured, and the summary to standard output.

mod chart;
mod costs;
mod engines;
mod measure;
mod parts;
mod report;
mod search;
mod suites;
mod texts;
mod timing;
mod tools;

use std::path::PathBuf;

use clap::Parser;

use measure::Row;
use suites::Suite;
use texts::Texts;

#[derive(Parser)]
struct Args {
    /// Run only the searches that have one of these in their name or their suite's
    #[arg(long)]
    only: Vec<String>,
    /// The folder of rebar's searches
    #[arg(long)]
    public: Option<PathBuf>,
    /// The file of real patterns
    #[arg(long)]
    real: PathBuf,
    /// The dialex command, to measure its grep
    #[arg(long)]
    command: Option<PathBuf>,
    /// Where to draw the chart
    #[arg(long)]
    chart: Option<PathBuf>,
}

impl Args {
    fn wants(&self, name: &str) -> bool {
        self.only.is_empty() || self.only.iter().any(|part| name.contains(part))
    }
}

fn main() -> anyhow::Result<()> {
    let (args, texts, folder) = (Args::parse(), Texts::load()?, tempfile::tempdir()?);
    let public = args
        .public
        .as_deref()
        .map(suites::public::suites)
        .transpose()?;
    let (everyday, cliffs) = (
        suites::everyday::suite(&texts),
        suites::cliffs::suites(&texts),
    );
    let real = suites::real::suites(&args.real, &texts)?;

    let mut results = Vec::new();
    for suite in public
        .iter()
        .flatten()
        .chain(&real)
        .chain(&cliffs)
        .chain([&everyday])
    {
        results.push((suite.name, run(suite, &args)?));
    }
    let mut measures = Vec::new();
    if args.wants("parts") {
        measures.extend(parts::all(&texts)?);
    }
    if args.wants("costs") {
        measures.extend(costs::sets(&real[0].searches)?);
        measures.extend([costs::threads(&texts)?, costs::step_limit()?]);
        measures.extend(costs::growth()?);
    }
    if let Some(command) = &args.command {
        let searches = [&everyday.searches[..], &cliffs[0].searches].concat();
        measures.push(costs::grep(command, &searches, folder.path())?);
    }
    if args.wants("tools") {
        measures.push(tools::compare(&everyday.searches, folder.path())?);
    }
    print!(
        "{}\n{}",
        report::summary(&results),
        report::measures(&measures)
    );
    if let Some(path) = &args.chart {
        let charted = results
            .iter()
            .filter(|(suite, _)| !suite.starts_with("real"));
        std::fs::write(path, chart::draw(charted))?;
    }
    Ok(())
}

fn run(suite: &Suite, args: &Args) -> anyhow::Result<Vec<Row>> {
    let mut rows = Vec::new();
    let wanted = suite
        .searches
        .iter()
        .filter(|search| args.wants(&format!("{} {}", suite.name, search.name)));
    for (index, search) in wanted.enumerate() {
        if index == 0 {
            eprintln!("{}", report::row_heading(suite.name));
        }
        match measure::measure(search, suite.patience) {
            Ok(row) => {
                eprintln!("{}", report::row(&row));
                rows.push(row);
            }
            Err(error) if suite.may_disagree => eprintln!("skipped: {error}"),
            Err(error) => return Err(error),
        }
    }
    Ok(rows)
}

//! `cargo xtask conformance`.

pub mod corpus;
mod sed;

use std::collections::HashMap;

use anyhow::{bail, ensure};
use dialex::Dialect;
use dialex_conformance::check::{Comparison, Report, Status};
use dialex_conformance::{Dialex, Generator, References, Request, Stage, families};

/// Compare dialex with the real tools, on generated cases and on the patterns of installed sources
#[derive(clap::Args)]
pub struct Args {
    /// The generated cases of each dialect; those whose tool is slow to ask get a tenth
    #[arg(long, value_name = "N", default_value_t = 10_000)]
    generate: usize,
    /// The texts to draw for each real pattern
    #[arg(long, value_name = "N", default_value_t = 4)]
    texts: usize,
    /// Take about this many of each source's patterns, in place of all
    #[arg(long, value_name = "N")]
    sample: Option<usize>,
    /// Only these dialects
    #[arg(short, long, value_delimiter = ',')]
    dialect: Vec<Dialect>,
    /// The seed; a fresh one by default
    #[arg(long, default_value_t = Generator::fresh_seed(), hide_default_value = true)]
    seed: u64,
    /// Switch off dialex's prefilters and optimisations
    #[arg(long)]
    no_optimize: bool,
    /// Run each pattern as if much text had gone by: with its vector scans, or also its DFA
    #[arg(long, value_parser = stage, value_name = "cold|warm|dfa", default_value = "cold")]
    stage: Stage,
}

fn stage(name: &str) -> anyhow::Result<Stage> {
    Ok(match name {
        "cold" => Stage::Cold,
        "warm" => Stage::Warm,
        "dfa" => Stage::Dfa,
        _ => bail!("the stages are cold, warm and dfa"),
    })
}

/// CMake takes a long time over a case, and the programs start afresh for each.
fn is_slow_to_ask(dialect: Dialect) -> bool {
    use Dialect::*;
    let by_cmake = matches!(dialect, Spencer | Spencer4_1 | TclClassic);
    by_cmake || matches!(dialect, Grep | Egrep | Sed | SedE | Awk | Find)
}

pub fn run(args: Args) -> anyhow::Result<()> {
    let dialects = if args.dialect.is_empty() {
        Dialect::NAMED
    } else {
        &args.dialect
    };
    let mut comparison = Comparison {
        subject: &mut Dialex::default()
            .optimize(!args.no_optimize)
            .at_stage(args.stage),
        tools: &mut References::default(),
        shrink_limit: 30,
    };
    let mut reports = Vec::new();
    let mut compare = |name: &str, requests: &mut dyn Iterator<Item = Request>| {
        let report = comparison.run(name, requests, &mut |_| {})?;
        println!("{report}");
        reports.push(report);
        anyhow::Ok(())
    };
    println!("seed {}", args.seed);
    print_versions(dialects)?;
    for &dialect in dialects.iter().filter(|_| args.generate > 0) {
        let count = args
            .generate
            .div_ceil(if is_slow_to_ask(dialect) { 10 } else { 1 });
        compare(
            dialect.name(),
            &mut Generator::new(dialect, args.seed).take(count),
        )?;
    }
    let is_wanted = |source: &&corpus::Source| {
        args.texts > 0
            && source
                .dialects
                .iter()
                .any(|dialect| dialects.contains(dialect))
    };
    for source in corpus::SOURCES.iter().filter(is_wanted) {
        let mut patterns = source.patterns()?;
        patterns.retain(|pattern| dialects.contains(&pattern.dialect));
        let patterns = sample(patterns, &args);
        let name = format!("{}, {} patterns", source.name, patterns.len());
        compare(&name, &mut with_texts(&patterns, &args))?;
    }
    print_table(&reports);
    ensure!(
        Status::of(&reports) == Status::Agreed,
        "the run did not pass; its seed is {}",
        args.seed
    );
    Ok(())
}

fn print_versions(dialects: &[Dialect]) -> anyhow::Result<()> {
    let tools = dialects
        .iter()
        .flat_map(|&dialect| families::of(dialect).tools(dialect));
    let mut tools: Vec<_> = tools.collect();
    tools.sort_by_key(|tool| tool.name);
    tools.dedup_by_key(|tool| tool.name);
    for tool in tools {
        println!("{}", tool.find()?.release);
    }
    Ok(())
}

/// Patterns at even steps, from a place that the seed picks.
fn sample(patterns: Vec<Request>, args: &Args) -> Vec<Request> {
    let step = args
        .sample
        .map_or(1, |wanted| patterns.len() / wanted.max(1))
        .max(1);
    patterns
        .into_iter()
        .skip(args.seed as usize % step)
        .step_by(step)
        .collect()
}

/// Each pattern with texts that match it or nearly do.
fn with_texts(patterns: &[Request], args: &Args) -> impl Iterator<Item = Request> {
    let mut generators = HashMap::new();
    patterns.iter().flat_map(move |base| {
        let new = || Generator::new(base.dialect, args.seed);
        let generator = generators.entry(base.dialect).or_insert_with(new);
        let parsed = base.parse().ok();
        let with_text =
            |_| base.changed(|changed| changed.text = generator.text(base, parsed.as_ref()));
        (0..args.texts).map(with_text).collect::<Vec<_>>()
    })
}

/// The table of docs/figures.md.
fn print_table(reports: &[Report]) {
    println!(
        "\n| | cases | agree | of which errors | ledger | skipped | tool hung or crashed | disagree |"
    );
    println!("| --- |{}", " ---: |".repeat(7));
    for Report {
        name,
        tally,
        unanswered,
        ..
    } in reports
    {
        let counts = [
            tally.cases,
            tally.agreed,
            tally.rejected,
            tally.ledger.values().sum(),
            tally.skipped.values().sum(),
            unanswered.len(),
            tally.disagreed,
        ];
        println!(
            "| {name} | {} |",
            counts.map(|count| count.to_string()).join(" | ")
        );
    }
}

//! `cargo xtask bench`: prepares what the benchmark in `xtask/bench` reads, and runs it.

mod real;
mod size;

use std::process::Stdio;

use crate::project;

/// Measure dialex beside other engines and the dialects' own tools
#[derive(clap::Args)]
pub struct Args {
    /// Run only what has this in its name or its suite's: `rebar`, `real`, `cliffs`, `POSIX`,
    /// `everyday`, `parts`, `costs`, `tools` or `size`. It may be given many times
    #[arg(long, conflicts_with = "write")]
    only: Vec<String>,
    /// Put the summary in docs/figures.md, and draw its chart
    #[arg(long)]
    write: bool,
}

pub fn run(args: Args) -> anyhow::Result<()> {
    let folder = project::path("target/bench");
    std::fs::create_dir_all(&folder)?;
    let patterns = folder.join("real-patterns.jsonl");
    std::fs::write(&patterns, real::sample()?)?;

    let mut bench = project::cargo();
    bench
        .current_dir(project::path(""))
        .stderr(Stdio::inherit());
    bench.args([
        "run",
        "--release",
        "--package=dialex-bench",
        "--features=peers",
        "--",
    ]);
    bench.arg("--real").arg(patterns);
    bench.args(args.only.iter().map(|part| format!("--only={part}")));
    match project::path("../shared/bench") {
        public if public.is_dir() => drop(bench.arg("--public").arg(public)),
        _ => eprintln!("skipped: rebar's searches, as there is no ../shared/bench"),
    }
    if args.only.is_empty() {
        project::show(project::cargo().args([
            "build",
            "--release",
            "--package=dialex-cli",
            "--target-dir=target",
        ]))?;
        bench.args(["--command", "target/release/dialex"]);
    }
    if args.write {
        bench.args(["--chart", "docs/performance.svg"]);
    }
    let mut report = project::run(&mut bench)?;
    if args.only.is_empty() || args.only.iter().any(|part| part == "size") {
        for features in [&["posix"][..], &["posix", "perf"]] {
            let (added, names) = (
                size::with_features(features, &folder)? / 1000,
                features.join("` and `"),
            );
            report +=
                &format!("| Added to a stripped binary, with only `{names}` | {added} kB |\n");
        }
    }
    print!("{report}");
    if args.write {
        project::fill_in("docs/figures.md", &report)?;
    }
    Ok(())
}

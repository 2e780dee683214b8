//! `cargo xtask bench`: dialex beside other engines and the dialects' own tools, in one run.

#[cfg(feature = "peers")]
mod chart;
#[cfg(feature = "peers")]
mod costs;
#[cfg(feature = "peers")]
mod engines;
#[cfg(feature = "peers")]
mod searches;
#[cfg(feature = "peers")]
mod texts;
#[cfg(feature = "peers")]
mod tools;
#[cfg(feature = "peers")]
mod workloads;

/// Measure dialex beside other engines and the dialects' own tools
#[derive(clap::Args)]
pub struct Args {
    /// Run only the searches whose name has this in it
    #[arg(long, conflicts_with = "write")]
    only: Option<String>,
    /// Put the results in docs/performance.md, and draw its chart
    #[arg(long)]
    write: bool,
}

/// Runs this task again, optimised and with the peers.
#[cfg(not(feature = "peers"))]
pub fn run(_: Args) -> anyhow::Result<()> {
    let status = std::process::Command::new(env!("CARGO"))
        .args([
            "run",
            "--release",
            "--package",
            "xtask",
            "--features",
            "peers",
            "--",
        ])
        .args(std::env::args_os().skip(1))
        .status()?;
    anyhow::ensure!(status.success(), "the benchmark failed");
    Ok(())
}

#[cfg(feature = "peers")]
pub fn run(args: Args) -> anyhow::Result<()> {
    let folder = tempfile::tempdir()?;
    tools::install(folder.path())?;
    let texts = texts::Texts::load()?;
    let mut workloads = workloads::all(texts.get(texts::Corpus::English));
    workloads.retain(|workload| {
        args.only
            .as_ref()
            .is_none_or(|part| workload.name.contains(part))
    });
    let rows = workloads
        .iter()
        .map(|workload| searches::measure(workload, &texts, folder.path()));
    let rows = rows.collect::<anyhow::Result<Vec<_>>>()?;
    let mut report = searches::table(&rows);
    if args.only.is_none() {
        report += &costs::table(&workloads, &texts, folder.path())?;
    }
    print!("{report}");
    if args.write {
        crate::project::fill_in("docs/performance.md", &report)?;
        std::fs::write(
            crate::project::path("docs/performance.svg"),
            chart::draw(&rows),
        )?;
    }
    Ok(())
}

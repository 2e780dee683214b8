//! `cargo xtask core-check`: the core's tests, at a size that is too slow for every change.

use std::path::PathBuf;

use crate::project;
use crate::root::{self, Root};

/// Hold the core to the plain evaluator on many more patterns, or test it on AArch64
#[derive(clap::Args)]
pub struct Args {
    /// Try every pattern with up to this many nodes
    #[arg(long, default_value_t = 5)]
    nodes: usize,
    /// Try those on every text with up to this many letters
    #[arg(long, default_value_t = 5)]
    letters: usize,
    /// The random cases of each property test
    #[arg(long, default_value_t = 20_000)]
    cases: usize,
    /// Their seed
    #[arg(long, default_value_t = 1)]
    seed: u64,
    /// Instead run the usual tests for AArch64 under QEMU, in a root that
    /// `cargo xtask root create --rust` has made
    #[arg(long, value_name = "ROOT", conflicts_with_all = ["nodes", "letters", "cases", "seed"])]
    aarch64: Option<PathBuf>,
}

/// Optimised, but with the assertions of a debug build.
const TEST: [&str; 4] = [
    "test",
    "--package=dialex-core",
    "--all-features",
    "--config=profile.dev.opt-level=1",
];

pub fn run(args: Args) -> anyhow::Result<()> {
    if let Some(folder) = args.aarch64 {
        let mut command = Root::open(&folder)?.enter(&[])?;
        command.arg("cargo").args(TEST);
        return root::succeed(command.arg("--target=aarch64-unknown-linux-gnu"));
    }
    project::show(project::cargo().args(TEST).envs([
        (
            "DIALEX_EXHAUSTIVE",
            format!("{},{}", args.nodes, args.letters),
        ),
        ("PROPTEST_CASES", args.cases.to_string()),
        ("PROPTEST_RNG_SEED", args.seed.to_string()),
    ]))
}

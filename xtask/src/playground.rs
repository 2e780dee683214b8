//! `cargo xtask playground`: the playground as static files, with dialex in WebAssembly.

use std::path::PathBuf;
use std::{env, fs};

use anyhow::Context;

use crate::project::{self, cargo};

const TARGET: &str = "wasm32-unknown-unknown";

/// The stack that a worker of the server has. The linker's default is 1 MiB.
const STACK: &str = "link-arg=-zstack-size=16777216";

/// Build the playground as static files, which any web server can host
///
/// Needs `rustup target add wasm32-unknown-unknown`, or a root from `cargo xtask root create --rust`.
#[derive(clap::Args)]
pub struct Args {
    /// The folder to write [default: target/playground]
    #[arg(long)]
    out: Option<PathBuf>,
    /// Build without optimisation, which is quicker
    #[arg(long)]
    debug: bool,
}

pub fn run(args: Args) -> anyhow::Result<()> {
    let (profile, folder) = if args.debug {
        ("dev", "debug")
    } else {
        ("release", "release")
    };
    project::show(
        cargo()
            .args(["rustc", "--package", "dialex-playground", "--lib"])
            .args(["--crate-type", "cdylib", "--target", TARGET])
            .args([
                "--profile",
                profile,
                "--",
                "-C",
                STACK,
                "-C",
                "strip=symbols",
            ]),
    )
    .with_context(|| format!("is the target {TARGET} installed?"))?;

    let target = env::var("CARGO_TARGET_DIR").unwrap_or("target".into());
    let built = project::path("").join(target).join(TARGET).join(folder);
    let out = args.out.unwrap_or(project::path("target/playground"));
    let page = project::path("crates/dialex-playground/page");
    fs::create_dir_all(out.join("panels"))
        .with_context(|| format!("cannot make {}", out.display()))?;
    for source in [page.clone(), page.join("panels"), page.join("wasm")] {
        for entry in fs::read_dir(source)? {
            let file = entry?.path();
            let name = file.strip_prefix(&page)?;
            if name.extension().is_some_and(|ending| ending != "ts") {
                fs::copy(&file, out.join(name.strip_prefix("wasm").unwrap_or(name)))?;
            }
        }
    }
    fs::copy(
        built.join("dialex_playground.wasm"),
        out.join("dialex.wasm"),
    )?;
    println!("the playground is in {}", out.display());
    Ok(())
}

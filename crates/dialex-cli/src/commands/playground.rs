//! `dialex playground`.

use std::io::{self, Write};
use std::process::ExitCode;

use anyhow::Context;
use dialex_playground::Server;

/// The port that is tried first, so that links keep working from one run to the next.
const USUAL_PORT: u16 = 7439;

/// Try patterns in the browser, in every dialect side by side
///
/// Serves one page on 127.0.0.1, prints its address and opens it. The page loads nothing from the
/// network. Stop the server with Ctrl-C.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  dialex playground --port 8080 --no-open")]
pub struct Args {
    /// The port, where 0 picks a free one [default: 7439, or a free one if that is taken]
    #[arg(long, value_name = "N")]
    port: Option<u16>,
    /// Do not open a browser
    #[arg(long)]
    no_open: bool,
}

pub fn run(args: Args) -> anyhow::Result<ExitCode> {
    let server = match args.port {
        Some(port) => {
            Server::bind(port).with_context(|| format!("cannot listen on port {port}"))?
        }
        None => Server::bind(USUAL_PORT)
            .or_else(|_| Server::bind(0))
            .context("cannot listen on 127.0.0.1")?,
    };
    let url = server.url();
    writeln!(io::stdout(), "{url}")?;
    if !args.no_open {
        // Some openers return only when the browser ends.
        std::thread::spawn(move || {
            if open::that(&url).is_err() {
                eprintln!("cannot open a browser; go to the address above");
            }
        });
    }
    match server.run().context("cannot serve the playground")? {}
}

//! The `dialex` command.

mod commands;

use std::process::ExitCode;

use clap::Parser;

/// Run, translate and check the regexes of Racket, Emacs, POSIX, Spencer and Tcl
#[derive(Parser)]
#[command(name = "dialex", version)]
struct Cli {
    #[command(subcommand)]
    command: commands::Command,
}

fn main() -> ExitCode {
    Cli::parse().command.run().unwrap_or_else(|error| {
        eprintln!("dialex: {error:#}");
        ExitCode::from(2)
    })
}

//! The `dialex` command.

mod commands;
mod files;
mod options;
mod report;
mod rewrite;
mod unseen;
mod versions;

use std::io;
use std::process::ExitCode;

use clap::Parser;

/// Run, translate and check the regexes of Emacs, POSIX, Tcl, Racket, PCRE, JavaScript and more
#[derive(Parser)]
#[command(
    name = "dialex",
    version,
    after_help = "Example:\n  dialex translate --from emacs --to rust '\\(foo\\|bar\\)+'"
)]
struct Cli {
    #[command(subcommand)]
    command: commands::Command,
}

/// The exit status for any trouble, as in grep.
const TROUBLE: u8 = 2;

fn main() -> ExitCode {
    let mut words: Vec<_> = std::env::args_os().collect();
    if words.get(1).is_some_and(|subcommand| subcommand == "grep") {
        let given = words.split_off(2);
        words.extend(commands::grep::respell(given));
    }
    let cli = Cli::try_parse_from(words)
        .unwrap_or_else(|error| report::with_printable_arguments(error).exit());
    match cli.command.run() {
        Ok(status) => status,
        Err(error) if is_closed_pipe(&error) => ExitCode::SUCCESS,
        Err(error) => {
            report::error(&error);
            ExitCode::from(TROUBLE)
        }
    }
}

fn is_closed_pipe(error: &anyhow::Error) -> bool {
    let mut io_errors = error
        .chain()
        .filter_map(|cause| cause.downcast_ref::<io::Error>());
    io_errors.any(|error| error.kind() == io::ErrorKind::BrokenPipe)
}

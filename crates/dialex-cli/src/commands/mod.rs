//! The subcommands. Each one's help is the documentation of its `Args`.

mod batch;
mod compare;
mod completions;
mod conform;
mod equiv;
mod explain;
pub mod grep;
mod lint;
mod man;
mod matching;
mod playground;
mod port;
mod replace;
mod translate;

use std::process::ExitCode;

#[derive(clap::Subcommand)]
pub enum Command {
    Match(matching::Args),
    Grep(Box<grep::Args>),
    Replace(replace::Args),
    Translate(translate::Args),
    Equiv(equiv::Args),
    Compare(compare::Args),
    Explain(explain::Args),
    Lint(lint::Args),
    Port(port::Args),
    Playground(playground::Args),
    Batch(batch::Args),
    Conform(conform::Args),
    Completions(completions::Args),
    Man(man::Args),
}

impl Command {
    pub fn run(self) -> anyhow::Result<ExitCode> {
        match self {
            Command::Match(args) => matching::run(args),
            Command::Grep(args) => grep::run(&args),
            Command::Replace(args) => replace::run(args),
            Command::Translate(args) => translate::run(args),
            Command::Equiv(args) => equiv::run(args),
            Command::Compare(args) => compare::run(args),
            Command::Explain(args) => explain::run(args),
            Command::Lint(args) => lint::run(args),
            Command::Port(args) => port::run(args),
            Command::Playground(args) => playground::run(args),
            Command::Batch(args) => batch::run(args),
            Command::Completions(args) => completions::run(args),
            Command::Man(args) => man::run(args),
            Command::Conform(args) => conform::run(args),
        }
    }
}

//! Development tasks: `cargo xtask TASK`.

mod bench;
mod conformance;
mod core_check;
mod emacs_tables;
mod faults;
mod install_check;
mod javascript_tables;
mod playground;
mod porting;
mod posix_tables;
mod project;
mod python_tables;
mod racket_tables;
mod release_check;
mod root;
mod tcl_tables;
mod translation;

use clap::Parser;

#[derive(Parser)]
#[command(name = "cargo xtask")]
enum Task {
    Bench(bench::Args),
    Conformance(conformance::Args),
    CoreCheck(core_check::Args),
    Faults(faults::Args),
    Root(root::Args),
    Translation(translation::Args),
    InstallCheck(install_check::Args),
    ReleaseCheck(release_check::Args),
    Playground(playground::Args),
    Porting(porting::Args),
    EmacsTables(emacs_tables::Args),
    PosixTables(posix_tables::Args),
    RacketTables(racket_tables::Args),
    JavascriptTables(javascript_tables::Args),
    PythonTables(python_tables::Args),
    TclTables(tcl_tables::Args),
}

fn main() -> anyhow::Result<()> {
    match Task::parse() {
        Task::Bench(args) => bench::run(args),
        Task::Conformance(args) => conformance::run(args),
        Task::CoreCheck(args) => core_check::run(args),
        Task::Faults(args) => faults::run(args),
        Task::Root(args) => root::run(args),
        Task::Translation(args) => translation::run(args),
        Task::InstallCheck(args) => install_check::run(args),
        Task::ReleaseCheck(args) => release_check::run(args),
        Task::Playground(args) => playground::run(args),
        Task::Porting(args) => porting::run(args),
        Task::EmacsTables(args) => emacs_tables::run(args),
        Task::PosixTables(args) => posix_tables::run(args),
        Task::RacketTables(args) => racket_tables::run(args),
        Task::JavascriptTables(args) => javascript_tables::run(args),
        Task::PythonTables(args) => python_tables::run(args),
        Task::TclTables(args) => tcl_tables::run(args),
    }
}

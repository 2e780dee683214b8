//! The small program that puts requests to a reference tool, and how it is started.

use std::path::Path;
use std::process::Command;

use super::tool::{compile, no_scratch_space};
use super::wire::Offsets;
use super::{Tool, Trouble};

/// A program in a tool's own language that speaks the [`wire`](super::wire) format.
#[derive(Debug)]
pub struct Adapter {
    /// The tool that runs or compiles it.
    pub tool: &'static Tool,
    /// The name that its source is saved under.
    pub file: &'static str,
    /// Its source.
    pub source: &'static str,
    /// How it is run.
    pub launch: Launch,
    /// What its offsets count.
    pub offsets: Offsets,
}

/// How an adapter is run. It starts in a scratch directory, with `LC_ALL=C.UTF-8`.
#[derive(Debug)]
pub enum Launch {
    /// By the tool's program, with these arguments and then the adapter's path.
    Interpreted(&'static [&'static str]),
    /// As a C program, compiled by the tool's program with these arguments after the source.
    Compiled(&'static [&'static str]),
    /// By this shell script, in which `"$0"` is the tool's program.
    Shell(&'static str),
}

impl Adapter {
    /// Writes the adapter into `directory`, compiles it if need be, and gives what runs it.
    pub(super) fn install(&self, directory: &Path) -> Result<Command, Trouble> {
        let (program, path) = (self.tool.find()?.program, directory.join(self.file));
        std::fs::write(&path, self.source)
            .map_err(|cause| Trouble::Unavailable(no_scratch_space(cause)))?;
        let mut command;
        match self.launch {
            Launch::Interpreted(arguments) => {
                command = Command::new(program);
                command.args(arguments).arg(path);
            }
            Launch::Compiled(libraries) => {
                let compiled = compile(&program, &path, libraries);
                command = Command::new(compiled.map_err(|cause| self.tool.unavailable(&cause))?);
            }
            Launch::Shell(script) => {
                command = Command::new("sh");
                command.args(["-c", script]).arg(program);
            }
        }
        command.current_dir(directory).env("LC_ALL", "C.UTF-8");
        Ok(command)
    }
}

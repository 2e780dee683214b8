//! A reference tool: where it comes from, and how its adapter is started.

use std::io;
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};

use super::Trouble;
use super::wire::Offsets;

/// A reference tool, and the adapter that is embedded for it.
#[derive(Debug)]
pub struct Tool {
    /// The name that users know it by.
    pub name: &'static str,
    /// The Debian packages that it needs.
    pub package: &'static str,
    /// A program and its arguments, whose first line of output tells the version.
    pub version: &'static [&'static str],
    /// The adapter's file name and source.
    pub adapter: (&'static str, &'static str),
    /// How the adapter is run.
    pub launch: Launch,
    /// What the adapter's offsets count.
    pub offsets: Offsets,
}

/// How an adapter is run. It starts in a scratch directory, with `LC_ALL=C.UTF-8`.
#[derive(Debug)]
pub enum Launch {
    /// By this program and its arguments, followed by the adapter's path.
    Interpreted(&'static [&'static str]),
    /// As a C program, compiled by `gcc` with these arguments after the source.
    Compiled(&'static [&'static str]),
}

impl Tool {
    /// The first line that the tool prints about its version.
    pub fn version(&self) -> Result<String, Trouble> {
        let output = self.run(&mut command(self.version))?;
        let text = String::from_utf8_lossy(&output.stdout);
        Ok(text.lines().next().unwrap_or_default().trim().to_owned())
    }

    /// The trouble for a `command` of this tool that could not be started.
    pub fn cannot_start(&self, command: &Command, cause: &io::Error) -> Trouble {
        let program = command.get_program().display();
        self.unavailable(&format!("cannot run `{program}`: {cause}"))
    }

    pub(super) fn unavailable(&self, cause: &str) -> Trouble {
        let Self { name, package, .. } = self;
        Trouble::Unavailable(format!(
            "{name} is not available ({cause}); on Debian, `apt-get install {package}`"
        ))
    }

    /// Writes the adapter into `directory`, compiles it if need be, and gives what runs it.
    pub(super) fn install(&self, directory: &Path) -> Result<Command, Trouble> {
        let (file, source) = self.adapter;
        let path = directory.join(file);
        std::fs::write(&path, source).map_err(|cause| {
            Trouble::Unavailable(format!("cannot write {}: {cause}", path.display()))
        })?;
        let mut adapter = match self.launch {
            Launch::Interpreted(words) => {
                let mut interpreter = command(words);
                interpreter.arg(path);
                interpreter
            }
            Launch::Compiled(arguments) => Command::new(self.compile(&path, arguments)?),
        };
        adapter.current_dir(directory).env("LC_ALL", "C.UTF-8");
        Ok(adapter)
    }

    fn compile(&self, source: &Path, arguments: &[&str]) -> Result<PathBuf, Trouble> {
        let program = source.with_extension("");
        let mut gcc = command(&["gcc", "-O1", "-o"]);
        self.run(gcc.arg(&program).arg(source).args(arguments))?;
        Ok(program)
    }

    fn run(&self, command: &mut Command) -> Result<Output, Trouble> {
        let output = command.stdin(Stdio::null()).output();
        let output = output.map_err(|cause| self.cannot_start(command, &cause))?;
        if !output.status.success() {
            let program = command.get_program().display();
            let words = String::from_utf8_lossy(&output.stderr);
            return Err(self.unavailable(&format!("`{program}` failed: {}", words.trim())));
        }
        Ok(output)
    }
}

fn command(words: &[&str]) -> Command {
    let mut command = Command::new(words[0]);
    command.args(&words[1..]);
    command
}

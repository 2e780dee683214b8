//! A reference tool: how it is found on this machine, and how it tells its version.

use std::collections::BTreeMap;
use std::io::{self, Seek, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::{Mutex, PoisonError};

use tempfile::TempDir;

use super::{Release, Trouble, Version};

/// A reference tool.
#[derive(Debug)]
pub struct Tool {
    /// The name that users know it by. No two tools share one.
    pub name: &'static str,
    /// The Debian packages that it needs.
    pub package: &'static str,
    /// The environment variable that names a program to run in place of the usual ones.
    pub variable: &'static str,
    /// The usual names or paths of its program. The first that tells its version is used. The
    /// program of a C library is the C compiler.
    pub programs: &'static [&'static str],
    /// How it tells its version.
    pub probe: Probe,
}

/// How a tool is asked for its version, which is the first number with a dot in what it prints.
#[derive(Debug)]
pub enum Probe {
    /// With `--version`. The output must hold these words, which tell GNU sed from other seds.
    Banner(&'static str),
    /// By this script on its standard input.
    Script(&'static str),
    /// By a C program, so that the version is that of the library which the compiler links.
    C {
        /// The program.
        source: &'static str,
        /// The compiler's arguments that link the library.
        libraries: &'static [&'static str],
    },
    /// It is a crate that is linked in, at this version, and has no program.
    Linked(&'static str),
}

/// A tool as it was found on this machine.
#[derive(Clone, Debug)]
pub struct Installed {
    /// What runs it.
    pub program: PathBuf,
    /// Its name and version.
    pub release: Release,
}

impl Tool {
    /// The usual names of the C compiler.
    pub const C_COMPILERS: &[&str] = &["cc", "gcc", "clang"];

    /// The tool's program and version. They are looked for once in a process.
    pub fn find(&self) -> Result<Installed, Trouble> {
        static FOUND: Mutex<BTreeMap<&str, Result<Installed, Trouble>>> =
            Mutex::new(BTreeMap::new());
        let mut found = FOUND.lock().unwrap_or_else(PoisonError::into_inner);
        let entry = found.entry(self.name);
        entry.or_insert_with(|| self.search()).clone()
    }

    /// A command for the tool's program, with no arguments yet.
    pub fn command(&self) -> Result<Command, Trouble> {
        Ok(Command::new(self.find()?.program))
    }

    /// The trouble for a `command` of this tool that could not be started.
    pub fn cannot_start(&self, command: &Command, cause: &io::Error) -> Trouble {
        self.unavailable(&cannot_run(command, cause))
    }

    /// The trouble of a tool that cannot be used at all, with advice.
    pub fn unavailable(&self, cause: &str) -> Trouble {
        let (name, package, variable) = (self.name, self.package, self.variable);
        Trouble::Unavailable(format!(
            "{name} is not available ({cause}); on Debian, `apt-get install {package}`, or name \
             its program in {variable}"
        ))
    }

    fn search(&self) -> Result<Installed, Trouble> {
        let named = std::env::var_os(self.variable).filter(|program| !program.is_empty());
        let candidates = match (&self.probe, named) {
            (Probe::Linked(_), _) => vec![PathBuf::new()],
            (_, Some(program)) => vec![anchored(program.into())],
            (_, None) => self.programs.iter().map(PathBuf::from).collect(),
        };
        let mut causes = Vec::new();
        for program in candidates {
            match self.version_of(&program) {
                Ok(version) => {
                    let name = self.name;
                    let release = Release { name, version };
                    return Ok(Installed { program, release });
                }
                Err(cause) => causes.push(cause),
            }
        }
        Err(self.unavailable(&causes.join("; ")))
    }

    fn version_of(&self, program: &Path) -> Result<Version, String> {
        let mut command = Command::new(program);
        command.env("LC_ALL", "C").stdin(Stdio::null());
        let (name, shown) = (self.name, program.display());
        let printed = match self.probe {
            Probe::Banner(words) => {
                let output = command.arg("--version").output();
                let output = output.map_err(|cause| cannot_run(&command, &cause))?;
                let banner = String::from_utf8_lossy(&output.stdout).into_owned();
                if !banner.contains(words) {
                    return Err(format!("`{shown}` is not {name}"));
                }
                banner
            }
            Probe::Script(script) => {
                let input = file_holding(script).map_err(no_scratch_space)?;
                output_of(command.stdin(input))?
            }
            Probe::C { source, libraries } => {
                let folder = TempDir::with_prefix("dialex-").map_err(no_scratch_space)?;
                let path = folder.path().join("version.c");
                std::fs::write(&path, source).map_err(no_scratch_space)?;
                output_of(&mut Command::new(compile(program, &path, libraries)?))?
            }
            Probe::Linked(version) => version.to_owned(),
        };
        Version::find_in(&printed).ok_or_else(|| format!("`{shown}` tells no version of {name}"))
    }
}

/// Adapters run in a scratch directory, where a relative path would lead nowhere. A bare name
/// stays as it is, to be looked for on `PATH`.
fn anchored(program: PathBuf) -> PathBuf {
    if program.components().count() > 1 {
        return std::path::absolute(&program).unwrap_or(program);
    }
    program
}

/// Compiles a C program beside its `source`, and gives its path.
pub(super) fn compile(
    compiler: &Path,
    source: &Path,
    libraries: &[&str],
) -> Result<PathBuf, String> {
    let (program, mut command) = (source.with_extension(""), Command::new(compiler));
    command.args(["-O1", "-o"]).arg(&program).arg(source);
    output_of(command.args(libraries).stdin(Stdio::null()))?;
    Ok(program)
}

fn output_of(command: &mut Command) -> Result<String, String> {
    let output = command.output();
    let output = output.map_err(|cause| cannot_run(command, &cause))?;
    if !output.status.success() {
        let complaints = String::from_utf8_lossy(&output.stderr);
        let error = complaints.lines().find(|line| line.contains("error"));
        let (program, cause) = (command.get_program(), error.unwrap_or(complaints.trim()));
        return Err(format!("`{}` failed: {cause}", program.display()));
    }
    Ok(String::from_utf8_lossy(&output.stdout).into_owned())
}

fn file_holding(text: &str) -> io::Result<std::fs::File> {
    let mut file = tempfile::tempfile()?;
    file.write_all(text.as_bytes())?;
    file.rewind()?;
    Ok(file)
}

fn cannot_run(command: &Command, cause: &io::Error) -> String {
    let program = command.get_program().display();
    match cause.kind() {
        io::ErrorKind::NotFound => format!("there is no `{program}`"),
        _ => format!("cannot run `{program}`: {cause}"),
    }
}

pub(super) fn no_scratch_space(cause: io::Error) -> String {
    format!("cannot write a temporary file: {cause}")
}

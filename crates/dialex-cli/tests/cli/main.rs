//! The `dialex` command, run as users run it. Only the ignored tests need a reference tool.

mod batch;
mod conform;
mod equiv;
mod everyday;
mod grep;
mod inspect;
mod manual;
mod port;
mod replace;
mod translate;
mod versions;

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use tempfile::TempDir;

const DIALEX: &str = env!("CARGO_BIN_EXE_dialex");

fn project() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

/// The exit status, standard output and standard error.
fn dialex(args: &[&str]) -> (i32, String, String) {
    let outcome = Folder::with(&[]).dialex(args, b"");
    (
        outcome.status.unwrap(),
        outcome.text().into(),
        outcome.stderr,
    )
}

/// A scratch working directory.
struct Folder(TempDir);

struct Outcome {
    status: Option<i32>,
    stdout: Vec<u8>,
    stderr: String,
}

impl Outcome {
    fn text(&self) -> &str {
        str::from_utf8(&self.stdout).unwrap()
    }
}

impl Folder {
    fn with(files: &[(&str, &[u8])]) -> Self {
        let folder = TempDir::new().unwrap();
        for (name, content) in files {
            let path = folder.path().join(name);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, content).unwrap();
        }
        Self(folder)
    }

    fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.0.path().join(name)).unwrap()
    }

    fn dialex(&self, args: &[&str], input: &[u8]) -> Outcome {
        self.run(Command::new(DIALEX).args(args), input)
    }

    fn run(&self, command: &mut Command, input: &[u8]) -> Outcome {
        command.current_dir(&self.0).env("NO_COLOR", "1");
        let piped = Stdio::piped;
        let mut child = command
            .stdin(piped())
            .stdout(piped())
            .stderr(piped())
            .spawn()
            .unwrap();
        // A command that fails early does not read its input.
        let _ = child.stdin.take().unwrap().write_all(input);
        let output = child.wait_with_output().unwrap();
        Outcome {
            status: output.status.code(),
            stdout: output.stdout,
            stderr: String::from_utf8(output.stderr).unwrap(),
        }
    }
}

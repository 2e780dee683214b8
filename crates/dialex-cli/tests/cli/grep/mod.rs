//! `dialex grep`.

mod dialects;
mod files;
mod live;
mod many;
mod options;
mod output;

use std::fs;
use std::io::{Seek, Write};
use std::process::{Command, Output};

use tempfile::TempDir;

use crate::{DIALEX, Folder};

fn dialex_grep() -> Command {
    let mut command = Command::new(DIALEX);
    command
        .arg("grep")
        .env("LC_ALL", "C.UTF-8")
        .env_remove("POSIXLY_CORRECT")
        .env_remove("GREP_COLOR")
        .env_remove("GREP_COLORS");
    command
}

/// A file that holds `bytes`, ready to be read.
fn input(bytes: &[u8]) -> fs::File {
    let mut file = tempfile::tempfile().unwrap();
    file.write_all(bytes).unwrap();
    file.rewind().unwrap();
    file
}

fn run(args: &[&str], stdin: impl AsRef<[u8]>) -> Output {
    let mut command = dialex_grep();
    command
        .args(args)
        .stdin(input(stdin.as_ref()))
        .output()
        .unwrap()
}

/// What is printed, by a run that must have no complaint.
fn grep(args: &[&str], stdin: impl AsRef<[u8]>) -> String {
    let output = run(args, stdin);
    assert_eq!(text(&output.stderr), "", "{args:?}");
    text(&output.stdout)
}

fn text(bytes: &[u8]) -> String {
    String::from_utf8_lossy(bytes).into_owned()
}

fn directory_of<B: AsRef<[u8]>>(files: &[(&str, B)]) -> TempDir {
    let files: Vec<_> = files
        .iter()
        .map(|(name, bytes)| (*name, bytes.as_ref()))
        .collect();
    Folder::with(&files).0
}

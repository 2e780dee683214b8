//! The README and the manual say what the command does.

mod differences;
mod links;
#[cfg(unix)]
mod transcripts;

use std::fs;
use std::path::PathBuf;

use crate::project;

/// The path and the text of each page, the README included.
fn pages() -> impl Iterator<Item = (PathBuf, String)> {
    let docs = fs::read_dir(project().join("docs")).unwrap();
    docs.map(|entry| entry.unwrap().path())
        .filter(|path| path.extension().is_some_and(|ending| ending == "md"))
        .chain([project().join("README.md")])
        .map(|path| (path.clone(), fs::read_to_string(path).unwrap()))
}

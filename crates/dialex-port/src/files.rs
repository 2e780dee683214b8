//! Which files are sources, and reading them.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use flate2::read::MultiGzDecoder;
use ignore::WalkBuilder;

use crate::{Language, Problem};

/// More than any source has. Read as lists, a source may take a hundred times its size in memory.
const MOST_MEGABYTES: u64 = 8;

/// Each of `paths` that is a file, and in order of name the sources under each that is a folder.
pub fn source_files(paths: &[impl AsRef<Path>]) -> Vec<Result<PathBuf, Problem>> {
    let mut files = Vec::new();
    for path in paths.iter().map(AsRef::as_ref) {
        if !path.is_dir() {
            files.push(Ok(path.into()));
            continue;
        }
        let walk = WalkBuilder::new(path)
            .standard_filters(false)
            .filter_entry(|entry| entry.file_name() != ".git")
            .sort_by_file_name(Ord::cmp)
            .build();
        files.extend(walk.filter_map(|entry| match entry {
            Ok(entry) => is_source(entry.path()).then(|| Ok(entry.into_path())),
            Err(error) => Some(Err(Problem::new(path, None, error))),
        }));
    }
    files
}

fn is_source(path: &Path) -> bool {
    // Emacs marks a file that is being edited with a dangling link of this name.
    let is_lock = |name: &std::ffi::OsStr| name.as_encoded_bytes().starts_with(b".#");
    by_name(path).is_some() && !path.is_dir() && !path.file_name().is_some_and(is_lock)
}

fn by_name(path: &Path) -> Option<Language> {
    let name = path.file_name()?.to_string_lossy().to_ascii_lowercase();
    let name = name.strip_suffix(".gz").unwrap_or(&name);
    match name.rsplit_once('.')? {
        (_, "el") | ("", "emacs") => Some(Language::EmacsLisp),
        (_, "tcl" | "tm" | "tk" | "itcl" | "exp" | "expect") => Some(Language::Tcl),
        (_, "rkt" | "rktl" | "scrbl") => Some(Language::Racket),
        (_, "cmake") | ("cmakelists", "txt") => Some(Language::CMake),
        _ => None,
    }
}

fn by_opening(contents: &[u8]) -> Option<Language> {
    let opening = String::from_utf8_lossy(&contents[..contents.len().min(512)]);
    let first_line = opening.lines().next()?;
    // A Tcl script often starts in the shell, and names its interpreter a line or two later.
    let script = if first_line.starts_with("#!") {
        &*opening
    } else {
        ""
    };
    if ["tclsh", "wish", "expect"]
        .iter()
        .any(|shell| script.contains(shell))
        || first_line.contains("-*- tcl")
    {
        Some(Language::Tcl)
    } else if script.contains("racket") || first_line.starts_with("#lang ") {
        Some(Language::Racket)
    } else {
        (script.contains("emacs") || first_line.contains("lexical-binding:"))
            .then_some(Language::EmacsLisp)
    }
}

pub(crate) fn read(path: &Path) -> Result<(Language, Vec<u8>), Problem> {
    let contents = contents(path).map_err(|error| Problem::new(path, None, error))?;
    let language = by_name(path).or_else(|| by_opening(&contents));
    let unknown = "neither its name nor its first line shows Emacs Lisp, Tcl, Racket or CMake";
    let language = language.ok_or_else(|| Problem::new(path, None, unknown))?;
    Ok((language, contents))
}

pub(crate) fn is_packed(path: &Path) -> bool {
    path.extension()
        .is_some_and(|extension| extension.eq_ignore_ascii_case("gz"))
}

fn contents(path: &Path) -> io::Result<Vec<u8>> {
    // Opening a named pipe would wait for a writer.
    if !fs::metadata(path)?.is_file() {
        return Err(io::Error::other("it is not a regular file"));
    }
    let (file, most) = (File::open(path)?, MOST_MEGABYTES << 20);
    let mut contents = Vec::new();
    if is_packed(path) {
        let unpacked = MultiGzDecoder::new(file)
            .take(most + 1)
            .read_to_end(&mut contents);
        unpacked
            .map_err(|error| io::Error::other(format!("it is not whole gzip data: {error}")))?;
    } else {
        file.take(most + 1).read_to_end(&mut contents)?;
    }
    if contents.len() as u64 > most {
        return Err(io::Error::other(format!(
            "the limit on file size ({MOST_MEGABYTES} MB) was passed"
        )));
    }
    Ok(contents)
}

//! Which files are searched, and how they are opened.

use std::fs::File;
use std::io;
use std::path::Path;

use anyhow::Context;
use globset::{Glob, GlobSet};
use walkdir::{DirEntry, WalkDir};

use super::args::FileArgs;

/// The names that `--include`, `--exclude` and `--exclude-dir` let through.
pub struct Filter {
    included: GlobSet,
    excluded: GlobSet,
    excluded_directories: GlobSet,
}

impl Filter {
    pub fn new(args: &FileArgs) -> anyhow::Result<Self> {
        let compile = |globs: &[String]| {
            let mut set = GlobSet::builder();
            for glob in globs {
                set.add(Glob::new(glob.trim_end_matches('/'))?);
            }
            set.build()
        };
        Ok(Self {
            included: compile(&args.include).context("--include")?,
            excluded: compile(&args.exclude).context("--exclude")?,
            excluded_directories: compile(&args.exclude_dir).context("--exclude-dir")?,
        })
    }

    pub fn admits_file(&self, name: &Path) -> bool {
        let included = self.included.is_empty() || matches_a_tail(&self.included, name);
        included && !matches_a_tail(&self.excluded, name)
    }

    pub fn admits_directory(&self, name: &Path) -> bool {
        !matches_a_tail(&self.excluded_directories, name)
    }

    /// The regular files under `root`, in the order of their directories.
    pub fn walk(
        &self,
        root: &Path,
        follows_links: bool,
    ) -> impl Iterator<Item = walkdir::Result<DirEntry>> {
        let admits = |entry: &DirEntry| {
            let (kind, name) = (entry.file_type(), Path::new(entry.file_name()));
            if kind.is_dir() {
                return self.admits_directory(name);
            }
            kind.is_file() && self.admits_file(name)
        };
        let entries = WalkDir::new(root).min_depth(1).follow_links(follows_links);
        let entries = entries.into_iter().filter_entry(admits);
        entries.filter(|entry| !entry.as_ref().is_ok_and(|it| it.file_type().is_dir()))
    }
}

/// Whether `path` matches, or what follows one of its slashes does.
fn matches_a_tail(globs: &GlobSet, path: &Path) -> bool {
    let mut parts = path.components();
    while !globs.is_empty() && !parts.as_path().as_os_str().is_empty() {
        if globs.is_match(parts.as_path()) {
            return true;
        }
        parts.next();
    }
    false
}

/// Standard input without the buffer of [`io::stdin`], so that its position can be put back.
pub fn standard_input() -> io::Result<File> {
    #[cfg(unix)]
    let stream = std::os::fd::AsFd::as_fd(&io::stdin()).try_clone_to_owned();
    #[cfg(windows)]
    let stream = std::os::windows::io::AsHandle::as_handle(&io::stdin()).try_clone_to_owned();
    stream.map(File::from)
}

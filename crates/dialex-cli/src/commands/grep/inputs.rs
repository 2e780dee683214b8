//! Which files are searched, and how they are opened.

use std::ffi::OsStr;
use std::fs::{File, FileType};
use std::io;
use std::path::Path;

use anyhow::Context;
use dialex_ir::Unit;
use walkdir::{DirEntry, WalkDir};

use super::args::{Devices, FileArgs, NameRule};
use super::glob::Glob;
use super::locale;
use crate::files;

/// What becomes of a name that a glob matches.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Verdict {
    Include,
    Exclude,
}

/// The files that `--include`, `--exclude`, `--devices` and their like let through.
pub struct Filter<'a> {
    args: &'a FileArgs,
    unit: Unit,
    files: Vec<(Glob, Verdict)>,
    directories: Vec<(Glob, Verdict)>,
}

impl<'a> Filter<'a> {
    pub fn new(args: &'a FileArgs) -> anyhow::Result<Self> {
        let (unit, mut files) = (locale::unit(), Vec::new());
        let glob = |text: &OsStr| Glob::new(text.as_encoded_bytes(), unit);
        for rule in &args.name_rules {
            match rule {
                NameRule::Include(text) => files.push((glob(text), Verdict::Include)),
                NameRule::Exclude(text) => files.push((glob(text), Verdict::Exclude)),
                NameRule::ExcludeFrom(path) => {
                    let list = files::read(path).with_context(|| files::name_of(path))?;
                    let list = list.strip_prefix(files::UTF8_MARK).unwrap_or(&list);
                    let lines = list
                        .split(|&byte| byte == b'\n')
                        .map(<[u8]>::trim_ascii_end);
                    let globs = lines.filter(|line| !line.is_empty());
                    files.extend(globs.map(|line| (Glob::new(line, unit), Verdict::Exclude)));
                }
            }
        }
        let directories = args.given.exclude_dir.iter().map(|text| {
            let text = text.as_encoded_bytes();
            let length = text
                .iter()
                .rposition(|&byte| byte != b'/')
                .map_or(text.len(), |last| last + 1);
            (Glob::new(&text[..length], unit), Verdict::Exclude)
        });
        Ok(Self {
            args,
            unit,
            files,
            directories: directories.collect(),
        })
    }

    /// Whether the operand `path` is searched. One that cannot be reached is, to report why.
    pub fn admits_operand(&self, path: &Path) -> bool {
        let Ok(kind) = path.metadata().map(|metadata| metadata.file_type()) else {
            return true;
        };
        let is_skipped = is_device(kind) && self.args.given.devices == Some(Devices::Skip);
        let rules = if kind.is_dir() {
            &self.directories
        } else {
            &self.files
        };
        !is_skipped && self.admits_name(rules, path.as_os_str())
    }

    /// The last rule that matches `name`, or what follows one of its slashes, decides. A name that
    /// none matches is searched unless the first rule is an `--include`.
    fn admits_name(&self, rules: &[(Glob, Verdict)], name: &OsStr) -> bool {
        let Some((_, first)) = rules.first() else {
            return true;
        };
        let name: Vec<_> = self.unit.chars(name.as_encoded_bytes()).collect();
        let is_slash = |at: usize| name[at] == u32::from('/');
        let starts = (1..name.len()).filter(|&at| is_slash(at - 1) && !is_slash(at));
        let matches =
            |glob: &Glob| glob.matches(&name) || starts.clone().any(|at| glob.matches(&name[at..]));
        match rules.iter().rfind(|(glob, _)| matches(glob)) {
            Some((_, verdict)) => *verdict == Verdict::Include,
            None => *first == Verdict::Exclude,
        }
    }

    /// The files under `root`, in the order of their directories.
    pub fn walk(&self, root: &Path) -> impl Iterator<Item = walkdir::Result<DirEntry>> {
        let follows_links = self.args.given.dereference_recursive;
        let reads_devices = self
            .args
            .given
            .devices
            .map_or(follows_links, |action| action == Devices::Read);
        let admits = move |entry: &DirEntry| match entry.file_type() {
            kind if kind.is_dir() => self.admits_name(&self.directories, entry.file_name()),
            kind if kind.is_symlink() || (is_device(kind) && !reads_devices) => false,
            _ => self.admits_name(&self.files, entry.file_name()),
        };
        let is_wanted = |entry: &walkdir::Result<DirEntry>| match entry {
            Ok(entry) => !entry.file_type().is_dir(),
            // A link that is broken or leads in a circle is no trouble if it is excluded.
            Err(error) => error
                .path()
                .filter(|path| path.is_symlink())
                .is_none_or(|path| {
                    let rules = if path.is_dir() {
                        &self.directories
                    } else {
                        &self.files
                    };
                    self.admits_name(rules, path.file_name().unwrap_or_default())
                }),
        };
        let entries = WalkDir::new(root).min_depth(1).follow_links(follows_links);
        entries.into_iter().filter_entry(admits).filter(is_wanted)
    }
}

/// To grep, a pipe or a socket is a device too.
fn is_device(kind: FileType) -> bool {
    !(kind.is_file() || kind.is_dir() || kind.is_symlink())
}

/// Standard input without the buffer of [`io::stdin`], so that its position can be put back.
pub fn standard_input() -> io::Result<File> {
    #[cfg(unix)]
    let stream = std::os::fd::AsFd::as_fd(&io::stdin()).try_clone_to_owned();
    #[cfg(windows)]
    let stream = std::os::windows::io::AsHandle::as_handle(&io::stdin()).try_clone_to_owned();
    stream.map(File::from)
}

//! Reading a whole input, and rewriting a file so that it is at every moment all old or all new.

use std::fs::{self, File, Metadata};
use std::io::{self, Read, Write};
use std::path::Path;

use anyhow::ensure;
use dialex::Flags;

/// The byte-order mark of UTF-8.
pub const UTF8_MARK: &[u8] = "\u{FEFF}".as_bytes();

/// Whether `path` stands for standard input.
pub fn is_stdin(path: &Path) -> bool {
    path == Path::new("-")
}

/// What a message calls the input `path`.
pub fn name_of(path: &Path) -> String {
    if is_stdin(path) {
        "standard input".into()
    } else {
        path.display().to_string()
    }
}

/// All of the input `path`.
pub fn read(path: &Path) -> io::Result<Vec<u8>> {
    if !is_stdin(path) {
        return fs::read(path);
    }
    let mut content = Vec::new();
    io::stdin().read_to_end(&mut content)?;
    Ok(content)
}

/// Whether `start` is the byte-order mark of UTF-16.
pub fn is_utf16(start: &[u8]) -> bool {
    matches!(start, [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..])
}

/// The length of the byte-order mark of `content`, which is no part of its text unless `flags` have
/// that read as bytes.
pub fn byte_order_mark(content: &[u8], flags: Flags) -> anyhow::Result<usize> {
    if flags.contains(Flags::BYTES) {
        return Ok(0);
    }
    ensure!(
        !is_utf16(content),
        "line 1 starts with the byte-order mark of UTF-16; convert the file to UTF-8, or pass \
         --bytes to read its bytes"
    );
    Ok(if content.starts_with(UTF8_MARK) {
        UTF8_MARK.len()
    } else {
        0
    })
}

/// Gives the file at `path`, or the one that it links to, the content `bytes`.
///
/// They go to a new file beside it, which takes its mode, reaches the disk, and only then takes
/// its name. After any failure the old file is untouched.
pub fn rewrite(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let path = fs::canonicalize(path)?;
    let old = regular_file(&path)?;
    let directory = path.parent().expect("a file is in a directory");
    let new = tempfile::Builder::new()
        .prefix(".dialex-")
        .tempfile_in(directory)?;
    new.as_file().write_all(bytes)?;
    // A change of owner clears the set-ID bits, so it comes first.
    keep_owner(new.as_file(), &old);
    new.as_file().set_permissions(old.permissions())?;
    new.as_file().sync_all()?;
    new.persist(&path)?;
    // Not every system can sync a directory. Without it, a power cut leaves the old file.
    let _ = File::open(directory).and_then(|it| it.sync_all());
    Ok(())
}

/// The metadata of `path`, unless it is a directory, device or pipe, which a rename would destroy.
pub fn regular_file(path: &Path) -> io::Result<Metadata> {
    let metadata = fs::metadata(path)?;
    if !metadata.is_file() {
        return Err(io::Error::other(
            "only a regular file can be changed in place",
        ));
    }
    Ok(metadata)
}

/// Only root may give a file away, but anyone may choose among their own groups.
#[cfg(unix)]
fn keep_owner(file: &File, old: &Metadata) {
    use std::os::unix::fs::{MetadataExt, fchown};
    let _ = fchown(file, Some(old.uid()), Some(old.gid()))
        .or_else(|_| fchown(file, None, Some(old.gid())));
}

#[cfg(not(unix))]
fn keep_owner(_: &File, _: &Metadata) {}

//! Reading a whole input.

use std::fs;
use std::io::{self, Read};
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

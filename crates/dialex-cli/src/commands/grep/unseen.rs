//! Finds what an editor has added unseen to a file of patterns, or to a file that is searched.

use dialex_ir::Unit;

use crate::files::{UTF8_MARK, is_utf16};
use crate::unseen::Unseen;

fn numbered_lines(text: &[u8]) -> impl Iterator<Item = (usize, &[u8])> {
    (1..).zip(text.split(|&byte| byte == b'\n'))
}

/// The first such thing in a file of patterns, with its line.
pub fn in_patterns(text: &[u8], unit: Unit) -> Option<(usize, Unseen)> {
    numbered_lines(text).find_map(|(number, line)| {
        let unseen = match number {
            1 if line.starts_with(UTF8_MARK) => Unseen::ByteOrderMark,
            1 if is_utf16(line) => Unseen::Utf16,
            _ if line.ends_with(b"\r") => Unseen::CarriageReturn,
            _ if unit == Unit::Char && str::from_utf8(line).is_err() => Unseen::InvalidUtf8,
            _ => return None,
        };
        Some((number, unseen))
    })
}

/// The first line of the `start` of a text that would match but for such a thing.
pub fn in_text(
    start: &[u8],
    has_anchors: bool,
    matches: impl Fn(&[u8]) -> bool,
) -> Option<(usize, Unseen)> {
    if is_utf16(start) {
        return Some((1, Unseen::Utf16));
    }
    if !has_anchors || !(start.starts_with(UTF8_MARK) || memchr::memchr(b'\r', start).is_some()) {
        return None;
    }
    numbered_lines(start).find_map(|(number, line)| {
        let unmarked = line.strip_prefix(UTF8_MARK).filter(|_| number == 1);
        let unseen = unmarked.map_or(Unseen::CarriageReturn, |_| Unseen::ByteOrderMark);
        let bare = unmarked.unwrap_or(line);
        let bare = bare.strip_suffix(b"\r").unwrap_or(bare);
        (bare.len() < line.len() && matches(bare) && !matches(line)).then_some((number, unseen))
    })
}

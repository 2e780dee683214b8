//! What an editor adds to a file unseen. It is searched like any other text, as in grep and sed,
//! so all that can be done is to say when it matters.

use std::fmt;

use dialex::bytes::Regex;
use dialex_ir::{Assertion, Kind, Node};
use memchr::{memchr_iter, memmem};

use crate::files::UTF8_MARK;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Unseen {
    ByteOrderMark,
    Utf16,
    CarriageReturn,
    InvalidUtf8,
}

impl fmt::Display for Unseen {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Unseen::ByteOrderMark => "a byte-order mark",
            Unseen::Utf16 => "the UTF-16 encoding",
            Unseen::CarriageReturn => "the carriage return",
            Unseen::InvalidUtf8 => "invalid UTF-8",
        })
    }
}

/// Whether a pattern asks for the start or end of a line, or of the text.
pub fn has_anchors(root: &Node) -> bool {
    root.descendants().any(|node| match node.kind() {
        Kind::Assertion(assertion) => !matches!(assertion, Assertion::Boundary(_)),
        _ => false,
    })
}

/// The first line on which a byte-order mark or a CRLF keeps an anchor of `regex` from matching.
///
/// It searches a copy of `text` without them, and looks among the first `wanted` matches for one
/// that starts where no match in `text` does.
pub fn in_matches(text: &[u8], regex: &Regex, wanted: usize) -> Option<(usize, Unseen)> {
    if !has_anchors(dialex::internal::pattern(regex).root()) {
        return None;
    }
    let body = text.strip_prefix(UTF8_MARK).unwrap_or(text);
    let mark = text.len() - body.len();
    let returns: Vec<_> = memmem::find_iter(body, b"\r\n").collect();
    if mark == 0 && returns.is_empty() {
        return None;
    }
    let (mut bare, mut copied) = (Vec::with_capacity(body.len()), 0);
    // Where each carriage return would be in the copy.
    let mut removed = Vec::with_capacity(returns.len());
    for at in returns {
        bare.extend_from_slice(&body[copied..at]);
        removed.push(bare.len());
        copied = at + 1;
    }
    bare.extend_from_slice(&body[copied..]);

    let real = regex.find_iter(text).map_while(Result::ok);
    let mut real = real.peekable();
    let mut matches = regex.find_iter(&bare).map_while(Result::ok).take(wanted);
    let lost = matches.find(|found| {
        let start = mark + found.start() + removed.partition_point(|&at| at < found.start());
        while real
            .next_if(|real| real.start() < start && real.end() <= start)
            .is_some()
        {}
        real.peek().is_none_or(|real| real.start() > start)
    })?;
    Some(if mark > 0 && lost.start() == 0 {
        (1, Unseen::ByteOrderMark)
    } else {
        let line = memchr_iter(b'\n', &bare[..lost.end()]).count() + 1;
        (line, Unseen::CarriageReturn)
    })
}

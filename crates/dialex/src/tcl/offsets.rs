//! Converts the byte offsets of a `str` to Tcl's character offsets.

use dialex_ir::unit::is_continuation;

/// Counts from the last offset converted, so that converting in about text order is linear.
#[derive(Clone, Debug)]
pub(super) struct Offsets<'t> {
    text: &'t str,
    bytes: usize,
    chars: usize,
}

impl<'t> Offsets<'t> {
    pub fn new(text: &'t str) -> Self {
        Self {
            text,
            bytes: 0,
            chars: 0,
        }
    }

    /// The number of characters that start before the byte offset `bytes`.
    pub fn chars(&mut self, bytes: usize) -> usize {
        let count = |from: usize, to: usize| {
            self.text.as_bytes()[from..to]
                .iter()
                .filter(|&&byte| !is_continuation(byte))
                .count()
        };
        if bytes >= self.bytes {
            self.chars += count(self.bytes, bytes);
        } else {
            self.chars -= count(bytes, self.bytes);
        }
        self.bytes = bytes;
        self.chars
    }
}

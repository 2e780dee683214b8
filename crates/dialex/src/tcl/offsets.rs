//! Converts the byte offsets of a `str` to Tcl's character offsets.

use crate::offsets::count;

/// A place in a text by both measures. It moves to each offset that is converted, so converting in
/// about text order is linear.
#[derive(Clone, Copy, Debug)]
pub(super) struct Place {
    pub bytes: usize,
    pub chars: usize,
}

impl Place {
    /// Moves to the byte offset `bytes` of `text`, and gives its offset in characters.
    pub fn move_to(&mut self, bytes: usize, text: &str) -> usize {
        if bytes >= self.bytes {
            self.chars += count(&text.as_bytes()[self.bytes..bytes]);
        } else {
            self.chars -= count(&text.as_bytes()[bytes..self.bytes]);
        }
        self.bytes = bytes;
        self.chars
    }
}

//! Finds the place in a `str` that a tool names by a count of characters.

/// The byte offset after `chars` characters, if `text` has that many.
pub(crate) fn byte_offset(text: &str, chars: usize) -> Option<usize> {
    let starts = text.char_indices().map(|(offset, _)| offset);
    starts.chain([text.len()]).nth(chars)
}

//! Finds the place in a `str` that a tool names by a count of characters.

use std::ops::Range;

use dialex_ir::unit::is_continuation;

/// The characters from one entry of an index to the next.
const STRIDE: usize = 64;

/// A `str` in which a character is found by its number in constant time.
///
/// Tcl, Emacs and Racket count positions in characters. To start a search at one in a plain `str`,
/// all the text before it must be counted, so a loop that goes through a long text match by match
/// takes quadratic time. Over an `IndexedStr` it is linear. Emacs's and Racket's functions take one
/// wherever they take a string to search, and Tcl has `Regexp::regexp_indexed`.
///
/// ```
/// use dialex::IndexedStr;
///
/// let text = IndexedStr::new("naïve café");
/// assert_eq!((text.len(), text.get(6..10)), (10, Some("café")));
/// ```
#[derive(Clone, Debug)]
pub struct IndexedStr<'t> {
    text: &'t str,
    length: usize,
    /// The byte offset of every [`STRIDE`]th character, from the first.
    offsets: Vec<usize>,
}

impl<'t> IndexedStr<'t> {
    /// Indexes `text`, in one pass and with a word of memory for every 64 characters.
    pub fn new(text: &'t str) -> Self {
        let next = |&offset: &usize| skip(text, offset, STRIDE);
        let offsets = std::iter::successors(Some(0), next).collect();
        Self {
            text,
            length: count(text.as_bytes()),
            offsets,
        }
    }

    /// The text.
    pub fn as_str(&self) -> &'t str {
        self.text
    }

    /// The number of characters.
    pub fn len(&self) -> usize {
        self.length
    }

    /// Whether there are no characters.
    pub fn is_empty(&self) -> bool {
        self.length == 0
    }

    /// The characters with these numbers, counted from 0, if the text has them.
    pub fn get(&self, chars: Range<usize>) -> Option<&'t str> {
        self.text
            .get(self.byte_offset(chars.start)?..self.byte_offset(chars.end)?)
    }

    /// The byte offset after `chars` characters, if the text has that many.
    pub fn byte_offset(&self, chars: usize) -> Option<usize> {
        skip(
            self.text,
            *self.offsets.get(chars / STRIDE)?,
            chars % STRIDE,
        )
    }
}

/// A `str`, with its index if it has one.
#[derive(Clone, Copy, Debug)]
pub enum Chars<'t> {
    Plain(&'t str),
    Indexed(&'t IndexedStr<'t>),
}

impl Chars<'_> {
    /// The byte offset after `chars` characters, if the text has that many.
    pub fn byte_offset(self, chars: usize) -> Option<usize> {
        match self {
            Chars::Plain(text) => skip(text, 0, chars),
            Chars::Indexed(text) => text.byte_offset(chars),
        }
    }
}

/// The number of characters that start in `bytes`, which are any part of a `str`.
pub(crate) fn count(bytes: &[u8]) -> usize {
    bytecount::num_chars(bytes)
}

/// The byte offset `chars` characters after `offset`, if there are that many.
fn skip(text: &str, mut offset: usize, mut chars: usize) -> Option<usize> {
    let bytes = text.as_bytes();
    // So many bytes never hold too many characters, and they hold at least a quarter of them.
    while chars > 0 {
        let part = bytes.get(offset..)?.get(..chars)?;
        (offset, chars) = (offset + part.len(), chars - count(part));
    }
    Some(
        offset
            + bytes[offset..]
                .iter()
                .take_while(|&&byte| is_continuation(byte))
                .count(),
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_character_is_found_with_and_without_an_index() {
        for repeats in [0, 1, 16, 50] {
            let text = "aé€😀".repeat(repeats);
            let indexed = IndexedStr::new(&text);
            let mut starts = text
                .char_indices()
                .map(|(offset, _)| offset)
                .chain([text.len()]);
            for chars in (0..indexed.len() + 2 * STRIDE).chain([usize::MAX]) {
                let expected = starts.next();
                assert_eq!(Chars::Plain(&text).byte_offset(chars), expected);
                assert_eq!(Chars::Indexed(&indexed).byte_offset(chars), expected);
            }
        }
    }
}

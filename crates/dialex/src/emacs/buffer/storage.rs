//! Where a buffer's text lives.

use std::ops::Range;

/// Text that a [`Buffer`](super::Buffer) can search where it lies: UTF-8, in which an invalid byte
/// is a raw byte, or for a unibyte buffer any bytes.
///
/// ```
/// use dialex::emacs::{Buffer, Context, OnFailure, Storage};
///
/// struct Editor {
///     bytes: Vec<u8>,
///     gap: std::ops::Range<usize>,
/// }
///
/// impl Storage for Editor {
///     fn halves(&self) -> (&[u8], &[u8]) {
///         (&self.bytes[..self.gap.start], &self.bytes[self.gap.end..])
///     }
/// }
///
/// let editor = Editor { bytes: b"a nee_____dle".to_vec(), gap: 5..10 };
/// let mut buffer = Buffer::new(&editor);
/// Context::new().search_forward(&mut buffer, "needle", None, OnFailure::Signal, 1)?;
/// assert_eq!(buffer.point(), 9);
/// # Ok::<(), dialex::emacs::Error>(())
/// ```
pub trait Storage {
    /// The text before the gap and the text after it. The gap may be anywhere, even inside a
    /// character; contiguous text has an empty half.
    fn halves(&self) -> (&[u8], &[u8]);

    /// Places whose count of characters the storage knows already, such as its end and its point.
    ///
    /// A new buffer counts from the nearest of these and not from the top, so with them it is
    /// cheap to make one for every search. It takes them on trust.
    fn landmarks(&self) -> Vec<Landmark> {
        Vec::new()
    }
}

/// Storage that replacements can change.
pub trait StorageMut: Storage {
    /// Replaces the bytes in `range`, which counts as if there were no gap, by `text`.
    fn splice(&mut self, range: Range<usize>, text: &[u8]);
}

/// A place between two characters, by both measures.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Landmark {
    pub(in crate::emacs) chars: usize,
    pub(in crate::emacs) bytes: usize,
}

impl Landmark {
    /// The place after the text's first `chars` characters, which take `bytes` bytes.
    pub fn new(chars: usize, bytes: usize) -> Self {
        Self { chars, bytes }
    }

    /// Emacs's name for the place.
    pub(in crate::emacs) fn position(self) -> usize {
        self.chars + 1
    }
}

/// A simple gap buffer. An edit costs the distance from the edit before it.
#[derive(Clone, Debug, Default)]
pub struct GapBuffer {
    bytes: Vec<u8>,
    gap: Range<usize>,
}

impl GapBuffer {
    /// A buffer of `text`, with the gap at its end.
    pub fn new(text: impl Into<Vec<u8>>) -> Self {
        let bytes = text.into();
        let gap = bytes.len()..bytes.len();
        Self { bytes, gap }
    }

    /// Moves the gap to just after the first `offset` bytes of text, or to the end.
    pub fn move_gap(&mut self, offset: usize) {
        let Range { start, end } = self.gap;
        let width = end - start;
        let offset = offset.min(self.bytes.len() - width);
        if offset < start {
            self.bytes.copy_within(offset..start, offset + width);
        } else {
            self.bytes.copy_within(end..offset + width, start);
        }
        self.gap = offset..offset + width;
    }
}

impl Storage for GapBuffer {
    fn halves(&self) -> (&[u8], &[u8]) {
        (&self.bytes[..self.gap.start], &self.bytes[self.gap.end..])
    }
}

impl StorageMut for GapBuffer {
    fn splice(&mut self, range: Range<usize>, text: &[u8]) {
        self.move_gap(range.end);
        self.gap.start = range.start.min(self.gap.start);
        if self.gap.len() < text.len() {
            // Growing in proportion to the size keeps a loop of insertions linear.
            let growth = text.len() + self.bytes.len() / 2;
            let end = self.gap.end;
            self.bytes.splice(end..end, std::iter::repeat_n(0, growth));
            self.gap.end += growth;
        }
        self.bytes[self.gap.start..][..text.len()].copy_from_slice(text);
        self.gap.start += text.len();
    }
}

impl Storage for str {
    fn halves(&self) -> (&[u8], &[u8]) {
        (self.as_bytes(), &[])
    }
}

impl Storage for [u8] {
    fn halves(&self) -> (&[u8], &[u8]) {
        (self, &[])
    }
}

impl Storage for (&[u8], &[u8]) {
    fn halves(&self) -> (&[u8], &[u8]) {
        *self
    }
}

macro_rules! borrowed_storage {
    ($($reference:ty),*) => {$(
        impl<S: Storage + ?Sized> Storage for $reference {
            fn halves(&self) -> (&[u8], &[u8]) {
                S::halves(self)
            }

            fn landmarks(&self) -> Vec<Landmark> {
                S::landmarks(self)
            }
        }
    )*};
}

borrowed_storage!(&S, &mut S);

impl<S: StorageMut + ?Sized> StorageMut for &mut S {
    fn splice(&mut self, range: Range<usize>, text: &[u8]) {
        S::splice(self, range, text);
    }
}

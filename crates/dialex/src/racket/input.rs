//! What a function searches, with the optional arguments that go with it.

use std::fmt;
use std::io::{Read, Write};
use std::marker::PhantomData;
use std::ops::Range;

use super::{MatchError, Port};
use crate::IndexedStr;
use crate::offsets::Chars;

/// `str` or `[u8]`: what a pattern, an input or a result is made of.
pub trait Sort: sealed::Sealed {
    /// What a pattern of this sort finds in an input of sort `T`: strings only if both are.
    type In<T: Sort + ?Sized>: Sort + ?Sized;
}

impl Sort for str {
    type In<T: Sort + ?Sized> = T;
}

impl Sort for [u8] {
    type In<T: Sort + ?Sized> = [u8];
}

pub(super) mod sealed {
    pub trait Sealed: ToOwned + AsRef<[u8]> {
        /// Whether positions count characters.
        const IS_STRING: bool;

        fn own(bytes: Vec<u8>) -> Self::Owned;
    }

    impl Sealed for str {
        const IS_STRING: bool = true;

        /// A character pattern cuts a string between characters only, so nothing is ever lost.
        fn own(bytes: Vec<u8>) -> String {
            String::from_utf8(bytes)
                .unwrap_or_else(|error| String::from_utf8_lossy(error.as_bytes()).into())
        }
    }

    impl Sealed for [u8] {
        const IS_STRING: bool = false;

        fn own(bytes: Vec<u8>) -> Vec<u8> {
            bytes
        }
    }
}

/// A string, bytes or a [`Port`], with Racket's optional arguments.
///
/// Each function takes any of those as it is, too. `T` is `str` for a string, and `[u8]` for the
/// others.
///
/// ```
/// use dialex::racket::{Input, regexp, regexp_match_positions};
///
/// let found = regexp_match_positions(&regexp("x.")?, Input::from("12x4x6").start(3))?;
/// assert_eq!(found, Some(vec![Some(4..6)]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Input<'a, T: ?Sized> {
    pub(super) source: Source<'a>,
    pub(super) start: usize,
    pub(super) end: Option<usize>,
    pub(super) prefix: &'a [u8],
    pub(super) output: Option<&'a mut dyn Write>,
    sort: PhantomData<&'a T>,
}

pub(super) enum Source<'a> {
    String(Chars<'a>),
    Bytes(&'a [u8]),
    Port(&'a mut Port<dyn Read + 'a>),
}

impl Source<'_> {
    /// The bytes that can be seen without reading.
    pub(super) fn at_hand(&self) -> &[u8] {
        match self {
            Source::String(Chars::Plain(text)) => text.as_bytes(),
            Source::String(Chars::Indexed(text)) => text.as_str().as_bytes(),
            Source::Bytes(bytes) => bytes,
            Source::Port(port) => port.peeked(),
        }
    }
}

impl<'a, T: ?Sized> Input<'a, T> {
    pub(super) fn new(source: Source<'a>) -> Self {
        Self {
            source,
            start: 0,
            end: None,
            prefix: &[],
            output: None,
            sort: PhantomData,
        }
    }

    /// `start-pos`: where the text begins, for `^` and lookbehind too. It counts characters in a
    /// string, and bytes elsewhere. For a loop over starts in a long string, see [`IndexedStr`].
    #[must_use]
    pub fn start(mut self, start: usize) -> Self {
        self.start = start;
        self
    }

    /// `end-pos`: where the text ends, counted like [`Input::start`].
    #[must_use]
    pub fn end(mut self, end: usize) -> Self {
        self.end = Some(end);
        self
    }

    /// `input-prefix`: what `^` and lookbehind see before the start.
    #[must_use]
    pub fn prefix(mut self, prefix: &'a (impl AsRef<[u8]> + ?Sized)) -> Self {
        self.prefix = prefix.as_ref();
        self
    }

    /// `output-port`: gets the input from its beginning up to the match, or up to the end if there
    /// is none. Only the functions that find one match, and do not merely peek, write to it.
    #[must_use]
    pub fn output(mut self, output: &'a mut dyn Write) -> Self {
        self.output = Some(output);
        self
    }

    /// The start and the end in bytes. A port's end is `usize::MAX` if none was given.
    pub(super) fn bounds(&self) -> Result<Range<usize>, MatchError> {
        let in_bytes = |index: usize| match self.source {
            Source::String(text) => text.byte_offset(index),
            Source::Bytes(bytes) => (index <= bytes.len()).then_some(index),
            Source::Port(_) => Some(index),
        };
        let start = in_bytes(self.start).ok_or(MatchError::StartOutOfRange(self.start))?;
        let end = match (self.end, &self.source) {
            (Some(end), _) => {
                (in_bytes(end).filter(|&end| end >= start)).ok_or(MatchError::EndOutOfRange(end))?
            }
            (None, Source::Port(_)) => usize::MAX,
            (None, whole) => whole.at_hand().len(),
        };
        Ok(start..end)
    }
}

impl<'a> From<&'a str> for Input<'a, str> {
    fn from(text: &'a str) -> Self {
        Self::new(Source::String(Chars::Plain(text)))
    }
}

impl<'a> From<&'a IndexedStr<'_>> for Input<'a, str> {
    fn from(text: &'a IndexedStr<'_>) -> Self {
        Self::new(Source::String(Chars::Indexed(text)))
    }
}

impl<'a> From<&'a String> for Input<'a, str> {
    fn from(text: &'a String) -> Self {
        text.as_str().into()
    }
}

impl<'a> From<&'a [u8]> for Input<'a, [u8]> {
    fn from(bytes: &'a [u8]) -> Self {
        Self::new(Source::Bytes(bytes))
    }
}

impl<'a, const N: usize> From<&'a [u8; N]> for Input<'a, [u8]> {
    fn from(bytes: &'a [u8; N]) -> Self {
        bytes.as_slice().into()
    }
}

impl<'a> From<&'a Vec<u8>> for Input<'a, [u8]> {
    fn from(bytes: &'a Vec<u8>) -> Self {
        bytes.as_slice().into()
    }
}

impl<'a, R: Read + 'a> From<&'a mut Port<R>> for Input<'a, [u8]> {
    fn from(port: &'a mut Port<R>) -> Self {
        Self::new(Source::Port(port))
    }
}

impl<T: ?Sized> fmt::Debug for Input<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Input")
            .field("start", &self.start)
            .field("end", &self.end)
            .field("prefix", &self.prefix)
            .finish_non_exhaustive()
    }
}

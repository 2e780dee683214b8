//! The two types of text.

use std::ops::Range;

/// A type of text that can be searched: `str` or `[u8]`.
pub trait Text: ToOwned + AsRef<[u8]> + std::fmt::Debug + sealed::Sealed {}

impl Text for str {}
impl Text for [u8] {}

pub(crate) mod sealed {
    use super::Range;

    pub trait Sealed: ToOwned {
        /// The part in `range`, unless that splits a character.
        fn part(&self, range: Range<usize>) -> Option<&Self>;

        fn from_bytes(bytes: Vec<u8>) -> Option<Self::Owned>;
    }

    impl Sealed for str {
        #[inline]
        fn part(&self, range: Range<usize>) -> Option<&Self> {
            self.get(range)
        }

        fn from_bytes(bytes: Vec<u8>) -> Option<String> {
            String::from_utf8(bytes).ok()
        }
    }

    impl Sealed for [u8] {
        #[inline]
        fn part(&self, range: Range<usize>) -> Option<&Self> {
            self.get(range)
        }

        fn from_bytes(bytes: Vec<u8>) -> Option<Vec<u8>> {
            Some(bytes)
        }
    }
}

//! The two types of text.

use std::ops::Range;

/// A type of text that can be searched: `str` or `[u8]`.
pub trait Text: ToOwned + AsRef<[u8]> + std::fmt::Debug + sealed::Sealed {}

impl Text for str {}
impl Text for [u8] {}

pub(crate) mod sealed {
    use super::Range;

    pub trait Sealed: ToOwned {
        /// Whether any bytes will do, or only UTF-8.
        const IS_BYTES: bool;

        /// The part in `range`, unless that splits a character.
        fn part(&self, range: Range<usize>) -> Option<&Self>;

        fn from_bytes(bytes: Vec<u8>) -> Option<Self::Owned>;

        fn with_capacity(bytes: usize) -> Self::Owned;

        fn append_to(&self, whole: &mut Self::Owned);
    }

    impl Sealed for str {
        const IS_BYTES: bool = false;

        #[inline]
        fn part(&self, range: Range<usize>) -> Option<&Self> {
            self.get(range)
        }

        fn from_bytes(bytes: Vec<u8>) -> Option<String> {
            String::from_utf8(bytes).ok()
        }

        fn with_capacity(bytes: usize) -> String {
            String::with_capacity(bytes)
        }

        fn append_to(&self, whole: &mut String) {
            whole.push_str(self);
        }
    }

    impl Sealed for [u8] {
        const IS_BYTES: bool = true;

        #[inline]
        fn part(&self, range: Range<usize>) -> Option<&Self> {
            self.get(range)
        }

        fn from_bytes(bytes: Vec<u8>) -> Option<Vec<u8>> {
            Some(bytes)
        }

        fn with_capacity(bytes: usize) -> Vec<u8> {
            Vec::with_capacity(bytes)
        }

        fn append_to(&self, whole: &mut Vec<u8>) {
            whole.extend_from_slice(self);
        }
    }
}

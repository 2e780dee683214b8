//! The Rust types that stand for a Lisp string.

use std::borrow::Cow;
use std::ops::Range;

use dialex_ir::Unit;

use super::buffer::Pieces;
use crate::offsets::Chars;
use crate::text::sealed::Sealed as _;
use crate::{IndexedStr, Text};
use sealed::Sealed;

/// A Lisp string: a `str`, or bytes, or anything that owns or borrows one of those, such as an
/// [`IndexedStr`].
///
/// A `str` is always multibyte. Bytes are multibyte too, as UTF-8 in which each invalid byte is a
/// raw byte, unless [`Context::set_multibyte`](super::Context::set_multibyte) makes them unibyte.
pub trait LispString: Sealed {
    /// What a part of it is: `str` or `[u8]`.
    type Slice: Text + LispString + ?Sized;

    #[doc(hidden)]
    fn as_slice(&self) -> &Self::Slice;
}

mod sealed {
    pub trait Sealed {
        const IS_STR: bool;

        fn chars_of_str(&self) -> Option<super::Chars<'_>>;
    }
}

/// A new string of the same sort as a `T`.
pub(super) type Owned<T> = <<T as LispString>::Slice as ToOwned>::Owned;

pub(super) fn bytes<T: LispString + ?Sized>(text: &T) -> &[u8] {
    text.as_slice().as_ref()
}

pub(super) fn is_str<T: LispString + ?Sized>(_: &T) -> bool {
    T::IS_STR
}

/// The byte offset of the character at `index`, if there is one or the text ends there.
pub(super) fn offset<T: LispString + ?Sized>(text: &T, unit: Unit, index: usize) -> Option<usize> {
    match text.chars_of_str() {
        Some(chars) => chars.byte_offset(index),
        None => Pieces::whole(bytes(text), unit).forward(0, index),
    }
}

pub(super) fn part<T: LispString + ?Sized>(text: &T, range: Range<usize>) -> &T::Slice {
    let part = text.as_slice().part(range);
    part.expect("a `str` is multibyte, so its matches are whole characters")
}

/// The string of `bytes`, which were put together from parts of `T`s.
pub(super) fn owned<T: LispString + ?Sized>(bytes: Vec<u8>) -> Owned<T> {
    T::Slice::from_bytes(bytes).expect("whole characters of valid UTF-8 are valid UTF-8")
}

macro_rules! lisp_strings {
    ($slice:ty, $is_str:literal, $chars:expr; $($type:ty $([$($parameter:tt)*])?),*) => {$(
        impl<$($($parameter)*)?> Sealed for $type {
            const IS_STR: bool = $is_str;

            fn chars_of_str(&self) -> Option<Chars<'_>> {
                $chars(&self[..])
            }
        }

        impl<$($($parameter)*)?> LispString for $type {
            type Slice = $slice;

            fn as_slice(&self) -> &$slice {
                self
            }
        }
    )*};
}

lisp_strings!(str, true, |text| Some(Chars::Plain(text)); str, String, Cow<'_, str>);
lisp_strings!([u8], false, |_| None; [u8], [u8; N] [const N: usize], Vec<u8>, Cow<'_, [u8]>);

impl<T: LispString + ?Sized> Sealed for &T {
    const IS_STR: bool = T::IS_STR;

    fn chars_of_str(&self) -> Option<Chars<'_>> {
        T::chars_of_str(self)
    }
}

impl<T: LispString + ?Sized> LispString for &T {
    type Slice = T::Slice;

    fn as_slice(&self) -> &T::Slice {
        T::as_slice(self)
    }
}

impl Sealed for IndexedStr<'_> {
    const IS_STR: bool = true;

    fn chars_of_str(&self) -> Option<Chars<'_>> {
        Some(Chars::Indexed(self))
    }
}

impl LispString for IndexedStr<'_> {
    type Slice = str;

    fn as_slice(&self) -> &str {
        self.as_str()
    }
}

//! What a match can be replaced with.

use std::borrow::Cow;
use std::marker::PhantomData;

use crate::{Captures, Text};

/// What a match is replaced with: a template in the dialect's syntax, a [`NoExpand`], a closure
/// from [`Captures`] to text, or a type of your own. Only a template's result follows the match's
/// case in Emacs.
///
/// ```
/// use dialex::{Captures, Dialect, Regex, Replacer};
///
/// struct Numbering(usize);
///
/// impl Replacer for Numbering {
///     fn replace_append(&mut self, groups: &Captures<'_>, dst: &mut String) {
///         self.0 += 1;
///         dst.push_str(&format!("{}{}", &groups[0], self.0));
///     }
/// }
///
/// let (re, mut numbering) = (Regex::new(Dialect::Ere, "[a-z]+")?, Numbering(0));
/// assert_eq!(re.replace_all("a b", numbering.by_ref())?, "a1 b2");
/// assert_eq!(re.replace_all("c", numbering)?, "c3");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub trait Replacer<T: Text + ?Sized = str> {
    /// Appends the replacement for one match to `dst`, which is a `String` or a `Vec<u8>`.
    ///
    /// # Panics
    ///
    /// If you call this yourself on a template that its dialect rejects. [`Captures::expand`] and
    /// the methods of a regex return that as an error.
    fn replace_append(&mut self, captures: &Captures<'_, T>, dst: &mut T::Owned);

    /// The replacement, if it is the same for every match. No groups need be found then.
    fn no_expansion(&mut self) -> Option<Cow<'_, T>> {
        None
    }

    /// Lends the replacer, so that it can be used again.
    fn by_ref(&mut self) -> ReplacerRef<'_, Self, T>
    where
        Self: Sized,
    {
        ReplacerRef(self, PhantomData)
    }

    /// The template, if this is one, so that it is parsed once for all matches.
    #[doc(hidden)]
    fn as_template(&self) -> Option<&[u8]> {
        None
    }
}

macro_rules! templates {
    ($(impl[$($generics:tt)*] $text:ty: $template:ty;)*) => {$(
        impl<$($generics)*> Replacer<$text> for $template {
            fn replace_append(&mut self, captures: &Captures<'_, $text>, dst: &mut <$text as ToOwned>::Owned) {
                if let Err(error) = captures.expand(&self[..], dst) {
                    panic!("{error}");
                }
            }

            fn as_template(&self) -> Option<&[u8]> {
                Some(self[..].as_ref())
            }
        }
    )*};
}

templates! {
    impl[T: Text + ?Sized] T: &str;
    impl[T: Text + ?Sized] T: String;
    impl[T: Text + ?Sized] T: &String;
    impl[T: Text + ?Sized] T: Cow<'_, str>;
    impl[T: Text + ?Sized] T: &Cow<'_, str>;
    impl[] [u8]: &[u8];
    impl[] [u8]: Vec<u8>;
    impl[] [u8]: &Vec<u8>;
    impl[] [u8]: Cow<'_, [u8]>;
    impl[] [u8]: &Cow<'_, [u8]>;
    impl[const N: usize] [u8]: [u8; N];
    impl[const N: usize] [u8]: &[u8; N];
}

impl<T: Text + ?Sized, F: FnMut(&Captures<'_, T>) -> R, R: AsRef<T>> Replacer<T> for F {
    fn replace_append(&mut self, captures: &Captures<'_, T>, dst: &mut T::Owned) {
        self(captures).as_ref().append_to(dst);
    }
}

/// A replacement that is taken as it is, and not as a template.
#[derive(Debug)]
pub struct NoExpand<'a, T: Text + ?Sized = str>(pub &'a T);

impl<T: Text + ?Sized> Clone for NoExpand<'_, T> {
    fn clone(&self) -> Self {
        Self(self.0)
    }
}

impl<T: Text + ?Sized> Replacer<T> for NoExpand<'_, T> {
    fn replace_append(&mut self, _: &Captures<'_, T>, dst: &mut T::Owned) {
        self.0.append_to(dst);
    }

    fn no_expansion(&mut self) -> Option<Cow<'_, T>> {
        Some(Cow::Borrowed(self.0))
    }
}

/// See [`Replacer::by_ref`].
#[derive(Debug)]
pub struct ReplacerRef<'a, R: ?Sized, T: Text + ?Sized = str>(&'a mut R, PhantomData<fn(&T)>);

impl<T: Text + ?Sized, R: Replacer<T> + ?Sized> Replacer<T> for ReplacerRef<'_, R, T> {
    fn replace_append(&mut self, captures: &Captures<'_, T>, dst: &mut T::Owned) {
        self.0.replace_append(captures, dst);
    }

    fn no_expansion(&mut self) -> Option<Cow<'_, T>> {
        self.0.no_expansion()
    }

    fn as_template(&self) -> Option<&[u8]> {
        self.0.as_template()
    }
}

//! Regexp values, and the functions that make and quote their patterns.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::marker::PhantomData;

use dialex_racket::{max_lookbehind, quote};

use super::Sort;
use crate::engine::Engine;
use crate::{Dialect, Error, Flags, RegexBuilder};

/// A regexp value: `#rx` or `#px`, over characters unless `P` is `[u8]`. It is cheap to clone.
///
/// Two are equal if they have the same source and syntax.
pub struct Regexp<P: ?Sized = str> {
    pub(super) engine: Engine,
    pub(super) lookbehind: usize,
    dialect: Dialect,
    sort: PhantomData<P>,
}

/// A byte regexp value: `#rx#` or `#px#`.
pub type ByteRegexp = Regexp<[u8]>;

impl<P: Sort + ?Sized> Regexp<P> {
    fn new(dialect: Dialect, source: &[u8]) -> Result<Self, Error> {
        let flags = if P::IS_STRING {
            Flags::empty()
        } else {
            Flags::BYTES
        };
        let engine = RegexBuilder::new(dialect, source)
            .flags(flags)
            .build_bytes()?
            .engine;
        Ok(Self {
            lookbehind: max_lookbehind(engine.pattern()),
            engine,
            dialect,
            sort: PhantomData,
        })
    }

    /// `pregexp?` or `byte-pregexp?`.
    pub fn is_pregexp(&self) -> bool {
        self.dialect == Dialect::RacketPx
    }

    /// `object-name`: the pattern as it was given.
    pub fn source(&self) -> P::Owned {
        P::own(self.engine.source().to_vec())
    }
}

/// `regexp`. The text that Racket gives to a handler is [`Error::message`].
///
/// ```
/// let error = dialex::racket::regexp("+").unwrap_err();
/// assert_eq!(error.message(), "`+` follows nothing in pattern");
/// ```
pub fn regexp(pattern: &str) -> Result<Regexp, Error> {
    Regexp::new(Dialect::Racket, pattern.as_bytes())
}

/// `pregexp`.
pub fn pregexp(pattern: &str) -> Result<Regexp, Error> {
    Regexp::new(Dialect::RacketPx, pattern.as_bytes())
}

/// `byte-regexp`.
pub fn byte_regexp(pattern: impl AsRef<[u8]>) -> Result<ByteRegexp, Error> {
    Regexp::new(Dialect::Racket, pattern.as_ref())
}

/// `byte-pregexp`.
pub fn byte_pregexp(pattern: impl AsRef<[u8]>) -> Result<ByteRegexp, Error> {
    Regexp::new(Dialect::RacketPx, pattern.as_ref())
}

/// `regexp-quote`: a pattern that matches `text`, in its own case alone if `case_sensitive`.
///
/// ```
/// assert_eq!(dialex::racket::regexp_quote("a.b", false), r"(?i:a\.b)");
/// ```
pub fn regexp_quote<T: Sort + ?Sized>(text: &T, case_sensitive: bool) -> T::Owned {
    in_case::<T>(escaped(text, quote::is_operator), case_sensitive)
}

/// `pregexp-quote`: as [`regexp_quote`], but it escapes all but letters, digits and `_`.
pub fn pregexp_quote<T: Sort + ?Sized>(text: &T, case_sensitive: bool) -> T::Owned {
    in_case::<T>(escaped(text, quote::is_not_word), case_sensitive)
}

pub(super) fn escaped<T: Sort + ?Sized>(text: &T, special: fn(char) -> bool) -> Vec<u8> {
    if T::IS_STRING {
        return dialex_ir::escaped(&String::from_utf8_lossy(text.as_ref()), special).into_bytes();
    }
    // Bytes are judged as Latin-1.
    let quoted = |&byte: &u8| {
        special(byte.into())
            .then_some(b'\\')
            .into_iter()
            .chain([byte])
    };
    text.as_ref().iter().flat_map(quoted).collect()
}

fn in_case<T: Sort + ?Sized>(pattern: Vec<u8>, case_sensitive: bool) -> T::Owned {
    if case_sensitive {
        return T::own(pattern);
    }
    T::own([b"(?i:", &pattern[..], b")"].concat())
}

/// `regexp-max-lookbehind`: the most bytes before a match that the pattern may consult.
pub fn regexp_max_lookbehind<P: Sort + ?Sized>(pattern: &Regexp<P>) -> usize {
    pattern.lookbehind
}

impl<P: ?Sized> Clone for Regexp<P> {
    fn clone(&self) -> Self {
        Self {
            engine: self.engine.clone(),
            ..*self
        }
    }
}

impl<P: ?Sized> PartialEq for Regexp<P> {
    fn eq(&self, other: &Self) -> bool {
        (self.dialect, self.engine.source()) == (other.dialect, other.engine.source())
    }
}

impl<P: ?Sized> Eq for Regexp<P> {}

impl<P: ?Sized> Hash for Regexp<P> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.dialect, self.engine.source()).hash(state);
    }
}

impl<P: Sort + ?Sized> fmt::Debug for Regexp<P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if self.is_pregexp() { "#px" } else { "#rx" })?;
        if P::IS_STRING {
            return self.engine.fmt(f);
        }
        write!(f, "#\"{}\"", self.engine.source().escape_ascii())
    }
}

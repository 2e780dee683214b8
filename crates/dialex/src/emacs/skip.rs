//! Moving point past a set of characters.

use dialex_emacs::Skipped;

use super::compiled::Sought;
use super::search::Direction;
use super::text::LispString;
use super::{Buffer, Context, Error, Landmark, Storage};

macro_rules! skips {
    ($($(#[$doc:meta])* $name:ident($set:ident): $skipped:ident, $direction:ident;)*) => {$(
        $(#[$doc])*
        pub fn $name(
            &self,
            buffer: &mut Buffer<impl Storage>,
            $set: impl LispString,
            limit: Option<usize>,
        ) -> Result<isize, Error> {
            self.skip(buffer, &$set, Skipped::$skipped, Direction::$direction, limit)
        }
    )*};
}

/// Skipping characters.
impl Context {
    skips! {
        /// `skip-chars-forward`: moves point past the characters in `set`, but not past `limit`,
        /// and returns the distance. Case is never ignored.
        ///
        /// `set` is like the inside of a bracket expression, but a backslash quotes and `]` is
        /// ordinary.
        ///
        /// ```
        /// use dialex::emacs::{Buffer, Context};
        ///
        /// let mut buffer = Buffer::from("naïve_1 = 2");
        /// assert_eq!(Context::new().skip_chars_forward(&mut buffer, "[:alpha:]_0-9", None)?, 7);
        /// # Ok::<(), dialex::emacs::Error>(())
        /// ```
        skip_chars_forward(set): Chars, Forward;
        /// `skip-chars-backward`. The distance is zero or less.
        skip_chars_backward(set): Chars, Backward;
        /// `skip-syntax-forward`: as [`Context::skip_chars_forward`], for the characters whose
        /// syntax class is in `classes`, such as `"w_"`, or after a `^` is not.
        skip_syntax_forward(classes): Syntax, Forward;
        /// `skip-syntax-backward`. The distance is zero or less.
        skip_syntax_backward(classes): Syntax, Backward;
    }

    fn skip(
        &self,
        buffer: &mut Buffer<impl Storage>,
        source: &impl LispString,
        skipped: Skipped,
        direction: Direction,
        limit: Option<usize>,
    ) -> Result<isize, Error> {
        let compiled = self
            .compile(source, Sought::Skip(skipped), buffer.unit)
            .map_err(|error| match error {
                Error::InvalidRegexp(cause) => Error::InvalidArgument(cause.message()),
                other => other,
            })?;
        let is_member = |(code, _): &(_, usize)| compiled.characters().contains(*code);
        let (text, from, mut at) = (buffer.pieces(), buffer.point(), buffer.point);
        match direction {
            Direction::Forward => {
                let limit = limit.unwrap_or(usize::MAX).min(buffer.point_max());
                while at.position() < limit
                    && let Some((_, length)) = text.char_at(at.bytes).filter(is_member)
                {
                    at = Landmark::new(at.chars + 1, at.bytes + length);
                }
            }
            Direction::Backward => {
                let limit = limit.unwrap_or(0).max(buffer.point_min());
                while at.position() > limit
                    && let Some((_, length)) = text.char_before(at.bytes).filter(is_member)
                {
                    at = Landmark::new(at.chars - 1, at.bytes - length);
                }
            }
        }
        buffer.point = at;
        Ok(at.position().cast_signed() - from.cast_signed())
    }
}

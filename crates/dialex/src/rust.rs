//! The parts of the `regex` crate's API that make sense for its own syntax alone.

use std::str::FromStr;

use dialex_ir::{Error, Flags, Pattern};
use dialex_perl::RustOptions;

use crate::{Dialect, RegexBuilder, RegexOver, Text};

/// The options of [`Dialect::Rust`]. With any other dialect, changing one makes building fail.
impl RegexBuilder {
    /// Makes a carriage return end a line too, as `(?R)` does.
    pub fn crlf(&mut self, yes: bool) -> &mut Self {
        self.rust.crlf = yes;
        self
    }

    /// Swaps greedy and lazy repeats, as `(?U)` does.
    pub fn swap_greed(&mut self, yes: bool) -> &mut Self {
        self.rust.swap_greed = yes;
        self
    }

    /// Reads `\0` to `\777` as characters.
    pub fn octal(&mut self, yes: bool) -> &mut Self {
        self.rust.octal = yes;
        self
    }

    /// Turns Unicode off, as `(?-u)` does, or on again. With it off,
    /// [`build_bytes`](Self::build_bytes) lets the pattern match any byte.
    pub fn unicode(&mut self, yes: bool) -> &mut Self {
        self.rust.ascii = !yes;
        self
    }

    /// The pattern, if it has to be read with these options.
    pub(crate) fn parse_with_rust_options<T: Text + ?Sized>(
        &self,
        source: &[u8],
        mut flags: Flags,
    ) -> Result<Option<Pattern>, Error> {
        let options = RustOptions {
            line_terminator: self.unusual_line_terminator(),
            ..self.rust
        };
        if self.dialect == Dialect::Rust && options != RustOptions::default() {
            if options.ascii && T::IS_BYTES {
                flags |= Flags::BYTES;
            }
            // A flag that the dialect lacks is reported by the ordinary way of parsing.
            let parse = || dialex_perl::parse_rust(source, flags, options, &self.options.limits);
            return self.dialect.flags().contains(flags).then(parse).transpose();
        }
        let changes = [
            (options.crlf, "crlf"),
            (options.swap_greed, "swap_greed"),
            (options.octal, "octal"),
            (options.ascii, "unicode"),
        ];
        match changes.into_iter().find(|(is_changed, _)| *is_changed) {
            Some((_, name)) => {
                let message = format!("the {} dialect has no {name} option", self.dialect);
                Err(Error::unsupported(message, 0..0))
            }
            None => Ok(None),
        }
    }
}

/// Compiles a pattern of [`Dialect::Rust`].
impl<T: Text + ?Sized> FromStr for RegexOver<T> {
    type Err = Error;

    fn from_str(pattern: &str) -> Result<Self, Error> {
        Self::new(Dialect::Rust, pattern)
    }
}

/// Compiles a pattern of [`Dialect::Rust`].
impl<T: Text + ?Sized> TryFrom<&str> for RegexOver<T> {
    type Error = Error;

    fn try_from(pattern: &str) -> Result<Self, Error> {
        pattern.parse()
    }
}

/// Compiles a pattern of [`Dialect::Rust`].
impl<T: Text + ?Sized> TryFrom<String> for RegexOver<T> {
    type Error = Error;

    fn try_from(pattern: String) -> Result<Self, Error> {
        pattern.parse()
    }
}

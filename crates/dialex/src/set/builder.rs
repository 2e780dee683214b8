//! Compiling a set of patterns.

use dialex_ir::{Error, Flags, Limit};

use super::search::{RegexSet, RegexSetOver};
use crate::forward::forward_options;
use crate::{Dialect, RegexBuilder, Text};

impl<T: Text + ?Sized> RegexSetOver<T> {
    /// Compiles `patterns` with no flags. [`RegexSetBuilder`] has the options, and
    /// [`Error::pattern_index`] tells which pattern an error is about.
    pub fn new(
        dialect: Dialect,
        patterns: impl IntoIterator<Item: AsRef<[u8]>>,
    ) -> Result<Self, Error> {
        RegexSetBuilder::new(dialect, patterns).build_for()
    }
}

/// Patterns with options, which hold for each of them.
///
/// ```
/// use dialex::{Dialect, RegexSetBuilder};
///
/// let set = RegexSetBuilder::new(Dialect::Ere, ["error", "warn(ing)?"]).case_insensitive(true).build()?;
/// assert!(set.matches("Warning: low disk")?.matched(1));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct RegexSetBuilder(Vec<RegexBuilder>);

impl RegexSetBuilder {
    /// Starts from `patterns`, with no flags.
    pub fn new(dialect: Dialect, patterns: impl IntoIterator<Item: AsRef<[u8]>>) -> Self {
        Self(
            patterns
                .into_iter()
                .map(|pattern| RegexBuilder::new(dialect, pattern))
                .collect(),
        )
    }

    forward_options!();

    fn builders(&mut self) -> &mut [RegexBuilder] {
        &mut self.0
    }

    /// Compiles the patterns for searching `str`.
    pub fn build(&self) -> Result<RegexSet, Error> {
        self.build_for()
    }

    /// Compiles the patterns for searching `[u8]`.
    pub fn build_bytes(&self) -> Result<RegexSetOver<[u8]>, Error> {
        self.build_for()
    }

    fn build_for<T: Text + ?Sized>(&self) -> Result<RegexSetOver<T>, Error> {
        let build = |(index, builder): (usize, &RegexBuilder)| {
            builder.build_for().map_err(|error| error.in_pattern(index))
        };
        self.0.iter().enumerate().map(build).collect()
    }
}

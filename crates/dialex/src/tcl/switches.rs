//! The switches that `regexp` and `regsub` share.

use super::Index;
use crate::{Dialect, Flags};

/// The switches of a call, each under Tcl's name.
///
/// `-inline` and `-indices` only choose the form of a result, so they are methods of
/// [`Found`](super::Found).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[must_use]
pub struct Switches {
    pub(super) dialect: Dialect,
    pub(super) flags: Flags,
    pub(super) all: bool,
    pub(super) start: Index,
}

impl Switches {
    /// No switches, for Tcl 8.1 and later.
    pub fn new() -> Self {
        Self {
            dialect: Dialect::Tcl,
            flags: Flags::empty(),
            all: false,
            start: Index::default(),
        }
    }

    /// No switches, for Tcl 8.0 and earlier: Spencer's syntax, where characters and indices are
    /// bytes. The switches for lines and `-expanded` are errors there.
    pub fn classic() -> Self {
        Self {
            dialect: Dialect::TclClassic,
            ..Self::new()
        }
    }

    /// `-all`: every match, not just the first.
    pub fn all(self) -> Self {
        Self { all: true, ..self }
    }

    /// `-nocase`: ignore case.
    pub fn nocase(self) -> Self {
        self.with(Flags::ICASE)
    }

    /// `-expanded`: ignore white space and comments in the pattern.
    pub fn expanded(self) -> Self {
        self.with(Flags::EXPANDED)
    }

    /// `-line`: both [`linestop`](Self::linestop) and [`lineanchor`](Self::lineanchor).
    pub fn line(self) -> Self {
        self.with(Flags::NEWLINE)
    }

    /// `-linestop`: `.` and `[^…]` do not match a newline.
    pub fn linestop(self) -> Self {
        self.with(Flags::LINESTOP)
    }

    /// `-lineanchor`: `^` and `$` match at each line.
    pub fn lineanchor(self) -> Self {
        self.with(Flags::LINEANCHOR)
    }

    /// `-start`: search from this character. `\A` matches there, and `^` does if a newline is
    /// just before it.
    pub fn start(self, index: impl Into<Index>) -> Self {
        Self {
            start: index.into(),
            ..self
        }
    }

    pub(super) fn is_classic(self) -> bool {
        self.dialect == Dialect::TclClassic
    }

    fn with(self, flags: Flags) -> Self {
        Self {
            flags: self.flags | flags,
            ..self
        }
    }
}

impl Default for Switches {
    fn default() -> Self {
        Self::new()
    }
}

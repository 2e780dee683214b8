//! Emacs's maximum on the size of a compiled pattern.

use dialex_ir::{Error, Span};

use crate::Fault;

/// The bytes that Emacs has for a compiled pattern.
const MAX_BYTES: usize = 1 << 15;

/// A lower bound on the bytes of the pattern so far, so that only what Emacs rejects is rejected.
#[derive(Default)]
pub(super) struct Size(usize);

impl Size {
    pub(super) fn add_atom(&mut self, read: Span) -> Result<(), Error> {
        self.add(1, read)
    }

    pub(super) fn add_branch(&mut self, read: Span) -> Result<(), Error> {
        self.add(6, read)
    }

    pub(super) fn add_group(&mut self, read: Span) -> Result<(), Error> {
        self.add(4, read)
    }

    /// A bracket expression has a bitmap that reaches to its highest ASCII member, and a
    /// table of the ranges that it lists beyond ASCII.
    pub(super) fn add_bracket(
        &mut self,
        highest_ascii: u32,
        wide_ranges: usize,
        read: Span,
    ) -> Result<(), Error> {
        self.add(2 + highest_ascii as usize / 8 + 6 * wide_ranges, read)
    }

    fn add(&mut self, bytes: usize, read: Span) -> Result<(), Error> {
        self.0 += bytes;
        if self.0 > MAX_BYTES {
            let help = "Emacs compiles a regexp into at most 32 kB; search for it in parts";
            return Err(Error::syntax(Fault::TooBig, read).with_help(help));
        }
        Ok(())
    }
}

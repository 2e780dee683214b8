//! What ends a line.
//!
//! Under `-z`, NUL and newline change places in the text as it is read and in the patterns, and
//! change back in what is printed. All the code between those sees lines that end in a newline,
//! and searches them as fast as any others.

use std::borrow::Cow;

use dialex_ir::{CharSet, CodePoint};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Terminator {
    Newline,
    Nul,
}

impl Terminator {
    pub fn byte(self) -> u8 {
        match self {
            Terminator::Newline => b'\n',
            Terminator::Nul => 0,
        }
    }

    /// Makes the terminator and newline change places in `bytes`.
    pub fn swap(self, bytes: &mut [u8]) {
        if self == Terminator::Nul {
            for byte in bytes {
                *byte = match *byte {
                    0 => b'\n',
                    b'\n' => 0,
                    other => other,
                };
            }
        }
    }

    /// The text of a line as it was before it was read.
    pub fn restore(self, line: &[u8]) -> Cow<'_, [u8]> {
        let mut line = Cow::Borrowed(line);
        if self == Terminator::Nul {
            self.swap(line.to_mut());
        }
        line
    }

    /// The characters that stand for those of `set` inside a line that has been read.
    pub fn within_line(self, set: &CharSet) -> CharSet {
        let terminator = CodePoint::from(self.byte());
        let others = set.difference(&CharSet::single('\n').union(&CharSet::single(terminator)));
        match self {
            Terminator::Nul if set.contains('\n') => others.union(&CharSet::single(terminator)),
            _ => others,
        }
    }
}

//! Finds the positions that fit a [`Window`](super::window::Window).
//!
//! A vector pass tests the rarest offsets, and a table then tests them all. A window that runs past
//! the end of a piece of text is taken to fit there.

use std::fmt;
use std::ops::Range;

use super::design::Design;
use super::frequency::sample_of;
use super::window::Shape;
use crate::bytes::ByteSet;
use crate::bytes::vector::{BLOCK, Kernel, Probes};
use crate::text::Text;

pub struct Scanner {
    probes: Probes,
    kernel: Option<Kernel>,
    behind: usize,
    shapes: Vec<Shape>,
}

impl Scanner {
    /// The scanner, unless the window has no bytes.
    pub fn new(design: &Design) -> Option<Self> {
        let probes = design.probes()?;
        Some(Self {
            kernel: Kernel::new(&probes),
            probes,
            behind: design.window.behind,
            shapes: design.window.shapes.clone(),
        })
    }

    /// The same scanner, but stopping wherever the probes pass.
    pub fn unconfirmed(mut self) -> Self {
        self.probes.confirm_only(self.behind);
        self
    }

    /// Whether a match may start at `start`.
    #[inline(always)]
    pub fn fits(&self, text: &impl Text, start: usize) -> bool {
        let first = start.saturating_sub(self.behind);
        self.probes
            .confirm(self.behind - (start - first), text.chunk(first))
    }

    /// The first of `starts` at which a match may start.
    #[inline(always)]
    pub fn find<T: Text>(&self, text: &T, starts: Range<usize>) -> Option<usize> {
        let mut start = starts.start;
        while start < starts.end {
            let chunk = start
                .checked_sub(self.behind)
                .map_or(&[][..], |first| text.chunk(first));
            let probeable = chunk.len().saturating_sub(self.probes.reach());
            // Probing a little more than was asked for makes a whole block.
            let count = probeable.min(BLOCK.max(starts.end - start));
            match &self.kernel {
                Some(kernel) if count > 0 => match kernel.find(&self.probes, chunk, count) {
                    Some(found) => return Some(start + found).filter(|&found| found < starts.end),
                    None => start += count,
                },
                _ if self.fits(text, start) => return Some(start),
                _ => start += 1,
            }
        }
        None
    }

    /// The share of positions at which it is likely to stop, given an `estimate` from the counts
    /// of single bytes. A long `text` shows what those cannot, such as that spaces follow a newline.
    pub fn likely_rate(&self, estimate: f32, text: &[u8]) -> f32 {
        /// Windows are taken to fit at the ends of a piece, so those are left out.
        const MARGIN: usize = 16;
        /// The estimate weighs as much as this many bytes.
        const WEIGHT: f32 = 300.0;
        let (mut stops, mut bytes) = (0.0, 0);
        for piece in sample_of(text) {
            let starts = MARGIN..piece.len().saturating_sub(MARGIN);
            let mut from = starts.start;
            while let Some(stop) = self.find(&piece, from..starts.end) {
                // One attempt often settles the stops that follow within a character.
                stops += if stop > from + 1 { 1.0 } else { 0.25 };
                from = stop + 1;
            }
            bytes += starts.len();
        }
        (stops + estimate * WEIGHT) / (bytes as f32 + WEIGHT)
    }

    /// The last of `starts` at which a match may start.
    pub fn find_back(&self, text: &impl Text, starts: Range<usize>) -> Option<usize> {
        let mut end = starts.end;
        while end > starts.start {
            // The windows from `first` to `last` are in one piece, if that has room for the last.
            let last = (end - 1)
                .checked_sub(self.behind)
                .filter(|&last| text.chunk(last).len() > self.probes.reach());
            let scanned = last.and_then(|last| {
                let first = (last + 1 - text.chunk_before(last + 1).len())
                    .max(starts.start.saturating_sub(self.behind));
                let found = self.kernel.as_ref()?.find_back(
                    &self.probes,
                    text.chunk(first),
                    last + 1 - first,
                );
                Some((first + self.behind, found))
            });
            match scanned {
                Some((first, Some(found))) => return Some(first + found),
                Some((first, None)) => end = first,
                None if self.fits(text, end - 1) => return Some(end - 1),
                None => end -= 1,
            }
        }
        None
    }
}

impl fmt::Display for Scanner {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [shape] = &self.shapes[..] else {
            return write!(f, "one of {} byte sequences", self.shapes.len());
        };
        match shape
            .iter()
            .map(ByteSet::as_single)
            .collect::<Option<Vec<u8>>>()
        {
            Some(literal) => write!(f, "\"{}\"", literal.escape_ascii()),
            None => shape.iter().try_for_each(|set| write!(f, "{set:?}")),
        }
    }
}

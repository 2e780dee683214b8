//! Changing a buffer's text, and moving the places that it keeps.

use std::ops::Range;

use super::pieces::LONGEST_CHAR;
use super::{Buffer, InsertionType, Landmark, StorageMut};
use crate::emacs::Error;

/// The two kinds of edit differ in what they do to a marker at the end of the old text.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Change {
    /// Its insertion type decides.
    Insertion,
    /// It goes after the new text.
    Replacement,
}

impl<S: StorageMut> Buffer<S> {
    /// `insert`: puts `text` at point, and leaves point after it.
    pub fn insert(&mut self, text: impl AsRef<[u8]>) {
        self.point = self.change(self.point, self.point, text.as_ref(), Change::Insertion);
    }

    /// `insert-before-markers`: as [`insert`](Self::insert), but every marker at point ends up after
    /// the text.
    pub fn insert_before_markers(&mut self, text: impl AsRef<[u8]>) {
        self.point = self.change(self.point, self.point, text.as_ref(), Change::Replacement);
    }

    /// `delete-region`.
    pub fn delete_region(&mut self, start: usize, end: usize) -> Result<(), Error> {
        let (start, end) = self.region(start, end)?;
        self.splice(start, end, &[]);
        Ok(())
    }

    /// `delete-char`: deletes `count` characters after point, or before it if `count` is negative.
    pub fn delete_char(&mut self, count: isize) -> Result<(), Error> {
        self.delete_region(self.point(), self.position_after(count)?)
    }

    /// `erase-buffer`: deletes all the text, whatever the narrowing.
    pub fn erase_buffer(&mut self) {
        self.widen();
        self.splice(self.min, self.max, &[]);
    }

    /// Replaces an accessible region by `text`, and gives the place after the new text.
    pub(in crate::emacs) fn splice(
        &mut self,
        from: Landmark,
        to: Landmark,
        text: &[u8],
    ) -> Landmark {
        self.change(from, to, text, Change::Replacement)
    }

    fn change(&mut self, from: Landmark, to: Landmark, text: &[u8], change: Change) -> Landmark {
        // Raw bytes on both sides of a seam may join into a character, so the characters near the
        // edit are counted afresh.
        let low = self.at_position(from.position().saturating_sub(LONGEST_CHAR).max(1));
        let high = self.at_position((to.position() + LONGEST_CHAR).min(self.end.position()));
        self.storage.splice(from.bytes..to.bytes, text);
        let edit = Edit {
            old: from.bytes..to.bytes,
            new_end: from.bytes + text.len(),
        };
        let pieces = self.pieces();
        let high_chars = low.chars + pieces.count(low.bytes..edit.moved(high.bytes));
        let counted = |offset: usize| {
            let mut mark = low;
            while let Some(bytes) = pieces
                .forward(mark.bytes, 1)
                .filter(|_| mark.bytes < offset)
            {
                mark = Landmark::new(mark.chars + 1, bytes);
            }
            mark
        };
        let moved = |mark: Landmark| match mark.bytes {
            offset if offset >= high.bytes => Landmark::new(
                (mark.chars + high_chars).saturating_sub(high.chars),
                edit.moved(offset),
            ),
            offset if offset < low.bytes => mark,
            offset => counted(edit.moved(offset)),
        };
        let min = if self.min.bytes < low.bytes {
            self.min
        } else {
            counted(self.min.bytes)
        };
        let [point, max, end] = [self.point, self.max, self.end].map(moved);
        for mark in self.remembered.borrow_mut().iter_mut() {
            *mark = moved(*mark);
        }
        let after = counted(edit.new_end);
        // By the change in size, which allows for raw bytes that have joined.
        let new_end = (to.position() + end.chars)
            .saturating_sub(self.end.chars)
            .max(1);
        self.markers.adjust(|position, insertion_type| {
            let stays = change == Change::Insertion && insertion_type == InsertionType::Stay;
            match position.checked_sub(to.position()) {
                Some(beyond) if beyond > 0 || !stays => new_end + beyond,
                _ => position.min(from.position()).min(new_end),
            }
        });
        (self.point, self.min, self.max, self.end) = (point, min, max, end);
        after
    }
}

/// A replacement of text, in bytes or in positions.
pub(in crate::emacs) struct Edit {
    pub old: Range<usize>,
    pub new_end: usize,
}

impl Edit {
    /// Where a marker at `place` is afterwards. One inside the old text goes to its start.
    pub fn moved(&self, place: usize) -> usize {
        match place.checked_sub(self.old.end) {
            Some(beyond) => self.new_end + beyond,
            None => place.min(self.old.start),
        }
    }
}

//! A table with a row for each position, of which only a stretch is kept.

use std::collections::VecDeque;

/// The rows of a table between the lowest and the highest that were asked for.
#[derive(Default)]
pub struct Rows<C> {
    cells: VecDeque<C>,
    first_row: usize,
    width: usize,
}

impl<C: Copy + Default> Rows<C> {
    pub fn clear(&mut self) {
        self.cells.clear();
    }

    pub fn bytes(&self) -> usize {
        self.cells.len() * size_of::<C>()
    }

    /// A cell of a table with `width` columns, unless that would take it past `room` bytes.
    #[inline]
    pub fn cell(&mut self, row: usize, column: usize, width: usize, room: usize) -> Option<&mut C> {
        let index = row
            .wrapping_sub(self.first_row)
            .wrapping_mul(width)
            .wrapping_add(column);
        if row >= self.first_row && index < self.cells.len() {
            return self.cells.get_mut(index);
        }
        self.extend_to(row, width, room)?;
        self.cells.get_mut((row - self.first_row) * width + column)
    }

    fn extend_to(&mut self, row: usize, width: usize, room: usize) -> Option<()> {
        if self.cells.is_empty() {
            (self.first_row, self.width) = (row, width);
        }
        let earlier = self.first_row.saturating_sub(row);
        let rows = (earlier + self.cells.len() / width).max(row.saturating_sub(self.first_row) + 1);
        // The deque doubles as it grows.
        if rows
            .saturating_mul(width)
            .saturating_mul(2 * size_of::<C>())
            > room
        {
            return None;
        }
        (0..earlier * width).for_each(|_| self.cells.push_front(C::default()));
        self.first_row -= earlier;
        self.cells.resize(rows * width, C::default());
        Some(())
    }

    pub fn forget_before(&mut self, row: usize) {
        let rows = row.saturating_sub(self.first_row);
        self.cells
            .drain(..rows.saturating_mul(self.width).min(self.cells.len()));
        self.first_row += rows;
    }
}

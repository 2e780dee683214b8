//! Looking around point, and moving it by characters and lines.

use dialex_ir::CodePoint;

use super::{Buffer, Storage};
use crate::emacs::Error;

/// Characters and lines. All of these keep to the accessible portion.
impl<S: Storage> Buffer<S> {
    /// `char-after`: the character at `position`, or at point. A raw byte is U+FFFD, but in a
    /// unibyte buffer it is the character of that number, as in Lisp.
    pub fn char_after(&self, position: Option<usize>) -> Option<char> {
        let position = position.unwrap_or(self.point());
        if !(self.point_min()..self.point_max()).contains(&position) {
            return None;
        }
        let (code, _) = self.pieces().char_at(self.at_position(position).bytes)?;
        Some(to_char(code))
    }

    /// `char-before`: the character before `position`, or before point.
    pub fn char_before(&self, position: Option<usize>) -> Option<char> {
        self.char_after(Some(position.unwrap_or(self.point()).checked_sub(1)?))
    }

    /// `bobp`: whether point is at the beginning.
    pub fn bobp(&self) -> bool {
        self.point == self.min
    }

    /// `eobp`: whether point is at the end.
    pub fn eobp(&self) -> bool {
        self.point == self.max
    }

    /// `bolp`: whether point is at the beginning of a line.
    pub fn bolp(&self) -> bool {
        matches!(self.char_before(None), None | Some('\n'))
    }

    /// `eolp`: whether point is at the end of a line.
    pub fn eolp(&self) -> bool {
        matches!(self.char_after(None), None | Some('\n'))
    }

    /// `forward-char`. If there are too few characters, point stops at the edge and that is an error.
    pub fn forward_char(&mut self, count: isize) -> Result<(), Error> {
        let target = self.position_after(count);
        self.goto_char(self.point().saturating_add_signed(count));
        target.map(drop)
    }

    /// `backward-char`.
    pub fn backward_char(&mut self, count: isize) -> Result<(), Error> {
        self.forward_char(count.saturating_neg())
    }

    /// `forward-line`: moves to the beginning of the line `count` further on, or as far as there
    /// is text. Returns the lines that were left to move, with the sign of `count`.
    ///
    /// Going forward, a last line that has no newline counts as passed if point moved along it.
    pub fn forward_line(&mut self, count: isize) -> isize {
        let (reached, missing) = self.line_start_after(count);
        let has_moved = reached != self.point.bytes;
        self.point = self.at_offset(reached);
        match count {
            1.. if missing > 0 && has_moved && !self.bolp() => missing - 1,
            _ => missing,
        }
    }

    /// `beginning-of-line`.
    pub fn beginning_of_line(&mut self) {
        self.forward_line(0);
    }

    /// `end-of-line`.
    pub fn end_of_line(&mut self) {
        self.goto_char(self.line_end_position(1));
    }

    /// `line-beginning-position`: where line `n` begins, if the line of point is line 1.
    pub fn line_beginning_position(&self, n: isize) -> usize {
        self.at_offset(self.line_start_after(n.saturating_sub(1)).0)
            .position()
    }

    /// `line-end-position`: where line `n` ends, if the line of point is line 1.
    pub fn line_end_position(&self, n: isize) -> usize {
        let end = match self.line_start_after(n) {
            (next, 0) if next > self.min.bytes => next - 1,
            (edge, _) => edge,
        };
        self.at_offset(end).position()
    }

    /// `count-lines`: the newlines between two positions, and one more for text after the last.
    pub fn count_lines(&self, start: usize, end: usize) -> Result<usize, Error> {
        let (start, end) = self.region_within(start, end, 1..self.end.position())?;
        let starts = self.pieces().line_starts(start.bytes..end.bytes);
        let (count, last) = starts.fold((0, start.bytes), |(count, _), next| (count + 1, next));
        Ok(count + usize::from(last < end.bytes))
    }

    /// `line-number-at-pos`: the number of the line of `position`, or of point, from 1.
    pub fn line_number_at_pos(&self, position: Option<usize>) -> Result<usize, Error> {
        let (min, end) = self.region(self.point_min(), position.unwrap_or(self.point()))?;
        Ok(1 + self.pieces().line_starts(min.bytes..end.bytes).count())
    }

    /// The position `count` characters from point.
    pub(super) fn position_after(&self, count: isize) -> Result<usize, Error> {
        match self.point().saturating_add_signed(count) {
            position if position < self.point_min() => Err(Error::BeginningOfBuffer),
            position if position > self.point_max() => Err(Error::EndOfBuffer),
            position => Ok(position),
        }
    }

    /// The offset of the line that is `count` after the line of point; or of the edge that comes
    /// first, and then how much of `count` is left.
    fn line_start_after(&self, count: isize) -> (usize, isize) {
        let (text, point, mut left) = (self.pieces(), self.point.bytes, count);
        if count > 0 {
            for start in text.line_starts(point..self.max.bytes) {
                left -= 1;
                if left == 0 {
                    return (start, 0);
                }
            }
            return (self.max.bytes, left);
        }
        for start in text.line_starts(self.min.bytes..point).rev() {
            if left == 0 {
                return (start, 0);
            }
            left += 1;
        }
        (self.min.bytes, left)
    }
}

fn to_char(code: CodePoint) -> char {
    char::from_u32(code).unwrap_or(char::REPLACEMENT_CHARACTER)
}

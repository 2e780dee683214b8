//! Buffers: point and narrowing over the caller's storage.
//!
//! Emacs's positions count characters and searches count bytes. Every place that a buffer keeps is
//! known by both measures, and a conversion counts from the nearest one, so it costs the distance
//! from point or from a recent conversion, and a loop through the text stays linear.

mod edit;
mod markers;
mod motion;
mod pieces;
mod storage;

use std::borrow::Cow;
use std::cell::RefCell;
use std::fmt;
use std::ops::Range;

use dialex_ir::Unit;

use super::match_data::Groups;
use super::{Error, MatchData};

pub(super) use edit::Edit;
use markers::Markers;
pub use markers::{InsertionType, Marker};
pub(super) use pieces::Pieces;
pub use storage::{GapBuffer, Landmark, Storage, StorageMut};

/// How many recent conversions are remembered.
const REMEMBERED: usize = 8;
/// A conversion that counted over fewer bytes than this is not worth remembering.
const NEARBY: usize = 128;

/// Text with a point and an accessible portion. Positions count characters from 1.
///
/// ```
/// use dialex::emacs::{Buffer, Context, OnFailure};
///
/// let mut buffer = Buffer::from("naïve café, naïve cat");
/// buffer.narrow_to_region(7, 22)?;
/// let found = Context::new().re_search_forward(&mut buffer, "^ca.", None, OnFailure::Stay, 1)?;
/// assert_eq!(found.map(|found| found.start()), Some(7));
/// assert_eq!(buffer.point(), 10);
/// # Ok::<(), dialex::emacs::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Buffer<S = GapBuffer> {
    storage: S,
    pub(super) unit: Unit,
    pub(super) point: Landmark,
    pub(super) min: Landmark,
    pub(super) max: Landmark,
    end: Landmark,
    /// The most recently used comes first.
    remembered: RefCell<Vec<Landmark>>,
    markers: Markers,
}

impl<S: Storage> Buffer<S> {
    /// A multibyte buffer over `storage`, with point at the start. This counts the characters that
    /// come after the last of [`Storage::landmarks`].
    pub fn new(storage: S) -> Self {
        Self::with_unit(storage, Unit::Char)
    }

    /// A unibyte buffer over `storage`: each byte is a character, and those above ASCII are raw.
    pub fn unibyte(storage: S) -> Self {
        Self::with_unit(storage, Unit::Byte)
    }

    fn with_unit(storage: S, unit: Unit) -> Self {
        let top = Landmark::default();
        let mut buffer = Self {
            storage,
            unit,
            point: top,
            min: top,
            max: top,
            end: top,
            remembered: RefCell::default(),
            markers: Markers::default(),
        };
        let length = buffer.pieces().len();
        if unit == Unit::Char {
            let mut known = buffer.storage.landmarks();
            known.retain(|mark| mark.chars <= mark.bytes && mark.bytes <= length);
            buffer.remembered = RefCell::new(known);
        }
        buffer.end = buffer.at_offset(length);
        buffer.max = buffer.end;
        buffer
    }

    /// The text.
    pub fn storage(&self) -> &S {
        &self.storage
    }

    /// Gives the text back.
    pub fn into_storage(self) -> S {
        self.storage
    }

    /// `point`.
    pub fn point(&self) -> usize {
        self.point.position()
    }

    /// `point-min`.
    pub fn point_min(&self) -> usize {
        self.min.position()
    }

    /// `point-max`.
    pub fn point_max(&self) -> usize {
        self.max.position()
    }

    /// `buffer-size`: the number of characters, whatever the narrowing.
    pub fn buffer_size(&self) -> usize {
        self.end.chars
    }

    /// `goto-char`: moves point to `position`, or as near as the accessible portion allows.
    pub fn goto_char(&mut self, position: usize) {
        self.point = self.at_position(position.clamp(self.point_min(), self.point_max()));
    }

    /// `narrow-to-region`: hides the text outside two positions, given in either order.
    pub fn narrow_to_region(&mut self, start: usize, end: usize) -> Result<(), Error> {
        (self.min, self.max) = self.region_within(start, end, 1..self.end.position())?;
        self.goto_char(self.point());
        Ok(())
    }

    /// `widen`.
    pub fn widen(&mut self) {
        (self.min, self.max) = (Landmark::default(), self.end);
    }

    /// The bytes of text before `position`, which is `position-bytes` less one.
    pub fn byte_offset(&self, position: usize) -> Option<usize> {
        let exists = (1..=self.end.position()).contains(&position);
        exists.then(|| self.at_position(position).bytes)
    }

    /// `buffer-substring`.
    pub fn buffer_substring(&self, start: usize, end: usize) -> Result<Cow<'_, [u8]>, Error> {
        let (start, end) = self.region(start, end)?;
        Ok(self.pieces().get(start.bytes..end.bytes))
    }

    /// `buffer-string`: the accessible portion. `to_string` gives it as a `String`.
    pub fn buffer_string(&self) -> Cow<'_, [u8]> {
        self.pieces().get(self.min.bytes..self.max.bytes)
    }

    /// `match-string` after a search of this buffer; `None` if `group` took no part in the match,
    /// or is no longer accessible.
    pub fn match_string(&self, found: &MatchData, group: usize) -> Option<Cow<'_, [u8]>> {
        let range = found.groups.get(group)?;
        self.buffer_substring(range.start, range.end).ok()
    }

    pub(super) fn pieces(&self) -> Pieces<'_> {
        let (front, back) = self.storage.halves();
        let unit = self.unit;
        Pieces { front, back, unit }
    }

    /// Two accessible positions, in order.
    pub(super) fn region(&self, start: usize, end: usize) -> Result<(Landmark, Landmark), Error> {
        self.region_within(start, end, self.point_min()..self.point_max())
    }

    fn region_within(
        &self,
        start: usize,
        end: usize,
        bounds: Range<usize>,
    ) -> Result<(Landmark, Landmark), Error> {
        let (low, high) = (start.min(end), start.max(end));
        if low < bounds.start || high > bounds.end {
            return Err(Error::out_of_range(start, end));
        }
        Ok((self.at_position(low), self.at_position(high)))
    }

    /// The match data for `groups`, which count the bytes of the whole text.
    pub(super) fn match_data(&self, groups: Groups) -> MatchData {
        MatchData {
            groups: groups.map(|offset| self.at_offset(offset).position()),
            unit: self.unit,
        }
    }

    pub(super) fn at_position(&self, position: usize) -> Landmark {
        let chars = position.saturating_sub(1);
        if self.has_only_single_bytes() {
            let bytes = chars.min(self.end.bytes);
            return Landmark { chars, bytes };
        }
        self.convert(
            |mark| mark.chars.abs_diff(chars),
            |from, text| {
                let bytes = match chars.checked_sub(from.chars) {
                    Some(ahead) => text.forward(from.bytes, ahead).unwrap_or(text.len()),
                    None => text.backward(from.bytes, from.chars - chars).unwrap_or(0),
                };
                Landmark { chars, bytes }
            },
        )
    }

    pub(super) fn at_offset(&self, bytes: usize) -> Landmark {
        if self.has_only_single_bytes() {
            return Landmark {
                chars: bytes,
                bytes,
            };
        }
        self.convert(
            |mark| mark.bytes.abs_diff(bytes),
            |from, text| {
                let chars = if from.bytes <= bytes {
                    from.chars + text.count(from.bytes..bytes)
                } else {
                    from.chars.saturating_sub(text.count(bytes..from.bytes))
                };
                Landmark { chars, bytes }
            },
        )
    }

    /// Whether each byte is a character, so that nothing need be counted.
    fn has_only_single_bytes(&self) -> bool {
        self.end.chars == self.pieces().len()
    }

    /// Finds a place by counting from the known one at the least `distance`.
    fn convert(
        &self,
        distance: impl Fn(&Landmark) -> usize,
        count_from: impl FnOnce(Landmark, Pieces<'_>) -> Landmark,
    ) -> Landmark {
        if distance(&self.point) < NEARBY {
            return count_from(self.point, self.pieces());
        }
        let mut remembered = self.remembered.borrow_mut();
        let fixed = [
            self.point,
            self.min,
            self.max,
            self.end,
            Landmark::default(),
        ];
        let known = fixed.into_iter().chain(remembered.iter().copied());
        let from = known.min_by_key(distance).unwrap_or_default();
        let found = count_from(from, self.pieces());
        let is_far = from.bytes.abs_diff(found.bytes) >= NEARBY;
        match remembered.iter().position(|&mark| mark == from) {
            Some(used) if !is_far => {
                remembered[used] = found;
                remembered[..=used].rotate_right(1);
            }
            _ if is_far => {
                remembered.truncate(REMEMBERED - 1);
                remembered.insert(0, found);
            }
            _ => {}
        }
        found
    }
}

impl Default for Buffer {
    fn default() -> Self {
        Self::from("")
    }
}

impl From<&str> for Buffer {
    fn from(text: &str) -> Self {
        Self::new(GapBuffer::new(text))
    }
}

impl From<String> for Buffer {
    fn from(text: String) -> Self {
        Self::new(GapBuffer::new(text))
    }
}

/// Shows the accessible portion, with U+FFFD for raw bytes.
impl<S: Storage> fmt::Display for Buffer<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        String::from_utf8_lossy(&self.buffer_string()).fmt(f)
    }
}

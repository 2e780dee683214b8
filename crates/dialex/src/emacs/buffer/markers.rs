//! Markers, and the forms that use them to put point and the narrowing back.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Weak};

use super::{Buffer, Storage};

/// What a marker does when text is inserted just where it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum InsertionType {
    /// `nil`: it stays before the text.
    Stay,
    /// `t`: it goes after the text.
    Advance,
}

/// A position that moves with the text around it. Dropping it frees it.
///
/// It follows the buffer that made it or last set it, and not a clone of that buffer.
///
/// ```
/// use dialex::emacs::{Buffer, InsertionType};
///
/// let mut buffer = Buffer::from("one three");
/// let three = buffer.copy_marker(5, InsertionType::Advance);
/// buffer.goto_char(5);
/// buffer.insert("two ");
/// assert_eq!(three.position(), 9);
/// ```
#[derive(Debug)]
pub struct Marker(Arc<Place>);

#[derive(Debug)]
struct Place {
    /// Atomic only so that a buffer and its markers can be sent to other threads.
    position: AtomicUsize,
    insertion_type: InsertionType,
}

impl Marker {
    /// `marker-position`.
    pub fn position(&self) -> usize {
        self.0.position.load(Relaxed)
    }
}

/// The markers of one buffer.
#[derive(Debug, Default)]
pub(super) struct Markers(Vec<Weak<Place>>);

impl Markers {
    /// Moves each marker, and forgets those that have been dropped.
    pub fn adjust(&mut self, moved: impl Fn(usize, InsertionType) -> usize) {
        self.0.retain(|place| {
            let Some(place) = place.upgrade() else {
                return false;
            };
            place.position.store(
                moved(place.position.load(Relaxed), place.insertion_type),
                Relaxed,
            );
            true
        });
    }

    fn add(&mut self, position: usize, insertion_type: InsertionType) -> Marker {
        // A loop that never edits would otherwise pile up the markers that it has dropped.
        if self.0.len() == self.0.capacity() {
            self.0.retain(|place| place.strong_count() > 0);
            self.0.reserve(self.0.len());
        }
        let place = Arc::new(Place {
            position: position.into(),
            insertion_type,
        });
        self.0.push(Arc::downgrade(&place));
        Marker(place)
    }
}

/// The clone of a buffer has no markers, since two texts cannot both move one.
impl Clone for Markers {
    fn clone(&self) -> Self {
        Self::default()
    }
}

/// Markers.
impl<S: Storage> Buffer<S> {
    /// `copy-marker`: a marker at `position`, or as near as the whole text allows.
    pub fn copy_marker(&mut self, position: usize, insertion_type: InsertionType) -> Marker {
        self.markers
            .add(position.clamp(1, self.end.position()), insertion_type)
    }

    /// `point-marker`.
    pub fn point_marker(&mut self) -> Marker {
        self.copy_marker(self.point(), InsertionType::Stay)
    }

    /// `set-marker`: moves `marker` to `position` of this buffer.
    pub fn set_marker(&mut self, marker: &mut Marker, position: usize) {
        *marker = self.copy_marker(position, marker.0.insertion_type);
    }

    /// `save-excursion`: runs `body`, and then puts point back with the text that it was at.
    ///
    /// ```
    /// let mut buffer = dialex::emacs::Buffer::from("body");
    /// buffer.goto_char(3);
    /// buffer.save_excursion(|buffer| {
    ///     buffer.beginning_of_line();
    ///     buffer.insert(";; ");
    /// });
    /// assert_eq!(buffer.char_after(None), Some('d'));
    /// ```
    pub fn save_excursion<R>(&mut self, body: impl FnOnce(&mut Self) -> R) -> R {
        let point = self.point_marker();
        let result = body(self);
        self.goto_char(point.position());
        result
    }

    /// `save-restriction`: runs `body`, and then puts the narrowing back.
    pub fn save_restriction<R>(&mut self, body: impl FnOnce(&mut Self) -> R) -> R {
        let is_narrowed = self.min.bytes > 0 || self.max != self.end;
        let edges = is_narrowed.then(|| {
            let min = self.copy_marker(self.point_min(), InsertionType::Stay);
            [
                min,
                self.copy_marker(self.point_max(), InsertionType::Advance),
            ]
        });
        let result = body(self);
        self.widen();
        if let Some(edges) = edges {
            [self.min, self.max] =
                edges.map(|edge| self.at_position(edge.position().min(self.end.position())));
            self.goto_char(self.point());
        }
        result
    }
}

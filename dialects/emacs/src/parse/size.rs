//! The size of Emacs's compiled form of a pattern, which decides whether it is "too big".
//!
//! The figures were measured, by finding how many dots fit in a regexp beside each construct.

use dialex_ir::{CharSet, CodePoint, Count, Fold, Greed, Node, Unit};

/// The bytes that Emacs has for a compiled pattern.
const MAX_BYTES: usize = 1 << 15;
/// A run of ordinary characters takes no more once it has this many bytes.
const FULL_RUN: usize = 251;

/// The compiled form of a pattern, as far as it has been read.
#[derive(Clone, Copy, Default)]
pub(super) struct Size {
    bytes: usize,
    /// The most that was asked for. Some constructs want more room than they fill.
    needed: usize,
    /// The bytes of the run of ordinary characters that the next one may join.
    run: Option<usize>,
    /// Where the last instruction starts, if all it does is match characters.
    matcher: Option<usize>,
}

impl Size {
    pub(super) fn fits(self) -> bool {
        self.needed <= MAX_BYTES
    }

    /// An instruction that matches no character.
    pub(super) fn add(&mut self, bytes: usize) {
        self.grow(bytes);
        (self.run, self.matcher) = (None, None);
    }

    /// An instruction that matches one character.
    pub(super) fn add_class(&mut self, bytes: usize) {
        (self.run, self.matcher) = (None, Some(self.bytes));
        self.grow(bytes);
    }

    /// An ordinary character, in a pattern of this `unit`.
    pub(super) fn add_literal(&mut self, code: CodePoint, unit: Unit) {
        let length = match unit {
            Unit::Char => char::from_u32(code).map_or(2, char::len_utf8),
            Unit::Byte => 1,
        };
        let run = self.run.filter(|&run| run < FULL_RUN).unwrap_or_else(|| {
            self.add_class(2);
            0
        });
        self.run = Some(run + length);
        self.ask_for(5);
        self.grow(length);
    }

    /// Makes the next ordinary character start a run.
    pub(super) fn end_run(&mut self) {
        self.run = None;
    }

    pub(super) fn open_bracket(&mut self) {
        self.ask_for(34);
        self.add_class(2);
    }

    /// A range that a bracket expression lists beyond ASCII. Ignoring case lists the canonical
    /// forms that lie outside it too, in as many ranges as they come to.
    pub(super) fn add_wide_range(&mut self, low: CodePoint, high: CodePoint, fold: Option<&Fold>) {
        let (range, pairs) = (CharSet::range(low, high), fold.map_or(&[][..], Fold::pairs));
        let images = range.entries_in(pairs).map(|pair| pair.1);
        let mut listed = vec![(low, high)];
        for image in images.filter(|&image| !range.contains(image)) {
            let touches = |range: &&mut (_, _)| range.0 <= image + 1 && image <= range.1 + 1;
            match listed.iter_mut().rfind(touches) {
                Some(range) => *range = (range.0.min(image), range.1.max(image)),
                None => listed.push((image, image)),
            }
        }
        self.grow(6 * listed.len());
    }

    /// Ends a bracket expression. It has a bitmap up to the `highest` of its members that is ASCII
    /// or a raw byte, and a table if it lists anything else.
    pub(super) fn close_bracket(&mut self, highest: Option<u8>, has_table: bool) {
        self.grow(highest.map_or(0, |byte| usize::from(byte) / 8 + 1));
        self.grow(if has_table { 4 } else { 0 });
    }

    /// `*`, `+` or `?` on `body`, which is all that was added since `before`.
    pub(super) fn add_operator(&mut self, before: Self, body: &Node, count: Count, greed: Greed) {
        let operand = self.bytes - before.bytes;
        let bytes = match (count, greed) {
            _ if operand == 0 => return,
            (Count::PLUS, Greed::Greedy) if self.matcher == Some(before.bytes) => 6 + operand,
            (Count::STAR | Count::PLUS, Greed::Greedy) => 6,
            (Count::STAR | Count::PLUS, _) => {
                self.ask_for(7);
                usize::from(body.can_be_empty()) + if count.min == 0 { 6 } else { 3 }
            }
            (_, Greed::Greedy) => 3,
            _ => 6,
        };
        self.add(bytes);
    }

    /// An interval on all that was added since `before`.
    pub(super) fn add_interval(&mut self, before: Self, count: Count) {
        let upper = match (count.min, count.max) {
            (_, Some(0)) => {
                return *self = Self {
                    run: None,
                    ..before
                };
            }
            (1, Some(1)) => return self.end_run(),
            (_, Some(1)) => 0,
            (_, Some(_)) => 10,
            (_, None) => 3,
        };
        self.ask_for(20);
        self.add(upper + if count.min == 0 { 3 } else { 10 });
    }

    fn grow(&mut self, bytes: usize) {
        self.ask_for(bytes);
        self.bytes += bytes;
    }

    fn ask_for(&mut self, room: usize) {
        self.needed = self.needed.max(self.bytes + room);
    }
}

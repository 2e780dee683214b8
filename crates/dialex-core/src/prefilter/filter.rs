//! What is known of where the matches of one pattern can start.

use std::fmt;

use dialex_ir::{Direction, Node, Semantics, Unit};

use super::plan::Plan;
use super::strings::Strings;
use crate::analysis::{anchors, first};
use crate::automata::Dfa;
use crate::bytes::{ByteSet, ByteTable};

/// The one position at which a match can start, if there is only one.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Anchor {
    None,
    TextStart,
    SearchStart,
}

pub struct Prefilter {
    pub(super) anchor: Anchor,
    /// The fewest bytes that a match has.
    pub(super) shortest: usize,
    /// How many bytes from the end of the text a match can start.
    pub(super) furthest_from_end: usize,
    /// The bytes that no match starts with.
    pub(super) skippable: ByteTable,
    pub(super) plan: Plan,
    /// For a pattern that ends where the text does, a DFA that reads back from there.
    pub(super) from_end: Option<Box<Dfa>>,
    pub strings: Option<Strings>,
    pub(super) unit: Unit,
}

impl Prefilter {
    /// The prefilter that skips nothing.
    pub fn none(unit: Unit) -> Self {
        Self {
            anchor: Anchor::None,
            shortest: 0,
            furthest_from_end: usize::MAX,
            skippable: ByteTable::new(ByteSet::EMPTY),
            plan: Plan::default(),
            from_end: None,
            strings: None,
            unit,
        }
    }

    /// The prefilter that is cheapest to build.
    pub fn quick(root: &Node, semantics: Semantics) -> Self {
        let (unit, length) = (semantics.unit, root.length());
        let first_bytes = if root.can_be_empty() {
            ByteSet::ALL
        } else {
            first::bytes(root, unit)
        };
        let longest = length.max.filter(|_| anchors::ends_text(root));
        Self {
            anchor: match root {
                _ if anchors::starts_text(root) => Anchor::TextStart,
                _ if anchors::starts_search(root) => Anchor::SearchStart,
                _ => Anchor::None,
            },
            shortest: length.min,
            furthest_from_end: longest.unwrap_or(usize::MAX).saturating_mul(4),
            skippable: ByteTable::new(!first_bytes),
            plan: Plan::default(),
            from_end: None,
            strings: Strings::of(root, semantics),
            unit,
        }
    }

    /// A copy with the scans that suit texts like `sample`. `root` matches what its pattern does.
    pub fn with_scans(&self, root: &Node, semantics: Semantics, sample: &[u8]) -> Self {
        let ends_text = self.anchor == Anchor::None && anchors::ends_text(root);
        Self {
            plan: Plan::new(root, self.unit, sample, self.anchor != Anchor::None),
            from_end: ends_text
                .then(|| Dfa::new(root, semantics, Direction::Behind).map(Box::new))
                .flatten(),
            ..self.without_scans()
        }
    }

    pub fn without_scans(&self) -> Self {
        Self {
            plan: Plan::default(),
            from_end: None,
            skippable: self.skippable.clone(),
            strings: self.strings.clone(),
            ..*self
        }
    }

    /// Whether it is a list of words too long for any scan to improve on.
    pub fn is_word_list(&self) -> bool {
        self.strings
            .as_ref()
            .is_some_and(|strings| !matches!(strings, Strings::One(_)))
    }

    /// Whether text that has yet to come could hold the start of a match.
    pub fn may_start_later(&self) -> bool {
        self.anchor == Anchor::None
    }
}

impl fmt::Display for Prefilter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(strings) = &self.strings {
            return write!(f, "scan for {strings}");
        }
        if self.from_end.is_some() {
            f.write_str("read back from the end of the text; then ")?;
        }
        if let Some(inner) = &self.plan.inner {
            write!(
                f,
                "look for {} inside the match; before it, ",
                inner.scanner
            )?;
        }
        let first_bytes: ByteSet = (0..=u8::MAX)
            .filter(|&byte| !self.skippable.contains(byte))
            .collect();
        match (self.anchor, &self.plan.start) {
            (Anchor::TextStart, _) => f.write_str("try the start of the text alone"),
            (Anchor::SearchStart, _) => f.write_str("try the start of the search alone"),
            (Anchor::None, Some(scanner)) => write!(f, "scan for {scanner}"),
            (Anchor::None, None) if first_bytes == ByteSet::ALL => {
                f.write_str("try every position")
            }
            (Anchor::None, None) => write!(f, "scan for a byte in {first_bytes:?}"),
        }
    }
}

//! What is known of where the matches of one pattern can start.

use std::fmt;
use std::ops::Range;

use dialex_ir::{CharSet, Direction, Kind, Node, Semantics, Unit};

use super::class::LoneClass;
use super::gate::Gate;
use super::plan::Plan;
use super::strings::Strings;
use crate::analysis::literals::flattened;
use crate::analysis::{anchors, consumed, first};
use crate::automata::Dfa;
use crate::bytes::{ByteSet, ByteTable};

/// The one position at which a match can start, if there is only one.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Anchor {
    None,
    TextStart,
    SearchStart,
}

/// What is known of a pattern whose matches end where the text does.
pub struct Ending {
    /// The most bytes that a match has.
    pub longest: usize,
    /// A DFA that reads back from there.
    pub dfa: Option<Box<Dfa>>,
    /// Whether it has a run of any characters, in which the DFA would never come to a stop.
    pub has_catch_all: bool,
}

pub struct Prefilter {
    pub gate: Gate,
    pub(super) anchor: Anchor,
    /// The fewest bytes that a match has.
    pub(super) shortest: usize,
    pub(super) ending: Option<Ending>,
    /// The bytes that no match starts with.
    pub(super) skippable: ByteTable,
    pub(super) plan: Plan,
    pub(super) strings: Option<Strings>,
    class: Option<Box<LoneClass>>,
    /// Whether [`Prefilter::find_alone`] gives the pattern's own match.
    pub is_exact: bool,
    /// Whether there is neither a plan nor strings.
    pub(super) has_only_first_bytes: bool,
    pub(super) unit: Unit,
}

impl Prefilter {
    /// The prefilter that skips nothing.
    pub fn none(unit: Unit) -> Self {
        Self {
            gate: Gate::new(0..=usize::MAX, ByteSet::ALL, ByteSet::ALL),
            anchor: Anchor::None,
            shortest: 0,
            ending: None,
            skippable: ByteTable::new(ByteSet::EMPTY),
            plan: Plan::default(),
            strings: None,
            class: None,
            is_exact: false,
            has_only_first_bytes: true,
            unit,
        }
    }

    /// The prefilter that is cheapest to build.
    pub fn quick(root: &Node, semantics: Semantics) -> Self {
        let (unit, shortest) = (semantics.unit, root.length().min);
        let anchor = match root {
            _ if anchors::starts_text(root) => Anchor::TextStart,
            _ if anchors::starts_search(root) => Anchor::SearchStart,
            _ => Anchor::None,
        };
        let ending = anchors::ends_text(root).then(|| Ending {
            longest: consumed::most_bytes(root, unit),
            dfa: None,
            has_catch_all: flattened(root).into_iter().any(is_catch_all),
        });
        let (mut first, mut last) = (ByteSet::ALL, ByteSet::ALL);
        if !root.can_be_empty() {
            first = first::bytes(root, unit);
            last = ending
                .as_ref()
                .map_or(last, |_| first::last_bytes(root, unit));
        }
        let gate = match (anchor, &ending) {
            (Anchor::TextStart, Some(ending)) => Gate::new(shortest..=ending.longest, first, last),
            (Anchor::TextStart, None) => Gate::new(shortest..=usize::MAX, first, last),
            _ => Gate::new(shortest..=usize::MAX, ByteSet::ALL, last),
        };
        Self {
            gate,
            anchor,
            shortest,
            ending,
            skippable: ByteTable::new(!first),
            strings: Strings::of(root, semantics),
            ..Self::none(unit)
        }
        .summarised()
    }

    /// A copy with the scans that suit texts like `sample`. `root` matches what its pattern does.
    pub fn with_scans(&self, root: &Node, semantics: Semantics, sample: &[u8]) -> Self {
        let mut copy = self.without_scans();
        copy.plan = Plan::new(root, self.unit, sample, self.anchor != Anchor::None);
        copy.class = LoneClass::of(root, self.unit).map(Box::new);
        if let (Some(ending), Anchor::None) = (&mut copy.ending, self.anchor) {
            ending.dfa = Dfa::new(root, semantics, Direction::Behind).map(Box::new);
        }
        copy.summarised()
    }

    pub fn without_scans(&self) -> Self {
        Self {
            gate: self.gate.clone(),
            ending: self.ending.as_ref().map(|ending| Ending {
                dfa: None,
                ..*ending
            }),
            skippable: self.skippable.clone(),
            plan: Plan::default(),
            strings: self.strings.clone(),
            class: self.class.clone(),
            ..*self
        }
        .summarised()
    }

    /// Works out the two flags that each search reads in place of the parts behind them.
    fn summarised(self) -> Self {
        let (plan, strings) = (&self.plan, self.strings.as_ref());
        Self {
            is_exact: self.class.is_some() || strings.is_some_and(Strings::are_whole_pattern),
            has_only_first_bytes: strings.is_none() && plan.start.is_none() && plan.inner.is_none(),
            ..self
        }
    }

    /// The first match within `part` of `text`, if the prefilter [is exact](Prefilter::is_exact).
    #[inline(always)]
    pub fn find_alone(&self, text: &[u8], part: Range<usize>) -> Option<Range<usize>> {
        match &self.class {
            Some(class) => class.find(&self.skippable, &text[..part.end], part.start),
            None => self.strings.as_ref()?.find(text, part),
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

fn is_catch_all(item: &Node) -> bool {
    matches!(item.kind(), Kind::Repeat(repeat)
        if repeat.count.max.is_none() && repeat.body.as_set().is_some_and(|set| CharSet::range(1u8, 0x7Fu8).is_subset(&set)))
}

impl fmt::Display for Prefilter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(strings) = &self.strings {
            return write!(f, "scan for {strings}");
        }
        if self
            .ending
            .as_ref()
            .is_some_and(|ending| ending.dfa.is_some())
        {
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

//! A quirk of Emacs's searches, which its own test suite records.
//!
//! Emacs tries to match only before characters that it thinks can start a match. In working them
//! out it assumes that `X\{N,\}` consumes something, even if `X` can be empty. So
//! `\([a-c]*\)\{2,\}` finds `abc` in `gabc`, and not the empty text before it.

use dialex_ir::unit::{FIRST_STRAY, LAST_STRAY};
use dialex_ir::{
    CharSet, CodePoint, Direction, Error, Kind, Limits, Node, Pattern, Polarity, Repeat, Unit,
};

/// The characters before which a search may find a match, where that rules some matches out.
#[derive(Clone, Debug)]
pub struct StartFilter(CharSet);

impl StartFilter {
    /// The filter for `pattern`, which was parsed from `source`. Hardly any pattern has one.
    pub fn of(pattern: &Pattern, source: &[u8]) -> Option<Self> {
        if !source.windows(3).any(|text| text == br",\}") {
            return None;
        }
        let mut walk = Walk {
            source,
            unit: pattern.semantics().unit,
            first: Vec::new(),
            stopped_early: false,
        };
        let can_be_empty = walk.passes(pattern.root())?;
        let first = CharSet::from_ranges(walk.first).intersection(&CharSet::all(walk.unit));
        (walk.stopped_early && !can_be_empty).then_some(Self(first))
    }

    /// Whether a search tries to match before `code`.
    pub fn admits(&self, code: CodePoint) -> bool {
        self.0.contains(code)
    }

    /// `pattern` with the filter built in, as a forward search through a whole text applies it.
    pub fn guard(&self, pattern: &Pattern, limits: &Limits) -> Result<Pattern, Error> {
        let (root, span) = (pattern.root(), pattern.root().span());
        let first = Node::class(self.0.clone(), span);
        let guard = Node::look(Direction::Ahead, Polarity::Positive, first, span);
        let root = Node::concat(vec![guard, root.clone()], span);
        let guarded = Pattern::new(root, pattern.semantics(), limits)?;
        Ok(guarded.with_groups_up_to(pattern.group_count()))
    }
}

struct Walk<'a> {
    source: &'a [u8],
    unit: Unit,
    first: Vec<(CodePoint, CodePoint)>,
    stopped_early: bool,
}

impl Walk<'_> {
    /// Gathers what `node` can start with, and tells whether Emacs goes on to what follows it.
    /// `None` if Emacs gives up, and tries every position.
    fn passes(&mut self, node: &Node) -> Option<bool> {
        let written = &self.source[node.span().range()];
        match node.kind() {
            Kind::Char(_) | Kind::Class(_) => {
                self.gather(&node.as_set()?, written)?;
                Some(false)
            }
            Kind::Alternation(branches) => branches
                .iter()
                .try_fold(false, |any, branch| Some(self.passes(branch)? || any)),
            Kind::Repeat(repeat) => self.passes_repeat(repeat, written),
            _ => node
                .children()
                .try_fold(true, |all, item| Some(all && self.passes(item)?)),
        }
    }

    fn passes_repeat(&mut self, repeat: &Repeat, written: &[u8]) -> Option<bool> {
        if repeat.count.max == Some(0) {
            return Some(true);
        }
        let body_passes = self.passes(&repeat.body)?;
        let stops = repeat.count.min > 0 && written.ends_with(br",\}");
        self.stopped_early |= body_passes && stops;
        Some(repeat.count.min == 0 || (body_passes && !stops))
    }

    /// Beyond ASCII, Emacs keeps only the first byte of each character, or less.
    fn gather(&mut self, set: &CharSet, written: &[u8]) -> Option<()> {
        let is_open_ended = match written {
            b"." | [b'\\', b'w' | b'W' | b's' | b'S', ..] => return None,
            [b'\\', b'c' | b'C', ..] | [b'[', b'^', ..] => true,
            _ => written.windows(2).any(|text| text == b"[:") && !set.is_subset(&CharSet::ascii()),
        };
        if self.unit == Unit::Byte {
            self.first.extend(set.ranges());
            self.first.extend(is_open_ended.then_some((0x80, 0xFF)));
            return Some(());
        }
        let widen = |range: &(_, _)| (lead_block(range.0).0, lead_block(range.1).1);
        self.first.extend(set.ranges().iter().map(widen));
        self.first
            .extend(is_open_ended.then_some((0x80, LAST_STRAY)));
        Some(())
    }
}

/// The characters whose first byte in Emacs's encoding is that of `code`.
fn lead_block(code: CodePoint) -> (CodePoint, CodePoint) {
    let (least, tail) = match code {
        ..0x80 => (0, 0),
        0x80..0x800 | FIRST_STRAY.. => (0x80, 0x3F),
        0x800..0x1_0000 => (0x800, 0xFFF),
        0x1_0000..FIRST_STRAY => (0x1_0000, 0x3_FFFF),
    };
    let most = if code < FIRST_STRAY {
        FIRST_STRAY - 1
    } else {
        LAST_STRAY
    };
    ((code & !tail).max(least), (code | tail).min(most))
}

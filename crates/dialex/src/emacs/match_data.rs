//! The match data, as a value.

use std::ops::Range;

use dialex_core::GroupSpan;
use dialex_ir::Unit;

use super::buffer::Pieces;
use super::text::{self, LispString};

/// Where each group matched, in bytes or in characters. Group 0 is always set.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Groups {
    whole: (usize, usize),
    /// From group 1 to the last that is set. With none, nothing is allocated.
    inner: Vec<GroupSpan>,
}

impl Groups {
    /// `whole` takes the place of the first of `groups`.
    #[inline]
    pub fn new(whole: Range<usize>, groups: &[GroupSpan]) -> Self {
        let last = groups.iter().rposition(Option::is_some).unwrap_or(0);
        Self {
            whole: (whole.start, whole.end),
            inner: groups.get(1..=last).unwrap_or_default().to_vec(),
        }
    }

    #[inline]
    pub fn whole(&self) -> Range<usize> {
        self.whole.0..self.whole.1
    }

    pub fn get(&self, group: usize) -> Option<Range<usize>> {
        match group.checked_sub(1) {
            None => Some(self.whole()),
            Some(inner) => self.inner.get(inner)?.map(|(start, end)| start..end),
        }
    }

    /// The same groups, with every start and end converted.
    #[inline]
    pub fn map(mut self, mut convert: impl FnMut(usize) -> usize) -> Self {
        self.whole = (convert(self.whole.0), convert(self.whole.1));
        for (start, end) in self.inner.iter_mut().flatten() {
            (*start, *end) = (convert(*start), convert(*end));
        }
        self
    }

    /// Every start and end, in the order in which [`Groups::map`] converts them.
    pub fn ends(&self) -> impl Iterator<Item = usize> {
        let spans = [&self.whole].into_iter().chain(self.inner.iter().flatten());
        spans.flat_map(|&(start, end)| [start, end])
    }

    /// The least range that covers every group.
    pub fn extent(&self) -> Range<usize> {
        let spans = self.inner.iter().flatten();
        spans.fold(self.whole(), |all, span| {
            all.start.min(span.0)..all.end.max(span.1)
        })
    }
}

/// What a successful search found. Positions count characters, from 0 in a string and from 1 in a
/// buffer.
///
/// No later search changes it, so there is no need for `save-match-data`.
///
/// ```
/// use dialex::emacs::Context;
///
/// let text = "The quick fox jumped quickly.";
/// let found = Context::new().string_match(r"\(qu\)\(ick\)", text, None)?.unwrap();
/// assert_eq!(found.match_string(2, text), Some("ick"));
/// assert_eq!(found.match_beginning(2), Some(6));
/// # Ok::<(), dialex::emacs::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct MatchData {
    pub(super) groups: Groups,
    /// What a character was in the text that was searched.
    pub(super) unit: Unit,
}

impl MatchData {
    /// `set-match-data`: the value that `list` describes, for multibyte text. `None` if it has no
    /// whole match, or a group that ends before it starts.
    pub fn from_match_data(list: &[Option<usize>]) -> Option<Self> {
        let pairs = list.chunks_exact(2).map(|pair| pair[0].zip(pair[1]));
        let groups: Vec<_> = pairs.collect();
        let (start, end) = (*groups.first()?)?;
        let in_order = groups.iter().flatten().all(|span| span.0 <= span.1);
        in_order.then(|| Self {
            groups: Groups::new(start..end, &groups),
            unit: Unit::Char,
        })
    }

    /// Where the whole match starts: what `string-match` and a backward search return.
    pub fn start(&self) -> usize {
        self.groups.whole().start
    }

    /// Where the whole match ends: what a forward search returns.
    pub fn end(&self) -> usize {
        self.groups.whole().end
    }

    /// `match-beginning`; `None` if `group` took no part in the match.
    pub fn match_beginning(&self, group: usize) -> Option<usize> {
        Some(self.groups.get(group)?.start)
    }

    /// `match-end`; `None` if `group` took no part in the match.
    pub fn match_end(&self, group: usize) -> Option<usize> {
        Some(self.groups.get(group)?.end)
    }

    /// `match-string` after a search of `string`. For a buffer, see
    /// [`Buffer::match_string`](super::Buffer::match_string).
    pub fn match_string<'s, T: LispString + ?Sized>(
        &self,
        group: usize,
        string: &'s T,
    ) -> Option<&'s T::Slice> {
        let range = self.groups.get(group)?;
        let unit = if text::is_str(string) {
            Unit::Char
        } else {
            self.unit
        };
        let pieces = Pieces::whole(text::bytes(string), unit);
        let start = text::offset(string, unit, range.start)?;
        Some(text::part(
            string,
            start..pieces.forward(start, range.len())?,
        ))
    }

    /// `match-data`: the start and end of each group, up to the last one that is set.
    pub fn match_data(&self) -> Vec<Option<usize>> {
        let ends = |span: GroupSpan| <[_; 2]>::from(span.unzip());
        let inner = self.groups.inner.iter().copied();
        [Some(self.groups.whole)]
            .into_iter()
            .chain(inner)
            .flat_map(ends)
            .collect()
    }
}

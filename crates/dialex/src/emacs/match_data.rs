//! The match data, as a value.

use std::ops::Range;

use dialex_ir::Unit;

use super::buffer::Pieces;
use super::text::{self, LispString};

/// Where each group matched, in bytes or in characters. Group 0 is always set.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Groups(Vec<Option<(usize, usize)>>);

impl Groups {
    /// `whole` takes the place of the first of `groups`.
    pub fn new(whole: Range<usize>, mut groups: Vec<Option<(usize, usize)>>) -> Self {
        let set = groups.iter().rposition(Option::is_some).unwrap_or(0);
        groups.resize(set + 1, None);
        groups[0] = Some((whole.start, whole.end));
        Self(groups)
    }

    pub fn whole(&self) -> Range<usize> {
        self.get(0).unwrap_or_default()
    }

    pub fn get(&self, group: usize) -> Option<Range<usize>> {
        self.0.get(group)?.map(|(start, end)| start..end)
    }

    /// The same groups, with every start and end converted.
    pub fn map(mut self, mut convert: impl FnMut(usize) -> usize) -> Self {
        for (start, end) in self.0.iter_mut().flatten() {
            (*start, *end) = (convert(*start), convert(*end));
        }
        self
    }

    /// The least range that covers every group.
    pub fn extent(&self) -> Range<usize> {
        let spans = self.0.iter().flatten();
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
            groups: Groups::new(start..end, groups),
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
        let start = pieces.forward(0, range.start)?;
        Some(text::part(
            string,
            start..pieces.forward(start, range.len())?,
        ))
    }

    /// `match-data`: the start and end of each group, up to the last one that is set.
    pub fn match_data(&self) -> Vec<Option<usize>> {
        let ends = |span: &Option<(usize, usize)>| [span.map(|it| it.0), span.map(|it| it.1)];
        self.groups.0.iter().flat_map(ends).collect()
    }
}

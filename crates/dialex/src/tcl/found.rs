//! What the commands find.

use std::ops::Range;

use dialex_core::GroupSpan;
use dialex_tcl::Properties;

use super::Value;
use super::offsets::Place;

/// The matches of one `regexp`: at most one, unless it had `-all`.
///
/// ```
/// use dialex::tcl::{Switches, regexp};
///
/// // regexp {(é+)(x)?} $string whole letters x
/// let found = regexp(Switches::new(), "(é+)(x)?", "créé")?;
/// assert_eq!((found.count(), found.var(1), found.var(2)), (1, Some("éé"), Some("")));
/// assert_eq!(found.indices(), [(2, 3), (2, 3), (-1, -1)]);
/// # Ok::<(), dialex::tcl::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Found<'t> {
    pub(super) string: &'t str,
    /// The byte spans of all groups of each match in turn.
    pub(super) spans: Vec<GroupSpan>,
    /// The number of spans that each match has.
    pub(super) width: usize,
    pub(super) counting: Counting,
}

/// What indices count.
#[derive(Clone, Copy, Debug)]
pub(super) enum Counting {
    Bytes,
    /// Characters, counted on from where the search started.
    Chars(Place),
}

impl<'t> Found<'t> {
    /// Whether anything matched.
    pub fn is_match(&self) -> bool {
        !self.spans.is_empty()
    }

    /// The number of matches, which is what `regexp` returns without `-inline`.
    pub fn count(&self) -> usize {
        self.spans.len() / self.width
    }

    /// What match variable `n` is set to, where 0 is `matchVar`: a part of the last match, or `""`
    /// for a group that is unset or does not exist. With no match, Tcl leaves variables alone.
    pub fn var(&self, n: usize) -> Option<&'t str> {
        Some(text_of(self.string, self.last(n)?))
    }

    /// What match variable `n` is set to under `-indices`.
    pub fn var_indices(&self, n: usize) -> Option<(isize, isize)> {
        Some(first_and_last(
            self.range_of(self.last(n)?, &mut { self.counting }),
        ))
    }

    /// The characters of match variable `n` as a Rust range, which ends *after* the last of them;
    /// `None` if there is no match, or the group is unset. Its end is the next `-start` of a loop.
    /// In Tcl 8.0's mode it counts bytes, as that version does.
    ///
    /// ```
    /// use dialex::IndexedStr;
    /// use dialex::tcl::{Regexp, Switches};
    ///
    /// let (text, comma) = (IndexedStr::new("é, b, c"), Regexp::new(Switches::new(), ", *")?);
    /// let (mut start, mut parts) = (0, Vec::new());
    /// while let Some(separator) = comma.start(start).regexp_indexed(&text)?.var_range(0) {
    ///     parts.extend(text.get(start..separator.start));
    ///     start = separator.end;
    /// }
    /// assert_eq!((parts, start), (vec!["é", "b"], 6));
    /// # Ok::<(), dialex::tcl::Error>(())
    /// ```
    pub fn var_range(&self, n: usize) -> Option<Range<usize>> {
        self.range_of(self.last(n)?, &mut { self.counting })
    }

    /// The result of `-inline`: each match, followed by its groups.
    pub fn inline(&self) -> Vec<&'t str> {
        self.spans
            .iter()
            .map(|&span| text_of(self.string, span))
            .collect()
    }

    /// The result of `-inline -indices`: the first and the last character of each, so that an
    /// empty one ends before it starts. An unset group is `(-1, -1)`.
    pub fn indices(&self) -> Vec<(isize, isize)> {
        self.ranges().into_iter().map(first_and_last).collect()
    }

    /// [`indices`](Self::indices) as Rust ranges: see [`var_range`](Self::var_range).
    pub fn ranges(&self) -> Vec<Option<Range<usize>>> {
        let mut counting = self.counting;
        self.spans
            .iter()
            .map(|&span| self.range_of(span, &mut counting))
            .collect()
    }

    fn last(&self, group: usize) -> Option<GroupSpan> {
        let last = self.spans.rchunks(self.width).next()?;
        Some(last.get(group).copied().flatten())
    }

    fn range_of(&self, span: GroupSpan, counting: &mut Counting) -> Option<Range<usize>> {
        let mut index = |byte: usize| match counting {
            Counting::Bytes => byte,
            Counting::Chars(place) => place.move_to(byte, self.string),
        };
        span.map(|(start, end)| index(start)..index(end))
    }
}

fn first_and_last(range: Option<Range<usize>>) -> (isize, isize) {
    range.map_or((-1, -1), |range| {
        (
            range.start.cast_signed(),
            range.end.cast_signed().wrapping_sub(1),
        )
    })
}

/// The text of a group whose span is known not to split a character.
pub(super) fn text_of(string: &str, span: GroupSpan) -> &str {
    span.map_or("", |(start, end)| &string[start..end])
}

/// The result of a `regsub`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Substituted {
    pub(super) text: String,
    pub(super) count: usize,
}

impl Substituted {
    /// The string after substitution.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The string after substitution, without a copy.
    pub fn into_text(self) -> String {
        self.text
    }

    /// The number of matches replaced, which is what `regsub` returns when given a variable.
    pub fn count(&self) -> usize {
        self.count
    }
}

/// The result of `regexp -about`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct About {
    pub(super) subexpressions: usize,
    pub(super) properties: Properties,
}

impl About {
    /// The number of capturing groups.
    pub fn subexpressions(&self) -> usize {
        self.subexpressions
    }

    /// The names of the pattern's properties, such as `REG_UBACKREF`, in Tcl's order.
    pub fn properties(&self) -> impl Iterator<Item = &'static str> + use<> {
        self.properties.iter_names().map(|(name, _)| name)
    }
}

impl From<About> for Value {
    fn from(about: About) -> Self {
        Value::list([
            Value::count(about.subexpressions),
            Value::list(about.properties()),
        ])
    }
}

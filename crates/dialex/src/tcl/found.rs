//! What the commands find.

use dialex_core::GroupSpan;
use dialex_tcl::Properties;

use super::Value;
use super::offsets::Offsets;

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
    /// Characters, and as many more as `-start` was past the end of the string.
    Chars {
        overshoot: usize,
    },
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
        Some(self.indices_of(self.last(n)?, &mut Offsets::new(self.string)))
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
        let mut offsets = Offsets::new(self.string);
        self.spans
            .iter()
            .map(|&span| self.indices_of(span, &mut offsets))
            .collect()
    }

    fn last(&self, group: usize) -> Option<GroupSpan> {
        let last = self.spans.rchunks(self.width).next()?;
        Some(last.get(group).copied().flatten())
    }

    fn indices_of(&self, span: GroupSpan, offsets: &mut Offsets) -> (isize, isize) {
        let mut index = |byte: usize| match self.counting {
            Counting::Bytes => byte.cast_signed(),
            Counting::Chars { overshoot } => (offsets.chars(byte) + overshoot).cast_signed(),
        };
        span.map_or((-1, -1), |(start, end)| (index(start), index(end) - 1))
    }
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

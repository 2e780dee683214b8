//! Sets of characters.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::RangeInclusive;
use std::sync::Arc;

use crate::unit::{CodePoint, FIRST_STRAY, LAST_STRAY, Unit, stray_byte};

/// An immutable set of code points, cheap to clone.
///
/// Its ranges are sorted and neither overlap nor touch, so equal sets compare equal.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct CharSet(Arc<[(CodePoint, CodePoint)]>);

impl CharSet {
    /// The set that holds nothing.
    pub fn empty() -> Self {
        Self::default()
    }

    /// The set of one character.
    pub fn single(code: impl Into<CodePoint>) -> Self {
        let code = code.into();
        Self(Arc::new([(code, code)]))
    }

    /// The characters from `low` to `high`; none if they are reversed.
    pub fn range(low: impl Into<CodePoint>, high: impl Into<CodePoint>) -> Self {
        Self::from_ranges([(low.into(), high.into())])
    }

    /// The union of inclusive ranges, given in any order. Reversed ones are empty.
    pub fn from_ranges(ranges: impl IntoIterator<Item = (CodePoint, CodePoint)>) -> Self {
        Self::from_list(ranges.into_iter().collect())
    }

    fn from_list(mut ranges: Vec<(CodePoint, CodePoint)>) -> Self {
        ranges.retain(|range| range.0 <= range.1);
        ranges.sort_unstable();
        Self::from_sorted(ranges)
    }

    fn from_sorted(mut ranges: Vec<(CodePoint, CodePoint)>) -> Self {
        ranges.dedup_by(|next, kept| {
            let touches = next.0 <= kept.1.saturating_add(1);
            if touches {
                kept.1 = kept.1.max(next.1);
            }
            touches
        });
        Self(ranges.into())
    }

    /// The characters of `members`.
    pub fn of(members: &str) -> Self {
        members.chars().map(CodePoint::from).collect()
    }

    /// Every ASCII character.
    pub fn ascii() -> Self {
        Self::range(0u8, 0x7Fu8)
    }

    /// Every character that a valid text can hold: Unicode's scalar values, or all bytes.
    pub fn valid(unit: Unit) -> Self {
        match unit {
            Unit::Char => Self(Arc::new([(0, 0xD7FF), (0xE000, FIRST_STRAY - 1)])),
            Unit::Byte => Self::range(0u8, u8::MAX),
        }
    }

    /// Every character that any text can hold, stray bytes included.
    pub fn all(unit: Unit) -> Self {
        match unit {
            Unit::Char => Self(Arc::new([(0, 0xD7FF), (0xE000, LAST_STRAY)])),
            Unit::Byte => Self::valid(unit),
        }
    }

    /// A class of the C locale by its POSIX name, such as `alpha`.
    pub fn ascii_class(name: &str) -> Option<Self> {
        let member: fn(&u8) -> bool = match name {
            "alnum" => u8::is_ascii_alphanumeric,
            "alpha" => u8::is_ascii_alphabetic,
            "blank" => |byte| matches!(byte, b' ' | b'\t'),
            "cntrl" => u8::is_ascii_control,
            "digit" => u8::is_ascii_digit,
            "graph" => u8::is_ascii_graphic,
            "lower" => u8::is_ascii_lowercase,
            "print" => |byte| matches!(byte, b' '..=b'~'),
            "punct" => u8::is_ascii_punctuation,
            "space" => |byte| matches!(byte, b' ' | b'\t'..=b'\r'),
            "upper" => u8::is_ascii_uppercase,
            "xdigit" => u8::is_ascii_hexdigit,
            _ => return None,
        };
        Some((0..0x80).filter(member).map(CodePoint::from).collect())
    }

    /// The inclusive ranges, in order.
    #[inline]
    pub fn ranges(&self) -> &[(CodePoint, CodePoint)] {
        &self.0
    }

    /// The members, in order.
    pub fn iter(&self) -> impl Iterator<Item = CodePoint> + '_ {
        self.0
            .iter()
            .flat_map(|&(low, high)| RangeInclusive::new(low, high))
    }

    /// The number of members.
    pub fn len(&self) -> usize {
        self.0.iter().map(|r| (r.1 - r.0) as usize + 1).sum()
    }

    /// Whether there is no member.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The member of a set that has exactly one.
    pub fn as_single(&self) -> Option<CodePoint> {
        match *self.0 {
            [(low, high)] if low == high => Some(low),
            _ => None,
        }
    }

    /// Whether `code` is a member.
    #[inline]
    pub fn contains(&self, code: impl Into<CodePoint>) -> bool {
        let code = code.into();
        let index = self.0.partition_point(|range| range.1 < code);
        self.0.get(index).is_some_and(|range| range.0 <= code)
    }

    /// The members of either set.
    pub fn union(&self, other: &Self) -> Self {
        if self.is_empty() || self == other {
            return other.clone();
        }
        if other.is_empty() {
            return self.clone();
        }
        let mut merged = Vec::with_capacity(self.0.len() + other.0.len());
        let mut later = other.0.iter().copied().peekable();
        for &range in self.ranges() {
            merged.extend(std::iter::from_fn(|| later.next_if(|next| *next < range)));
            merged.push(range);
        }
        merged.extend(later);
        Self::from_sorted(merged)
    }

    /// The members of both sets.
    pub fn intersection(&self, other: &Self) -> Self {
        Self(self.overlaps(other).collect())
    }

    /// The members that `other` lacks. A complement is a difference from [`CharSet::all`] or
    /// [`CharSet::valid`], as the dialect lets a negated class match stray bytes or not.
    pub fn difference(&self, other: &Self) -> Self {
        let mut gaps = Vec::with_capacity(other.0.len() + 1);
        let mut next = 0;
        for &(low, high) in other.ranges() {
            if next < low {
                gaps.push((next, low - 1));
            }
            next = high.saturating_add(1);
        }
        gaps.push((next, CodePoint::MAX));
        self.intersection(&Self(gaps.into()))
    }

    /// Whether the sets share no member.
    pub fn is_disjoint(&self, other: &Self) -> bool {
        self.overlaps(other).next().is_none()
    }

    /// The entries of a sorted `mapping` whose keys are members.
    pub fn entries_in<'a>(
        &'a self,
        mapping: &'a [(CodePoint, CodePoint)],
    ) -> impl Iterator<Item = (CodePoint, CodePoint)> + 'a {
        self.ranges().iter().flat_map(move |&(low, high)| {
            let from_low = &mapping[mapping.partition_point(|entry| entry.0 < low)..];
            from_low
                .iter()
                .copied()
                .take_while(move |entry| entry.0 <= high)
        })
    }

    /// Whether `other` has every member.
    pub fn is_subset(&self, other: &Self) -> bool {
        self.overlaps(other).eq(self.0.iter().copied())
    }

    fn overlaps<'a>(&'a self, other: &'a Self) -> impl Iterator<Item = (CodePoint, CodePoint)> {
        let (mut left, mut right) = (self.ranges(), other.ranges());
        std::iter::from_fn(move || {
            loop {
                let (a, b) = (*left.first()?, *right.first()?);
                if a.1 < b.1 {
                    left = &left[1..];
                } else {
                    right = &right[1..];
                }
                let shared = (a.0.max(b.0), a.1.min(b.1));
                if shared.0 <= shared.1 {
                    return Some(shared);
                }
            }
        })
    }
}

/// Hashes a sample of the ranges, as a Unicode class has hundreds.
impl Hash for CharSet {
    fn hash<H: Hasher>(&self, state: &mut H) {
        const SAMPLE: usize = 16;
        state.write_usize(self.0.len());
        for range in self.0.iter().step_by(self.0.len() / SAMPLE + 1) {
            range.hash(state);
        }
    }
}

impl FromIterator<CodePoint> for CharSet {
    fn from_iter<I: IntoIterator<Item = CodePoint>>(codes: I) -> Self {
        Self::from_ranges(codes.into_iter().map(|code| (code, code)))
    }
}

/// Shows the first ranges only, as a Unicode class has hundreds.
impl fmt::Debug for CharSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const SHOWN: usize = 8;
        f.write_str("[")?;
        for &(low, high) in self.0.iter().take(SHOWN) {
            write!(f, "{}", Shown(low))?;
            if low < high {
                write!(f, "-{}", Shown(high))?;
            }
        }
        if self.0.len() > SHOWN {
            write!(f, " and {} more ranges", self.0.len() - SHOWN)?;
        }
        f.write_str("]")
    }
}

/// A code point in printable ASCII.
pub(crate) struct Shown(pub CodePoint);

impl fmt::Display for Shown {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (u8::try_from(self.0), stray_byte(self.0)) {
            (Ok(byte), _) if byte.is_ascii_graphic() => write!(f, "{}", char::from(byte)),
            (_, Some(byte)) => write!(f, "\\x{byte:02X}"),
            _ => write!(f, "\\u{{{:X}}}", self.0),
        }
    }
}

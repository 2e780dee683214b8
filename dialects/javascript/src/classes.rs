//! The sets behind `.`, `\d`, `\s` and `\w`, and case folding.

use std::sync::LazyLock;

use dialex_ir::{CharSet, Fold, SetTable, Unit};

/// Unicode's simple case folding.
pub(crate) fn fold() -> Fold {
    static CASES: SetTable = SetTable::new(include_str!("../data/cases.txt"));
    static FOLD: LazyLock<Fold> = LazyLock::new(|| Fold::new(CASES.pairs("fold")));
    FOLD.clone()
}

/// What `.` stops at, and what `^` and `$` see as the end of a line.
pub(crate) fn line_terminators() -> CharSet {
    CharSet::of("\n\r\u{2028}\u{2029}")
}

pub(crate) fn digit() -> CharSet {
    CharSet::range('0', '9')
}

pub(crate) fn space() -> CharSet {
    CharSet::of("\t\x0B\x0C \u{A0}\u{1680}\u{202F}\u{205F}\u{3000}\u{FEFF}")
        .union(&CharSet::range('\u{2000}', '\u{200A}'))
        .union(&line_terminators())
}

/// With case ignored, the long s and the Kelvin sign are word characters too.
pub(crate) fn word(fold: Option<&Fold>) -> CharSet {
    let ranges = [(b'0', b'9'), (b'A', b'Z'), (b'_', b'_'), (b'a', b'z')];
    let ascii = CharSet::from_ranges(ranges.map(|(low, high)| (low.into(), high.into())));
    match fold {
        Some(fold) => fold.close(&ascii),
        None => ascii,
    }
}

pub(crate) fn all_but(set: &CharSet) -> CharSet {
    CharSet::valid(Unit::Char).difference(set)
}

//! The sets of characters that Racket has names for, and its way of ignoring case.

use std::sync::{LazyLock, OnceLock};

use dialex_ir::{CharSet, CodePoint, Fold, SetTable, Unit};

pub(crate) static UNICODE: SetTable = SetTable::new(include_str!("../data/unicode.txt"));

/// The names that `\p{name}` takes.
pub(crate) const PROPERTY_NAMES: [&str; 39] = [
    "Ll", "Lu", "Lt", "Lm", "L&", "Lo", "L", "Nd", "Nl", "No", "N", "Ps", "Pe", "Pi", "Pf", "Pc",
    "Pd", "Po", "P", "Mn", "Mc", "Me", "M", "Sc", "Sk", "Sm", "So", "S", "Zl", "Zp", "Zs", "Z",
    "Cc", "Cf", "Cs", "Cn", "Co", "C", ".",
];

/// `\d`.
pub fn digit() -> CharSet {
    CharSet::range(b'0', b'9')
}

/// `\w`, and what `\b` takes for a word.
pub fn word() -> CharSet {
    static WORD: LazyLock<CharSet> = LazyLock::new(|| {
        let ranges = [('0', '9'), ('A', 'Z'), ('_', '_'), ('a', 'z')];
        CharSet::from_ranges(ranges.map(|(low, high)| (low.into(), high.into())))
    });
    WORD.clone()
}

/// `\s`, which lacks the vertical tab.
pub(crate) fn space() -> CharSet {
    CharSet::of(" \t\n\x0C\r")
}

/// The class that a backslash and `letter` stand for in a `pregexp`.
pub fn escape(letter: u8, unit: Unit) -> Option<CharSet> {
    let set = match letter.to_ascii_lowercase() {
        b'd' => digit(),
        b'w' => word(),
        b's' => space(),
        _ => return None,
    };
    Some(if letter.is_ascii_uppercase() {
        CharSet::valid(unit).difference(&set)
    } else {
        set
    })
}

/// `[[:name:]]`.
pub fn posix(name: &str) -> Option<CharSet> {
    match name {
        "word" => Some(word()),
        "space" => Some(space()),
        "ascii" => Some(CharSet::ascii()),
        "cntrl" => Some(CharSet::range(0u8, 0x1Fu8)),
        "print" => Some(CharSet::range(b' ', b'~').union(&CharSet::single(b'\t'))),
        "punct" => None,
        _ => CharSet::ascii_class(name),
    }
}

/// `\p{name}`, or `\P{name}` if `negated`. The sets are shared, as each has hundreds of ranges.
pub(crate) fn property(name: &str, negated: bool) -> Option<CharSet> {
    static SETS: [[OnceLock<CharSet>; 2]; PROPERTY_NAMES.len()] =
        [const { [const { OnceLock::new() }; 2] }; PROPERTY_NAMES.len()];

    let [members, others] = &SETS[PROPERTY_NAMES.iter().position(|known| *known == name)?];
    let members = members.get_or_init(|| categories(name));
    let set = if negated {
        others.get_or_init(|| CharSet::valid(Unit::Char).difference(members))
    } else {
        members
    };
    Some(set.clone())
}

fn categories(property: &str) -> CharSet {
    let prefix = property.to_ascii_lowercase();
    let belongs = |category: &str| match property {
        "." => true,
        "L&" => category.starts_with('l') && category != "lo",
        _ => category.starts_with(&prefix),
    };
    let lines = UNICODE
        .names()
        .filter(|line| line.strip_prefix("category ").is_some_and(belongs));
    CharSet::from_ranges(lines.flat_map(|line| UNICODE.pairs(line)))
}

/// What `set` matches in `(?i:…)`: its members with their upper, lower and folded case.
///
/// Quirk: that is no equivalence. `ς` matches `σ` but not the reverse, and a byte pattern takes
/// its bytes for Latin-1.
pub(crate) fn with_other_cases(set: &CharSet, unit: Unit) -> CharSet {
    static CASES: LazyLock<Vec<(CodePoint, CodePoint)>> = LazyLock::new(|| {
        let mappings = ["upcase", "downcase", "foldcase"].map(|name| UNICODE.pairs(name));
        let mut pairs: Vec<_> = mappings.into_iter().flatten().collect();
        pairs.sort();
        pairs.dedup();
        pairs
    });

    // ASCII letters map to ASCII letters, so most patterns never read the table.
    if set.ranges().last().is_none_or(|range| range.1 < 0x80) {
        return Fold::ascii().close(set);
    }
    let images = set.entries_in(&CASES).map(|pair| pair.1);
    let images: CharSet = images.filter(|&image| !set.contains(image)).collect();
    set.union(&images.intersection(&CharSet::valid(unit)))
}

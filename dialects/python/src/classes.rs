//! The sets behind `\d`, `\s` and `\w`, and case folding, as Python 3.11 has them from Unicode 14.

use std::sync::LazyLock;

use dialex_ir::{CharSet, Fold, SetTable, Unit};

static UNICODE: SetTable = SetTable::new(include_str!("../data/unicode.txt"));

/// A line of the dumped table.
pub(crate) fn dumped(name: &str) -> CharSet {
    UNICODE.set(name).unwrap_or_default()
}

/// Which characters the classes and case folding know: the flags `u` and `a`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Repertoire {
    Unicode,
    Ascii,
}

impl Repertoire {
    pub(crate) fn digit(self) -> CharSet {
        self.narrowed(dumped("digit"))
    }

    pub(crate) fn word(self) -> CharSet {
        self.narrowed(dumped("word"))
    }

    /// U+001C to U+001F are white space only to Unicode.
    pub(crate) fn space(self) -> CharSet {
        match self {
            Repertoire::Unicode => dumped("space"),
            Repertoire::Ascii => CharSet::of(" \t\n\x0B\x0C\r"),
        }
    }

    fn narrowed(self, set: CharSet) -> CharSet {
        match self {
            Repertoire::Unicode => set,
            Repertoire::Ascii => set.intersection(&CharSet::ascii()),
        }
    }

    /// How a back reference ignores case: by comparing lower cases.
    pub(crate) fn lower_case(self) -> Fold {
        static LOWER: LazyLock<Fold> = LazyLock::new(|| Fold::new(UNICODE.pairs("lower")));
        match self {
            Repertoire::Unicode => LOWER.clone(),
            Repertoire::Ascii => Fold::ascii(),
        }
    }

    /// How a literal ignores case. It also joins small letters that share a capital, as `s` and `ſ`.
    pub(crate) fn fold(self) -> Fold {
        static FOLD: LazyLock<Fold> = LazyLock::new(|| {
            let variants = Fold::new(UNICODE.pairs("variants"));
            let lowered = UNICODE.pairs("lower");
            let lowered = lowered.map(|(capital, small)| (capital, variants.canonical(small)));
            Fold::new(lowered.chain(variants.pairs().iter().copied()))
        });
        match self {
            Repertoire::Unicode => FOLD.clone(),
            Repertoire::Ascii => Fold::ascii(),
        }
    }
}

pub(crate) fn all_but(set: &CharSet) -> CharSet {
    CharSet::valid(Unit::Char).difference(set)
}

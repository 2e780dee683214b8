//! Classes and letter case in the two locales: C for [`Unit::Byte`], C.UTF-8 for [`Unit::Char`].

use std::sync::{LazyLock, OnceLock};

use dialex_ir::unit::stray;
use dialex_ir::{CharSet, CodePoint, Fold, SetTable, Unit};

static C_UTF8: SetTable = SetTable::new(include_str!("../data/c-utf8.txt"));

/// The names that may stand in `[[:name:]]`.
pub const CLASS_NAMES: [&str; 12] = [
    "alnum", "alpha", "blank", "cntrl", "digit", "graph", "lower", "print", "punct", "space",
    "upper", "xdigit",
];

/// A value for each locale, computed on first use.
struct PerLocale<T>([OnceLock<T>; 2]);

impl<T: Clone> PerLocale<T> {
    const fn new() -> Self {
        Self([OnceLock::new(), OnceLock::new()])
    }

    fn get(&self, unit: Unit, compute: impl FnOnce() -> T) -> T {
        self.0[unit as usize].get_or_init(compute).clone()
    }
}

/// The members of `[[:name:]]`, if there is such a class.
pub fn class(name: &str, unit: Unit) -> Option<CharSet> {
    static CLASSES: [PerLocale<CharSet>; 12] = [const { PerLocale::new() }; 12];
    let index = CLASS_NAMES.iter().position(|known| *known == name)?;
    let of = |name| known_class(name, unit);
    // The table leaves out three large classes; the dump checks that they follow these rules.
    Some(CLASSES[index].get(unit, || match (unit, name) {
        (Unit::Byte, _) => CharSet::ascii_class(name).unwrap_or_default(),
        (Unit::Char, "alnum") => of("alpha").union(&of("digit")),
        (Unit::Char, "graph") => of("print").difference(&of("space")),
        (Unit::Char, "punct") => of("graph").difference(&of("alnum")),
        (Unit::Char, _) => C_UTF8.set(name).unwrap_or_default(),
    }))
}

fn known_class(name: &str, unit: Unit) -> CharSet {
    class(name, unit).expect("the name is one of CLASS_NAMES")
}

/// What `\s` matches.
pub fn space(unit: Unit) -> CharSet {
    known_class("space", unit)
}

/// What `\w` matches.
pub fn word(unit: Unit) -> CharSet {
    static WORD: PerLocale<CharSet> = PerLocale::new();
    WORD.get(unit, || {
        known_class("alnum", unit).union(&CharSet::single('_'))
    })
}

/// What `\W` matches.
pub(crate) fn non_word(unit: Unit) -> CharSet {
    static NON_WORD: PerLocale<CharSet> = PerLocale::new();
    NON_WORD.get(unit, || CharSet::valid(unit).difference(&word(unit)))
}

/// What a word is made of for `\<`, `\>`, `\b` and `\B`.
pub(crate) fn boundary_word(unit: Unit) -> CharSet {
    static WORD: PerLocale<CharSet> = PerLocale::new();
    WORD.get(unit, || {
        // Quirk: beside a boundary, glibc reads a byte of invalid UTF-8 as Latin-1.
        let word = word(unit);
        let letters = (0x80..=u8::MAX).filter(|&byte| word.contains(byte));
        word.union(&letters.map(stray).collect())
    })
}

/// The folding of `REG_ICASE`, whose canonical form is upper case.
pub fn fold(unit: Unit) -> Fold {
    static FOLD: PerLocale<Fold> = PerLocale::new();
    FOLD.get(unit, || match unit {
        Unit::Char => Fold::new(C_UTF8.pairs("toupper")),
        Unit::Byte => Fold::new((0x61..=0x7A).map(|lower| (lower, lower - 0x20))),
    })
}

/// `towupper`, or in the C locale `toupper`.
pub fn to_upper(code: CodePoint, unit: Unit) -> CodePoint {
    fold(unit).canonical(code)
}

/// The folding of C.UTF-8 whose canonical form is lower case.
pub fn lower_case() -> &'static Fold {
    static LOWER: LazyLock<Fold> = LazyLock::new(|| Fold::new(C_UTF8.pairs("tolower")));
    &LOWER
}

/// `towlower`, or in the C locale `tolower`.
pub fn to_lower(code: CodePoint, unit: Unit) -> CodePoint {
    match unit {
        Unit::Char => lower_case().canonical(code),
        Unit::Byte => Fold::ascii().canonical(code),
    }
}

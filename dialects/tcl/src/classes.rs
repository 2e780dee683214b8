//! Character classes and letter cases. Tcl's come from the data that `cargo xtask tcl-tables` dumps.

use std::sync::LazyLock;

use dialex_ir::{CharSet, CodePoint, Fold, SetTable, Unit};

use crate::{Syntax, postgres};

static CLASSES: SetTable = SetTable::new(include_str!("../data/classes.txt"));
static CASES: SetTable = SetTable::new(include_str!("../data/cases.txt"));

/// The names that Tcl's `[:…:]` takes.
pub fn names() -> impl Iterator<Item = &'static str> {
    CLASSES.names().filter(|&name| name != "word")
}

/// Tcl's class `[:name:]`.
pub fn named(name: &str) -> Option<CharSet> {
    CLASSES.set(name).filter(|_| name != "word")
}

/// The classes that have an escape of their own: `\d`, `\s` and `\w`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Shorthand {
    Digit,
    Space,
    Word,
}

/// Every character that a text can hold. A stray byte reads as Latin-1, so it needs no place here.
pub fn any() -> &'static CharSet {
    static ANY: LazyLock<CharSet> = LazyLock::new(|| CharSet::valid(Unit::Char));
    &ANY
}

impl Syntax {
    /// A class by its name. `word` is that of `\w`, and makes the words of `\m`, `\M`, `\y` and `\Y`.
    pub(crate) fn class(self, name: &str) -> Option<CharSet> {
        match self {
            Syntax::Advanced => CLASSES.set(name),
            Syntax::Postgres => postgres::class(name),
        }
    }

    pub(crate) fn shorthand(self, shorthand: Shorthand) -> CharSet {
        let name = match shorthand {
            Shorthand::Digit => "digit",
            Shorthand::Space => "space",
            Shorthand::Word => "word",
        };
        self.class(name).expect("both tools have the class")
    }

    pub(crate) fn is_in(self, name: &str, code: CodePoint) -> bool {
        self.class(name).is_some_and(|set| set.contains(code))
    }

    /// What a lone character matches when case is ignored.
    pub(crate) fn cases_of(self, code: CodePoint) -> CharSet {
        match self {
            Syntax::Advanced => self.with_other_cases(&CharSet::single(code)),
            Syntax::Postgres => postgres::cases_of(code),
        }
    }

    /// What the characters of `set` match when case is ignored: their lower and upper cases too,
    /// and in Tcl their title cases.
    ///
    /// This is no equivalence: the Kelvin sign matches `k`, but `k` does not match the Kelvin sign.
    pub(crate) fn with_other_cases(self, set: &CharSet) -> CharSet {
        static PAIRS: LazyLock<Vec<(CodePoint, CodePoint)>> =
            LazyLock::new(|| CASES.pairs("matches").collect());
        let pairs = match self {
            Syntax::Advanced => &PAIRS[..],
            Syntax::Postgres => postgres::case_pairs(),
        };
        let others = set.entries_in(pairs).map(|pair| (pair.1, pair.1));
        CharSet::from_ranges(others.chain(set.ranges().iter().copied()))
    }

    /// How a back reference ignores case: by comparing lower cases.
    pub(crate) fn fold(self) -> Fold {
        static FOLD: LazyLock<Fold> = LazyLock::new(|| Fold::new(CASES.pairs("lowered")));
        match self {
            Syntax::Advanced => FOLD.clone(),
            Syntax::Postgres => dialex_posix::locale::lower_case().clone(),
        }
    }
}

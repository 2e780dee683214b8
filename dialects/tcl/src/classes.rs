//! Tcl's character classes and letter cases, from the data that `cargo xtask tcl-tables` dumps.

use std::sync::LazyLock;

use dialex_ir::{CharSet, CodePoint, Fold, SetTable, Unit};

static CLASSES: SetTable = SetTable::new(include_str!("../data/classes.txt"));
static CASES: SetTable = SetTable::new(include_str!("../data/cases.txt"));

/// The names that `[:…:]` takes.
pub fn names() -> impl Iterator<Item = &'static str> {
    CLASSES.names().filter(|&name| name != "word")
}

/// The class `[:name:]`.
pub fn named(name: &str) -> Option<CharSet> {
    CLASSES.set(name).filter(|_| name != "word")
}

/// The classes that have an escape of their own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Shorthand {
    /// `\d`.
    Digit,
    /// `\s`.
    Space,
    /// `\w`, which also makes the words of `\m`, `\M`, `\y` and `\Y`.
    Word,
}

impl Shorthand {
    /// The characters of the class.
    pub fn set(self) -> &'static CharSet {
        fn read(name: &str) -> CharSet {
            CLASSES.set(name).expect("the embedded data has the class")
        }
        static DIGIT: LazyLock<CharSet> = LazyLock::new(|| read("digit"));
        static SPACE: LazyLock<CharSet> = LazyLock::new(|| read("space"));
        static WORD: LazyLock<CharSet> = LazyLock::new(|| read("word"));
        match self {
            Shorthand::Digit => &DIGIT,
            Shorthand::Space => &SPACE,
            Shorthand::Word => &WORD,
        }
    }
}

/// Every character that a text can hold. A stray byte reads as Latin-1, so it needs no place here.
pub fn any() -> &'static CharSet {
    static ANY: LazyLock<CharSet> = LazyLock::new(|| CharSet::valid(Unit::Char));
    &ANY
}

/// What the characters of `set` match when case is ignored: their lower, upper and title cases too.
///
/// This is no equivalence: the Kelvin sign matches `k`, but `k` does not match the Kelvin sign.
pub(crate) fn with_other_cases(set: &CharSet) -> CharSet {
    static PAIRS: LazyLock<Vec<(CodePoint, CodePoint)>> =
        LazyLock::new(|| CASES.pairs("matches").collect());
    let others = set.entries_in(&PAIRS).map(|pair| (pair.1, pair.1));
    CharSet::from_ranges(others.chain(set.ranges().iter().copied()))
}

/// How a back reference ignores case: by comparing lower cases.
pub fn fold() -> Fold {
    static FOLD: LazyLock<Fold> = LazyLock::new(|| Fold::new(CASES.pairs("lowered")));
    FOLD.clone()
}

pub(crate) fn is_space(code: impl Into<CodePoint>) -> bool {
    Shorthand::Space.set().contains(code)
}

pub(crate) fn is_in(name: &str, code: CodePoint) -> bool {
    CLASSES.set(name).is_some_and(|set| set.contains(code))
}

//! Unicode data, read from the tables of `regex-syntax`.

use std::sync::LazyLock;

use dialex_ir::{CharSet, CodePoint, Fold, Unit};
use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind};

/// The characters of `hir`, if it matches one character or one byte.
pub(crate) fn members(hir: &Hir) -> Option<CharSet> {
    Some(match hir.kind() {
        HirKind::Class(Class::Unicode(class)) => {
            let ranges = class.iter().map(|r| (r.start().into(), r.end().into()));
            CharSet::from_ranges(ranges).intersection(&CharSet::valid(Unit::Char))
        }
        HirKind::Class(Class::Bytes(class)) => {
            CharSet::from_ranges(class.iter().map(|r| (r.start().into(), r.end().into())))
        }
        HirKind::Literal(literal) => match *literal.0 {
            [byte] => CharSet::single(byte),
            _ => CharSet::single(Unit::Char.first(&literal.0)?.0),
        },
        _ => return None,
    })
}

/// The characters of a class in the `regex` crate's syntax.
pub(crate) fn class(source: &str) -> Option<CharSet> {
    members(&regex_syntax::parse(source).ok()?)
}

/// The `regex` crate's `\w`.
pub(crate) fn word() -> CharSet {
    static WORD: LazyLock<CharSet> = LazyLock::new(|| class(r"\w").unwrap_or_default());
    WORD.clone()
}

/// `\w` where only ASCII counts.
pub(crate) fn ascii_word() -> CharSet {
    static WORD: LazyLock<CharSet> = LazyLock::new(|| class(r"(?-u:\w)").unwrap_or_default());
    WORD.clone()
}

/// The characters of Unicode 14, which is the version that PCRE2 10.42 knows.
pub(crate) static KNOWN_TO_PCRE: LazyLock<CharSet> =
    LazyLock::new(|| class(r"\p{age=14.0}").unwrap_or_default());

/// Unicode's simple case folding, as PCRE2 has it.
pub(crate) fn pcre_fold() -> Fold {
    /// Older characters that Unicode 15.1 first gave a simple folding.
    const FOLDED_LATER: &str = "\u{1FD3}\u{1FE3}\u{FB06}";
    static FOLD: LazyLock<Fold> = LazyLock::new(|| {
        let known = KNOWN_TO_PCRE.difference(&CharSet::of(FOLDED_LATER));
        let cased = class(r"\p{Changes_When_Casemapped}").unwrap_or_default();
        let pair = |code| Some((code, least_case(code, &known)?));
        Fold::new(cased.intersection(&known).iter().filter_map(pair))
    });
    FOLD.clone()
}

/// The part of [`pcre_fold`] that concerns single bytes.
pub(crate) fn pcre_latin1_fold() -> Fold {
    let fold = pcre_fold();
    Fold::new(
        fold.pairs()
            .iter()
            .copied()
            .take_while(|&(code, _)| code <= 0xFF),
    )
}

fn least_case(code: CodePoint, known: &CharSet) -> Option<CodePoint> {
    let letter = char::from_u32(code)?;
    let mut cases = ClassUnicode::new([ClassUnicodeRange::new(letter, letter)]);
    cases.case_fold_simple();
    let cases = cases.iter().flat_map(|range| range.start()..=range.end());
    cases.map(CodePoint::from).find(|&it| known.contains(it))
}

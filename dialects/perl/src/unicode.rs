//! Unicode data, read from the tables of `regex-syntax`.

use std::sync::LazyLock;

use dialex_ir::{CharSet, Unit};
use regex_syntax::hir::{Class, Hir, HirKind};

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

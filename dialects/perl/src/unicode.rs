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
fn class(source: &str) -> Option<CharSet> {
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
static KNOWN_TO_PCRE: LazyLock<CharSet> =
    LazyLock::new(|| class(r"\p{age=14.0}").unwrap_or_default());

/// Unicode's simple case folding, among the characters of `known`.
fn fold_within(known: &CharSet) -> Fold {
    let cased = class(r"\p{Changes_When_Casemapped}").unwrap_or_default();
    let least_case = |code: CodePoint| {
        let letter = char::from_u32(code)?;
        let mut cases = ClassUnicode::new([ClassUnicodeRange::new(letter, letter)]);
        cases.case_fold_simple();
        let cases = cases.iter().flat_map(|range| range.start()..=range.end());
        let least = cases.map(CodePoint::from).find(|&c| known.contains(c))?;
        Some((code, least))
    };
    Fold::new(cased.intersection(known).iter().filter_map(least_case))
}

pub(crate) fn latest_fold() -> Fold {
    static FOLD: LazyLock<Fold> = LazyLock::new(|| fold_within(&CharSet::valid(Unit::Char)));
    FOLD.clone()
}

pub(crate) fn pcre_fold() -> Fold {
    /// Older characters that Unicode 15.1 first gave a simple folding.
    const FOLDED_LATER: &str = "\u{1FD3}\u{1FE3}\u{FB06}";
    static FOLD: LazyLock<Fold> =
        LazyLock::new(|| fold_within(&KNOWN_TO_PCRE.difference(&CharSet::of(FOLDED_LATER))));
    FOLD.clone()
}

/// The characters of PCRE2's `\p{name}`, where `name` is in lower case and has no separators.
///
/// Categories are exactly those of Unicode 14. Script extensions and binary properties have the
/// latest members among the characters of that version, which differ in a few marks and signs.
pub(crate) fn pcre_property(name: &str) -> Option<CharSet> {
    let query = |property: &str, value: &str| {
        let plain = value.bytes().all(|byte| byte.is_ascii_alphanumeric());
        // `regex-syntax` drops a leading `is`, and PCRE2 does not.
        (plain && !value.starts_with("is")).then(|| class(&format!(r"\p{{{property}{value}}}")))?
    };
    let valid = CharSet::valid(Unit::Char);
    let unassigned = || Some(class(r"\p{Cn}")?.union(&valid.difference(&KNOWN_TO_PCRE)));
    let latest = match name.split_once([':', '=']) {
        Some(("sc" | "script", script)) => query("sc=", script),
        Some(("scx" | "scriptextensions", script)) => script_or_extension(script, query),
        Some(_) => None,
        None => match name {
            "any" => return Some(valid),
            "cn" => return unassigned(),
            "c" => return Some(class(r"\p{C}")?.union(&unassigned()?)),
            // Unicode 16 moved U+1171E from the one to the other.
            "mn" => class(r"[\p{Mn}\x{1171E}]"),
            "mc" => class(r"[\p{Mc}--\x{1171E}]"),
            "cs" => Some(CharSet::empty()),
            "ascii" => Some(CharSet::ascii()),
            "l&" => query("gc=", "lc"),
            "xan" => class(r"[\pL\pN]"),
            "xwd" => class(r"[\pL\pN_]"),
            "xsp" | "xps" => class(r"[\pZ\t-\r\x{85}\x{180E}]"),
            "xuc" => return class(r"[$@`\x{A0}-\x{10FFFF}]"),
            // Categories have only their short names.
            _ => match query("gc=", name) {
                Some(category) => (name.len() <= 2).then_some(category),
                None => script_or_extension(name, query).or_else(|| query("", name)),
            },
        },
    };
    Some(latest?.intersection(&KNOWN_TO_PCRE))
}

fn script_or_extension(
    script: &str,
    query: impl Fn(&str, &str) -> Option<CharSet>,
) -> Option<CharSet> {
    Some(query("sc=", script)?.union(&query("scx=", script)?))
}

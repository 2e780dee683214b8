//! What `\p{…}` holds.
//!
//! The members come from `regex-syntax`, taken as of Unicode 16. A table dumped from Node.js has
//! the characters that each property has gained or lost since.

use std::sync::LazyLock;

use dialex_ir::{CharSet, SetTable, Unit};
use regex_syntax::hir::{Class, HirKind};

const NAMES: &str = include_str!("../data/property-names.txt");
static CHANGES: SetTable = SetTable::new(include_str!("../data/property-changes.txt"));

/// Each property's kind (`gc`, `sc` or `binary`) and its names, the full one first.
fn entries() -> impl Iterator<Item = (&'static str, std::str::Split<'static, char>)> {
    let lines = NAMES.lines().filter_map(|line| line.split_once('\t'));
    lines.map(|(kind, names)| (kind, names.split(' ')))
}

fn full_name(wanted_kind: &str, wanted: &str) -> Option<&'static str> {
    let mut of_kind = entries().filter(|entry| entry.0 == wanted_kind);
    let (_, mut names) = of_kind.find(|(_, names)| names.clone().any(|name| name == wanted))?;
    names.next()
}

/// Each property's full spelling, paired with each of its names as `\p{…}` takes them.
pub fn spellings() -> impl Iterator<Item = (String, String)> {
    let written = entries().flat_map(|(kind, names)| {
        let prefixes: &[&str] = match kind {
            "sc" => &["sc=", "scx="],
            _ => &[""],
        };
        names.flat_map(move |name| prefixes.iter().map(move |prefix| [prefix, name].concat()))
    });
    written.filter_map(|written| Some((full_spelling(&written)?, written)))
}

/// The one spelling of `written` that the tables use, such as `gc=Letter` for `L`.
fn full_spelling(written: &str) -> Option<String> {
    let (prefix, kind, value) = match written.split_once('=') {
        Some(("gc" | "General_Category", value)) => ("gc", "gc", value),
        Some(("sc" | "Script", value)) => ("sc", "sc", value),
        Some(("scx" | "Script_Extensions", value)) => ("scx", "sc", value),
        Some(_) => return None,
        None => match full_name("binary", written) {
            Some(name) => return Some(name.to_owned()),
            None => ("gc", "gc", written),
        },
    };
    Some(format!("{prefix}={}", full_name(kind, value)?))
}

/// The characters of `\p{written}`. Names are matched exactly, as the standard requires.
pub fn members(written: &str) -> Option<CharSet> {
    let name = full_spelling(written)?;
    let change = |sign| CHANGES.set(&format!("{sign}{name}")).unwrap_or_default();
    Some(baseline(&name).union(&change('+')).difference(&change('-')))
}

/// The members that the table of changes starts from, for a property's full spelling.
pub fn baseline(name: &str) -> CharSet {
    static UNICODE_16: LazyLock<CharSet> = LazyLock::new(|| of_regex_syntax("age=16.0"));
    let unassigned = || CharSet::valid(Unit::Char).difference(&UNICODE_16);
    match name {
        "Any" => CharSet::valid(Unit::Char),
        "gc=Unassigned" | "gc=Other" => of_regex_syntax(name).union(&unassigned()),
        "sc=Unknown" | "scx=Unknown" => baseline("gc=Unassigned").union(&of_regex_syntax("Co")),
        // `regex-syntax` lacks this one, and these two are most of it.
        "Changes_When_NFKC_Casefolded" => baseline("CWCF").union(&baseline("DI")),
        _ => of_regex_syntax(name).intersection(&UNICODE_16),
    }
}

/// Empty for a property that `regex-syntax` does not know.
fn of_regex_syntax(name: &str) -> CharSet {
    let parsed = regex_syntax::parse(&format!(r"\p{{{name}}}"));
    let members = match parsed.map(|hir| hir.into_kind()) {
        Ok(HirKind::Class(Class::Unicode(class))) => {
            let ranges = class.iter();
            CharSet::from_ranges(ranges.map(|range| (range.start().into(), range.end().into())))
        }
        Ok(HirKind::Literal(literal)) => Unit::Char.chars(&literal.0).collect(),
        _ => CharSet::empty(),
    };
    members.intersection(&CharSet::valid(Unit::Char))
}

/// How JavaScript spells a property that was written as other dialects allow.
pub(crate) fn respelled(written: &str) -> Option<String> {
    let letters = |name: &str| name.replace([' ', '_', '-'], "").to_ascii_lowercase();
    let value = letters(written.rsplit(['=', ':']).next()?);
    let wanted = [value.as_str(), value.strip_prefix("is").unwrap_or(&value)];
    entries().find_map(|(kind, mut names)| {
        let name = names.find(|name| wanted.contains(&letters(name).as_str()))?;
        let prefix = if kind == "sc" { "Script=" } else { "" };
        Some(format!("{prefix}{name}"))
    })
}

//! What `\p{…}` holds: the data of `regex-syntax`, taken back to the version that PCRE2 knows.

use dialex_ir::{CharSet, CodePoint, Unit};

use crate::unicode::{KNOWN_TO_PCRE, class};

const CHANGES: &str = include_str!("property_changes.txt");

/// The characters of `\p{name}`, where `name` is in lower case and has no separators.
pub(super) fn members(name: &str) -> Option<CharSet> {
    let (kind, value) = name.split_once([':', '=']).unzip();
    let value = value.unwrap_or(name);
    let changes = changes(value);
    match kind {
        _ if changes == "unknown" => None,
        Some("sc" | "script") => script(value),
        Some("scx" | "scriptextensions") => extended_script(value).map(|it| changed(it, changes)),
        Some(_) => None,
        None => category(name).or_else(|| {
            let latest = extended_script(name).or_else(|| binary(name))?;
            Some(changed(latest, changes))
        }),
    }
}

/// Unicode's general categories, and the properties that PCRE2 made up.
fn category(name: &str) -> Option<CharSet> {
    let latest = match name {
        "any" => return Some(CharSet::valid(Unit::Char)),
        "cn" => return unassigned(),
        "c" => return Some(class(r"\p{C}")?.union(&unassigned()?)),
        "xuc" => return class(r"[$@`\x{A0}-\x{10FFFF}]"),
        // Unicode 16 moved U+1171E from the one to the other.
        "mn" => class(r"[\p{Mn}\x{1171E}]"),
        "mc" => class(r"[\p{Mc}--\x{1171E}]"),
        "cs" => Some(CharSet::empty()),
        "ascii" => Some(CharSet::ascii()),
        "l&" => query("gc=", "lc"),
        "xan" => class(r"[\pL\pN]"),
        "xwd" => class(r"[\pL\pN_]"),
        "xsp" | "xps" => class(r"[\pZ\t-\r\x{85}\x{180E}]"),
        // Categories have only their short names.
        _ => query("gc=", name).filter(|_| name.len() <= 2),
    };
    Some(latest?.intersection(&KNOWN_TO_PCRE))
}

fn unassigned() -> Option<CharSet> {
    let newer = CharSet::valid(Unit::Char).difference(&KNOWN_TO_PCRE);
    Some(class(r"\p{Cn}")?.union(&newer))
}

fn script(name: &str) -> Option<CharSet> {
    match name {
        "unknown" | "zzzz" => Some(class(r"\p{Co}")?.union(&unassigned()?)),
        _ => query("sc=", name),
    }
}

fn extended_script(name: &str) -> Option<CharSet> {
    Some(script(name)?.union(&query("scx=", name).unwrap_or_default()))
}

fn binary(name: &str) -> Option<CharSet> {
    query("", name).filter(|_| query("gc=", name).is_none())
}

/// What `regex-syntax` has for a property, among the characters that PCRE2 knows.
fn query(property: &str, value: &str) -> Option<CharSet> {
    // `regex-syntax` drops a leading `is`, and PCRE2 does not.
    if value.starts_with("is") || !value.bytes().all(|byte| byte.is_ascii_alphanumeric()) {
        return None;
    }
    Some(class(&format!(r"\p{{{property}{value}}}"))?.intersection(&KNOWN_TO_PCRE))
}

/// What [`CHANGES`] says of a property.
fn changes(name: &str) -> &'static str {
    let lines = CHANGES.lines().filter(|line| !line.starts_with('#'));
    let mut entries = lines.filter_map(|line| line.split_once(": "));
    let entry = entries.find(|entry| entry.0.split(' ').any(|it| it == name));
    entry.map_or("", |entry| entry.1)
}

fn changed(latest: CharSet, changes: &str) -> CharSet {
    let signed = |sign: char| {
        CharSet::from_ranges(changes.split(' ').filter_map(|change| {
            let range = change.strip_prefix(sign)?;
            let (low, high) = range.split_once('-').unwrap_or((range, range));
            let code = |digits| CodePoint::from_str_radix(digits, 16).ok();
            code(low).zip(code(high))
        }))
    };
    latest.union(&signed('+')).difference(&signed('-'))
}

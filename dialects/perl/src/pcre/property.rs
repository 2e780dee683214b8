//! What `\p{…}` holds: the data of `regex-syntax`, mended to what each version of PCRE2 knows.

use dialex_ir::{CharSet, CodePoint, Unit};

use super::Version;
use crate::unicode::class;

impl Version {
    /// The characters of `\p{name}`, where `name` is in lower case and has no separators.
    pub(super) fn property(self, name: &str) -> Option<CharSet> {
        let (kind, value) = name.split_once([':', '=']).unzip();
        let value = value.unwrap_or(name);
        let changes = self.changes(value);
        let latest = match kind {
            _ if changes == "unknown" => return None,
            Some("sc" | "script") => return self.script(value),
            Some("scx" | "scriptextensions") => self.extended_script(value),
            Some(_) => None,
            None => (self.category(name))
                .or_else(|| self.extended_script(name))
                .or_else(|| self.binary(name)),
        };
        Some(changed(latest?, changes))
    }

    /// The characters with this value of the grapheme cluster break property.
    pub(super) fn grapheme_break(self, value: &str) -> CharSet {
        let latest = self.query("gcb=", value).unwrap_or_default();
        changed(latest, self.changes(&format!("gcb={value}")))
    }

    /// Unicode's general categories, and the properties that PCRE2 made up.
    fn category(self, name: &str) -> Option<CharSet> {
        let latest = match name {
            "any" => return Some(CharSet::valid(Unit::Char)),
            "cn" => return self.unassigned(),
            "c" => return Some(class(r"\p{C}")?.union(&self.unassigned()?)),
            "xuc" => return class(r"[$@`\x{A0}-\x{10FFFF}]"),
            "cs" => Some(CharSet::empty()),
            "ascii" => Some(CharSet::ascii()),
            "l&" => self.query("gc=", "lc"),
            "xan" => class(r"[\pL\pN]"),
            "xwd" if self == Version::V10_42 => class(r"[\pL\pN_]"),
            "xwd" => class(r"[\pL\pN\p{Mn}\p{Pc}]"),
            "xsp" | "xps" => class(r"[\pZ\t-\r\x{85}\x{180E}]"),
            // Categories have only their short names.
            _ => self.query("gc=", name).filter(|_| name.len() <= 2),
        };
        Some(latest?.intersection(self.repertoire()))
    }

    fn unassigned(self) -> Option<CharSet> {
        let newer = CharSet::valid(Unit::Char).difference(self.repertoire());
        Some(class(r"\p{Cn}")?.union(&newer))
    }

    fn script(self, name: &str) -> Option<CharSet> {
        match name {
            "unknown" | "zzzz" => Some(class(r"\p{Co}")?.union(&self.unassigned()?)),
            _ => self.query("sc=", name),
        }
    }

    fn extended_script(self, name: &str) -> Option<CharSet> {
        Some(
            self.script(name)?
                .union(&self.query("scx=", name).unwrap_or_default()),
        )
    }

    fn binary(self, name: &str) -> Option<CharSet> {
        self.query("", name)
            .filter(|_| self.query("gc=", name).is_none())
    }

    /// What `regex-syntax` has for a property, among the characters that this version knows.
    fn query(self, property: &str, value: &str) -> Option<CharSet> {
        // `regex-syntax` drops a leading `is`, and PCRE2 does not.
        if value.starts_with("is") || !value.bytes().all(|byte| byte.is_ascii_alphanumeric()) {
            return None;
        }
        Some(class(&format!(r"\p{{{property}{value}}}"))?.intersection(self.repertoire()))
    }

    /// How this version's property differs from that of `regex-syntax`.
    fn changes(self, name: &str) -> &'static str {
        let table = match self {
            Version::V10_42 => include_str!("properties-10.42.txt"),
            Version::V10_46 => include_str!("properties-10.46.txt"),
        };
        let lines = table.lines().filter(|line| !line.starts_with('#'));
        let mut entries = lines.filter_map(|line| line.split_once(": "));
        let entry = entries.find(|(names, _)| names.split(' ').any(|alias| alias == name));
        entry.map_or("", |(_, changes)| changes)
    }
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

//! The sets that have names: `\d`, `\w`, `[:alpha:]` and the like.

use std::collections::HashMap;

use dialex_ir::CharSet;

use super::version::{Change, PerVersion};
use super::{Options, Parser, Version};
use crate::unicode;

pub(super) fn vertical_space() -> CharSet {
    CharSet::of("\n\x0B\x0C\r\u{85}\u{2028}\u{2029}")
}

pub(super) fn horizontal_space() -> CharSet {
    CharSet::of("\t \u{A0}\u{1680}\u{180E}\u{202F}\u{205F}\u{3000}")
        .union(&CharSet::range('\u{2000}', '\u{200A}'))
}

/// The POSIX classes that `(*UCP)` changes.
fn unicode_classes(version: Version) -> HashMap<&'static str, CharSet> {
    let any_of = |names: &[&str]| {
        let sets = names.iter().filter_map(|name| version.property(name));
        sets.fold(CharSet::empty(), |all, set| all.union(&set))
    };
    let visible = any_of(&["l", "m", "n", "p", "s", "cf"])
        .difference(&CharSet::of("\u{61C}\u{2066}\u{2067}\u{2068}\u{2069}"));
    let ascii_symbols = any_of(&["s"]).intersection(&CharSet::ascii());
    let hex_digits = match version {
        Version::V10_42 => any_of(&["ahex"]),
        Version::V10_46 => any_of(&["hex"]),
    };
    HashMap::from([
        ("alnum", any_of(&["xan"])),
        ("alpha", any_of(&["l"])),
        ("blank", horizontal_space()),
        ("cntrl", any_of(&["cc"])),
        ("digit", any_of(&["nd"])),
        ("graph", visible.difference(&CharSet::single('\u{180E}'))),
        ("lower", any_of(&["ll"])),
        ("print", visible.union(&any_of(&["zs"]))),
        ("punct", any_of(&["p"]).union(&ascii_symbols)),
        ("space", any_of(&["xsp"])),
        ("upper", any_of(&["lu"])),
        ("word", any_of(&["xwd"])),
        ("xdigit", hex_digits),
    ])
}

impl Parser<'_> {
    /// The characters of `[:name:]`, which was read from `start` on.
    pub(super) fn posix_set(&mut self, name: &str, start: usize) -> Option<CharSet> {
        let ascii_under = match name {
            "digit" | "xdigit" => Options::ASCII_POSIX | Options::ASCII_POSIX_DIGITS,
            _ => Options::ASCII_POSIX,
        };
        self.named_set(name, ascii_under, start)
    }

    /// The characters of `\d`, `\s` or `\w`, which was read from `start` on.
    pub(super) fn perl_set(&mut self, letter: char, start: usize) -> CharSet {
        let (name, ascii_under) = match letter.to_ascii_lowercase() {
            'd' => ("digit", Options::ASCII_DIGIT),
            's' => ("space", Options::ASCII_SPACE),
            _ => ("word", Options::ASCII_WORD),
        };
        self.named_set(name, ascii_under, start).unwrap_or_default()
    }

    /// The POSIX class `name`. Any of the options `ascii_under` keeps `(*UCP)` from changing it.
    fn named_set(&mut self, name: &str, ascii_under: Options, start: usize) -> Option<CharSet> {
        static UNICODE: PerVersion<HashMap<&str, CharSet>> = PerVersion::new();
        if self.settings.ucp
            && !self.options.intersects(ascii_under)
            && let Some(set) = UNICODE
                .get(self.settings.version, unicode_classes)
                .get(name)
        {
            match name {
                "word" => self.note(Change::WiderWord, start),
                "xdigit" => self.note(Change::WiderHexDigits, start),
                _ => {}
            }
            return Some(self.within_unit(set));
        }
        match name {
            "ascii" => Some(CharSet::ascii()),
            "word" => Some(unicode::ascii_word()),
            "upper" | "lower" if self.options.contains(Options::CASELESS) => {
                CharSet::ascii_class("alpha")
            }
            name => CharSet::ascii_class(name),
        }
    }

    pub(super) fn within_unit(&self, set: &CharSet) -> CharSet {
        set.intersection(&CharSet::valid(self.cursor.unit()))
    }
}

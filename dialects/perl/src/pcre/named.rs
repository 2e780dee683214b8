//! The sets that have names: `\d`, `\w`, `[:alpha:]` and the like.

use std::collections::HashMap;
use std::sync::LazyLock;

use dialex_ir::CharSet;

use super::{Options, Parser, property};
use crate::unicode;

pub(super) fn vertical_space() -> CharSet {
    CharSet::of("\n\x0B\x0C\r\u{85}\u{2028}\u{2029}")
}

pub(super) fn horizontal_space() -> CharSet {
    CharSet::of("\t \u{A0}\u{1680}\u{180E}\u{202F}\u{205F}\u{3000}")
        .union(&CharSet::range('\u{2000}', '\u{200A}'))
}

/// The POSIX classes that `(*UCP)` changes.
fn unicode_classes() -> HashMap<&'static str, CharSet> {
    let any_of = |names: &[&str]| {
        let sets = names.iter().filter_map(|name| property::members(name));
        sets.fold(CharSet::empty(), |all, set| all.union(&set))
    };
    let visible = any_of(&["l", "m", "n", "p", "s", "cf"])
        .difference(&CharSet::of("\u{61C}\u{2066}\u{2067}\u{2068}\u{2069}"));
    let ascii_symbols = any_of(&["s"]).intersection(&CharSet::ascii());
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
    ])
}

impl Parser<'_> {
    /// The characters of `[:name:]`.
    pub(super) fn posix_set(&self, name: &str) -> Option<CharSet> {
        static UNICODE: LazyLock<HashMap<&str, CharSet>> = LazyLock::new(unicode_classes);
        if self.settings.ucp
            && let Some(set) = UNICODE.get(name)
        {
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

    /// The characters of `\d`, `\s` or `\w`, which are those of the POSIX class `name`.
    pub(super) fn perl_set(&self, name: &str) -> CharSet {
        self.posix_set(name).unwrap_or_default()
    }

    pub(super) fn within_unit(&self, set: &CharSet) -> CharSet {
        set.intersection(&CharSet::valid(self.cursor.unit()))
    }
}

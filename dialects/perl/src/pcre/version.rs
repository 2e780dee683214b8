//! The two versions of PCRE2, and the notes that tell users of the older about the newer.

use std::sync::{LazyLock, OnceLock};

use dialex_ir::{CharSet, NoteScope, VersionNote};

use super::Parser;
use crate::unicode::class;

/// A release of PCRE2.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Version {
    V10_42,
    V10_46,
}

impl Version {
    /// The characters of the version of Unicode that it knows.
    pub(super) fn repertoire(self) -> &'static CharSet {
        static REPERTOIRES: LazyLock<[CharSet; 2]> = LazyLock::new(|| {
            [r"\p{age=14.0}", r"\p{age=16.0}"].map(|age| class(age).unwrap_or_default())
        });
        &REPERTOIRES[self as usize]
    }
}

/// A value for each version, computed on first use.
pub(super) struct PerVersion<T>([OnceLock<T>; 2]);

impl<T> PerVersion<T> {
    pub(super) const fn new() -> Self {
        Self([OnceLock::new(), OnceLock::new()])
    }

    pub(super) fn get(&self, version: Version, compute: impl FnOnce(Version) -> T) -> &T {
        self.0[version as usize].get_or_init(|| compute(version))
    }
}

/// Something that 10.42 accepts and 10.46 reads otherwise.
#[derive(Clone, Copy)]
pub(super) enum Change {
    LooseBraces,
    CaselessCategory,
    BareHex,
    HyphenAfterSet,
    HugeReference,
    WiderWord,
    WiderHexDigits,
    EmojiClusters,
}

impl Change {
    fn scope(self) -> NoteScope {
        match self {
            Change::WiderWord | Change::WiderHexDigits | Change::EmojiClusters => {
                NoteScope::RareCharacters
            }
            _ => NoteScope::AnySearch,
        }
    }

    /// What changed, and what to do about it.
    fn words(self) -> (&'static str, &'static str) {
        const CHOOSE: &str = "use pcre@10.46 for the newer reading";
        match self {
            Change::LooseBraces => (
                "this is plain text in PCRE2 10.42, and a quantifier from 10.43 on",
                r"write `\{` for the character, or both counts with no spaces, or use pcre@10.46",
            ),
            Change::CaselessCategory => (
                "from PCRE2 10.45 on, this takes letters of every case when case is ignored",
                "put it in `(?-i:…)`, or use pcre@10.46",
            ),
            Change::BareHex => (
                r"`\x` with no digits is NUL in PCRE2 10.42, and an error from 10.45 on",
                r"write `\x00`, which pcre@10.46 reads too",
            ),
            Change::HyphenAfterSet => (
                "this hyphen is a member in PCRE2 10.42, and an error in 10.46",
                r"write `\-`",
            ),
            Change::HugeReference => (
                "these are plain digits in PCRE2 10.42, and an error in 10.46",
                "leave out the backslash",
            ),
            Change::WiderWord => (
                "from PCRE2 10.43 on, words also hold non-spacing marks and connecting punctuation",
                CHOOSE,
            ),
            Change::WiderHexDigits => (
                "from PCRE2 10.43 on, this also takes the fullwidth hexadecimal digits",
                "write `0-9A-Fa-f`, or use pcre@10.46",
            ),
            Change::EmojiClusters => (
                "from PCRE2 10.44 on, two emoji are one cluster only if a joiner is between them",
                CHOOSE,
            ),
        }
    }
}

impl Parser<'_> {
    pub(super) fn is_recent(&self) -> bool {
        self.settings.version >= Version::V10_46
    }

    /// Notes that `change` concerns what was read from `start` on, unless it is in force already.
    pub(super) fn note(&mut self, change: Change, start: usize) {
        let (span, (message, help)) = (self.cursor.since(start), change.words());
        // A quantifier is looked for both before and after an item.
        let is_noted = self.notes.last().is_some_and(|last| last.span == span);
        if !self.is_recent() && !is_noted {
            self.notes.push(VersionNote {
                span,
                message,
                help,
                followed: "PCRE2 10.42",
                scope: change.scope(),
            });
        }
    }

    /// Passes over the spaces and tabs that 10.46 allows inside braces.
    pub(super) fn skip_padding(&mut self) {
        if self.is_recent() {
            self.cursor.take_while(is_padding);
        }
    }

    /// Reads an opening brace, and any padding after it.
    pub(super) fn eat_opening_brace(&mut self) -> bool {
        let is_open = self.cursor.eat("{");
        if is_open {
            self.skip_padding();
        }
        is_open
    }

    /// Reads a closing brace, and any padding before it.
    pub(super) fn eat_closing_brace(&mut self) -> bool {
        self.skip_padding();
        self.cursor.eat("}")
    }
}

pub(super) fn is_padding(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t')
}

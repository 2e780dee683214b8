//! How a replacement takes on the letter case of the text that it replaces.

use std::sync::LazyLock;

use dialex_ir::{CharSet, CodePoint, Tables, Unit};

use crate::classes::{emacs_char, text_char};
use crate::tables::{Mapping, WORD};
use crate::{CaseTable, CharTables};

static TITLECASE: LazyLock<Mapping> = LazyLock::new(|| Mapping::standard("titlecase"));
static SPECIAL_UPPER: LazyLock<Mapping> = LazyLock::new(|| Mapping::standard("special-uppercase"));
static SPECIAL_TITLE: LazyLock<Mapping> = LazyLock::new(|| Mapping::standard("special-titlecase"));

/// Where a replacement goes. Emacs treats the two a little differently.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    /// Into a new string.
    String,
    /// Into a buffer.
    Buffer,
}

/// What is done to a replacement.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Conversion {
    /// `upcase`.
    AllCaps,
    /// `upcase-initials`.
    Initials,
}

/// What case conversion needs to know of the tables and the text.
#[derive(Debug)]
pub struct Casing<'t> {
    case: &'t CaseTable,
    word: CharSet,
    /// Word characters that do not start a word.
    prefix: CharSet,
    unit: Unit,
}

impl<'t> Casing<'t> {
    /// The conversion of text in `place`.
    pub fn new(tables: &'t CharTables, unit: Unit, place: Place) -> Self {
        Self {
            case: &tables.case,
            word: tables.members(WORD),
            prefix: match place {
                Place::String => CharSet::empty(),
                Place::Buffer => tables.syntax.prefixes().clone(),
            },
            unit,
        }
    }

    /// `replacement` in the letter case of `replaced`; `None` if it stays as it is.
    ///
    /// Quirk: the text of `\&` and `\N` is converted too, though the manual says otherwise.
    pub fn adapt(&self, replaced: &[u8], replacement: &[u8]) -> Option<Vec<u8>> {
        Some(self.convert(replacement, self.conversion(replaced)?))
    }

    /// The conversion that `replaced` calls for.
    fn conversion(&self, replaced: &[u8]) -> Option<Conversion> {
        let (mut some_lower, mut some_upper) = (false, false);
        let (mut long_word, mut all_capitalized) = (false, true);
        let mut in_word = self.word.contains('\n');
        for code in self.chars(replaced) {
            let (lower, upper) = (self.case.is_lower(code), self.case.is_upper(code));
            some_lower |= lower;
            some_upper |= upper;
            long_word |= in_word && (lower || upper);
            // Quirk: a space or comma that follows no word counts as an uncapitalized initial.
            all_capitalized &= in_word || upper;
            in_word = self.word.contains(code);
        }
        match (long_word, all_capitalized) {
            (true, _) if !some_lower => Some(Conversion::AllCaps),
            (true, true) => Some(Conversion::Initials),
            // Quirk: the manual calls one-letter words capitalized, but Emacs upcases all.
            (false, true) if some_upper => Some(Conversion::AllCaps),
            _ => None,
        }
    }

    /// `text` after `conversion`.
    fn convert(&self, text: &[u8], conversion: Conversion) -> Vec<u8> {
        let mut converted = Vec::with_capacity(text.len());
        let mut in_word = false;
        for code in self.chars(text) {
            let mut push = |image| {
                let image = text_char(image, self.unit).unwrap_or(code);
                self.unit.encode(image, &mut converted);
            };
            match conversion {
                Conversion::Initials if in_word => push(code),
                _ => self.raise(code, conversion, push),
            }
            in_word = self.word.contains(code) && (in_word || !self.prefix.contains(code));
        }
        converted
    }

    /// Passes the upper or title case of `code` to `push`; it may be several characters.
    fn raise(&self, code: CodePoint, conversion: Conversion, mut push: impl FnMut(CodePoint)) {
        let (special, simple) = match conversion {
            Conversion::AllCaps => (SPECIAL_UPPER.images(code), None),
            Conversion::Initials => (SPECIAL_TITLE.images(code), TITLECASE.get(code)),
        };
        if special.is_empty() {
            push(simple.unwrap_or_else(|| self.case.upcase(code)));
        }
        special.iter().for_each(|&(_, image)| push(image));
    }

    fn chars(&self, text: &[u8]) -> impl Iterator<Item = CodePoint> {
        let unit = self.unit;
        unit.chars(text).map(move |code| emacs_char(code, unit))
    }
}

/// [`Casing::adapt`] for a string, whose words are those of `syntax` or of the standard table.
pub(crate) fn adapt_case(
    replaced: &[u8],
    replacement: &[u8],
    unit: Unit,
    syntax: Option<&dyn Tables>,
) -> Option<Vec<u8>> {
    let mut casing = Casing::new(CharTables::standard(), unit, Place::String);
    if let Some(tables) = syntax {
        casing.word = tables.members(WORD);
    }
    casing.adapt(replaced, replacement)
}

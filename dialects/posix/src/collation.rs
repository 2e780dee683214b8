//! What a locale's collation adds to bracket expressions.

use std::sync::LazyLock;

use dialex_ir::{CharSet, CodePoint, Fold, Unit};
use unicode_normalization::char::{decompose_canonical, decompose_compatible, is_combining_mark};

/// Only ideographs have decompositions above this.
const LAST_ACCENTED: char = '\u{1FFFF}';

/// Which characters are equivalent, and which sequences collate as one element.
///
/// The default is the C locale's: each character is an element, and equivalent to itself alone.
/// Ranges always run in the order of code points, where an element comes after its first character.
#[derive(Clone, Debug, Default)]
pub struct Collation {
    /// A function, so that the linker drops Unicode's decompositions unless they are asked for.
    primary_keys: Option<fn() -> Fold>,
    elements: Vec<String>,
}

impl Collation {
    /// The collation of the C locale.
    pub const fn new() -> Self {
        Self {
            primary_keys: None,
            elements: Vec::new(),
        }
    }

    /// Makes letters that differ only in their accents equivalent, so that `[[=e=]]` matches é, è
    /// and ê. It has no effect where a character is a byte.
    #[must_use]
    pub fn ignoring_accents(mut self) -> Self {
        self.primary_keys = Some(base_letters);
        self
    }

    /// Makes all forms of a letter equivalent, as glibc does in a language's locale: `[[=e=]]`
    /// then matches E, É and the fullwidth ｅ too. It has no effect where a character is a byte.
    #[must_use]
    pub fn ignoring_accents_and_case(mut self) -> Self {
        self.primary_keys = Some(plain_letters);
        self
    }

    /// Declares an element of several characters, so that `[[.ch.]]` matches `ch`.
    #[must_use]
    pub fn with_element(mut self, element: &str) -> Self {
        self.elements.push(element.to_owned());
        self
    }

    /// The declared elements that are longer than a character.
    pub(crate) fn elements(&self, unit: Unit) -> impl Iterator<Item = Vec<CodePoint>> {
        let spell = move |element: &String| unit.chars(element.as_bytes()).collect::<Vec<_>>();
        self.elements
            .iter()
            .map(spell)
            .filter(|spelling| spelling.len() > 1)
    }

    /// The members of `[[=code=]]`.
    pub(crate) fn equivalents(&self, code: CodePoint, unit: Unit) -> CharSet {
        let alone = CharSet::single(code);
        match (self.primary_keys, unit) {
            (Some(keys), Unit::Char) => keys().close(&alone),
            _ => alone,
        }
    }
}

/// Maps each accented letter to the letter under its accents.
fn base_letters() -> Fold {
    static BASES: LazyLock<Fold> = LazyLock::new(|| {
        let pair = |letter| Some((CodePoint::from(letter), base_letter(letter)?.into()));
        Fold::new(('À'..=LAST_ACCENTED).filter_map(pair))
    });
    BASES.clone()
}

fn base_letter(letter: char) -> Option<char> {
    let (mut base, mut only_marks_follow) = (None, true);
    decompose_canonical(letter, |part| match base {
        None => base = Some(part),
        Some(_) => only_marks_follow &= is_combining_mark(part),
    });
    base.filter(|&base| base != letter && only_marks_follow && base.is_alphabetic())
}

/// Maps each form of a letter to the small letter without accents.
fn plain_letters() -> Fold {
    static LETTERS: LazyLock<Fold> = LazyLock::new(|| {
        let pair = |letter| Some((CodePoint::from(letter), plain_letter(letter)?.into()));
        Fold::new(('A'..=LAST_ACCENTED).filter_map(pair))
    });
    LETTERS.clone()
}

fn plain_letter(letter: char) -> Option<char> {
    let (mut base, mut only_marks_follow) = (None, true);
    decompose_compatible(letter, |part| match base {
        None => base = part.to_lowercase().next(),
        Some(_) => only_marks_follow &= is_combining_mark(part),
    });
    // Unicode does not decompose a stroke.
    let base = match base? {
        'đ' | 'ð' => 'd',
        'ħ' => 'h',
        'ł' => 'l',
        'ø' => 'o',
        other => other,
    };
    (base != letter && only_marks_follow && base.is_alphabetic()).then_some(base)
}

//! What a locale's collation adds to bracket expressions.

use std::sync::LazyLock;

use dialex_ir::{CharSet, CodePoint, Fold, Unit};
use unicode_normalization::char::{decompose_canonical, is_combining_mark};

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

    /// Declares an element of several characters, so that `[[.ch.]]` matches `ch`.
    #[must_use]
    pub fn with_element(mut self, element: &str) -> Self {
        self.elements.push(element.to_owned());
        self
    }

    /// The declared elements that are longer than a character.
    pub(crate) fn elements(&self, unit: Unit) -> impl Iterator<Item = Vec<CodePoint>> {
        let spell = move |element: &String| unit.chars(element.as_bytes()).collect::<Vec<_>>();
        self.elements.iter().map(spell).filter(|it| it.len() > 1)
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
    /// Only ideographs have canonical decompositions above this.
    const LAST_ACCENTED: char = '\u{1FFFF}';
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

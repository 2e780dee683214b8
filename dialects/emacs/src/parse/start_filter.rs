//! A quirk of Emacs's searches, which its own test suite records.
//!
//! Emacs tries to match only before characters that it thinks can start a match. In working them
//! out it assumes that `X\{N,\}` consumes something, even if `X` can be empty. So
//! `\([a-c]*\)\{2,\}` finds `abc` in `gabc`, and not the empty text before it.

use dialex_ir::unit::{FIRST_STRAY, LAST_STRAY, stray_byte};
use dialex_ir::{
    CharSet, Class, CodePoint, Direction, Error, Formula, Kind, Limits, Node, Pattern, Polarity,
    Repeat, TableEntry, Unit,
};

use crate::classes::{Alphabet, NamedClass, without};

/// The characters before which a search may find a match, where that rules some matches out.
#[derive(Clone, Debug)]
pub struct StartFilter(Class);

impl StartFilter {
    /// The filter for `pattern`, which was parsed from `source`. Hardly any pattern has one.
    pub(super) fn of(pattern: &Pattern, source: &[u8], alphabet: Alphabet<'_>) -> Option<Self> {
        if !source.windows(3).any(|text| text == br",\}") {
            return None;
        }
        let mut walk = Walk {
            source,
            alphabet,
            unit: pattern.semantics().unit,
            first: Vec::new(),
            by_tables: Vec::new(),
            stopped_early: false,
        };
        let can_be_empty = walk.passes(pattern.root())?;
        (walk.stopped_early && !can_be_empty).then(|| Self(walk.into_class()))
    }

    /// Whether a search tries to match before `code`.
    pub fn admits(&self, code: CodePoint) -> bool {
        self.0.set().contains(code)
    }

    /// `pattern` with the filter built in, as a forward search through a whole text applies it.
    pub fn guard(&self, pattern: &Pattern, limits: &Limits) -> Result<Pattern, Error> {
        let (root, span) = (pattern.root(), pattern.root().span());
        let first = Node::class(self.0.clone(), span);
        let guard = Node::look(Direction::Ahead, Polarity::Positive, first, span);
        let root = Node::concat(vec![guard, root.clone()], span);
        let guarded = Pattern::new(root, pattern.semantics(), limits)?;
        Ok(guarded.with_groups_up_to(pattern.group_count()))
    }
}

struct Walk<'a> {
    source: &'a [u8],
    alphabet: Alphabet<'a>,
    unit: Unit,
    /// What a match may start with, once the text's character is in its canonical form.
    first: Vec<(CodePoint, CodePoint)>,
    /// The same, where tables decide it.
    by_tables: Vec<Formula>,
    stopped_early: bool,
}

impl Walk<'_> {
    /// Gathers what `node` can start with, and tells whether Emacs goes on to what follows it.
    /// `None` if Emacs gives up, and tries every position.
    fn passes(&mut self, node: &Node) -> Option<bool> {
        let written = &self.source[node.span().range()];
        match node.kind() {
            Kind::Char(_) | Kind::Class(_) => self.gather(node, written).map(|()| false),
            Kind::Alternation(branches) => branches
                .iter()
                .try_fold(false, |any, branch| Some(self.passes(branch)? || any)),
            Kind::Repeat(repeat) => self.passes_repeat(repeat, written),
            _ => node
                .children()
                .try_fold(true, |all, item| Some(all && self.passes(item)?)),
        }
    }

    fn passes_repeat(&mut self, repeat: &Repeat, written: &[u8]) -> Option<bool> {
        if repeat.count.max == Some(0) {
            return Some(true);
        }
        let body_passes = self.passes(&repeat.body)?;
        let stops = repeat.count.min > 0 && written.ends_with(br",\}");
        self.stopped_early |= body_passes && stops;
        Some(repeat.count.min == 0 || (body_passes && !stops))
    }

    fn gather(&mut self, node: &Node, written: &[u8]) -> Option<()> {
        let is_open_ended = match written {
            b"." | [b'\\', b'w' | b'W' | b's' | b'S', ..] => return None,
            [b'\\', b'c' | b'C', ..] | [b'[', b'^', ..] => true,
            _ => NamedClass::all().any(|class| !class.is_ascii() && names(written, class)),
        };
        if is_open_ended {
            // Emacs marks each byte that can start a multibyte character, even for unibyte text.
            self.first.push(match self.unit {
                Unit::Char => (0x80, LAST_STRAY),
                Unit::Byte => (0xC0, 0xF8),
            });
        }
        if let Kind::Class(class) = node.kind()
            && let Some(formula) = class.formula()
        {
            self.by_tables.push(match (self.unit, written) {
                (Unit::Byte, &[b'\\', letter, name]) => {
                    self.unibyte_category(formula, letter, name)
                }
                _ => formula.clone(),
            });
            return Some(());
        }
        let set = node.as_set()?;
        let mut members = self.alphabet.only_canonical(&set);
        if written.starts_with(b"[") {
            // A bracket expression keeps the characters that it lists, beside their canonical forms.
            members = members.union(&set.intersection(&self.unit.chars(written).collect()));
        }
        self.first.extend(members.ranges());
        if self.unit == Unit::Char && !is_open_ended {
            self.first.extend(alike_in_first_byte(&members));
        }
        Some(())
    }

    /// For `\c` and `\C`, Emacs asks about the Latin-1 character of each raw byte.
    fn unibyte_category(&self, formula: &Formula, letter: u8, name: u8) -> Formula {
        let high = CharSet::range(0x80u32, 0xFFu32);
        let members = self.alphabet.members(TableEntry::Category(name.into()));
        let latin_1 = match letter {
            b'c' => high.intersection(&members),
            _ => high.difference(&members),
        };
        let ascii = without(formula.clone(), Formula::Fixed(high));
        Formula::Union(vec![ascii, Formula::Fixed(latin_1)])
    }

    fn into_class(mut self) -> Class {
        let first = CharSet::from_ranges(self.first).intersection(&CharSet::all(self.unit));
        let fixed = self.alphabet.close(self.alphabet.only_canonical(&first));
        if self.by_tables.is_empty() {
            return fixed.into();
        }
        self.by_tables.push(Formula::Fixed(fixed));
        self.alphabet.resolve(Formula::Union(self.by_tables))
    }
}

fn names(written: &[u8], class: NamedClass) -> bool {
    let name = format!("[:{}:]", class.name());
    written.windows(name.len()).any(|it| it == name.as_bytes())
}

/// Emacs looks at the first byte of a character alone, and takes a raw byte for a first byte too.
fn alike_in_first_byte(members: &CharSet) -> impl Iterator<Item = (CodePoint, CodePoint)> {
    let raw = members.intersection(&CharSet::range(FIRST_STRAY, LAST_STRAY));
    let raw: Vec<_> = raw.iter().filter_map(stray_byte).collect();
    (0xC0..=0xF4).filter_map(move |byte| {
        let (low, high) = starting_with(byte);
        let is_met = raw.contains(&byte) || !members.is_disjoint(&CharSet::range(low, high));
        is_met.then_some((low, high))
    })
}

/// The characters that start with `byte` in Emacs's encoding, where a raw byte takes two.
fn starting_with(byte: u8) -> (CodePoint, CodePoint) {
    let (origin, least, index, tail_bits) = match byte {
        ..0xC2 => (FIRST_STRAY, FIRST_STRAY, byte & 0x01, 6),
        0xC2..0xE0 => (0, 0x80, byte & 0x1F, 6),
        0xE0..0xF0 => (0, 0x800, byte & 0x0F, 12),
        0xF0..0xF4 => (0, 0x1_0000, byte & 0x07, 18),
        0xF4.. => return (0x10_0000, char::MAX.into()),
    };
    let low = origin + (CodePoint::from(index) << tail_bits);
    (low.max(least), low + (1 << tail_bits) - 1)
}

//! Writing a set of characters as a bracket expression, in the order that Emacs gives it.

use dialex_ir::{CharSet, Polarity, Unit};

use super::lisp::{Character, FIRST_RAW_BYTE, MAX_CHARACTER, characters, to_code_point};
use super::names::UNMATCHABLE;
use super::output::Binding;
use crate::quote;

const CLOSE: Character = b']' as Character;
const CARET: Character = b'^' as Character;
const DASH: Character = b'-' as Character;

/// The members of an `any` form.
#[derive(Debug, Default)]
pub(super) struct Bracket {
    pub ranges: Vec<(Character, Character)>,
    pub classes: Vec<&'static str>,
}

#[derive(Clone, Copy, PartialEq)]
enum Item {
    Range(Character, Character),
    Class(&'static str),
}

pub(super) fn outside(set: &CharSet) -> CharSet {
    CharSet::range(0u32, MAX_CHARACTER).difference(set)
}

/// What Emacs takes to be [`outside`] a set.
pub(super) fn complement(set: &CharSet) -> CharSet {
    match outside(set) {
        // Quirk: the last raw byte is lost when it would be a range on its own.
        rest if set.contains(MAX_CHARACTER - 1) => rest.difference(&CharSet::single(MAX_CHARACTER)),
        rest => rest,
    }
}

impl Bracket {
    /// The result of set operations, turned inside out if that is how it would be written.
    pub(super) fn of_set(set: &CharSet) -> (Self, Polarity) {
        // Only a complement holds this character, which is neither Unicode nor a raw byte.
        const UNASSIGNED: Character = 0x3F_FEFF;
        let (set, polarity) = match set.contains(UNASSIGNED) {
            true => (complement(set), Polarity::Negative),
            false => (set.clone(), Polarity::Positive),
        };
        let (ranges, classes) = (set.ranges().to_vec(), Vec::new());
        (Self { ranges, classes }, polarity)
    }

    pub(super) fn write(&self, polarity: Polarity, unit: Unit) -> (Vec<Character>, Binding) {
        let set = CharSet::from_ranges(self.ranges.iter().copied());
        let ranges = set.ranges().iter().filter_map(|&range| narrow(range, unit));
        let ranges: Vec<_> = ranges.collect();
        let mut out = Vec::new();
        match (&ranges[..], &self.classes[..], polarity) {
            ([], [], Polarity::Positive) => return (characters(UNMATCHABLE), Binding::Sequence),
            ([], [], Polarity::Negative) => out = characters("[^z-a]"),
            ([(0x0A, 0x0A)], [], Polarity::Negative) => out = characters("."),
            (&[(low, high)], [], Polarity::Positive) if low == high => out.extend(quote(&[low])),
            _ => {
                out.push('['.into());
                out.extend((polarity == Polarity::Negative).then_some(CARET));
                for item in arrange(&ranges, &self.classes, polarity) {
                    item.write(&mut out);
                }
                out.push(CLOSE);
            }
        }
        (out, Binding::Atom)
    }
}

/// Draws in each end of a range that no text of this `unit` holds.
fn narrow((low, high): (Character, Character), unit: Unit) -> Option<(Character, Character)> {
    let is_held = |end: &Character| to_code_point(*end, unit).is_some();
    let mut lows = [low, 0xE000, FIRST_RAW_BYTE].into_iter().filter(is_held);
    let mut highs = [high, 0x10_FFFF, 0xD7FF, 0x7F].into_iter().filter(is_held);
    let (low, high) = (
        lows.find(|&edge| edge >= low)?,
        highs.find(|&edge| edge <= high)?,
    );
    (low <= high).then_some((low, high))
}

/// Puts `]` first, `-` last and `^` anywhere but first.
fn arrange(
    ranges: &[(Character, Character)],
    classes: &[&'static str],
    polarity: Polarity,
) -> Vec<Item> {
    let mut items = Vec::new();
    let mut dash = None;
    for &(mut low, mut high) in ranges {
        if low == DASH || (low, high) == (DASH - 1, DASH) {
            dash = Some(Item::Range(DASH, DASH));
            (low, high) = if low == DASH {
                (low + 1, high)
            } else {
                (low, low)
            };
        }
        if high == CLOSE && low < CLOSE {
            items.insert(0, Item::Range(CLOSE, CLOSE));
            high -= 1;
        }
        if low == CLOSE {
            items.insert(0, Item::Range(low, high));
        } else if low <= high {
            items.push(Item::Range(low, high));
        }
    }
    items.extend(classes.iter().copied().map(Item::Class));
    match items[..] {
        [Item::Range(CARET, _), _, ..] => items.rotate_left(1),
        [Item::Range(CARET, _)] if dash.is_some() => items.splice(0..0, dash.take()).for_each(drop),
        // Emacs 28 leaves this range as it is, and so negates the set. Later versions split it.
        [Item::Range(CARET, high)] if polarity == Polarity::Positive => {
            items = vec![Item::Range(CARET + 1, high), Item::Range(CARET, CARET)];
        }
        _ => {}
    }
    items.extend(dash);
    items
}

impl Item {
    fn write(self, out: &mut Vec<Character>) {
        match self {
            Item::Range(low, high) if high - low < 2 => out.extend(low..=high),
            Item::Range(low, high) => out.extend([low, DASH, high]),
            Item::Class(name) => out.extend(characters(&format!("[:{name}:]"))),
        }
    }
}

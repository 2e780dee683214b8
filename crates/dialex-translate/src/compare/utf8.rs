//! Which characters a pattern of bytes can tell apart in valid UTF-8.

use std::collections::BTreeSet;

use dialex_ir::{CharSet, CodePoint, Direction, Unit};

use super::budget::Budget;
use super::term::Term;
use super::{Doubt, alphabet, scripts};

/// Sets of characters that tell apart all that `term`, which reads bytes, does.
pub(super) fn sets_of(term: &Term, budget: &mut Budget) -> Result<Vec<CharSet>, Doubt> {
    let rules = scripts::rules(std::slice::from_ref(term));
    let mut bytes = alphabet::sets_behind(term);
    bytes.extend(rules.iter().flat_map(|rule| rule.kinds()));
    let mut sets = Vec::new();
    let mut pending = vec![std::slice::from_ref(term)];
    while let Some(items) = pending.pop() {
        // The bytes of a whole character match nothing else, so they single out only that one.
        if let Some((code, length)) = spelled_character(items) {
            sets.push(CharSet::single(code));
            pending.push(&items[length..]);
            continue;
        }
        let Some((first, rest)) = items.split_first() else {
            continue;
        };
        pending.push(rest);
        match first {
            Term::Set(set) => bytes.extend([set.clone()]),
            Term::Guard(guard) => bytes.extend(guard.sets(Direction::Ahead).cloned()),
            Term::Sequence(items) => pending.push(items),
            _ => pending.extend(first.children().chunks(1)),
        }
    }
    sets.extend(sets_of_encodings(&bytes, budget)?);
    Ok(sets)
}

/// The character of several bytes that `items` begin by spelling, and its length.
fn spelled_character(items: &[Term]) -> Option<(CodePoint, usize)> {
    let byte = |item: &Term| match item {
        Term::Set(set) => u8::try_from(set.as_single()?).ok(),
        _ => None,
    };
    let bytes: Vec<_> = items.iter().take(4).map_while(byte).collect();
    Unit::Char.first(&bytes).filter(|found| found.1 > 1)
}

/// Sets of characters that tell apart all whose UTF-8 forms the sets of `bytes` do.
fn sets_of_encodings(
    bytes: &BTreeSet<CharSet>,
    budget: &mut Budget,
) -> Result<Vec<CharSet>, Doubt> {
    /// For each longer form: its first and last character, the marks of its first byte, and the
    /// bits that its other bytes hold.
    const FORMS: [(CodePoint, CodePoint, u32, u32); 3] = [
        (0x80, 0x7FF, 0xC0, 6),
        (0x800, 0xFFFF, 0xE0, 12),
        (0x1_0000, 0x10_FFFF, 0xF0, 18),
    ];
    let mut sets: Vec<_> = FORMS
        .iter()
        .map(|form| CharSet::range(form.0, form.1))
        .collect();
    sets.extend(bytes.iter().map(|set| set.intersection(&CharSet::ascii())));
    // `first..=last` with the six bits at `shift` in `digits`, after subtracting `marks`.
    let mut add = |digits: &CharSet, marks: u32, shift: u32, first: u32, last: u32| {
        let blocks = (first >> (shift + 6))..=(last >> (shift + 6));
        budget.spend(2 * blocks.clone().count() * digits.ranges().len())?;
        let ranges = blocks.flat_map(|block| {
            digits.ranges().iter().map(move |&(low, high)| {
                let code = |digit: u32| ((block << 6) + digit - marks) << shift;
                (code(low).max(first), (code(high + 1) - 1).min(last))
            })
        });
        sets.push(CharSet::from_ranges(ranges));
        Ok(())
    };
    let parts = |low: u32, high: u32| {
        let whole = CharSet::range(low, high);
        let parts = bytes.iter().map(|set| set.intersection(&whole));
        parts
            .filter(|set| !set.is_empty() && *set != whole)
            .collect::<BTreeSet<_>>()
    };
    for (first, last, marks, bits) in FORMS {
        for leads in parts(marks + (first >> bits), marks + (last >> bits)) {
            add(&leads, marks, bits, first, last)?;
        }
        for continuations in parts(0x80, 0xBF) {
            for shift in (0..bits).step_by(6) {
                add(&continuations, 0x80, shift, first, last)?;
            }
        }
    }
    Ok(sets)
}

//! `regexp-opt`: one regexp for a set of strings, which prefers the longest.
//!
//! The result is factored as Emacs factors it. That is more than looks: with case ignored, the
//! order of the branches decides which string matches.

use dialex_ir::CharSet;

use super::lisp::{Character, characters};
use super::names::UNMATCHABLE;
use crate::quote;

/// What surrounds the result of `regexp-opt`: its PAREN argument.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Paren<'a> {
    /// `nil`: `\(?:` and `\)`, if a postfix operator would need them.
    #[default]
    Shy,
    /// `t`: `\(` and `\)`.
    Group,
    /// `words`: `\<\(` and `\)\>`.
    Words,
    /// `symbols`: `\_<\(` and `\)\_>`.
    Symbols,
    /// A string, such as `\(?1:`, and `\)`.
    Opening(&'a str),
}

/// Sorted and distinct.
type Strings<'a> = Vec<&'a [Character]>;

/// What is still to be written. Keeping it on the heap lets the factoring go to any depth.
enum Step<'a> {
    Syntax(&'static str),
    Quoted(&'a [Character]),
    Letters(Vec<Character>),
    Bare(Strings<'a>),
    /// In a shy group, unless it holds together without one.
    Enclosed(Strings<'a>),
}

/// A regexp that matches any of `strings`.
pub fn regexp_opt(mut strings: Vec<&[Character]>, paren: Paren) -> Vec<Character> {
    strings.sort_unstable();
    strings.dedup();
    let (opening, step, closing) = match paren {
        Paren::Shy => ("", Step::Enclosed(strings), ""),
        Paren::Group => (r"\(", Step::Bare(strings), r"\)"),
        Paren::Words => (r"\<\(", Step::Bare(strings), r"\)\>"),
        Paren::Symbols => (r"\_<\(", Step::Bare(strings), r"\)\_>"),
        Paren::Opening(opening) => (opening, Step::Bare(strings), r"\)"),
    };
    let mut out = characters(opening);
    let mut pending = vec![Step::Syntax(closing), step];
    while let Some(step) = pending.pop() {
        match step {
            Step::Syntax(text) => out.extend(characters(text)),
            Step::Quoted(text) => out.extend(quote(text)),
            Step::Letters(letters) => out.extend(regexp_opt_charset(&letters)),
            Step::Enclosed(strings) if !holds_together(&strings) => {
                let (open, close) = (Step::Syntax(r"\(?:"), Step::Syntax(r"\)"));
                pending.extend([close, Step::Bare(strings), open]);
            }
            Step::Enclosed(strings) | Step::Bare(strings) => {
                pending.extend(factor(strings).into_iter().rev());
            }
        }
    }
    out
}

fn holds_together(strings: &Strings) -> bool {
    match strings[..] {
        [] => false,
        // Quirk: Emacs leaves `a?` bare, so a `?` after it makes it lazy rather than optional.
        [[], _, ..] => true,
        _ => strings.iter().all(|string| string.len() == 1),
    }
}

fn factor(mut strings: Strings<'_>) -> Vec<Step<'_>> {
    match strings[..] {
        [] => return vec![Step::Syntax(UNMATCHABLE)],
        [only] => return vec![Step::Quoted(only)],
        [[], ..] => return vec![Step::Enclosed(strings.split_off(1)), Step::Syntax("?")],
        _ => {}
    }
    let (letters, longer): (Strings, Strings) =
        strings.iter().partition(|string| string.len() == 1);
    if letters.len() > 1 && strings[0].len() == 1 {
        let letters = Step::Letters(letters.concat());
        if longer.is_empty() {
            return vec![letters];
        }
        return vec![Step::Bare(longer), Step::Syntax(r"\|"), letters];
    }
    let (first, last) = (strings[0], strings[strings.len() - 1]);
    let prefix = shared(first.iter(), last.iter());
    if prefix > 0 {
        let rests = strings.iter().map(|string| &string[prefix..]).collect();
        return vec![Step::Quoted(&first[..prefix]), Step::Enclosed(rests)];
    }
    let suffix = strings.iter().fold(first.len(), |most, string| {
        shared(first.iter().rev().take(most), string.iter().rev())
    });
    if suffix > 0 {
        let mut stems: Strings = strings
            .iter()
            .map(|string| &string[..string.len() - suffix])
            .collect();
        stems.sort_unstable();
        let suffix = Step::Quoted(&first[first.len() - suffix..]);
        return vec![Step::Enclosed(stems), suffix];
    }
    branches(&strings, letters.len())
}

fn shared<T: PartialEq>(one: impl Iterator<Item = T>, other: impl Iterator<Item = T>) -> usize {
    one.zip(other).take_while(|(a, b)| a == b).count()
}

/// A branch for each first letter, until the strings that are left can be factored: they all end
/// alike, or they start with one of several strings that are single `letters`.
fn branches<'a>(strings: &[&'a [Character]], letters: usize) -> Vec<Step<'a>> {
    let same_ending = strings.chunk_by(|a, b| a.last() == b.last()).next_back();
    let same_ending = same_ending.map_or(0, <[_]>::len);
    let mut steps = Vec::new();
    let mut rest = strings;
    while rest.len() > same_ending && (letters < 2 || rest[0].len() > 1) {
        let alike = rest.partition_point(|string| string[0] == rest[0][0]);
        if alike == rest.len() {
            break;
        }
        steps.extend([Step::Bare(rest[..alike].to_vec()), Step::Syntax(r"\|")]);
        rest = &rest[alike..];
    }
    steps.push(Step::Bare(rest.to_vec()));
    steps
}

/// A regexp that matches any one of `letters`.
pub fn regexp_opt_charset(letters: &[Character]) -> Vec<Character> {
    const SHORTEST_RANGE: u32 = 4;
    let set = CharSet::from_ranges(letters.iter().map(|&letter| (letter, letter)));
    if set.is_empty() {
        return characters(UNMATCHABLE);
    } else if let Some(only) = set.as_single() {
        return quote(&[only]).collect();
    } else if set == CharSet::of("^-") {
        return characters("[-^]");
    }
    let present = |special: &'static str| {
        let special = special.chars().map(Character::from);
        special.filter(|&character| set.contains(character))
    };
    let mut out = characters("[");
    out.extend(present("]"));
    for &(low, high) in set.difference(&CharSet::of("]^-")).ranges() {
        if high - low + 1 >= SHORTEST_RANGE {
            out.extend([low, '-'.into(), high]);
        } else {
            out.extend(low..=high);
        }
    }
    out.extend(present("^-"));
    out.push(']'.into());
    out
}

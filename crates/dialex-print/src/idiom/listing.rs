//! The members of a bracket, in the order that the source gave them.
//!
//! The IR keeps only a class's set. This cuts the source's text where most dialects would, and asks
//! the source's frontend what each piece means. It can be wrong, so its user checks the result.

use dialex_ir::{CharSet, CodePoint};

use crate::bracket::BracketStyle;
use crate::mode::Mode;

/// The most cases that one letter has.
const MOST_CASES: usize = 4;

/// One member of a bracket.
pub(super) enum Member {
    Range(CodePoint, CodePoint),
    /// A class such as `[:alpha:]` or `\w`, with its characters.
    Named(CharSet),
}

impl Member {
    pub fn set(&self) -> CharSet {
        match self {
            Member::Range(low, high) => CharSet::range(*low, *high),
            Member::Named(set) => set.clone(),
        }
    }
}

/// A bracket as it was written.
pub(super) struct Listing {
    pub negated: bool,
    pub members: Vec<Member>,
}

impl Listing {
    /// The listing for a class that has the characters of `set`, and was written as `written`.
    /// What is no bracket, such as `\w` or `é`, is a listing of itself.
    pub fn of(written: &str, set: &CharSet, source: &Mode) -> Option<Self> {
        let Some(inside) = written.strip_prefix('[') else {
            let letter = CharSet::of(written)
                .as_single()
                .filter(|_| set.len() <= MOST_CASES);
            let member = match set.as_single().or(letter) {
                Some(code) => Member::Range(code, code),
                None => Member::Named(set.clone()),
            };
            return Some(Self {
                negated: false,
                members: vec![member],
            });
        };
        let inside = inside.strip_suffix(']')?;
        let mut rest = inside.strip_prefix('^').unwrap_or(inside);
        let negated = rest.len() < inside.len();
        let mut members = Vec::new();
        while !rest.is_empty() {
            let mut member = next_member(&mut rest, source)?;
            if let Member::Range(_, high) = &mut member
                && let Some(after) = rest.strip_prefix('-').filter(|after| !after.is_empty())
            {
                rest = after;
                *high = next_member(&mut rest, source)?.set().as_single()?;
            }
            members.push(member);
        }
        Some(Self { negated, members })
    }

    /// The characters of the members for which `is_wanted` holds.
    pub fn union(&self, is_wanted: impl Fn(&Member) -> bool) -> CharSet {
        let wanted = self.members.iter().filter(|member| is_wanted(member));
        CharSet::from_ranges(wanted.flat_map(|member| member.set().ranges().to_vec()))
    }
}

fn next_member(rest: &mut &str, source: &Mode) -> Option<Member> {
    let (token, after) = rest.split_at_checked(token_length(rest, source)?)?;
    *rest = after;
    let set = match token.parse::<char>() {
        Ok(character) => CharSet::single(character),
        Err(_) => source.parse_class(&format!("[{token}]"))?.set().clone(),
    };
    Some(match set.as_single() {
        Some(code) => Member::Range(code, code),
        None => Member::Named(set),
    })
}

/// The length of the character, escape or `[:name:]` that `text` starts with.
fn token_length(text: &str, source: &Mode) -> Option<usize> {
    let has_escapes = source.notation().brackets == BracketStyle::Escaped;
    let through = |end: &str| Some(2 + text.get(2..)?.find(end)? + end.len());
    let digits = |most, radix| {
        let following = text.chars().skip(2).take(most);
        Some(2 + following.take_while(|c| c.is_digit(radix)).count())
    };
    let single = text.chars().next().map(char::len_utf8);
    match text.as_bytes() {
        [b'[', mark @ (b':' | b'.' | b'='), ..] => {
            through(&format!("{}]", char::from(*mark))).or(single)
        }
        _ if !has_escapes => single,
        [b'\\', letter, b'{', ..] if b"pPxuUoN".contains(letter) => through("}"),
        [b'\\', b'p' | b'P' | b'c', ..] => Some(3),
        [b'\\', b'x', ..] => digits(2, 16),
        [b'\\', b'u', ..] => digits(4, 16),
        [b'\\', b'U', ..] => digits(8, 16),
        [b'\\', b'0'..=b'7', ..] => digits(2, 8),
        [b'\\', ..] => Some(1 + text[1..].chars().next()?.len_utf8()),
        _ => single,
    }
}

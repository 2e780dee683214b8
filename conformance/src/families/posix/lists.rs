//! Writes out the terms of bracket expressions that glibc gets wrong, as the characters of the
//! request's text that they hold. This reading of lists shares nothing with the frontend but the
//! tables that were dumped from glibc.

use dialex_ir::{CodePoint, Frontend};
use dialex_posix::{Syntax, locale};

use super::standard;
use crate::{Dialect, Flags, Request};

/// `request` with its lists written out: the terms outside ASCII, and where the standard's way of
/// ignoring case applies, every range and class of one case. So too the ranges that sed reads twice.
pub fn written_out(request: &Request) -> Option<Request> {
    let bytes = request.flags.contains(Flags::BYTES);
    let (mut rest, mut pattern) = (&request.pattern[..], Vec::new());
    while !rest.is_empty() {
        let length = match rest {
            [b'\\', _, ..] => 2,
            [b'[', ..] => standard::bracket(rest),
            _ => 1,
        };
        let (token, after) = rest.split_at(length);
        match token {
            [b'[', ..] if bytes => {
                let list = rewrite(
                    &token
                        .iter()
                        .map(|&byte| char::from(byte))
                        .collect::<String>(),
                    request,
                );
                pattern.extend(list.chars().map(|letter| letter as u8));
            }
            [b'[', ..] => pattern.extend(rewrite(str::from_utf8(token).ok()?, request).bytes()),
            _ => pattern.extend(token),
        }
        rest = after;
    }
    Some(request.changed(|changed| changed.pattern = pattern))
}

/// Whether the text's cases are tried against the list as written.
pub fn tries_each_case(request: &Request) -> bool {
    request.flags.contains(Flags::ICASE) && matches!(request.dialect, Dialect::Bre | Dialect::Ere)
}

/// Whether sed reads each range both as written and in upper case.
pub fn is_read_twice(request: &Request) -> bool {
    request.op.replaces() && request.flags.contains(Flags::ICASE | Flags::BYTES)
}

fn rewrite(list: &str, request: &Request) -> String {
    let (opening, mut rest) = list.split_at(if list.starts_with("[^") { 2 } else { 1 });
    let mut rewritten = opening.to_owned();
    while rest.len() > 1 {
        let (first, mut after) = term(rest);
        let mut last = None;
        if let Some(end) = after.strip_prefix('-').filter(|end| end.len() > 1) {
            let (end, after_end) = term(end);
            (last, after) = (Some(end), after_end);
        }
        let as_written = &rest[..rest.len() - after.len()];
        rewritten += &members(first, last, request).unwrap_or_else(|| as_written.to_owned());
        rest = after;
    }
    rewritten + rest
}

/// The first term of `list`, and what follows it.
fn term(list: &str) -> (&str, &str) {
    let named = [("[.", ".]"), ("[=", "=]"), ("[:", ":]")]
        .into_iter()
        .find_map(|(open, close)| {
            Some(list.strip_prefix(open)?.find(close)? + open.len() + close.len())
        });
    list.split_at(named.unwrap_or(list.chars().next().map_or(0, char::len_utf8)))
}

/// The one character that a term names.
fn character(term: &str) -> Option<char> {
    match term.chars().collect::<Vec<_>>()[..] {
        [only] | ['[', '.' | '=', only, _, _] => Some(only),
        _ => None,
    }
}

/// The members of a term or range, if it is one to write out.
fn members(first: &str, last: Option<&str>, request: &Request) -> Option<String> {
    let each_case = tries_each_case(request);
    let bytes = request.flags.contains(Flags::BYTES);
    let (unit, ignores_case) = (request.unit(), request.flags.contains(Flags::ICASE));
    let upper = |letter: char| match CodePoint::from(letter) {
        code if ignores_case => Syntax::Ere.to_upper(code, unit),
        code => code,
    };
    let holds: Box<dyn Fn(char) -> bool> = match (first, last) {
        ("[:upper:]" | "[:lower:]", None) if each_case && !bytes => {
            let class = locale::class(first.trim_matches(['[', ':', ']']), unit)?;
            let cases = move |letter: char| {
                [
                    letter.into(),
                    upper(letter),
                    Syntax::Ere.to_lower(letter.into(), unit),
                ]
            };
            Box::new(move |letter| cases(letter).into_iter().any(|case| class.contains(case)))
        }
        (_, None) => {
            return character(first)
                .filter(|letter| !letter.is_ascii())
                .map(String::from);
        }
        (_, Some(last)) => {
            let (low, high) = (character(first)?, character(last)?);
            let is_beyond_ascii = !(bytes || low.is_ascii() && high.is_ascii());
            // To find, a reversed range is empty.
            let is_valid = upper(low) <= upper(high) || request.dialect == Dialect::Find;
            if each_case && low > high {
                // Reversed in upper case too.
                return Some("1-0".into());
            } else if each_case {
                let uppers: Vec<_> = (low..=high).map(upper).collect();
                Box::new(move |letter| uppers.contains(&upper(letter)))
            } else if (is_beyond_ascii || is_read_twice(request)) && is_valid {
                Box::new(move |letter| (upper(low)..=upper(high)).contains(&upper(letter)))
            } else {
                return None;
            }
        }
    };
    let text = request
        .unit()
        .chars(&request.text)
        .filter_map(char::from_u32);
    // A term cannot be empty, so each also gets a character that the text lacks.
    let absent = (0x0E..=0x1F).find(|byte| !request.text.contains(byte))?;
    let quote = |letter: char| {
        if letter.is_ascii() {
            format!("[.{letter}.]")
        } else {
            letter.to_string()
        }
    };
    Some(
        text.filter(|&letter| holds(letter))
            .chain([absent.into()])
            .map(quote)
            .collect(),
    )
}

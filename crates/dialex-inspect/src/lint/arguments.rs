//! Emacs's arguments that are not regexps, but are easily taken for them.

use std::ops::Range;

use dialex_ir::Span;

use super::escapes::SYNTAX_CLASSES;
use super::members::{self, Backslash, Member, Spelling};
use super::{Rule, Severity, Warning};
use crate::explain::words::excerpt;

/// What an argument is written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    /// The characters for `skip-chars-forward`.
    SkipChars,
    /// The syntax classes for `skip-syntax-forward`.
    SkipSyntax,
    /// The strings and characters in an `(any …)` form.
    RxSet,
    /// The strings in an `(or …)` form.
    RxBranches,
    /// A string that stands for itself in an `rx` form.
    RxText,
}

impl Notation {
    /// The mistakes in `text`, which was written as these `pieces`.
    pub fn lint(self, text: &[u8], pieces: &[Range<usize>]) -> Vec<Warning> {
        match self {
            Notation::SkipChars => skip_chars(text),
            Notation::SkipSyntax => skip_syntax(text).into_iter().collect(),
            Notation::RxSet => rx_set(text, pieces),
            Notation::RxBranches => rx_branches(text, pieces),
            Notation::RxText => rx_text(text).into_iter().collect(),
        }
    }
}

/// What stands inside the brackets that frame `text`, unless they look like members.
fn framed(text: &[u8]) -> Option<&[u8]> {
    let inside = text.strip_prefix(b"[")?;
    let inside = [&b"]"[..], b"]+", b"]*"]
        .iter()
        .find_map(|end| inside.strip_suffix(*end))?;
    let is_class = inside.starts_with(b":") && inside.ends_with(b":");
    (!inside.is_empty() && !is_class).then_some(inside)
}

/// Whether a list that has square brackets at its ends has other brackets, and so means them.
fn lists_brackets(inside: &[u8]) -> bool {
    inside.iter().any(|byte| b"(){}".contains(byte))
}

fn skip_chars(text: &[u8]) -> Vec<Warning> {
    let whole = 0..text.len();
    if let Some(inside) = framed(text) {
        let message = "a skip set takes no brackets, so this skips `[` and `]` too";
        let warning = Warning::new(
            Rule::SkipSet,
            whole.clone(),
            message,
            "drop the outer brackets",
        );
        return vec![match lists_brackets(inside) {
            true => warning.style(),
            false => warning.edit(0..1, "").edit(1 + inside.len()..whole.end, ""),
        }];
    }
    let spelling = Spelling {
        backslash: Backslash::Quotes,
        class_marks: b":",
    };
    let members = spelling.members(text, Span::new(text.starts_with(b"^").into(), text.len()));
    let escape = |member: &Member| {
        let [b'\\', escaped, ..] = text[member.span.range()] else {
            return None;
        };
        let message = format!("in a skip set, `\\{0}` is only `{0}`", excerpt(&[escaped]));
        let span = member.span.start..member.span.start + 2;
        let warning = |help| Warning::new(Rule::SkipSet, span, message, help);
        match escaped {
            b'\\' | b'^' | b'-' | 0x80.. => None,
            b'w' | b's' | b'd' | b'n' | b't' | b'W' | b'S' => Some(warning(
                "write the characters themselves, or a class such as `[:space:]`",
            )),
            _ => Some(warning("drop the backslash").style()),
        }
    };
    let mut warnings: Vec<_> = members.iter().filter_map(escape).collect();
    warnings.extend(members::check(text, &members));
    warnings
}

fn skip_syntax(text: &[u8]) -> Option<Warning> {
    let start = usize::from(text.starts_with(b"^"));
    let mut places = start..text.len();
    if let Some(at) = places
        .clone()
        .find(|&at| !SYNTAX_CLASSES.contains(&text[at]))
    {
        let message = format!("`{}` names no syntax class", excerpt(&text[at..=at]));
        let help = "list classes such as `w_`, or use `skip-chars-forward` for characters";
        return Some(Warning::new(Rule::SkipSet, at..at + 1, message, help));
    }
    let class = |at: usize| if text[at] == b' ' { b'-' } else { text[at] };
    let at = places.find(|&at| (start..at).any(|earlier| class(earlier) == class(at)))?;
    let message = "this syntax class is in the set twice";
    Some(Warning::new(Rule::DuplicateMember, at..at + 1, message, "list it once").style())
}

fn rx_set(text: &[u8], pieces: &[Range<usize>]) -> Vec<Warning> {
    let spelling = Spelling {
        backslash: Backslash::Member,
        class_marks: b"",
    };
    for piece in pieces {
        let written = &text[piece.clone()];
        let is_class = written.len() > 4 && written.starts_with(b"[:") && written.ends_with(b":]");
        let has_range =
            |inside: &[u8]| inside.len() > 2 && inside[1..inside.len() - 1].contains(&b'-');
        let is_bracketed =
            framed(written).is_some_and(|inside| has_range(inside) && !lists_brackets(inside));
        let bare = r#"write members and classes bare, as in `(any "a-z" digit)`"#;
        let (stranger, help) = match written {
            _ if is_class || is_bracketed => ("the brackets", bare),
            br"\s-" | br"\s" | br"\w" | br"\d" => ("the backslash", bare),
            [b'^', low, b'-', _, ..] if piece.start == 0 && low.is_ascii_alphanumeric() => {
                ("the `^`", "the opposite of a set is `(not (any …))`")
            }
            _ => continue,
        };
        let message =
            format!("in an rx set every character of a string is a member, {stranger} too");
        return vec![Warning::new(Rule::RegexpInRx, piece.clone(), message, help)];
    }
    let members = |piece: &Range<usize>| spelling.members(text, piece.clone().into());
    members::check(text, &Vec::from_iter(pieces.iter().flat_map(members)))
}

fn rx_branches(text: &[u8], pieces: &[Range<usize>]) -> Vec<Warning> {
    let mut seen = rustc_hash::FxHashSet::default();
    let repeated = pieces
        .iter()
        .filter(|&piece| !piece.is_empty() && !seen.insert(&text[piece.clone()]));
    let warning = |piece: &Range<usize>| {
        let message = format!(
            "\"{}\" is among these branches twice",
            excerpt(&text[piece.clone()])
        );
        Warning::new(Rule::DeadBranch, piece.clone(), message, "remove it").style()
    };
    repeated.map(warning).collect()
}

fn rx_text(text: &[u8]) -> Option<Warning> {
    const SURE: [&str; 11] = [
        r"\`", r"\'", r"\(?:", r"\s-", r"\_<", r"\_>", "[[:", "0-9]", "a-z]", "A-Z]", ".*",
    ];
    const LIKELY: [&str; 2] = [r"\.", r"\|"];
    let find = |marks: &[&str]| {
        marks.iter().find_map(|mark| {
            let at = text
                .windows(mark.len())
                .position(|window| window == mark.as_bytes())?;
            // The mark alone may be an operator of the language that is being matched.
            (text.len() > mark.len()).then(|| at..at + mark.len())
        })
    };
    let anchor = matches!(text, [b'^', _, .., b'$']).then_some(0..1);
    let span = find(&SURE).or_else(|| find(&LIKELY)).or(anchor)?;
    let is_bug = &text[span.clone()] != b".*" && text.iter().any(u8::is_ascii_alphanumeric);
    let message = format!(
        "a string in rx stands for itself, so `{}` is literal text",
        excerpt(&text[span.clone()])
    );
    let warning = Warning::new(
        Rule::RegexpInRx,
        span,
        message,
        r#"use rx forms, or `(regexp "…")`"#,
    );
    Some(warning.severity(Severity::bug_if(is_bug)))
}

//! Backslashes that a string literal took for itself, so that the engine never saw them.

use dialex::Dialect;
use dialex_ir::Kind;
use rustc_hash::FxHashSet;

use super::brackets::takes_escapes;
use super::leaves::{Leaf, Leaves, escapes_operators};
use super::{Rule, Warning};
use crate::Subject;

/// An escape of the string literal that looks like one of a pattern.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Eaten {
    /// The offset in the pattern of the one byte that it became.
    pub at: usize,
    /// The ASCII character after the backslash.
    pub written: u8,
}

/// What an eaten backslash means for its pattern.
enum Effect {
    /// The pattern means something else, and a second backslash mends it.
    Repairable,
    /// It means something else, and what was meant is spelled another way or is not certain.
    Wrong,
    /// It works as it was probably meant to.
    Harmless,
    /// It is a proper way to write the character.
    Meant,
}

pub(super) fn check(subject: &Subject, leaves: &Leaves, all: &[Eaten]) -> Vec<Warning> {
    let has = |written| all.iter().any(|eaten| eaten.written == written);
    // Literal parentheses are often escaped for no reason, but hardly ever a bar between them.
    let has_choice = has(b'(') && has(b'|') && has(b')');
    let misread = misread_pairs(subject, leaves, all);
    let warning = |&eaten: &Eaten| {
        let leaf = leaves.at(eaten.at);
        let is_in_brackets = leaf.is_some_and(|leaf| leaf.span.start < eaten.at);
        let effect = match eaten.written {
            _ if misread.contains(&eaten.at) => Effect::Repairable,
            _ if is_in_brackets => in_brackets(subject, eaten),
            b'(' | b'|' | b')' if has_choice && escapes_operators(subject.dialect) => {
                Effect::Repairable
            }
            _ => outside_brackets(subject, leaves, eaten),
        };
        let written = char::from(eaten.written);
        let message = format!(
            r"the string turns `\{written}` into {}",
            reading(subject, leaf.filter(|_| !is_in_brackets), eaten)
        );
        let warning =
            |help| Warning::new(Rule::EatenBackslash, eaten.at..eaten.at + 1, message, help);
        match effect {
            Effect::Repairable => {
                let warning = warning(format!(r"write `\\{written}`"));
                Some(warning.replace_with(format!(r"\{written}")))
            }
            Effect::Wrong => Some(warning(advice(subject.dialect, written))),
            Effect::Harmless => {
                let help = "drop the backslash, or double it if the pattern is to have it";
                Some(warning(help.into()).style())
            }
            Effect::Meant => None,
        }
    };
    all.iter().filter_map(warning).collect()
}

/// The offsets of eaten parentheses and square brackets whose contents show that the pattern was
/// to have their backslashes. Many others are escaped for no reason, and work as meant.
fn misread_pairs(subject: &Subject, leaves: &Leaves, all: &[Eaten]) -> FxHashSet<usize> {
    let is_misread = |open: &Eaten, close: &Eaten| {
        let source = subject.source;
        let (before, inside) = (&source[..open.at], &source[open.at + 1..close.at]);
        let is_repeated = matches!(source.get(close.at + 1), Some(b'*' | b'+' | b'?'));
        let is_text = |byte: &u8| byte.is_ascii_alphanumeric() || b" /".contains(byte);
        let is_phrase = inside.len() > 2 && inside.iter().all(is_text) && !is_repeated;
        let opener = leaves.at(open.at);
        match (open.written, close.written, opener) {
            (b'[', b']', Some(set)) if set.span.range() == (open.at..close.at + 1) => {
                is_phrase && inside.iter().any(u8::is_ascii_lowercase)
                    || matches!(inside, b".*" | b".+" | b".*?")
            }
            // A group around fixed text is of no use.
            (b'(', b')', None) => is_phrase,
            // After a name, literal parentheses are likely a call.
            (b'(', b')', Some(leaf)) if leaf.is_bare() && subject.pattern.group_count() == 0 => {
                let is_call = before.last().is_some_and(u8::is_ascii_alphanumeric);
                !is_call && matches!(inside, [b'[' | b'.', .., b'*' | b'+'])
            }
            _ => false,
        }
    };
    let brackets = all.iter().filter(|eaten| b"()[]".contains(&eaten.written));
    let brackets: Vec<_> = brackets.collect();
    let pairs = brackets
        .windows(2)
        .filter(|pair| is_misread(pair[0], pair[1]));
    pairs.flatten().map(|eaten| eaten.at).collect()
}

fn advice(dialect: Dialect, written: char) -> String {
    match (written, dialect) {
        ('d', _) => "a digit is `[0-9]`".into(),
        ('b', Dialect::Tcl | Dialect::Postgres | Dialect::Awk) => {
            r"a word boundary is `\\y`".into()
        }
        ('s', Dialect::Emacs) => "white space is `[[:space:]]`".into(),
        ('w', Dialect::Emacs) => "in brackets, write `[:word:]`".into(),
        _ => format!(r"write `\\{written}` if the pattern is to have the backslash"),
    }
}

/// What the engine makes of the byte that is left.
fn reading(subject: &Subject, leaf: Option<&Leaf>, eaten: Eaten) -> String {
    let left = subject.source[eaten.at];
    let meaning = match (left, leaf.map(|leaf| leaf.node.kind())) {
        (0x08, _) => return "a backspace".into(),
        (0x7F, _) => return "the character DEL".into(),
        (b' ', _) => return "a space".into(),
        (..b' ', _) => return "a control character".into(),
        (b'.', Some(Kind::Class(_))) => ", which matches any character",
        (b'[', Some(Kind::Class(_))) => ", which opens a set",
        (b'^' | b'$', Some(Kind::Assertion(_))) => ", which is an anchor",
        (b'*' | b'+' | b'?' | b'(' | b')' | b'|', None) => ", which is an operator",
        _ => "",
    };
    format!("a plain `{}`{meaning}", char::from(left))
}

fn in_brackets(subject: &Subject, eaten: Eaten) -> Effect {
    let is_class = matches!(eaten.written.to_ascii_lowercase(), b'd' | b's' | b'w');
    match (eaten.written, subject.source[eaten.at]) {
        (_, b' ' | ..b' ') => Effect::Meant,
        _ if is_class && takes_escapes(subject.dialect) => Effect::Repairable,
        // DEL is often listed among other control characters.
        (b'd', 0x7F)
            if subject
                .source
                .iter()
                .any(|byte| matches!(byte, 0..=8 | 14..32)) =>
        {
            Effect::Meant
        }
        _ if is_class => Effect::Wrong,
        _ => Effect::Harmless,
    }
}

fn outside_brackets(subject: &Subject, leaves: &Leaves, eaten: Eaten) -> Effect {
    let (before, after) = (&subject.source[..eaten.at], &subject.source[eaten.at + 1..]);
    let is_operator = leaves
        .at(eaten.at)
        .is_none_or(|leaf| leaf.literal.is_none());
    let is_emacs = subject.dialect == Dialect::Emacs;
    let is_word = |byte: Option<&u8>| byte.is_some_and(u8::is_ascii_alphanumeric);
    match eaten.written {
        // `\.*` is more often any text than a row of dots.
        b'.' if matches!(after.first(), Some(b'*' | b'+')) => Effect::Harmless,
        b'.' => Effect::Repairable,
        b'*' | b'+' | b'?' if is_operator => {
            // After a class or a group it reads as the quantifier that it is.
            match before.last() {
                Some(b']' | b')' | b'.') => Effect::Harmless,
                _ => Effect::Repairable,
            }
        }
        b'b' if is_word(before.last()) || is_word(after.first()) || after.starts_with(br"\(") => {
            match subject.dialect {
                Dialect::Emacs | Dialect::RacketPx => Effect::Repairable,
                _ => Effect::Wrong,
            }
        }
        b'b' => Effect::Meant,
        b'1'..=b'9' if usize::from(eaten.written - b'0') <= subject.pattern.group_count() => {
            Effect::Wrong
        }
        b'1'..=b'9' => Effect::Meant,
        b's' if is_emacs => match after.first() {
            Some(b'-' | b'w' | b'_') => Effect::Repairable,
            _ => Effect::Meant,
        },
        b'd' if is_emacs => Effect::Wrong,
        b'w' | b'W' | b'S' | b'B' if is_emacs => Effect::Repairable,
        b'_' if is_emacs && matches!(after.first(), Some(b'<' | b'>')) => Effect::Repairable,
        b'`' if is_emacs && before.is_empty() && !after.contains(&b'`') => Effect::Repairable,
        b'\''
            if is_emacs
                && after.is_empty()
                && is_word(before.last())
                && !before.contains(&b'\'') =>
        {
            Effect::Repairable
        }
        b'<' if is_emacs && is_word(after.first()) => Effect::Wrong,
        b'>' if is_emacs && is_word(before.last()) && !before.contains(&b'<') => Effect::Wrong,
        b'|' if is_emacs && is_word(before.last()) && is_word(after.first()) => Effect::Repairable,
        b'{' if is_emacs && after.first().is_some_and(u8::is_ascii_digit) => Effect::Wrong,
        b'd' | b'D' | b's' | b'S' | b'w' | b'W' | b'm' | b'M' | b'y' | b'Y' | b'A' | b'Z'
            if matches!(subject.dialect, Dialect::Tcl | Dialect::Postgres) =>
        {
            Effect::Repairable
        }
        // `\(\)` was never meant as an empty group.
        b'(' if is_operator && after.starts_with(b")") => Effect::Wrong,
        _ => Effect::Harmless,
    }
}

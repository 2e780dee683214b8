//! Mistakes inside bracket expressions.

use dialex::Dialect;
use dialex::bytes::Regex;
use dialex_ir::{CharSet, Span};

use super::escapes::{control_name, goes_by_lines, has_named_classes, members};
use super::members::{self, Backslash, Member, Spelling};
use super::{Rule, Usage, Warning};
use crate::Subject;

/// Class names, with their members for a dialect that has no names.
const CLASSES: [(&str, &str); 13] = [
    ("alnum", "A-Za-z0-9"),
    ("alpha", "A-Za-z"),
    ("blank", " ⟨tab⟩"),
    ("cntrl", "^ -~"),
    ("digit", "0-9"),
    ("graph", "!-~"),
    ("lower", "a-z"),
    ("print", " -~"),
    ("punct", "!-/:-@[-`{-~"),
    ("space", " ⟨tab⟩⟨newline⟩"),
    ("upper", "A-Z"),
    ("word", "A-Za-z0-9_"),
    ("xdigit", "0-9A-Fa-f"),
];

/// Whether a backslash in brackets starts an escape.
pub(super) fn takes_escapes(dialect: Dialect) -> bool {
    Regex::new(dialect, r"[\]]").is_ok_and(|regex| matches!(regex.is_match(b"]"), Ok(true)))
}

/// Checks the leaf at `span`, which matches `set`, if it was written in brackets.
pub(super) fn check(subject: &Subject, span: Span, set: &CharSet, usage: Usage) -> Vec<Warning> {
    let [b'[', inside @ .., b']'] = subject.written(span) else {
        return Vec::new();
    };
    let negated = inside.starts_with(b"^");
    let inside = Span::new(span.start + 1 + usize::from(negated), span.end - 1);
    // The `regex` crate has sets within sets, and operators between them.
    let is_nested = subject.dialect == Dialect::Rust
        && subject
            .written(inside)
            .iter()
            .any(|byte| b"[&~".contains(byte));
    if let Some(warning) = misplaced_class(subject, span).or_else(|| broken_class(subject, span)) {
        // Such a value is made to be put in brackets. A use outside them is reported by itself.
        let is_members = usage.contains(Usage::STORED)
            && !subject.source.iter().any(|byte| br"\*+?^$".contains(byte));
        return Vec::from_iter((!is_members).then_some(warning));
    } else if inside.start > inside.end || is_nested {
        return Vec::new();
    }
    let has_backslash = subject.written(inside).contains(&b'\\');
    let spelling = Spelling {
        backslash: match has_backslash && takes_escapes(subject.dialect) {
            true => Backslash::Escapes,
            false => Backslash::Member,
        },
        class_marks: match subject.dialect {
            Dialect::Emacs => b":",
            dialect if has_named_classes(dialect) => b":.=",
            _ => b"",
        },
    };
    let items = spelling.members(subject.source, inside);
    let mut warnings = Vec::new();
    if spelling.backslash == Backslash::Member && set.contains(b'\\') != negated {
        warnings = escapes(subject, &items);
    }
    if warnings.is_empty() {
        warnings = members::check(subject.source, &items);
        let is_inner_hyphen = |item: &&Member| {
            subject.written(item.span) == b"-"
                && inside.start < item.span.start
                && item.span.end < inside.end
        };
        warnings.extend(items.iter().find(is_inner_hyphen).map(|hyphen| {
            let message = "this `-` is a member, though it reads as a range";
            Warning::new(Rule::SuspectRange, hyphen.span, message, "put it last").style()
        }));
    }
    warnings
}

/// A class's own `]` can end the brackets only if it was not read as a class.
fn misplaced_class(subject: &Subject, span: Span) -> Option<Warning> {
    let before_end = subject.written(span).strip_suffix(b":]")?;
    let (name, spelled, opening) = CLASSES.iter().find_map(|&(name, spelled)| {
        let before_name = before_end.strip_suffix(name.as_bytes())?;
        Some((name, spelled, before_name.strip_suffix(b":")?))
    })?;
    let negation = if opening == b"[^" { "^" } else { "" };
    if !opening.ends_with(b"[") && negation.is_empty() {
        return None;
    }
    let dialect = subject.dialect;
    let (message, fix) = if has_named_classes(dialect) {
        (
            format!("`[:{name}:]` is a class only inside brackets; here it lists its own letters"),
            format!("write `[{negation}[:{name}:]]`"),
        )
    } else {
        (
            format!("{dialect} has no named classes, so `[:{name}:]` lists its own letters"),
            format!("list the members: `[{negation}{spelled}]`"),
        )
    };
    let warning = Warning::new(Rule::MisplacedClass, span, message, fix);
    let is_alone = opening.len() == 1 + negation.len();
    Some(match is_alone && has_named_classes(dialect) {
        true => warning.replace_with(format!("[{negation}[:{name}:]]")),
        false => warning,
    })
}

/// `[[:alpha]]` and `[[alpha:]]`, whose first `]` ends the brackets.
fn broken_class(subject: &Subject, span: Span) -> Option<Warning> {
    let written = subject.written(span);
    let (name, _) = CLASSES.iter().find(|(name, _)| {
        let forms = [format!("[:{name}]"), format!("[{name}:]")];
        forms.iter().any(|form| written.ends_with(form.as_bytes()))
    })?;
    let message = "this class lacks a colon, so it lists its own letters";
    let help = format!("write `[:{name}:]`, inside brackets");
    Some(Warning::new(Rule::MisplacedClass, span, message, help))
}

fn escapes(subject: &Subject, items: &[Member]) -> Vec<Warning> {
    let is_backslash = |item: &Member| (item.low, item.high) == (0x5C, 0x5C);
    let is_letter =
        |item: &Member| u8::try_from(item.low).is_ok_and(|byte| byte.is_ascii_alphabetic());
    let mut warnings = Vec::new();
    let mut escaping = false;
    for item in items {
        if is_letter(item) && item.low == item.high && !escaping {
            // A list of letters with a backslash among them, such as `[\nrt]`.
            return Vec::new();
        }
        // In `[\a-z]` the letter starts a range, but `[\s-]` and its like have no such excuse.
        let starts_range = item.high > item.low && is_letter(item);
        if escaping && is_letter(item) && !starts_range {
            warnings.extend(escape(subject.dialect, item));
        }
        escaping = is_backslash(item) && !escaping;
    }
    warnings
}

/// The warning for a backslash before the letter that `item` starts with.
fn escape(dialect: Dialect, item: &Member) -> Option<Warning> {
    let letter = u8::try_from(item.low).ok()?;
    let fix = match (
        control_name(letter),
        members(dialect, letter.to_ascii_lowercase()),
    ) {
        _ if letter == b'n' && goes_by_lines(dialect) => {
            "drop it, as no line holds a newline".into()
        }
        (Some(name), _) => format!("put the {name} itself in the brackets"),
        (_, Some(members)) if letter.is_ascii_lowercase() => format!("write `{members}` instead"),
        (_, Some(members)) => format!("match `[^{members}]` in a branch of its own"),
        (None, None) => return None,
    };
    let letter = char::from(letter);
    let message = format!(r#"in brackets, `\{letter}` is a backslash and "{letter}" in {dialect}"#);
    let span = Span::new(item.span.start - 1, item.span.start + 1);
    Some(Warning::new(Rule::EscapeInBrackets, span, message, fix))
}

//! Mistakes inside bracket expressions.

use dialex::Dialect;
use dialex_ir::{CharSet, CodePoint, Span, Unit};

use super::escapes::{control_name, has_named_classes, members};
use super::{Rule, Warning};
use crate::Subject;
use crate::explain::words::excerpt;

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

/// A character or a range, in brackets where a backslash is a character like any other.
struct Item {
    low: CodePoint,
    high: CodePoint,
    span: Span,
}

/// Checks the leaf at `span`, which matches `set`, if it was written in brackets.
pub(super) fn check(subject: &Subject, span: Span, set: &CharSet) -> Vec<Warning> {
    let [b'[', inside @ .., b']'] = subject.written(span) else {
        return Vec::new();
    };
    let negated = inside.starts_with(b"^");
    let inside = Span::new(span.start + 1 + usize::from(negated), span.end - 1);
    let mut warnings = Vec::from_iter(misplaced_class(subject, span));
    let takes_escapes = matches!(
        subject.dialect,
        Dialect::RacketPx
            | Dialect::Tcl
            | Dialect::Rust
            | Dialect::Pcre
            | Dialect::Pcre10_46
            | Dialect::Awk
    );
    if !takes_escapes && inside.start <= inside.end {
        let items = items(subject, inside);
        if set.contains(b'\\') != negated {
            warnings.extend(escapes(subject, &items));
        }
        warnings.extend(reversed_ranges(subject, &items));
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
    Some(Warning::new(Rule::MisplacedClass, span, message, fix))
}

/// The items within `inside`, but for named classes and their like.
fn items(subject: &Subject, inside: Span) -> Vec<Item> {
    let source = &subject.source[..inside.end];
    let (mut items, mut at) = (Vec::new(), inside.start);
    while let Some((low, length)) = Unit::Char.first(&source[at..]) {
        let start = at;
        if let Some(length) = named_length(subject.dialect, &source[at..]) {
            at += length;
            continue;
        }
        at += length;
        let end = source[at..].strip_prefix(b"-");
        let (high, length) = match end.and_then(|end| Unit::Char.first(end)) {
            Some((high, length)) => (high, length + 1),
            None => (low, 0),
        };
        at += length;
        let span = Span::new(start, at);
        items.push(Item { low, high, span });
    }
    items
}

/// The length of the `[:name:]`, `[.name.]` or `[=name=]` that `text` starts with.
fn named_length(dialect: Dialect, text: &[u8]) -> Option<usize> {
    const LONGEST_NAME: usize = 32;
    let [b'[', mark @ (b':' | b'.' | b'='), rest @ ..] = text else {
        return None;
    };
    let mut pairs = rest.windows(2).take(LONGEST_NAME);
    let name = pairs.position(|pair| pair == [*mark, b']'])?;
    (has_named_classes(dialect) && (*mark == b':' || dialect != Dialect::Emacs)).then_some(name + 4)
}

fn escapes(subject: &Subject, items: &[Item]) -> Vec<Warning> {
    let is_backslash = |item: &Item| (item.low, item.high) == (0x5C, 0x5C);
    let is_letter = |item: &Item| u8::try_from(item.low).is_ok_and(|it| it.is_ascii_alphabetic());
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
fn escape(dialect: Dialect, item: &Item) -> Option<Warning> {
    let letter = u8::try_from(item.low).ok()?;
    let fix = match (
        control_name(letter),
        members(dialect, letter.to_ascii_lowercase()),
    ) {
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

fn reversed_ranges(subject: &Subject, items: &[Item]) -> Vec<Warning> {
    let is_reversed = |item: &&Item| {
        // `[z-a]` is how the Emacs manual writes an empty set.
        let is_idiom = items.len() == 1 && subject.written(item.span) == b"z-a";
        let are_characters = char::from_u32(item.low).is_some();
        item.high < item.low && are_characters && !is_idiom
    };
    let warning = |item: &Item| {
        let written = subject.written(item.span);
        let low = Unit::Char.first(written).map_or(0, |first| first.1);
        let (low, high) = (excerpt(&written[..low]), excerpt(&written[low + 1..]));
        Warning::new(
            Rule::ReversedRange,
            item.span,
            format!("the range `{low}-{high}` ends before it starts, so it holds nothing"),
            format!("write `{high}-{low}` for a range, or put a literal `-` last"),
        )
    };
    items.iter().filter(is_reversed).map(warning).collect()
}

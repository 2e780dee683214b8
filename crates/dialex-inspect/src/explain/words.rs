//! Plain words for the leaves of a tree.

use dialex_ir::{
    Assertion, Boundary, BoundaryKind, CharSet, Class, CodePoint, Count, Formula, Greed,
    TableEntry, Unit, unit,
};

/// Emacs's syntax classes, by designator.
const SYNTAX_CLASSES: [(char, &str); 16] = [
    ('-', "whitespace"),
    (' ', "whitespace"),
    ('.', "punctuation"),
    ('w', "word"),
    ('_', "symbol"),
    ('(', "open parenthesis"),
    (')', "close parenthesis"),
    ('\'', "expression prefix"),
    ('"', "string quote"),
    ('$', "paired delimiter"),
    ('\\', "escape"),
    ('/', "character quote"),
    ('<', "comment start"),
    ('>', "comment end"),
    ('!', "comment fence"),
    ('|', "string fence"),
];

/// A set with more ranges than this is shown as it was written.
const MOST_RANGES: usize = 8;

/// `codes` in quotes, with anything invisible escaped.
pub(crate) fn quoted(codes: impl IntoIterator<Item = CodePoint>, unit: Unit) -> String {
    let text: String = codes.into_iter().map(|code| shown(code, unit)).collect();
    format!("\"{text}\"")
}

fn shown(code: CodePoint, unit: Unit) -> String {
    let byte = match unit {
        Unit::Byte => u8::try_from(code).ok().filter(|byte| !byte.is_ascii()),
        Unit::Char => unit::stray_byte(code),
    };
    match (byte, char::from_u32(code)) {
        (Some(byte), _) => format!(r"\x{byte:02X}"),
        (None, Some('\'')) => "'".into(),
        (None, Some(character)) => character.escape_debug().collect(),
        (None, None) => format!(r"\u{{{code:x}}}"),
    }
}

/// A piece of a pattern as it was written, cut short if it is long.
pub(crate) fn excerpt(source: &[u8]) -> String {
    const LONGEST: usize = 40;
    let mut codes = Unit::Char.chars(source);
    let visible = |code| match char::from_u32(code) {
        Some(plain @ ('\\' | '"')) => plain.into(),
        _ => shown(code, Unit::Char),
    };
    let text: String = codes.by_ref().take(LONGEST).map(visible).collect();
    let more = if codes.next().is_some() { "…" } else { "" };
    format!("{text}{more}")
}

/// One character of `class`, which was written as `source`.
pub(super) fn class(class: &Class, unit: Unit, source: &[u8]) -> String {
    let noun = match unit {
        Unit::Char => "character",
        Unit::Byte => "byte",
    };
    let members = class.set().intersection(&CharSet::valid(unit));
    let others = CharSet::valid(unit).difference(&members);
    match class.formula() {
        Some(Formula::Entry(entry)) => return format!("a {noun} with {}", table_entry(*entry)),
        Some(Formula::Difference(kept, dropped)) => {
            if let (Formula::Fixed(kept), Formula::Entry(entry)) = (&**kept, &**dropped)
                && CharSet::valid(unit).is_subset(kept)
            {
                return format!("a {noun} without {}", table_entry(*entry));
            }
        }
        _ => {}
    }
    let is_short = |set: &CharSet| set.ranges().len() <= MOST_RANGES && class.formula().is_none();
    if class.set().is_empty() {
        format!("no {noun} at all, so this never matches")
    } else if others.is_empty() {
        format!("any {noun}")
    } else if others.len() < members.len() && is_short(&others) {
        format!("any {noun} but {}", ranges(&others, unit))
    } else if is_short(class.set()) {
        format!("a {noun} from {}", ranges(class.set(), unit))
    } else {
        format!("a {noun} in {}", excerpt(source))
    }
}

fn table_entry(entry: TableEntry) -> String {
    match entry {
        TableEntry::Category(name) => format!("category {}", quoted([name.into()], Unit::Char)),
        TableEntry::Syntax(code) => match SYNTAX_CLASSES.iter().find(|class| class.0 == code) {
            Some((_, name)) => format!("{name} syntax"),
            None => format!("syntax {}", quoted([code.into()], Unit::Char)),
        },
    }
}

fn ranges(set: &CharSet, unit: Unit) -> String {
    let member = |code| match char::from_u32(code) {
        Some('\n') => "newline".into(),
        Some('\t') => "tab".into(),
        Some('\r') => "return".into(),
        Some(' ') => "space".into(),
        Some(plain) if plain.is_ascii_alphanumeric() => plain.into(),
        _ => quoted([code], unit),
    };
    let items = set
        .ranges()
        .iter()
        .flat_map(|&(low, high)| match high - low {
            0 => vec![member(low)],
            1 => vec![member(low), member(high)],
            _ => vec![format!("{} to {}", member(low), member(high))],
        });
    let items: Vec<String> = items.collect();
    match items.split_last() {
        Some((last, rest @ [_, ..])) => format!("{} or {last}", rest.join(", ")),
        _ => items.concat(),
    }
}

pub(super) fn assertion(assertion: &Assertion) -> String {
    match assertion {
        Assertion::TextStart | Assertion::FirstLineStart => "the start of the text".into(),
        Assertion::TextEnd | Assertion::LastLineEnd => "the end of the text".into(),
        Assertion::LineStart => "the start of a line".into(),
        Assertion::LineEnd => "the end of a line".into(),
        Assertion::Point => "point".into(),
        Assertion::SearchStart => "where this search began".into(),
        Assertion::Boundary(it) => boundary(it),
    }
}

fn boundary(boundary: &Boundary) -> String {
    let symbol = Formula::Entry(TableEntry::Syntax('_'));
    let noun = match boundary.word.formula() {
        Some(Formula::Union(terms)) if terms.contains(&symbol) => "symbol",
        _ => "word",
    };
    match boundary.kind {
        BoundaryKind::Start => format!("the start of a {noun}"),
        BoundaryKind::End => format!("the end of a {noun}"),
        BoundaryKind::Either => format!("the start or end of a {noun}"),
        BoundaryKind::Neither => format!("anywhere but the start or end of a {noun}"),
    }
}

pub(super) fn repeat(count: Count, greed: Greed) -> String {
    let rounds = match (count.min, count.max) {
        (1, Some(1)) => return "once".into(),
        (min, Some(max)) if min == max => return format!("{min} times"),
        (0, Some(1)) if greed == Greed::Lazy => return "optionally, only if needed".into(),
        (0, Some(1)) => return "optionally".into(),
        (min, None) => format!("{min} or more times"),
        (min, Some(max)) => format!("{min} to {max} times"),
    };
    match greed {
        Greed::Lazy => format!("{rounds}, as few as possible"),
        Greed::Greedy | Greed::Neutral => rounds,
    }
}

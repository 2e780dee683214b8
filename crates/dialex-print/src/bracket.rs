//! Lists of characters, and the two ways of writing them.

use crate::text_char;
use dialex_ir::{CodePoint, Unit};

type Escape<'a> = &'a dyn Fn(CodePoint) -> Option<String>;

/// A list of characters, before it is written.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Bracket {
    /// Whether it matches what is not listed.
    pub negated: bool,
    /// Named classes, from [`Notation::members`](crate::Notation::members).
    pub names: Vec<&'static str>,
    /// Inclusive ranges, in the order to write them. None of `-[\]^` is the end of a longer one.
    pub ranges: Vec<(CodePoint, CodePoint)>,
}

/// How a dialect keeps the members of a bracket from being read as its syntax.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BracketStyle {
    /// By their place: `]` first, `-` last.
    Positional,
    /// With a backslash.
    Escaped,
}

impl Bracket {
    /// Whether it lists more beyond ASCII than a person would write.
    fn is_long(&self) -> bool {
        const MOST_WRITTEN: usize = 16;
        self.ranges.iter().filter(|range| range.1 >= 0x80).count() > MOST_WRITTEN
    }

    pub(crate) fn write(&self, style: BracketStyle, unit: Unit, escape: Escape) -> String {
        let (specials, leading, trailing) = match style {
            BracketStyle::Positional => ("", "]", "[^-"),
            BracketStyle::Escaped => (r"\[]", "", "^-"),
        };
        // Beyond ASCII, a long list is no easier to read raw, and an editor may normalise it.
        let unit = if self.is_long() { Unit::Byte } else { unit };
        let is_single = |range: &(CodePoint, CodePoint), c: char| *range == (c.into(), c.into());
        let listed = |c: &char| self.ranges.iter().any(|range| is_single(range, *c));
        let mut body: String = leading.chars().filter(listed).collect();
        body.extend(self.names.iter().copied());
        for range in &self.ranges {
            let mut placed = leading.chars().chain(trailing.chars());
            if placed.any(|c| is_single(range, c)) {
                continue;
            }
            body += &character(range.0, unit, specials, escape);
            if range.0 < range.1 {
                body.push('-');
                body += &character(range.1, unit, specials, escape);
            }
        }
        body.extend(trailing.chars().filter(listed));
        match (self.negated, body.as_str()) {
            (true, _) => format!("[^{body}]"),
            (false, "^-") => "[-^]".to_owned(),
            (false, _) => format!("[{body}]"),
        }
    }
}

/// `code`, with a backslash if it is one of `specials`, or as an escape if it is hard to read.
pub(crate) fn character(code: CodePoint, unit: Unit, specials: &str, escape: Escape) -> String {
    let c = text_char(code);
    if specials.contains(c) {
        return format!("\\{c}");
    }
    let escaped = (!is_legible(code, unit)).then(|| escape(code));
    escaped.flatten().unwrap_or_else(|| c.to_string())
}

/// Whether `code` shows as itself. Rust's own escaping knows which characters do not.
pub fn is_legible(code: CodePoint, unit: Unit) -> bool {
    let c = text_char(code);
    matches!(c, ' '..='~') || (unit == Unit::Char && c.escape_debug().len() == 1)
}

/// The escape that C gave a control character, where all who borrowed them agree on it.
pub fn control_escape(code: CodePoint) -> Option<String> {
    let letter = match text_char(code) {
        '\t' => 't',
        '\n' => 'n',
        '\x0C' => 'f',
        '\r' => 'r',
        _ => return None,
    };
    Some(format!("\\{letter}"))
}

//! Lists of characters, and the two ways of writing them.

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
    /// For a list in its author's order, how many ranges come before each name. Otherwise the names
    /// come first.
    pub name_places: Option<Vec<usize>>,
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
    pub(crate) fn is_long(&self) -> bool {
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
        let opens_with_dash = body.is_empty()
            && (self.name_places.as_ref()).is_some_and(|places| places.first() != Some(&0))
            && self
                .ranges
                .first()
                .is_some_and(|range| is_single(range, '-'));
        body.extend(opens_with_dash.then_some('-'));
        let place_of = |index: usize| self.name_places.as_ref().map_or(0, |places| places[index]);
        let mut names = self.names.iter().enumerate().peekable();
        for (place, range) in self.ranges.iter().enumerate() {
            while let Some((_, name)) = names.next_if(|(index, _)| place_of(*index) <= place) {
                body += name;
            }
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
        body.extend(names.map(|(_, name)| *name));
        body.extend(
            trailing
                .chars()
                .filter(|c| listed(c) && !(opens_with_dash && *c == '-')),
        );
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

/// The character that stands for `code` in [`Written::text`](crate::Written::text).
pub fn text_char(code: CodePoint) -> char {
    char::from_u32(code).unwrap_or(char::REPLACEMENT_CHARACTER)
}

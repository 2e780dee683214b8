//! A pattern's bytes, each with the place in the source that it came from.

use std::ops::Range;

/// What stands in a pattern for a part that is not known until the program runs.
const HOLE: char = char::from_u32(0xFFFC).unwrap();

/// How a piece of a pattern got out of the source.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Quoting {
    /// As it stands, as in Tcl's braces.
    Verbatim,
    LispString,
    RacketString,
    /// A Tcl word in quotes, or a bare one.
    TclWord,
    CMakeQuoted,
    CMakeBare,
    /// It is the result of a function such as `regexp-opt`.
    Computed,
    /// It is not known until the program runs.
    Unknown,
}

impl Quoting {
    /// The characters that need a backslash to stand for themselves, or may where they are bare.
    pub(crate) fn specials(self) -> &'static str {
        match self {
            Quoting::LispString | Quoting::RacketString => "\\\"",
            Quoting::TclWord => "\\\"$[]{}; ",
            Quoting::CMakeQuoted => "\\\"$@;",
            Quoting::CMakeBare => "\\\"$@;#() ",
            Quoting::Verbatim | Quoting::Computed | Quoting::Unknown => "",
        }
    }

    /// `text` as it must be written here, unless it cannot be.
    pub(crate) fn quote(self, text: &str) -> Option<String> {
        let escape = |character| {
            let backslash = self.specials().contains(character).then_some('\\');
            backslash.into_iter().chain([character])
        };
        let is_in_source = !matches!(self, Quoting::Computed | Quoting::Unknown);
        is_in_source.then(|| text.chars().flat_map(escape).collect())
    }
}

/// The character, escape or expression in the source that a byte came from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Origin {
    start: u32,
    end: u32,
    pub quoting: Quoting,
}

impl Origin {
    pub(crate) fn new(span: Range<usize>, quoting: Quoting) -> Self {
        let narrow = |offset| u32::try_from(offset).unwrap_or(u32::MAX);
        Self {
            start: narrow(span.start),
            end: narrow(span.end),
            quoting,
        }
    }

    pub(crate) fn span(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    pub(crate) fn is_hole(self) -> bool {
        self.quoting == Quoting::Unknown
    }
}

/// One part of a pattern that is built at run time.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Part {
    /// Text that is always there.
    Constant(String),
    /// The expression for text that is not known, on one line and perhaps cut short.
    Unknown(String),
}

/// Bytes, with one origin for each.
#[derive(Clone, Debug, Default)]
pub(crate) struct Written {
    pub bytes: Vec<u8>,
    pub origins: Vec<Origin>,
}

impl Written {
    /// What is known of an expression that cannot be worked out.
    pub(crate) fn unknown(span: Range<usize>) -> Self {
        let mut written = Self::default();
        written.push_hole(span);
        written
    }

    pub(crate) fn verbatim(source: &str, span: Range<usize>) -> Self {
        let mut written = Self::default();
        written.push_verbatim(source, span);
        written
    }

    pub(crate) fn push_bytes(&mut self, bytes: &[u8], origin: Origin) {
        self.bytes.extend(bytes);
        self.origins.resize(self.bytes.len(), origin);
    }

    pub(crate) fn push(&mut self, character: char, origin: Origin) {
        self.push_bytes(character.encode_utf8(&mut [0; 4]).as_bytes(), origin);
    }

    pub(crate) fn push_hole(&mut self, span: Range<usize>) {
        self.push(HOLE, Origin::new(span, Quoting::Unknown));
    }

    pub(crate) fn push_verbatim(&mut self, source: &str, span: Range<usize>) {
        for (index, character) in source[span.clone()].char_indices() {
            let start = span.start + index;
            let span = start..start + character.len_utf8();
            self.push(character, Origin::new(span, Quoting::Verbatim));
        }
    }

    pub(crate) fn append(&mut self, other: &Self) {
        self.bytes.extend(&other.bytes);
        self.origins.extend(&other.origins);
    }

    pub(crate) fn has_holes(&self) -> bool {
        self.origins.iter().any(|origin| origin.is_hole())
    }

    /// The text, if all of it is known.
    pub(crate) fn constant(&self) -> Option<&str> {
        str::from_utf8(&self.bytes)
            .ok()
            .filter(|_| !self.has_holes())
    }

    /// The known and unknown parts in turn; none if nothing is known.
    pub(crate) fn parts(&self, source: &str) -> Vec<Part> {
        let mut start = 0;
        let runs = self
            .origins
            .chunk_by(|a, b| a == b || !a.is_hole() && !b.is_hole());
        let part = |run: &[Origin]| {
            let bytes = &self.bytes[start..start + run.len()];
            start += run.len();
            match run[0].is_hole() {
                true => Part::Unknown(excerpt(&source[run[0].span()])),
                false => Part::Constant(String::from_utf8_lossy(bytes).into()),
            }
        };
        match self.origins.iter().all(|origin| origin.is_hole()) {
            true => Vec::new(),
            false => runs.map(part).collect(),
        }
    }
}

/// `expression` on one line, and cut short if it is long.
pub(crate) fn excerpt(expression: &str) -> String {
    const MOST_CHARACTERS: usize = 120;
    let words = expression.split_whitespace();
    let mut characters = words
        .flat_map(|word| " ".chars().chain(word.chars()))
        .skip(1);
    let mut excerpt: String = characters.by_ref().take(MOST_CHARACTERS).collect();
    excerpt.extend(characters.next().map(|_| '…'));
    excerpt
}

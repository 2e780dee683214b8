//! One row of the benchmark.

use std::rc::Rc;

use dialex::{Dialect, Flags, RegexBuilder};

/// What is done with the text, and what is counted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Model {
    /// The matches.
    Spans,
    /// The bytes in the matches.
    SpanLengths,
    /// The matches, each with its groups.
    Groups,
    /// The groups that are set, in all matches.
    SetGroups,
    /// The same, with a search of its own for each line.
    SetGroupsByLine,
    /// The lines that match, with a call for each.
    Lines,
    /// The same, with the groups of each line's first match.
    LinesWithGroups,
    /// The lines that start with a match, by `looking-at`.
    LookingAt,
    /// The matches from the last to the first, by `re-search-backward`. The peers search forward.
    Backward,
    /// The matches by `re-search-forward`, with a gap in the middle. The peers' text has none.
    Gap,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Timed {
    Compiling,
    Searching,
    Both,
}

/// How the peers read the pattern and the text.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reading {
    Bytes,
    /// The text is ASCII, so each reads it as it does by default: `regex` as UTF-8, PCRE2 as bytes.
    Ascii,
    Unicode,
}

#[derive(Clone)]
pub struct Search {
    pub name: String,
    pub dialect: Dialect,
    pub flags: Flags,
    pub pattern: String,
    /// The same pattern for the `regex` crate and for PCRE2.
    pub rust: Option<String>,
    pub pcre: Option<String>,
    pub reading: Reading,
    pub text: Rc<str>,
    pub model: Model,
    pub timed: Timed,
    /// The right count, if it is published.
    pub count: Option<usize>,
}

impl Search {
    /// A search whose pattern reads the same in the peers' syntax.
    pub fn new(name: &str, text: &Rc<str>, dialect: Dialect, pattern: &str) -> Self {
        Self {
            name: name.into(),
            dialect,
            flags: Flags::empty(),
            pattern: pattern.into(),
            rust: Some(pattern.into()),
            pcre: Some(pattern.into()),
            reading: if text.is_ascii() {
                Reading::Ascii
            } else {
                Reading::Unicode
            },
            text: Rc::clone(text),
            model: Model::Spans,
            timed: Timed::Searching,
            count: None,
        }
    }

    pub fn builder(&self) -> RegexBuilder {
        let mut builder = RegexBuilder::new(self.dialect, &self.pattern);
        builder.flags(self.flags);
        builder
    }

    pub fn for_peers(self, pattern: &str) -> Self {
        Self {
            rust: Some(pattern.into()),
            pcre: Some(pattern.into()),
            ..self
        }
    }

    pub fn counting(self, model: Model) -> Self {
        Self { model, ..self }
    }

    pub fn timing(self, timed: Timed) -> Self {
        Self { timed, ..self }
    }

    pub fn icase(self) -> Self {
        self.with_flag(Flags::ICASE, "(?i)")
    }

    pub fn by_line(self) -> Self {
        self.with_flag(Flags::NEWLINE, "(?m)")
    }

    pub fn dot_matches_newline(self) -> Self {
        self.with_flag(Flags::empty(), "(?s)")
    }

    fn with_flag(self, flag: Flags, inline: &str) -> Self {
        let prefixed =
            |pattern: Option<String>| pattern.map(|pattern| format!("{inline}{pattern}"));
        Self {
            flags: self.flags | flag,
            rust: prefixed(self.rust),
            pcre: prefixed(self.pcre),
            ..self
        }
    }
}

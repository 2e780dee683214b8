//! What every language's reader reports to, and the steps that they all take through a source.

use std::ops::Range;
use std::path::Path;

use dialex::{Dialect, Flags};
use dialex_ir::{Cursor, Error, Limit, Limits, Unit};

use crate::decode::Fidelity;
use crate::{Findings, Found, Problem, Text};

/// After this many faults, a file is not in the language that its name says.
const MOST_FAULTS: usize = 10;
/// A definition's name is repeated for each of its patterns, so one longer than this is left out.
const LONGEST_NAME: usize = 256;

/// The limits for reading a source, whose size is bounded when its file is read.
pub(crate) fn source_limits() -> Limits {
    Limits::default().with(Limit::PatternLength, usize::MAX)
}

pub(crate) fn cursor<'a>(source: &'a str, limits: &'a Limits) -> Cursor<'a> {
    Cursor::new(source.as_bytes(), Unit::Char, limits).expect("a source may have any length")
}

/// Reads the next character of a source.
pub(crate) fn next_char(cursor: &mut Cursor) -> Option<char> {
    cursor.next_char().and_then(char::from_u32)
}

/// What is wrong with a source, and the offset where.
#[derive(Debug)]
pub(crate) struct Fault(pub usize, pub String);

impl Fault {
    pub(crate) fn unclosed(what: &str, offset: usize) -> Self {
        Self(offset, format!("this {what} is never closed"))
    }
}

impl From<Error> for Fault {
    fn from(error: Error) -> Self {
        Self(error.span().start, error.message())
    }
}

/// How a pattern is used.
#[derive(Clone, Copy)]
pub(crate) struct Usage {
    pub dialect: Dialect,
    pub flags: Flags,
    pub folds_by_default: bool,
}

impl Usage {
    pub(crate) const fn new(dialect: Dialect, flags: Flags) -> Self {
        Self {
            dialect,
            flags,
            folds_by_default: false,
        }
    }
}

struct Site {
    offset: usize,
    usage: Usage,
    text: Text,
    definition: Option<String>,
}

pub(crate) struct Collector<'a> {
    pub source: &'a str,
    /// The name of the definition that is being read.
    pub definition: Option<String>,
    sites: Vec<Site>,
    faults: Vec<Fault>,
}

impl<'a> Collector<'a> {
    pub(crate) fn new(source: &'a str) -> Self {
        Self {
            source,
            definition: None,
            sites: Vec::new(),
            faults: Vec::new(),
        }
    }

    /// Notes the pattern written at `span`; without a `value`, it is built at run time.
    pub(crate) fn add(&mut self, span: Range<usize>, usage: Usage, value: Option<Vec<u8>>) {
        let run_time = || Text::RunTime(excerpt(&self.source[span.clone()]));
        self.add_text(
            span.start,
            usage,
            value.map_or_else(run_time, Text::Literal),
        );
    }

    pub(crate) fn add_text(&mut self, offset: usize, usage: Usage, text: Text) {
        self.sites.push(Site {
            offset,
            usage,
            text,
            definition: (self.definition.as_ref())
                .filter(|name| name.len() <= LONGEST_NAME)
                .cloned(),
        });
    }

    pub(crate) fn fault(&mut self, fault: Fault) {
        match self.faults.len() {
            ..MOST_FAULTS => self.faults.push(fault),
            MOST_FAULTS => self.faults.push(Fault(
                fault.0,
                "too many faults; the rest is not read".into(),
            )),
            _ => {}
        }
    }

    pub(crate) fn has_given_up(&self) -> bool {
        self.faults.len() > MOST_FAULTS
    }

    /// Notes a `fault` in a source made of lists, and tells where the next top-level one starts.
    pub(crate) fn recover(&mut self, fault: Fault) -> usize {
        let rest = self.source.get(fault.0..).unwrap_or_default();
        let next = rest.find("\n(").map(|distance| fault.0 + distance + 1);
        self.fault(fault);
        next.filter(|_| !self.has_given_up())
            .unwrap_or(self.source.len())
    }

    pub(crate) fn finish(mut self, file: &Path, fidelity: Fidelity) -> Findings {
        let mut findings = Findings::default();
        self.sites.sort_by_key(|site| site.offset);
        let mut places = Places::new(self.source);
        for mut site in self.sites {
            if fidelity == Fidelity::Replaced && has_replacement(&site.text) {
                site.text = Text::Unreadable("it has bytes that are not valid UTF-8");
            }
            let (line, column) = places.advance_to(site.offset);
            findings.patterns.push(Found {
                file: file.into(),
                line,
                column,
                dialect: site.usage.dialect,
                flags: site.usage.flags,
                folds_by_default: site.usage.folds_by_default,
                text: site.text,
                definition: site.definition,
            });
        }
        self.faults.sort_by_key(|fault| fault.0);
        let mut places = Places::new(self.source);
        for Fault(offset, cause) in self.faults {
            let (line, _) = places.advance_to(offset);
            (findings.problems).push(Problem::new(file, Some(line), cause));
        }
        findings
    }
}

fn has_replacement(text: &Text) -> bool {
    let replacement = "\u{FFFD}".as_bytes();
    matches!(text, Text::Literal(it) if it.windows(replacement.len()).any(|it| it == replacement))
}

fn excerpt(expression: &str) -> String {
    const MOST_CHARACTERS: usize = 120;
    let words = expression.split_whitespace();
    let mut characters = words
        .flat_map(|word| " ".chars().chain(word.chars()))
        .skip(1);
    let mut excerpt: String = characters.by_ref().take(MOST_CHARACTERS).collect();
    excerpt.extend(characters.next().map(|_| '…'));
    excerpt
}

/// Lines and columns, for offsets that never go back.
struct Places<'a> {
    source: &'a [u8],
    offset: usize,
    place: (usize, usize),
}

impl<'a> Places<'a> {
    fn new(source: &'a str) -> Self {
        Self {
            source: source.as_bytes(),
            offset: 0,
            place: (1, 1),
        }
    }

    fn advance_to(&mut self, offset: usize) -> (usize, usize) {
        for &byte in &self.source[self.offset..offset] {
            match byte {
                b'\n' => self.place = (self.place.0 + 1, 1),
                _ => self.place.1 += usize::from(!dialex_ir::unit::is_continuation(byte)),
            }
        }
        self.offset = offset;
        self.place
    }
}

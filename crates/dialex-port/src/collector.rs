//! What every language's reader reports to, and the steps that they all take through a source.

use std::ops::Range;
use std::path::Path;

use dialex::{Dialect, Flags};
use dialex_inspect::{Notation, Usage};
use dialex_ir::{Cursor, Error, Limit, Limits, Unit};

use crate::decode::Source;
use crate::modes::{Buffer, Draft, Mode, Table, uses_table};
use crate::written::{Written, excerpt};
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

/// What a pattern is given to.
#[derive(Clone, Copy)]
pub(crate) struct Call {
    pub dialect: Dialect,
    pub flags: Flags,
    pub usage: Usage,
    pub folds_by_default: bool,
}

impl Call {
    pub(crate) const fn new(dialect: Dialect, flags: Flags, usage: Usage) -> Self {
        Self {
            dialect,
            flags,
            usage,
            folds_by_default: false,
        }
    }
}

/// An escape that the language itself refuses.
#[derive(Clone)]
pub(crate) struct Refusal {
    /// Its bytes in the pattern.
    pub span: Range<usize>,
    pub cause: String,
    pub help: String,
}

/// One expression for a pattern.
pub(crate) struct Site {
    pub span: Range<usize>,
    pub call: Call,
    /// The pattern, or why it cannot be given though it is a constant.
    pub text: Result<Written, &'static str>,
    pub definition: Option<String>,
    pub refusal: Option<Refusal>,
    pub initial_values: Vec<String>,
    pub buffer: Option<Buffer>,
}

/// An argument that is no regexp, but that lint looks at.
pub(crate) struct Argument {
    pub span: Range<usize>,
    pub notation: Notation,
    pub text: Written,
    /// The parts of `text` that were written apart.
    pub pieces: Vec<Range<usize>>,
}

pub(crate) struct Collector<'a> {
    pub source: &'a str,
    /// Whether U+FFFD stands in the source for bytes that are no character.
    is_lossy: bool,
    /// The name of the definition that is being read.
    pub definition: Option<String>,
    pub sites: Vec<Site>,
    /// Regexps inside other patterns, which are linted but not listed.
    pub fragments: Vec<Site>,
    pub arguments: Vec<Argument>,
    pub modes: Vec<Mode>,
    /// The syntax tables that other files may refer to.
    pub tables: Vec<Draft>,
    faults: Vec<Fault>,
}

impl<'a> Collector<'a> {
    pub(crate) fn new(source: &'a Source) -> Self {
        Self {
            source: &source.text,
            is_lossy: source.is_lossy(),
            definition: None,
            sites: Vec::new(),
            fragments: Vec::new(),
            arguments: Vec::new(),
            modes: Vec::new(),
            tables: Vec::new(),
            faults: Vec::new(),
        }
    }

    /// Notes the pattern that the expression at `span` gives.
    pub(crate) fn add_site(
        &mut self,
        span: Range<usize>,
        call: Call,
        text: Result<Written, &'static str>,
    ) -> &mut Site {
        let site = self.site(span, call, text);
        self.sites.push(site);
        self.sites.last_mut().expect("one was just added")
    }

    pub(crate) fn add_fragment(&mut self, span: Range<usize>, call: Call, text: Written) {
        self.fragments.push(self.site(span, call, Ok(text)));
    }

    fn site(&self, span: Range<usize>, call: Call, text: Result<Written, &'static str>) -> Site {
        let has_replacement =
            |text: &Written| String::from_utf8_lossy(&text.bytes).contains('\u{FFFD}');
        Site {
            span,
            call,
            text: match text {
                Ok(text) if self.is_lossy && has_replacement(&text) => {
                    Err("it has bytes that are not valid UTF-8")
                }
                other => other,
            },
            definition: self
                .definition
                .as_ref()
                .filter(|name| name.len() <= LONGEST_NAME)
                .cloned(),
            refusal: None,
            initial_values: Vec::new(),
            buffer: None,
        }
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

    /// Takes the faults out, as problems of `file`.
    pub(crate) fn problems(&mut self, file: &Path) -> Vec<Problem> {
        self.faults.sort_by_key(|fault| fault.0);
        let mut places = Places::new(self.source);
        let problem =
            |Fault(offset, cause)| Problem::new(file, Some(places.advance_to(offset).0), cause);
        self.faults.drain(..).map(problem).collect()
    }

    pub(crate) fn finish(mut self, file: &Path) -> Findings {
        let problems = self.problems(file);
        self.sites.sort_by_key(|site| site.span.start);
        let (source, mut places) = (self.source, Places::new(self.source));
        let found = |site: Site| {
            let (line, column) = places.advance_to(site.span.start);
            let (text, parts) = match site.text {
                Ok(text) if text.has_holes() => (
                    Text::RunTime(excerpt(&source[site.span])),
                    text.parts(source),
                ),
                Ok(text) => (Text::Literal(text.bytes), Vec::new()),
                Err(cause) => (Text::Unreadable(cause), Vec::new()),
            };
            let has_table =
                matches!(&text, Text::Literal(pattern) if uses_table(site.call.dialect, pattern));
            Found {
                file: file.into(),
                line,
                column,
                dialect: site.call.dialect,
                flags: site.call.flags,
                folds_by_default: site.call.folds_by_default,
                text,
                definition: site.definition,
                parts,
                initial_values: site.initial_values,
                table: has_table.then_some(Table::Standard),
                refusal: site.refusal.map(|refusal| refusal.cause),
                buffer: site.buffer,
            }
        };
        Findings {
            patterns: self.sites.into_iter().map(found).collect(),
            problems,
            files_read: 1,
            file: file.into(),
            modes: self.modes,
            tables: self.tables,
        }
    }
}

/// Lines and columns, for offsets that never go back.
#[derive(Clone)]
pub(crate) struct Places<'a> {
    source: &'a [u8],
    offset: usize,
    place: (usize, usize),
}

impl<'a> Places<'a> {
    pub(crate) fn new(source: &'a str) -> Self {
        Self {
            source: source.as_bytes(),
            offset: 0,
            place: (1, 1),
        }
    }

    pub(crate) fn advance_to(&mut self, offset: usize) -> (usize, usize) {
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

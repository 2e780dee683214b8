//! dialex's own answers.
//!
//! Each is what the `dialex` library returns: from `Regex`, or from a tool's native function where
//! the request asks for something that only that function does. Nothing here corrects a result.

mod emacs;
mod racket;
mod tcl;
mod translate;

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Instant;

use dialex::bytes::{Captures, Regex};
use dialex::internal::matcher;
use dialex::{Dialect, ErrorKind, RegexBuilder, ReplaceError, Search, SearchError};
use serde_json::Value;

use crate::{Answer, Failure, FailureKind, Flags, Groups, Line, Object, Op, Request, parse_object};

/// How much use a pattern is taken to have had. The core changes its methods as text goes by, and
/// the text of one case is too short for that.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stage {
    /// It has just been compiled.
    Cold,
    /// It has its vector scans and proofs.
    Warm,
    /// It is warm, and uses its DFA if it can have one.
    Dfa,
}

/// Answers requests with the `dialex` library.
#[derive(Debug)]
pub struct Dialex {
    optimize: bool,
    stage: Stage,
    cancel: Option<Arc<AtomicBool>>,
    /// The last pattern that was compiled, since requests tend to come in runs.
    last: Option<(Request, Regex)>,
}

impl Default for Dialex {
    fn default() -> Self {
        Self {
            optimize: true,
            stage: Stage::Cold,
            cancel: None,
            last: None,
        }
    }
}

impl Dialex {
    /// Turns prefilters and other optimisations on or off.
    #[must_use]
    pub fn optimize(self, optimize: bool) -> Self {
        Self {
            optimize,
            last: None,
            ..self
        }
    }

    /// Brings each pattern to `stage` before its first search.
    #[must_use]
    pub fn at_stage(self, stage: Stage) -> Self {
        Self {
            stage,
            last: None,
            ..self
        }
    }

    /// Makes searches fail soon after any thread sets `flag`.
    #[must_use]
    pub fn cancel_on(self, flag: Arc<AtomicBool>) -> Self {
        let cancel = Some(flag);
        Self { cancel, ..self }
    }

    /// The answer to `request`.
    pub fn serve(&mut self, request: &Request) -> Answer {
        self.route(request).unwrap_or_else(Answer::Error)
    }

    /// The answer to a line of requests, with the request's `id`. A bad line gets an error answer.
    pub fn serve_line(&mut self, Line { number, object }: Line) -> Object {
        let id = object.iter().filter_map(|object| object.get("id")).cloned();
        let mut reply: Object = id.map(|id| ("id".to_owned(), id)).collect();
        let answer = match object.and_then(|object| Request::from_json(&object)) {
            Ok(request) => self.serve(&request),
            Err(cause) => Answer::error(FailureKind::Request, format!("line {number}: {cause}")),
        };
        reply.extend(answer.to_json());
        reply
    }

    /// As [`Dialex::serve_line`], from one request in JSON to its answer in JSON.
    pub fn serve_json(&mut self, request: &[u8]) -> String {
        let (number, object) = (1, parse_object(request));
        Value::Object(self.serve_line(Line { number, object })).to_string()
    }

    /// Native functions take a pattern that has been compiled here first, so that a refusal always
    /// has its span.
    fn route(&mut self, request: &Request) -> Result<Answer, Failure> {
        let past_end = request.start.filter(|&start| start > request.text.len());
        match (request.dialect, request.op, past_end) {
            (_, Op::Translate, _) => translate::answer(request),
            (Dialect::Emacs | Dialect::EmacsRx, op, _)
                if op == Op::FindBack || request.start.is_some() =>
            {
                self.cached(request)?;
                emacs::answer(request, self)
            }
            (Dialect::Racket | Dialect::RacketPx, _, Some(start)) => {
                self.cached(request)?;
                racket::search_past_end(request, start)?;
                self.by_regex(request)
            }
            (Dialect::Tcl, Op::Find | Op::FindAll | Op::Count, Some(start)) => {
                self.cached(request)?;
                tcl::search_past_end(request, start)
            }
            _ => self.by_regex(request),
        }
    }

    fn by_regex(&mut self, request: &Request) -> Result<Answer, Failure> {
        let search = Search::new(&request.text[..])
            .not_bol(request.flags.contains(Flags::NOTBOL))
            .not_eol(request.flags.contains(Flags::NOTEOL));
        let search = request.start.map_or(search, |start| search.start(start));
        let cancel = self.cancel.clone();
        let search = cancel
            .as_ref()
            .map_or(search, |flag| search.cancel_on(flag));
        let with = &request.with;
        Ok(match request.op {
            Op::Find => Answer::Groups(self.cached(request)?.captures(search)?.map(groups)),
            Op::FindBack => {
                Answer::Groups(self.cached(request)?.captures_back(search)?.map(groups))
            }
            Op::FindAll => {
                let matches = self.cached(request)?.captures_iter(search);
                Answer::Matches(
                    matches
                        .map(|found| found.map(groups))
                        .collect::<Result<_, _>>()?,
                )
            }
            Op::Count => self.timed_count(request, search)?,
            Op::Replace => Answer::Text(self.cached(request)?.replace(search, with)?.into()),
            Op::ReplaceAll => Answer::Text(self.cached(request)?.replace_all(search, with)?.into()),
            Op::Split => {
                let parts = self.cached(request)?.split(search);
                Answer::Parts(
                    parts
                        .map(|part| part.map(Vec::from))
                        .collect::<Result<_, _>>()?,
                )
            }
            Op::Translate => translate::answer(request)?,
        })
    }

    fn timed_count(&self, request: &Request, search: Search<'_, [u8]>) -> Result<Answer, Failure> {
        fn length<T, E>(mut items: impl Iterator<Item = Result<T, E>>) -> Result<usize, E> {
            items.try_fold(0, |count, item| item.map(|_| count + 1))
        }
        // WebAssembly has no clock of its own.
        let began = cfg!(not(target_family = "wasm")).then(Instant::now);
        let regex = self.compile(request)?;
        let count = if request.groups {
            length(regex.captures_iter(search))?
        } else {
            length(regex.find_iter(search))?
        };
        let seconds = began.map(|began| began.elapsed().as_secs_f64());
        Ok(Answer::Count { count, seconds })
    }

    /// The compiled pattern of `request`.
    pub fn cached(&mut self, request: &Request) -> Result<&Regex, Failure> {
        let mut key = Request::find(request.dialect, &request.pattern[..], []);
        (key.flags, key.syntax) = (request.flags, request.syntax.clone());
        let entry = match self.last.take() {
            Some(last) if last.0 == key => last,
            _ => (key, self.compile(request)?),
        };
        Ok(&self.last.insert(entry).1)
    }

    fn compile(&self, request: &Request) -> Result<Regex, Failure> {
        let mut builder = RegexBuilder::new(request.dialect, &request.pattern);
        builder
            .flags(pattern_flags(request)?)
            .fixed_case(request.flags.contains(Flags::FIXEDCASE))
            .optimize(self.optimize);
        if !request.syntax.is_empty() {
            if !matches!(request.dialect, Dialect::Emacs | Dialect::EmacsRx) {
                let message = format!("the dialect {} has no syntax table", request.dialect);
                return Err(Failure::new(FailureKind::Request, message));
            }
            builder.syntax_table(&emacs::syntax_table(request)?);
        }
        let regex = builder.build_bytes()?;
        if self.stage != Stage::Cold {
            matcher(&regex).warm_up();
        }
        if self.stage == Stage::Dfa {
            matcher(&regex).insist_on_dfa();
        }
        Ok(regex)
    }
}

fn pattern_flags(request: &Request) -> Result<dialex::Flags, Failure> {
    let (dialect, flags) = (request.dialect, request.flags.of_pattern());
    match Flags::from(flags - dialect.flags()).names().first() {
        Some(name) => {
            let message = format!("the dialect {dialect} has no flag `{name}`");
            Err(Failure::new(FailureKind::Request, message))
        }
        None => Ok(flags),
    }
}

fn groups(captures: Captures<'_>) -> Groups {
    captures
        .iter()
        .map(|group| group.map(|found| (found.start(), found.end())))
        .collect()
}

impl From<dialex::Error> for Failure {
    fn from(error: dialex::Error) -> Self {
        let kind = match error.kind() {
            ErrorKind::Syntax => FailureKind::Syntax,
            ErrorKind::Limit => FailureKind::Limit,
            _ => FailureKind::Unsupported,
        };
        let span = Some((error.span().start, error.span().end));
        Self {
            span,
            ..Self::new(kind, error.message())
        }
    }
}

impl From<SearchError> for Failure {
    fn from(error: SearchError) -> Self {
        match error {
            SearchError::Limit(_) => Self::new(FailureKind::Limit, error),
            _ => Self::new(FailureKind::Request, error),
        }
    }
}

impl From<ReplaceError> for Failure {
    fn from(error: ReplaceError) -> Self {
        match error {
            ReplaceError::Template(error) => error.into(),
            ReplaceError::Search(error) => error.into(),
            _ => Self::new(FailureKind::Unsupported, error),
        }
    }
}

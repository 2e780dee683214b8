//! dialex itself, as an engine.

use std::panic::{self, AssertUnwindSafe};
use std::time::Instant;

use dialex::bytes::{Captures, Regex};
use dialex::{ErrorKind, RegexBuilder, ReplaceError, Search, SearchError};

use super::{Engine, Reply, Trouble};
use crate::{Answer, Failure, FailureKind, Flags, Groups, Op, Request, families};

/// Answers requests with the `dialex` library.
#[derive(Debug)]
pub struct Dialex {
    optimize: bool,
    /// The last pattern that was compiled, since requests tend to come in runs.
    last: Option<(Request, Regex)>,
}

impl Default for Dialex {
    fn default() -> Self {
        Self {
            optimize: true,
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
        }
    }

    /// The answer to `request`.
    pub fn serve(&mut self, request: &Request) -> Answer {
        families::of(request.dialect).answer(request, self)
    }

    /// The answer of [`Regex`] and [`Search`], without a family's corrections.
    pub fn by_regex(&mut self, request: &Request) -> Answer {
        self.operate(request).unwrap_or_else(Answer::Error)
    }

    fn operate(&mut self, request: &Request) -> Result<Answer, Failure> {
        let search = Search::new(&request.text[..])
            .not_bol(request.flags.contains(Flags::NOTBOL))
            .not_eol(request.flags.contains(Flags::NOTEOL));
        let search = request.start.map_or(search, |start| search.start(start));
        let with = &request.with;
        Ok(match request.op {
            Op::Find => Answer::Groups(self.cached(request)?.captures(search)?.map(groups)),
            Op::FindBack => {
                Answer::Groups(self.cached(request)?.captures_back(search)?.map(groups))
            }
            Op::FindAll => {
                let matches = self.cached(request)?.captures_iter(search);
                Answer::Matches(matches.map(|it| it.map(groups)).collect::<Result<_, _>>()?)
            }
            Op::Count => self.timed_count(request, search)?,
            Op::Replace => Answer::Text(self.cached(request)?.replace(search, with)?.into()),
            Op::ReplaceAll => Answer::Text(self.cached(request)?.replace_all(search, with)?.into()),
            Op::Split => {
                let parts = self.cached(request)?.split(search);
                Answer::Parts(
                    parts
                        .map(|it| it.map(Vec::from))
                        .collect::<Result<_, _>>()?,
                )
            }
            Op::Translate => super::translate::answer(request)?,
        })
    }

    fn timed_count(&self, request: &Request, search: Search<'_, [u8]>) -> Result<Answer, Failure> {
        fn length<T, E>(mut items: impl Iterator<Item = Result<T, E>>) -> Result<usize, E> {
            items.try_fold(0, |count, item| item.map(|_| count + 1))
        }
        let began = Instant::now();
        let regex = self.compile(request)?;
        let count = if request.groups {
            length(regex.captures_iter(search))?
        } else {
            length(regex.find_iter(search))?
        };
        let seconds = Some(began.elapsed().as_secs_f64());
        Ok(Answer::Count { count, seconds })
    }

    fn cached(&mut self, request: &Request) -> Result<&Regex, Failure> {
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
        families::of(request.dialect).configure(request, &mut builder)?;
        Ok(builder.build_bytes()?)
    }
}

pub(super) fn pattern_flags(request: &Request) -> Result<dialex::Flags, Failure> {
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
        .map(|group| group.map(|it| (it.start(), it.end())))
        .collect()
}

/// A panic is reported as a crash, so that its case can be shrunk like any other.
impl Engine for Dialex {
    fn answer_all(&mut self, requests: &[Request]) -> Vec<Reply> {
        let reply = |request| {
            let answer = panic::catch_unwind(AssertUnwindSafe(|| self.serve(request)));
            answer.map_err(|_| Trouble::Crash("dialex panicked".into()))
        };
        requests.iter().map(reply).collect()
    }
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

//! The `regex` crate as an engine.

use std::ops::Range;

use regex::bytes::{Captures, Regex, RegexBuilder};

use crate::{Answer, Engine, FailureKind, Flags, Groups, Op, Reply, Request, Trouble};

/// Keeps the last pattern compiled, as one is often asked about many texts in a row.
#[derive(Default)]
pub(super) struct RegexCrate {
    last: Option<(String, Flags, Result<Compiled, regex::Error>)>,
}

/// The crate's two kinds of regex, which accept different patterns.
enum Compiled {
    Text(regex::Regex),
    Bytes(Regex),
}

/// The two builders have the same methods, and no trait in common.
macro_rules! build {
    ($builder:expr, $flags:expr) => {
        $builder
            .case_insensitive($flags.contains(Flags::ICASE))
            .multi_line($flags.contains(Flags::LINEANCHOR))
            .dot_matches_new_line($flags.contains(Flags::DOTALL))
            .ignore_whitespace($flags.contains(Flags::EXPANDED))
            .unicode(!$flags.contains(Flags::BYTES))
            .build()
    };
}

/// Likewise the two regexes.
macro_rules! answer {
    ($regex:expr, $text:expr, $with:expr, $request:expr) => {{
        let (regex, text) = ($regex, $text);
        let bytes = |part| AsRef::<[u8]>::as_ref(part).to_vec();
        match $request.op {
            Op::Find => {
                let found = regex.captures_at(text, $request.start.unwrap_or(0));
                Answer::Groups(found.map(|captures| captures.spans()))
            }
            Op::FindAll => Answer::Matches(
                regex
                    .captures_iter(text)
                    .map(|captures| captures.spans())
                    .collect(),
            ),
            Op::Count => Answer::count(regex.find_iter(text).count()),
            Op::Replace => Answer::Text(regex.replace(text, $with).into_owned().into()),
            Op::ReplaceAll => Answer::Text(regex.replace_all(text, $with).into_owned().into()),
            Op::Split => Answer::Parts(regex.split(text).map(bytes).collect()),
            Op::FindBack | Op::Translate => return Err(Trouble::skipped("no such operation")),
        }
    }};
}

trait Spans {
    fn spans(&self) -> Groups;
}

fn span(range: Range<usize>) -> (usize, usize) {
    (range.start, range.end)
}

impl Spans for Captures<'_> {
    fn spans(&self) -> Groups {
        self.iter()
            .map(|group| Some(span(group?.range())))
            .collect()
    }
}

impl Spans for regex::Captures<'_> {
    fn spans(&self) -> Groups {
        self.iter()
            .map(|group| Some(span(group?.range())))
            .collect()
    }
}

fn compile(pattern: &str, flags: Flags) -> Result<Compiled, regex::Error> {
    if flags.contains(Flags::BYTES) {
        build!(RegexBuilder::new(pattern), flags).map(Compiled::Bytes)
    } else {
        build!(regex::RegexBuilder::new(pattern), flags).map(Compiled::Text)
    }
}

fn text(bytes: &[u8]) -> Result<&str, Trouble> {
    str::from_utf8(bytes).map_err(|_| Trouble::skipped("the regex crate takes UTF-8 here"))
}

impl RegexCrate {
    fn reply(&mut self, request: &Request) -> Reply {
        let (pattern, flags) = (text(&request.pattern)?, request.flags);
        if request
            .start
            .is_some_and(|start| request.op != Op::Find || start > request.text.len())
        {
            return Err(Trouble::skipped("the regex crate cannot start there"));
        }
        self.last
            .take_if(|last| (&*last.0, last.1) != (pattern, flags));
        let compiled = || (pattern.to_owned(), flags, compile(pattern, flags));
        Ok(match &self.last.get_or_insert_with(compiled).2 {
            Err(error) => Answer::error(FailureKind::Syntax, error),
            Ok(Compiled::Text(regex)) => {
                answer!(regex, text(&request.text)?, text(&request.with)?, request)
            }
            Ok(Compiled::Bytes(regex)) => {
                answer!(regex, &request.text[..], &request.with[..], request)
            }
        })
    }
}

impl Engine for RegexCrate {
    fn answer_all(&mut self, requests: &[Request]) -> Vec<Reply> {
        requests.iter().map(|request| self.reply(request)).collect()
    }
}

#[test]
fn the_version_in_reports_is_the_one_that_is_pinned() {
    let version = super::REGEX.find().unwrap().release.version;
    let pin = format!("regex = \"={version}\"");
    assert!(include_str!("../../../Cargo.toml").contains(&pin));
}

//! The judges of a POSIX case: the standard for what is undefined, glibc for the rest of the syntax
//! and for the whole match, the plain evaluator for groups, and sed for replacement.

use dialex_core::{Hints, Input, plain};

use super::{sed, standard};
use crate::engine::dispatch;
use crate::{
    Answer, Dialect, Engine, FailureKind, Flags, Groups, Launch, Offsets, Op, Reply, Request,
    Script, Tool, Trouble,
};

pub static GLIBC: Tool = Tool {
    name: "glibc",
    package: "gcc libc6-dev",
    version: &["getconf", "GNU_LIBC_VERSION"],
    adapter: ("regexec.c", include_str!("regexec.c")),
    launch: Launch::Compiled(&[]),
    offsets: Offsets::Bytes,
};

pub struct Reference {
    glibc: Script,
}

impl Reference {
    pub fn new() -> Self {
        let glibc = Script::new(&GLIBC);
        Self { glibc }
    }

    fn answer_defined(&mut self, requests: &[Request]) -> Vec<Reply> {
        let as_listing = |request: &Request| match request.op {
            Op::Count | Op::Split => request.changed(|it| it.op = Op::FindAll),
            _ => request.clone(),
        };
        let listings: Vec<_> = requests.iter().map(as_listing).collect();
        let replies = requests.iter().zip(self.glibc.answer_all(&listings));
        let verdicts: Vec<_> = replies
            .map(|(request, reply)| judge(request, reply))
            .collect();
        let open = requests.iter().zip(&verdicts).filter(|it| it.1.is_none());
        let for_sed: Vec<_> = open.map(|it| it.0.clone()).collect();
        let mut from_sed = sed::replace_all(&for_sed).into_iter();
        let settle = |verdict: Option<Reply>| verdict.or_else(|| from_sed.next());
        verdicts.into_iter().filter_map(settle).collect()
    }
}

impl Engine for Reference {
    fn answer_all(&mut self, requests: &[Request]) -> Vec<Reply> {
        dispatch(requests, is_defined, |defined, batch| {
            if defined {
                return self.answer_defined(batch);
            }
            let refusal = Answer::error(FailureKind::Syntax, "undefined in POSIX.1-2017");
            vec![Ok(refusal); batch.len()]
        })
    }
}

fn is_defined(request: &Request) -> bool {
    match request.dialect {
        Dialect::Bre => standard::defines_basic(&request.pattern),
        Dialect::Ere => standard::defines_extended(&request.pattern),
        _ => true,
    }
}

/// The reply to `request` that follows from glibc's; none if it is sed's to give.
fn judge(request: &Request, glibc: Reply) -> Option<Reply> {
    let matches = match glibc {
        Ok(Answer::Matches(matches)) => matches,
        Ok(Answer::Span(span)) => {
            let groups = standard_groups(request, span);
            return Some(Ok(
                groups.map_or(Answer::Span(span), |it| Answer::Groups(Some(it)))
            ));
        }
        other => return Some(other),
    };
    let spans = matches.iter().filter_map(|groups| *groups.first()?);
    let divide = |span| standard_groups(request, span).unwrap_or(vec![Some(span)]);
    Some(Ok(match request.op {
        Op::FindAll => Answer::Matches(spans.map(divide).collect()),
        Op::Count => Answer::count(matches.len()),
        Op::Split => Answer::Parts(gaps(&request.text, spans)),
        _ if uses_wrong_group(request, &matches) => {
            return Some(Err(Trouble::skipped(
                "sed would use a group that glibc gets wrong",
            )));
        }
        _ => return None,
    }))
}

/// The plain evaluator's first match from `start` on.
pub fn plain_match(request: &Request, start: usize) -> Option<Groups> {
    let mut input = Input::new(&request.text);
    input.start = start;
    input
        .hints
        .set(Hints::NOT_BOL, request.flags.contains(Flags::NOTBOL));
    input
        .hints
        .set(Hints::NOT_EOL, request.flags.contains(Flags::NOTEOL));
    plain::find(&request.parse().ok()?, &input)
}

/// The groups of the match at `span`, if the plain evaluator finds that match too.
fn standard_groups(request: &Request, span: (usize, usize)) -> Option<Groups> {
    plain_match(request, span.0).filter(|groups| groups[0] == Some(span))
}

/// Whether the template names a group whose text in one of `matches` is not the standard's.
fn uses_wrong_group(request: &Request, matches: &[Groups]) -> bool {
    let named = request.with.windows(2).filter_map(|pair| match pair {
        [b'\\', digit @ b'1'..=b'9'] => Some(usize::from(digit - b'0')),
        _ => None,
    });
    let text = |groups: &Groups, group: usize| {
        let (start, end) = groups.get(group).copied().flatten().unwrap_or_default();
        request.text.get(start..end)
    };
    named.into_iter().any(|group| {
        matches.iter().any(|theirs| {
            let right = theirs[0].and_then(|span| standard_groups(request, span));
            right.is_some_and(|right| text(&right, group) != text(theirs, group))
        })
    })
}

fn gaps(text: &[u8], spans: impl Iterator<Item = (usize, usize)>) -> Vec<Vec<u8>> {
    let mut from = 0;
    let gap = |(start, end)| text[std::mem::replace(&mut from, end)..start].to_vec();
    spans.chain([(text.len(), text.len())]).map(gap).collect()
}

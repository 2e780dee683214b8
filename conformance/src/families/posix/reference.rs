//! The judges of a POSIX case: the standard for what is undefined, glibc for the rest of the syntax
//! and for the whole match, the plain evaluator for groups, and sed for replacement.

use super::evaluator::Evaluator;
use super::musl::Musl;
use super::{sed, standard};
use crate::case::Span;
use crate::engine::dispatch;
use crate::{
    Adapter, Answer, Dialect, Engine, FailureKind, Groups, Launch, Offsets, Op, Probe, Reply,
    Request, Script, Tool, Trouble,
};

pub static GLIBC: Tool = Tool {
    name: "glibc",
    package: "gcc libc6-dev",
    variable: "DIALEX_CC",
    programs: Tool::C_COMPILERS,
    probe: Probe::C {
        source: include_str!("version.c"),
        libraries: &[],
    },
};

static REGEXEC: Adapter = Adapter {
    tool: &GLIBC,
    file: "regexec.c",
    source: include_str!("regexec.c"),
    launch: Launch::Compiled(&[]),
    offsets: Offsets::Bytes,
};

pub struct Reference {
    glibc: Script,
    musl: Musl,
}

impl Reference {
    pub fn new() -> Self {
        let (glibc, musl) = (Script::new(&REGEXEC), Musl::new());
        Self { glibc, musl }
    }

    fn answer_defined(&mut self, requests: &[Request]) -> Vec<Reply> {
        let as_listing = |request: &Request| match request.op {
            Op::Count | Op::Split => request.changed(|changed| changed.op = Op::FindAll),
            _ => request.clone(),
        };
        let listings: Vec<_> = requests.iter().map(as_listing).collect();
        let replies = requests.iter().zip(self.glibc.answer_all(&listings));
        let verdicts: Vec<_> = replies
            .map(|(request, reply)| judge(request, reply))
            .collect();
        let open = requests
            .iter()
            .zip(&verdicts)
            .filter(|pair| pair.1.is_none());
        let for_sed: Vec<_> = open.map(|pair| pair.0.clone()).collect();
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

    fn second_opinion(&mut self, request: &Request) -> Option<Answer> {
        self.musl.find(request).ok()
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
    match glibc {
        Ok(Answer::Span(span)) => Some(with_groups(request, [span].into_iter())),
        Ok(Answer::Matches(matches)) if request.op == Op::FindAll => Some(with_groups(
            request,
            matches.iter().filter_map(|groups| groups[0]),
        )),
        Ok(Answer::Matches(matches)) if request.op.replaces() => {
            let reason = "sed would replace by spans that glibc gets wrong";
            misleads_sed(request, &matches).then(|| Err(Trouble::skipped(reason)))
        }
        Ok(Answer::Matches(matches)) => Answer::of_matches(request, matches).map(Ok),
        Ok(Answer::Error(_)) if request.op.replaces() && request.parse().is_ok() => {
            let reason = "sed cannot run what regcomp refuses; other operations judge the refusal";
            Some(Err(Trouble::skipped(reason)))
        }
        other => Some(other),
    }
}

/// The matches at glibc's `spans`, with the plain evaluator's groups wherever it finds them too.
pub(super) fn with_groups(request: &Request, spans: impl Iterator<Item = Span>) -> Reply {
    let evaluator = Evaluator::new(request);
    let mut matches = Vec::new();
    for span in spans {
        matches.push(
            match evaluator.as_ref().map(|evaluator| evaluator.divide(span)) {
                Some(Ok(Some(groups))) => groups,
                _ if request.op == Op::Find => return Ok(Answer::Span(span)),
                Some(Err(_)) => return Err(Trouble::skipped("the plain evaluator takes too long")),
                _ => vec![Some(span)],
            },
        );
    }
    Ok(match request.op {
        Op::Find => Answer::Groups(matches.pop()),
        _ => Answer::Matches(matches),
    })
}

/// Whether glibc's `matches`, or the text of a group that the template names, are not the
/// standard's. Whole matches are compared with glibc's by every other operation.
fn misleads_sed(request: &Request, matches: &[Groups]) -> bool {
    let named = request.with.windows(2).filter_map(|pair| match pair {
        [b'\\', digit @ b'1'..=b'9'] => Some(usize::from(digit - b'0')),
        _ => None,
    });
    let named: Vec<_> = named.collect();
    let used = |groups: &Groups| {
        let span = |&group: &usize| groups.get(group).copied().flatten().unwrap_or_default();
        let texts = named
            .iter()
            .map(span)
            .map(|span| request.text.get(span.0..span.1));
        (groups[0], texts.collect::<Vec<_>>())
    };
    let replaced = if request.op == Op::Replace {
        1
    } else {
        usize::MAX
    };
    let right = Evaluator::new(request).and_then(|evaluator| evaluator.matches());
    right.is_some_and(|right| {
        !right
            .iter()
            .map(used)
            .eq(matches.iter().take(replaced).map(used))
    })
}

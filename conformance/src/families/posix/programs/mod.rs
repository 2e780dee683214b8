//! The dialects that are named for a program: `grep`, `egrep`, `sed`, `sed-e`, `awk` and `find`.
//!
//! Each program judges its own syntax and whole matches. They all match with glibc's code, so
//! they share its ledger, and as for `gnu-ere` the groups are the standard's.

mod bugs;
#[rustfmt::skip]
mod grammar;
mod run;

use std::collections::HashMap;
use std::sync::LazyLock;

use fastrand::Rng;

use super::evaluator::{EVALUATOR, Evaluator};
use super::{Posix, reference, sed};
use crate::case::Span;
use crate::generate::boundaries;
use crate::{
    Answer, Dialect, Engine, Family, Flags, Grammar, Groups, KnownBug, Op, Reply, Request,
    TableOrigin, Tool, Trouble,
};
use run::Outcome;

/// The family of these dialects.
pub struct Programs;

impl Family for Programs {
    fn dialects(&self) -> &'static [Dialect] {
        use Dialect::{Awk, Egrep, Find, Grep, Sed, SedE};
        &[Grep, Egrep, Sed, SedE, Awk, Find]
    }

    fn tools(&self, dialect: Dialect) -> Vec<&'static Tool> {
        match dialect {
            Dialect::Find => vec![&run::FIND],
            _ => vec![program_of(dialect), &EVALUATOR],
        }
    }

    fn origin_of_tables(&self, dialect: Dialect) -> Option<TableOrigin> {
        Posix.origin_of_tables(dialect)
    }

    fn reference(&self) -> Box<dyn Engine> {
        let mut trials = HashMap::new();
        Box::new(move |request: &Request| {
            let dialect = request.dialect;
            let trial = trials.entry(dialect).or_insert_with(|| try_out(dialect));
            trial.clone()?;
            answer(request).or_else(Outcome::into_reply)
        })
    }

    fn grammar(&self, dialect: Dialect) -> Grammar {
        match dialect {
            Dialect::Grep => grammar::GREP,
            Dialect::Egrep => grammar::EGREP,
            Dialect::Sed => grammar::SED,
            Dialect::SedE => grammar::SED_E,
            Dialect::Awk => grammar::AWK,
            _ => grammar::FIND,
        }
    }

    fn adjust(&self, request: &mut Request, rng: &mut Rng) {
        Posix.adjust(request, rng);
        let is_grep = matches!(request.dialect, Dialect::Grep | Dialect::Egrep);
        if is_grep && can_be_empty(request) {
            request.op = Op::Find;
        }
    }

    fn ledger(&self) -> &'static str {
        include_str!("../../../../ledger/programs.jsonl")
    }

    fn known_bugs(&self) -> &'static [KnownBug] {
        static ALL: LazyLock<Vec<KnownBug>> =
            LazyLock::new(|| [super::bugs::ALL, bugs::ALL].concat());
        &ALL
    }
}

fn program_of(dialect: Dialect) -> &'static Tool {
    match dialect {
        Dialect::Grep | Dialect::Egrep => &run::GREP,
        Dialect::Sed | Dialect::SedE => &sed::SED,
        Dialect::Awk => &run::AWK,
        _ => &run::FIND,
    }
}

/// A program that lacks an option exits as it does for a bad pattern, so it must first take a good one.
fn try_out(dialect: Dialect) -> Result<(), Trouble> {
    match answer(&Request::find(dialect, "a", "a")) {
        Ok(_) => Ok(()),
        Err(Outcome::Refused(words)) => {
            Err(program_of(dialect).unavailable(&format!("it fails on the pattern `a`: {words}")))
        }
        Err(Outcome::Trouble(trouble)) => Err(trouble),
    }
}

fn can_be_empty(request: &Request) -> bool {
    request
        .parse()
        .is_ok_and(|pattern| pattern.root().can_be_empty())
}

fn answer(request: &Request) -> Result<Answer, Outcome> {
    let is_sed = matches!(request.dialect, Dialect::Sed | Dialect::SedE);
    let mut known = Flags::ICASE | Flags::BYTES;
    known.set(Flags::NEWLINE, is_sed);
    if request.start > Some(0) || !known.contains(request.flags) {
        return Err(Outcome::skipped(
            "the program has no such flag, and no start offset",
        ));
    }
    match (request.dialect, request.op) {
        (Dialect::Find, Op::Find) => Ok(Answer::Matched(run::find(request)?)),
        (Dialect::Find, _) | (_, Op::FindBack | Op::Translate) => {
            Err(Outcome::skipped("the program has no such operation"))
        }
        (Dialect::Grep | Dialect::Egrep, _) => grep(request),
        (_, Op::Replace | Op::ReplaceAll) => replace(request),
        _ => Ok(from_spans(request, marked_spans(request)?)?),
    }
}

fn grep(request: &Request) -> Result<Answer, Outcome> {
    let (has_match, spans) = run::grep(request)?;
    match request.op {
        Op::Replace | Op::ReplaceAll => Err(Outcome::skipped("the program has no such operation")),
        Op::Find if has_match && (spans.is_empty() || can_be_empty(request)) => {
            Ok(Answer::Matched(true))
        }
        _ if has_match && can_be_empty(request) => {
            Err(Outcome::skipped("grep shows no empty matches"))
        }
        // grep selects lines with one matcher and finds the parts of a line with another.
        _ if has_match && spans.is_empty() => {
            Err(Outcome::skipped("grep selects the line and shows no match"))
        }
        _ => Ok(from_spans(request, spans)?),
    }
}

fn from_spans(request: &Request, mut spans: Vec<Span>) -> Reply {
    if request.op == Op::Find {
        spans.truncate(1);
    }
    if matches!(request.op, Op::Find | Op::FindAll) {
        return reference::with_groups(request, spans.into_iter());
    }
    let matches = spans.into_iter().map(|span| vec![Some(span)]).collect();
    Answer::of_matches(request, matches)
        .ok_or_else(|| Trouble::Garbled("matches that overlap".into()))
}

/// What a template puts around text that is to be found again in the result.
const MARKS: [u8; 2] = [0x02, 0x03];

/// The result of sed or awk with each match replaced by `part` of a template, cut at the marks.
/// Every other piece is an expansion.
fn marked(request: &Request, part: &[u8]) -> Result<Vec<Vec<u8>>, Outcome> {
    if request.text.iter().any(|byte| MARKS.contains(byte)) {
        return Err(Outcome::skipped("the text holds a byte that marks matches"));
    }
    let marking = request.changed(|marking| {
        let wants_one = matches!(request.op, Op::Find | Op::Replace);
        marking.op = if wants_one {
            Op::Replace
        } else {
            Op::ReplaceAll
        };
        marking.with = [&MARKS[..1], part, &MARKS[1..]].concat();
    });
    let text = run::substitute(&marking)?;
    Ok(text
        .split(|byte| MARKS.contains(byte))
        .map(Vec::from)
        .collect())
}

fn marked_spans(request: &Request) -> Result<Vec<Span>, Outcome> {
    let mut end = 0;
    let mut place = |piece: &Vec<u8>| {
        end += piece.len();
        (end - piece.len(), end)
    };
    let spans: Vec<_> = marked(request, b"&")?.iter().map(&mut place).collect();
    let spans: Vec<_> = spans.into_iter().skip(1).step_by(2).collect();
    let unit = request
        .parse()
        .map_or(request.unit(), |pattern| pattern.semantics().unit);
    let cuts = boundaries(&request.text, unit);
    if spans
        .iter()
        .any(|(start, end)| start == end && !cuts.contains(start))
    {
        return Err(Outcome::skipped(
            "the program steps into a character after an empty match",
        ));
    }
    Ok(spans)
}

/// The program's replacement, unless it would use a group that glibc gets wrong.
fn replace(request: &Request) -> Result<Answer, Outcome> {
    let replaced = run::substitute(request)?;
    let spans = marked_spans(request)?;
    let Some(evaluator) = Evaluator::new(request) else {
        return Ok(Answer::Text(replaced));
    };
    let divide = |&span: &Span| evaluator.divide(span).ok().flatten();
    let matches: Vec<Groups> = spans.iter().filter_map(divide).collect();
    for reference in request.with.windows(2) {
        let [b'\\', digit @ b'1'..=b'9'] = reference else {
            continue;
        };
        let group = usize::from(digit - b'0');
        let text_of = |groups: &Groups| {
            groups
                .get(group)
                .map(|span| span.map_or(&[][..], |(start, end)| &request.text[start..end]))
        };
        let Some(right) = matches
            .iter()
            .map(text_of)
            .collect::<Option<Vec<_>>>()
            .filter(|texts| !texts.is_empty())
        else {
            continue;
        };
        if !marked(request, reference)?
            .iter()
            .skip(1)
            .step_by(2)
            .eq(&right)
        {
            return Err(Outcome::skipped(
                "the program would replace by groups that glibc gets wrong",
            ));
        }
    }
    Ok(Answer::Text(replaced))
}

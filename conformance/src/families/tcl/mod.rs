//! The Tcl family: advanced REs, judged by `tclsh`.

mod bugs;
mod grammar;
mod stale_captures;
#[cfg(test)]
mod words;

use fastrand::Rng;

use crate::{
    Answer, Dialect, Dialex, Engine, Family, Flags, Grammar, KnownBug, Launch, Offsets, Op,
    Request, Script, Tool,
};

static TCLSH: Tool = Tool {
    name: "Tcl",
    package: "tcl8.6",
    version: &[
        "sh",
        "-c",
        "echo 'puts \"Tcl [info patchlevel]\"' | tclsh8.6",
    ],
    adapter: ("adapter.tcl", include_str!("adapter.tcl")),
    launch: Launch::Interpreted(&["tclsh8.6"]),
    offsets: Offsets::Utf16,
};

/// The Tcl family.
pub struct Tcl;

impl Family for Tcl {
    fn dialects(&self) -> &'static [Dialect] {
        &[Dialect::Tcl]
    }

    fn tools(&self) -> &'static [&'static Tool] {
        static TOOLS: [&Tool; 1] = [&TCLSH];
        &TOOLS
    }

    fn reference(&self) -> Box<dyn Engine> {
        Box::new(Script::new(&TCLSH))
    }

    fn grammar(&self, _: Dialect) -> Grammar {
        grammar::ADVANCED
    }

    fn adjust(&self, request: &mut Request, rng: &mut Rng) {
        grammar::respell_basic(request, rng);
    }

    /// From a start past the end, `regexp` searches an empty text and reports that start.
    fn answer(&self, request: &Request, dialex: &mut Dialex) -> Answer {
        let searches = matches!(request.op, Op::Find | Op::FindAll | Op::Count);
        let Some(start) = request
            .start
            .filter(|&start| searches && start > request.text.len())
        else {
            return dialex.by_regex(request);
        };
        let mut answer = dialex.by_regex(&request.changed(|it| {
            (it.text, it.start) = (Vec::new(), None);
            it.flags |= Flags::NOTBOL;
        }));
        spans_of(&mut answer).for_each(|span| *span = (start, start));
        answer
    }

    fn ledger(&self) -> &'static str {
        include_str!("../../../ledger/tcl.jsonl")
    }

    fn known_bugs(&self) -> &'static [KnownBug] {
        bugs::ALL
    }
}

/// The span of each group that is set in each match of `answer`.
fn spans_of(answer: &mut Answer) -> impl Iterator<Item = &mut (usize, usize)> {
    let matches = match answer {
        Answer::Groups(groups) => groups.as_mut_slice(),
        Answer::Matches(matches) => matches,
        _ => &mut [],
    };
    matches.iter_mut().flatten().flatten()
}

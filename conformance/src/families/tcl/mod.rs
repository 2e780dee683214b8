//! The Tcl family: advanced REs, judged by `tclsh`.

mod bugs;
pub(super) mod grammar;
mod stale_captures;
#[cfg(test)]
mod words;

use fastrand::Rng;

use crate::{
    Adapter, Answer, Dialect, Engine, Family, Grammar, KnownBug, Launch, Offsets, Probe, Request,
    Script, TableOrigin, Tool,
};

static TCL: Tool = Tool {
    name: "Tcl",
    package: "tcl",
    variable: "DIALEX_TCLSH",
    programs: &["tclsh9.0", "tclsh", "tclsh8.6"],
    probe: Probe::Script("puts [info patchlevel]\n"),
};

const TCL_8: Adapter = Adapter {
    tool: &TCL,
    file: "adapter.tcl",
    source: include_str!("adapter.tcl"),
    launch: Launch::Interpreted(&[]),
    offsets: Offsets::Utf16,
};

const TCL_9: Adapter = Adapter {
    offsets: Offsets::Chars,
    ..TCL_8
};

/// The installed `tclsh`. If there is none, the first request says so.
fn tclsh() -> Script {
    match TCL.find() {
        Ok(tcl) if tcl.release.version.is_at_least(&[9]) => Script::new(&TCL_9),
        _ => Script::new(&TCL_8),
    }
}

/// The Tcl family.
pub struct Tcl;

impl Family for Tcl {
    fn dialects(&self) -> &'static [Dialect] {
        &[Dialect::Tcl]
    }

    fn tools(&self, _: Dialect) -> Vec<&'static Tool> {
        vec![&TCL]
    }

    fn origin_of_tables(&self, _: Dialect) -> Option<TableOrigin> {
        Some((&TCL, &[8, 6, 13]))
    }

    fn reference(&self) -> Box<dyn Engine> {
        Box::new(tclsh())
    }

    fn grammar(&self, _: Dialect) -> Grammar {
        grammar::ADVANCED
    }

    fn adjust(&self, request: &mut Request, rng: &mut Rng) {
        grammar::respell_basic(request, rng);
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

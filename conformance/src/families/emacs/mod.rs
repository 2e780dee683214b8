//! The Emacs family.

mod bugs;
#[cfg(test)]
mod functions;
mod grammar;

use fastrand::Rng;

use crate::{
    Adapter, Dialect, Engine, Family, Flags, Grammar, KnownBug, Launch, Offsets, Probe, Reply,
    Request, Script, TableOrigin, Tool, Trouble,
};

pub(super) use bugs::has_raw_bytes;

static EMACS: Tool = Tool {
    name: "GNU Emacs",
    package: "emacs-nox",
    variable: "DIALEX_EMACS",
    programs: &["emacs"],
    probe: Probe::Banner("GNU Emacs"),
};

/// The adapter for both `emacs` and `emacs-rx`.
static ADAPTER: Adapter = adapter(concat!(include_str!("adapter.el"), "(adapter-serve)\n"));

const fn adapter(source: &'static str) -> Adapter {
    Adapter {
        tool: &EMACS,
        file: "adapter.el",
        source,
        launch: Launch::Interpreted(&["--quick", "--batch", "--load"]),
        offsets: Offsets::Chars,
    }
}

struct Reference(Script);

impl Engine for Reference {
    /// Emacs 30.1 aborts on `(posix-string-match "b*" "")`, and so on about one generated case in
    /// 200. Those would use up the crashes that a run tolerates.
    fn answer_all(&mut self, requests: &[Request]) -> Vec<Reply> {
        let vetted = |(request, reply): (&Request, Reply)| match reply {
            Err(Trouble::Crash(words))
                if request.flags.contains(Flags::LONGEST) && words.contains("SIGABRT") =>
            {
                Err(Trouble::skipped(
                    "Emacs aborts on this loop in a posix- function",
                ))
            }
            reply => reply,
        };
        let replies = self.0.answer_all(requests);
        requests.iter().zip(replies).map(vetted).collect()
    }
}

/// The Emacs family.
pub struct Emacs;

impl Family for Emacs {
    fn dialects(&self) -> &'static [Dialect] {
        &[Dialect::Emacs]
    }

    fn tools(&self, _: Dialect) -> Vec<&'static Tool> {
        vec![&EMACS]
    }

    fn origin_of_tables(&self, _: Dialect) -> Option<TableOrigin> {
        Some((&EMACS, &[28]))
    }

    fn reference(&self) -> Box<dyn Engine> {
        Box::new(Reference(Script::new(&ADAPTER)))
    }

    fn grammar(&self, _dialect: Dialect) -> Grammar {
        grammar::GRAMMAR
    }

    fn adjust(&self, request: &mut Request, rng: &mut Rng) {
        grammar::adjust(request, rng);
    }

    fn known_bugs(&self) -> &'static [KnownBug] {
        bugs::KNOWN_BUGS
    }

    fn ledger(&self) -> &'static str {
        include_str!("../../../ledger/emacs.jsonl")
    }
}

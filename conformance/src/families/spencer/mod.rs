//! The Spencer family: regexp(3) and classic Tcl, judged by the copy of regexp(3) inside CMake.

use crate::engine::dispatch;
use crate::{
    Adapter, Answer, Dialect, Engine, Family, Flags, Grammar, Launch, Offsets, Op, Probe, Reply,
    Request, Script, Tool, Trouble,
};

static CMAKE: Tool = Tool {
    name: "CMake",
    package: "cmake",
    variable: "DIALEX_CMAKE",
    programs: &["cmake"],
    probe: Probe::Banner("cmake"),
};

static ADAPTER: Adapter = Adapter {
    tool: &CMAKE,
    file: "CMakeLists.txt",
    source: include_str!("adapter.cmake"),
    // CMake prints its complaints about a pattern on both of the usual streams.
    launch: Launch::Shell(r#"exec "$0" -S . -B build 3>&1 >/dev/null 2>&1"#),
    offsets: Offsets::Bytes,
};

#[rustfmt::skip]
const GRAMMAR: Grammar = Grammar {
    atoms: &[
        ".", ".", ".", "A", "x", "0", " ", "-", ";", "\n", "é", "]", "{", "}", r"\.", r"\\", r"\(",
        r"\a", r"\n", r"\1", r"\$",
    ],
    bracket_items: &[
        "a", "b", "c", "a-c", "A-Z", "0-9", "-", "]", "^", "\\", " ", "é", "a-é", "[:alpha:]",
    ],
    tokens: &["(", ")", "(?:", "[", "[^", "]", "-", "*", "+", "?", "|", "\\", "{2}", "(((((", ")))))"],
    template_pieces: &["x", "-", "é", "&", r"\&", r"\0", r"\1", r"\2", r"\9", r"\\", r"\n", "\\"],
    alphabet: "aaaabbbccABx01 \n-;\\]é",
    allows: |character| character > '\u{2}',
    invalid_utf8: true,
    ..Grammar::COMMON
};

/// The Spencer family.
pub struct Spencer;

impl Family for Spencer {
    fn dialects(&self) -> &'static [Dialect] {
        &[Dialect::Spencer, Dialect::TclClassic, Dialect::Spencer4_1]
    }

    fn tools(&self, _: Dialect) -> Vec<&'static Tool> {
        vec![&CMAKE]
    }

    fn reference(&self) -> Box<dyn Engine> {
        Box::new(Reference(Script::new(&ADAPTER)))
    }

    fn grammar(&self, dialect: Dialect) -> Grammar {
        match dialect {
            Dialect::TclClassic => Grammar {
                ops: &[Op::Find, Op::Find, Op::Replace],
                ops_with_start: &[],
                ..GRAMMAR
            },
            Dialect::Spencer4_1 => Grammar {
                ops_with_start: &[],
                ..GRAMMAR
            },
            _ => GRAMMAR,
        }
    }

    fn ledger(&self) -> &'static str {
        include_str!("../../../ledger/spencer.jsonl")
    }
}

struct Reference(Script);

impl Engine for Reference {
    fn answer_all(&mut self, requests: &[Request]) -> Vec<Reply> {
        dispatch(requests, obstacle, |obstacle, batch| {
            if let Some(reason) = obstacle {
                return vec![Err(Trouble::skipped(reason)); batch.len()];
            }
            // `regexec` has no start offset: its caller passes the rest of the text.
            let from_start = |request: &Request| {
                request.changed(|rest| drop(rest.text.drain(..rest.start.take().unwrap_or(0))))
            };
            let replies = self
                .0
                .answer_all(&Vec::from_iter(batch.iter().map(from_start)));
            batch.iter().zip(replies).map(vetted).collect()
        })
    }
}

fn vetted((request, reply): (&Request, Reply)) -> Reply {
    match reply {
        Ok(Answer::Matches(matches)) if !matches.is_empty() && request.pattern.contains(&b'(') => {
            Err(Trouble::skipped("CMake does not tell where groups are"))
        }
        reply => reply,
    }
}

/// Why CMake cannot judge `request`, if it cannot.
fn obstacle(request: &Request) -> Option<&'static str> {
    let strings = [&request.pattern, &request.text, &request.with];
    let parentheses = request.pattern.iter().filter(|&&byte| byte == b'(').count();
    let has_many_groups = parentheses > dialex_spencer::Syntax::V8.max_groups();
    let is_common_to_both =
        matches!(request.op, Op::Find | Op::Replace) && request.start.is_none() && !has_many_groups;
    // A missing CMake is reported when its adapter starts.
    let version = CMAKE.find().ok()?.release.version;
    let is_new_syntax = request.dialect == Dialect::Spencer4_1;
    let is_repeated = !matches!(request.op, Op::Find | Op::Replace);
    if is_new_syntax && !version.is_at_least(&[4, 1]) && (is_repeated || has_many_groups) {
        Some("this needs CMake 4.1 or later")
    } else if !is_new_syntax && version.is_at_least(&[3, 26]) && has_many_groups {
        Some("CMake after 3.25 may allow more than nine groups")
    } else if is_new_syntax && request.start.is_some() {
        Some("CMake has no start offset")
    } else if request.dialect == Dialect::TclClassic && !is_common_to_both {
        Some("CMake stands in for Tcl 8.0 only for a first match, with up to nine groups")
    } else if !Flags::BYTES.contains(request.flags) {
        Some("CMake has no flags")
    } else if matches!(request.op, Op::FindBack | Op::Translate) {
        Some("CMake has no such operation")
    } else if request
        .start
        .is_some_and(|start| request.op != Op::Find || start > request.text.len())
    {
        Some("CMake has no start offset")
    } else if strings
        .iter()
        .any(|string| string.iter().any(|&byte| byte <= 2))
    {
        Some("CMake's strings end at NUL, and its adapter marks matches with bytes 1 and 2")
    } else {
        None
    }
}

//! The `regex` crate, which is linked in, and PCRE2, through an adapter in C.

#[rustfmt::skip]
mod grammar;
mod regex_crate;
#[cfg(test)]
mod suites;
mod versions;

use fastrand::Rng;

use super::rewrite::replacing;
use crate::engine::dispatch;
use crate::{
    Adapter, Answer, Dialect, Dispute, Engine, Family, Flags, Grammar, KnownBug, Launch, Offsets,
    Op, Probe, Reply, Request, Script, TableOrigin, Tool,
};
use regex_crate::RegexCrate;

static REGEX: Tool = Tool {
    name: "the regex crate",
    package: "",
    variable: "",
    programs: &[],
    probe: Probe::Linked("1.13.2"),
};

static PCRE2: Tool = Tool {
    name: "PCRE2",
    package: "gcc libpcre2-dev",
    variable: "DIALEX_CC",
    programs: Tool::C_COMPILERS,
    probe: Probe::C {
        source: include_str!("version.c"),
        libraries: &["-lpcre2-8"],
    },
};

static ADAPTER: Adapter = Adapter {
    tool: &PCRE2,
    file: "adapter.c",
    source: include_str!("adapter.c"),
    launch: Launch::Compiled(&["-lpcre2-8"]),
    offsets: Offsets::Bytes,
};

/// `rust`, `pcre` and `pcre@10.46`.
pub struct Perl;

struct Reference {
    rust: RegexCrate,
    pcre: Script,
}

impl Engine for Reference {
    fn answer_all(&mut self, requests: &[Request]) -> Vec<Reply> {
        let is_rust = |request: &Request| request.dialect == Dialect::Rust;
        dispatch(requests, is_rust, |rust, batch| {
            if rust {
                self.rust.answer_all(batch)
            } else {
                versions::answer_all(&mut self.pcre, batch)
            }
        })
    }
}

impl Family for Perl {
    fn dialects(&self) -> &'static [Dialect] {
        &[Dialect::Rust, Dialect::Pcre, Dialect::Pcre10_46]
    }

    fn tools(&self, dialect: Dialect) -> Vec<&'static Tool> {
        match dialect {
            Dialect::Rust => vec![&REGEX],
            _ => vec![&PCRE2],
        }
    }

    fn origin_of_tables(&self, dialect: Dialect) -> Option<TableOrigin> {
        match dialect {
            Dialect::Pcre => Some((&PCRE2, &[10, 42])),
            Dialect::Pcre10_46 => Some((&PCRE2, &[10, 46])),
            _ => None,
        }
    }

    fn reference(&self) -> Box<dyn Engine> {
        Box::new(Reference {
            rust: RegexCrate::default(),
            pcre: Script::new(&ADAPTER),
        })
    }

    fn grammar(&self, dialect: Dialect) -> Grammar {
        match dialect {
            Dialect::Rust => grammar::RUST,
            Dialect::Pcre => grammar::PCRE,
            _ => grammar::PCRE_10_46,
        }
    }

    fn adjust(&self, request: &mut Request, rng: &mut Rng) {
        if rng.u8(..16) == 0 {
            request.flags |= Flags::BYTES;
        }
    }

    fn ledger(&self) -> &'static str {
        include_str!("../../../ledger/perl.jsonl")
    }

    fn known_bugs(&self) -> &'static [KnownBug] {
        &[
            KnownBug {
                id: "extended-class-and-lookbehind",
                explains: extended_class_and_lookbehind,
            },
            KnownBug {
                id: "complement-loses-wide-characters",
                explains: |dispute| agrees_on(dispute, &with_wide_characters(dispute.request)),
            },
            KnownBug {
                id: "start-optimisation",
                explains: |dispute| agrees_under("(*NO_START_OPT)", dispute),
            },
            KnownBug {
                id: "auto-possession",
                explains: |dispute| agrees_under("(*NO_AUTO_POSSESS)", dispute),
            },
            KnownBug {
                id: "flags-before-start",
                explains: |dispute| stops_at_start(dispute, &[r"\X"]),
            },
            KnownBug {
                id: "boundary-before-start",
                explains: |dispute| stops_at_start(dispute, &[r"\b", r"\B", "[[:<:]]", "[[:>:]]"]),
            },
        ]
    }
}

/// As [`Dispute::tool_agrees_on`]. The adapter skips a template that nothing matches for, so where
/// we replace nothing, it is enough that PCRE2 finds nothing.
fn agrees_on(dispute: &mut Dispute, rewritten: &Request) -> bool {
    let search = rewritten.changed(|search| search.op = Op::Find);
    dispute.tool_agrees_on(rewritten)
        || (*dispute.ours == Answer::Text(rewritten.text.clone())
            && rewritten != dispute.request
            && dispute.tool.answer(&search) == Ok(Answer::NO_MATCH)
            && dispute.subject.answer(&search) == Ok(Answer::NO_MATCH))
}

/// Whether PCRE2 gives our answer once `setting` turns one of its optimisations off.
fn agrees_under(setting: &str, dispute: &mut Dispute) -> bool {
    let request = dispute.request;
    let pattern = [setting.as_bytes(), &request.pattern].concat();
    request.dialect != Dialect::Rust
        && !request.pattern.starts_with(setting.as_bytes())
        && agrees_on(
            dispute,
            &request.changed(|changed| changed.pattern = pattern),
        )
}

/// Whether one of `constructs` fails to look before the start offset. A long lookbehind that always
/// holds makes PCRE2 look there.
fn stops_at_start(dispute: &mut Dispute, constructs: &[&str]) -> bool {
    let request = dispute.request;
    let looking_back = request.changed(|changed| changed.pattern.extend(br"(?<!\z.{999})"));
    let pattern = String::from_utf8_lossy(&request.pattern);
    request.start > Some(0)
        && dispute.ours.failure_kind().is_none()
        && constructs
            .iter()
            .any(|construct| pattern.contains(construct))
        && dispute.tool_agrees_on(&looking_back)
}

/// PCRE2 refuses the pattern, and takes it once each lookbehind looks ahead instead.
fn extended_class_and_lookbehind(dispute: &mut Dispute) -> bool {
    let pattern = String::from_utf8_lossy(&dispute.request.pattern);
    let ahead = pattern.replace("(?<=", "(?=").replace("(?<!", "(?!");
    let looking_ahead = dispute.request.changed(|changed| {
        changed.pattern = ahead.into();
        // The adapter skips a start past the end, and a template that nothing matches for.
        changed.op = Op::Find;
        changed.start = changed.start.filter(|&start| start <= changed.text.len());
    });
    matches!(dispute.theirs, Answer::Error(failure) if failure.message.contains("lookbehind"))
        && pattern.contains("(?[")
        && dispute.both_agree_on(&looking_ahead)
}

/// `request` with each complement in a class, such as `\W`, joined by what it holds above ASCII.
fn with_wide_characters(request: &Request) -> Request {
    replacing(request, |node| {
        let class = String::from_utf8_lossy(&request.pattern[node.span().range()]);
        let is_class = node.as_set().is_some() && class.starts_with('[');
        let widen = |class: String, complement: &str| {
            class.replace(complement, &format!(r"\P{{ASCII}}{complement}"))
        };
        let complements = [r"\W", r"\D", r"\S", "[:^"].into_iter();
        (is_class && request.dialect != Dialect::Rust)
            .then(|| complements.fold(class.into_owned(), widen).into())
    })
}

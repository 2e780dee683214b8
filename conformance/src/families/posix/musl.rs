//! musl, as a second opinion where glibc is doubted. It shares no code with glibc or with dialex.

use super::standard;
use crate::{
    Adapter, Dialect, Engine, Launch, Offsets, Op, Probe, Reply, Request, Script, Tool, Trouble,
};

pub static MUSL: Tool = Tool {
    name: "musl",
    package: "musl-tools",
    variable: "DIALEX_MUSL_CC",
    programs: &["musl-gcc", "musl-clang"],
    probe: Probe::C {
        source: include_str!("musl_version.c"),
        libraries: &[],
    },
};

static REGEXEC: Adapter = Adapter {
    tool: &MUSL,
    file: "regexec.c",
    source: include_str!("regexec.c"),
    launch: Launch::Compiled(&[]),
    offsets: Offsets::Bytes,
};

pub struct Musl(Script);

impl Musl {
    pub fn new() -> Self {
        Self(Script::new(&REGEXEC))
    }

    /// The span of the first match.
    pub fn find(&mut self, request: &Request) -> Reply {
        let is_c_string = !request.text.contains(&0) && str::from_utf8(&request.text).is_ok();
        if (request.op, request.start) != (Op::Find, None) || !is_c_string {
            return Err(Trouble::skipped("musl searches whole, valid C strings"));
        }
        let has_reference = |pair: &[u8]| matches!(pair, [b'\\', b'1'..=b'9']);
        if request.dialect == Dialect::GnuEre && request.pattern.windows(2).any(has_reference) {
            // musl's EREs have no back references, but its BREs have all of GNU's operators.
            let pattern = as_basic(&request.pattern);
            let mut basic = request.changed(|basic| basic.pattern = pattern);
            basic.dialect = Dialect::GnuBre;
            return self.0.answer(&basic);
        }
        self.0.answer(request)
    }
}

/// An ERE as a BRE, in which a backslash makes an operator where in an ERE it quotes one.
fn as_basic(mut extended: &[u8]) -> Vec<u8> {
    const SWAPPED: &[u8] = b"(){}|+?";
    let mut basic = Vec::new();
    while !extended.is_empty() {
        let (dropped, kept) = match extended {
            [b'\\', quoted, ..] if SWAPPED.contains(quoted) => (1, 1),
            [b'\\', _, ..] => (0, 2),
            [b'[', ..] => (0, standard::bracket(extended)),
            [operator, ..] if SWAPPED.contains(operator) => {
                basic.push(b'\\');
                (0, 1)
            }
            _ => (0, 1),
        };
        basic.extend(&extended[dropped..dropped + kept]);
        extended = &extended[dropped + kept..];
    }
    basic
}

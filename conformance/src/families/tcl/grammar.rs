//! What generated Tcl cases are made of.

use fastrand::Rng;

use crate::{Flags, Grammar, Op, Request};

#[rustfmt::skip]
pub const ADVANCED: Grammar = Grammar {
    atoms: &[
        ".", ".", ".", ".", "A", "x", "0", " ", "-", "_", "\n", "é", "É", "λ", "ǅ", "\u{212A}", "k",
        "😀", r"\d", r"\D", r"\s", r"\S", r"\w", r"\w", r"\W", r"\n", r"\t", r"\b", r"\B", r"\e",
        r"\a", r"\cJ", r"\x61", r"\xe9", r"\u03bb", r"\U62", r"\141", r"\012", r"\0", r"\.", r"\\",
        r"\ ", r"\#", r"\{", "{", "}", "]", "#", "(?#c)a", "()", "(?:)",
    ],
    assertions: &[
        "^", "^", "$", "$", r"\A", r"\Z", r"\m", r"\M", r"\y", r"\Y", "[[:<:]]", "[[:>:]]",
    ],
    references: &[r"\1", r"\2", r"\3"],
    bracket_items: &[
        "a", "b", "c", "a-c", "A-Z", "0-9", "_", " ", "é", "à-ÿ", "Z-a", "\n", "]", "-", "^", "#",
        r"\d", r"\s", r"\w", r"\n", r"\]", r"\-", r"\\", r"\x41-\x43", r"\u0080-\uffff",
        "[:alpha:]", "[:upper:]", "[:lower:]", "[:digit:]", "[:xdigit:]", "[:alnum:]", "[:print:]",
        "[:blank:]", "[:space:]", "[:punct:]", "[:graph:]", "[:cntrl:]", "[:ascii:]", "[.a.]",
        "[.space.]", "[.hyphen.]-[.nine.]", "[=a=]", "[=É=]",
    ],
    quantifiers: &[
        "…*", "…*", "…*", "…+", "…+", "…+", "…?", "…?", "…*?", "…*?", "…+?", "…+?", "…??", "…{0}",
        "…{1}", "…{2}", "…{2}?", "…{0,1}", "…{0,2}", "…{1,1}", "…{1,1}?", "…{1,2}", "…{2,}",
        "…{2,2}", "…{0,2}?", "…{1,3}?", "…{2,}?", "…{0,0}?",
    ],
    groups: &["(?:…)", "(?:…)", "(?:…)", "(?=…)", "(?!…)"],
    wholes: &[
        "(?i)…", "(?c)…", "(?n)…", "(?m)…", "(?p)…", "(?w)…", "(?s)…", "(?x)…", "(?t)…", "(?e)…",
        "(?e)…", "(?b)…", "(?b)…", "(?q)…", "(?ix)…", "(?bx)…", "***=…", "***:…", "***:(?i)…",
        "^…$", "^(?:…)$", "(?:…)$",
    ],
    corners: &[r"(…)(…)\2", "(?:…+?){2}", "(…+?){1}…*", "😀|…"],
    tokens: &[
        "(", ")", "(?", "(?:", "(?=", "(?#", "(?<", "(?b)", "(?b)", "(?e)", "(?x)", "(?z)", "[",
        "[^", "]", "[:", ":]", "[.", ".]", "[=", "=]", "-", "{", "}", ",", "1", "2", "8", "255",
        "256", "{1", "*", "+", "?", "|", "\\", r"\(", r"\)", r"\{", r"\}", r"\{1,2\}", r"\<", r"\>",
        r"\1", r"\10", r"\18", r"\400", r"\c", r"\x", r"\u", r"\U", r"\q", r"\é", r"\D", "***",
        "#", " ", "\n", "٣",
    ],
    template_pieces: &[
        "x", "x", "-", "é", "&", r"\&", r"\0", r"\1", r"\2", r"\9", r"\\", r"\n", "\\",
    ],
    alphabet: "aaaaabbbbccABkx01  \n\n-_.#éÉλǆ中‿\u{212A}",
    invalid_utf8: true,
    flags: &[Flags::ICASE, Flags::LINESTOP, Flags::LINEANCHOR, Flags::EXPANDED],
    ops_with_start: &[Op::Find, Op::FindAll, Op::Count, Op::Replace, Op::ReplaceAll],
    ..Grammar::COMMON
};

/// Respells the groups and bounds of most patterns that declare themselves basic REs.
pub fn respell_basic(request: &mut Request, rng: &mut Rng) {
    let Some(rest) = request.pattern.strip_prefix(b"(?b)") else {
        return;
    };
    if rng.u8(..4) == 0 {
        return;
    }
    let mut basic = b"(?b)".to_vec();
    for &byte in rest {
        if b"(){}".contains(&byte) && basic.last() != Some(&b'\\') {
            basic.push(b'\\');
        }
        basic.push(byte);
    }
    request.pattern = basic;
}

//! What generated Emacs cases are made of.

use fastrand::Rng;

use crate::{Flags, Grammar, Op, Request};

/// Scripts that part words or run together, marks, odd cases, and each standard syntax class.
const ALPHABET: &str =
    "aaaabbbbcccAABx01  \n\n\t-_.$(\"\\*éÉßẞµλΛσςΣя中あアー\u{301}ǅǆKſıⒶ\u{a0}×«😀";

/// The characters whose syntax the generated cases change.
const RECLASSED: &str = "aabAx0 \n-_.$(éÉλ中";

#[rustfmt::skip]
pub const GRAMMAR: Grammar = Grammar {
    atoms: &[
        ".", ".", ".", "A", "B", "x", "0", " ", " ", "-", "_", "\n", "é", "É", "λ", "Σ", "ς", "ß",
        "µ", "ǅ", "k", "中", "あ", "(", "|", "{", "]", r"\.", r"\*", r"\[", r"\\", r"\$", r"\d",
        r"\w", r"\w", r"\w", r"\W", r"\W", r"\s-", r"\s ", r"\sw", r"\s_", r"\s.", r"\s(", r"\s)",
        "\\s\"", r"\s\", r"\s<", r"\s'", r"\S-", r"\Sw", r"\S_", r"\S.", r"\sx", r"\Sx", r"\sW",
        r"\s@", r"\S|", r"\s$", r"\cg",
        r"\ca", r"\cl", r"\cC", r"\cH", r"\c^", r"\c.", r"\cL", r"\Cg", r"\Ca", r"\CL", r"\cZ",
    ],
    assertions: &[
        "^", "^", "$", "$", r"\`", r"\'", r"\=", r"\b", r"\b", r"\B", r"\<", r"\>", r"\_<", r"\_>",
    ],
    references: &[r"\1", r"\2", r"\3"],
    bracket_items: &[
        "a", "b", "c", "a-c", "A-Z", "Z-a", "z-a", "0-9", "_", " ", "\n", "é", "É", "α-ω", "à-ÿ",
        "x-é", "ß", "µ", "ς", "-", "]", "^", r"\", "[", ":", "[:alnum:]", "[:alpha:]", "[:ascii:]",
        "[:blank:]", "[:cntrl:]", "[:digit:]", "[:graph:]", "[:lower:]", "[:multibyte:]",
        "[:nonascii:]", "[:print:]", "[:punct:]", "[:space:]", "[:unibyte:]", "[:upper:]",
        "[:word:]", "[:xdigit:]",
    ],
    quantifiers: &[
        "…*", "…*", "…*", "…+", "…+", "…+", "…?", "…?", "…*?", "…+?", "…??", "…**", "…+*", "…?+",
        r"…\{2\}", r"…\{0\}", r"…\{1\}", r"…\{\}", r"…\{,\}", r"…\{,1\}", r"…\{,2\}", r"…\{1,\}",
        r"…\{2,\}", r"…\{1,2\}", r"…\{2,3\}", r"…\{1,2\}?", r"…*\{2\}",
    ],
    captures: &[r"\(…\)", r"\(…\)", r"\(…\)", r"\(…\)", r"\(?1:…\)", r"\(?2:…\)", r"\(?4:…\)"],
    groups: &[r"\(?:…\)"],
    alternations: &[r"…\|…"],
    tokens: &[
        r"\(", r"\)", r"\(?", r"\(?:", r"\(?1:", r"\(?0:", r"\(?300:", r"\|", r"\{", r"\}", r"\{1",
        r"\{2,1\}", r"\{65536\}", ",", "1", "*", "+", "?", "^", "$", "[", "[^", "]", "[:", ":]",
        "[:foo:]", "[.a.]", "[=a=]", "-", r"\", r"\s", r"\S", r"\c", r"\_", r"\0", r"\9",
    ],
    template_pieces: &[
        "x", "x", "yz", "Yz", " ", "-", "é", "ß", "ǆ", "ﬁ", "&", r"\&", r"\&", r"\1", r"\1", r"\2",
        r"\9", r"\\", r"\?", r"\0",
    ],
    alphabet: ALPHABET,
    invalid_utf8: true,
    flags: &[Flags::ICASE, Flags::ICASE, Flags::LONGEST, Flags::FIXEDCASE, Flags::BYTES],
    ops: &[
        Op::Find, Op::Find, Op::Find, Op::Find, Op::FindAll, Op::Count, Op::FindBack, Op::FindBack,
        Op::Replace, Op::ReplaceAll, Op::ReplaceAll, Op::Split,
    ],
    ops_with_start: &[Op::Find, Op::FindAll, Op::FindBack, Op::Replace, Op::ReplaceAll],
    ..Grammar::COMMON
};

/// Changes the syntax table now and then, and drops what Emacs has no function for.
pub fn adjust(request: &mut Request, rng: &mut Rng) {
    if matches!(request.op, Op::ReplaceAll | Op::Split) {
        request.flags.remove(Flags::LONGEST);
    }
    if rng.u8(..4) == 0 {
        for _ in 0..rng.u8(1..5) {
            let (character, descriptor) = syntax_change(rng);
            request.syntax.insert(character, descriptor.into());
        }
    }
}

/// A character, and a new descriptor for it.
pub(super) fn syntax_change(rng: &mut Rng) -> (char, &'static str) {
    const DESCRIPTORS: [&str; 12] = [
        "w", "w", "w", "_", "_", ".", " ", "-", "()", "<", "w p", "@",
    ];
    let character = any_char(RECLASSED, rng);
    (character, DESCRIPTORS[rng.usize(..DESCRIPTORS.len())])
}

pub(super) fn any_char(choices: &str, rng: &mut Rng) -> char {
    let choices: Vec<_> = choices.chars().collect();
    choices[rng.usize(..choices.len())]
}

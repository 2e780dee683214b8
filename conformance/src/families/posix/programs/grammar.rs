//! What the cases of each program are made of: glibc's syntax, and what the program changes in it.

use super::super::grammar::{GNU_BRE, GNU_ERE};
use crate::generate::Choices;
use crate::{Flags, Grammar, Op};

const ALPHABET: &str = "aaabbbccABsSnt01 \t\n-_.*+{]\\éÉλ中";

const LISTS: Choices = &[
    "a", "b", "c", "a", "b", "A", "a-c", "A-Z", "0-9", "_", " ", "é", "-", "]", "^", r"\", r"\n",
    r"\t", r"\]", ".", ":", "[:alpha:]", "[:upper:]", "[:space:]", "[.a.]", "[=a=]",
];

const ATOMS: Choices = &[
    ".", ".", ".", "A", "s", "0", " ", "-", "_", "é", "É", "λ", "]", "}", r"\.", r"\*", r"\\", r"\-",
    r"\w", r"\w", r"\W", r"\s", r"\S", r"\t", r"\n", r"\x61", r"\/",
];

const TOKENS: Choices = &[
    "(", ")", "|", "*", "+", "?", "{", "}", r"\(", r"\)", r"\|", r"\+", r"\?", r"\{", r"\}", "^", "$",
    "[", "]", "[^", "-", ",", "1", "2", r"\", r"\1", r"\d", r"\w", r"\<", r"\y", "[:", ":]", "[:a:]",
    "{,}", "{1}", "{2,1}", r"\{1\}", "(?:", r"\x2a", r"\52", r"\d098", r"\cA", "\n",
];

pub const GREP: Grammar = Grammar {
    atoms: ATOMS,
    bracket_items: LISTS,
    corners: &[],
    tokens: TOKENS,
    alphabet: ALPHABET,
    invalid_utf8: false,
    flags: &[Flags::ICASE, Flags::BYTES],
    ops: &[Op::Find, Op::Find, Op::FindAll, Op::Count, Op::Split],
    ops_with_start: &[],
    ..GNU_BRE
};

pub const EGREP: Grammar = extended(GREP);

pub const SED: Grammar = Grammar {
    flags: &[Flags::ICASE, Flags::NEWLINE, Flags::BYTES],
    ops: Grammar::COMMON.ops,
    ..GREP
};

pub const SED_E: Grammar = extended(SED);

pub const AWK: Grammar = Grammar {
    assertions: &["^", "$", "^", "$", r"\<", r"\>", r"\y", r"\B", r"\`", r"\'"],
    references: &[],
    template_pieces: &["x", "-", "é", "&", "&", r"\&", r"\0", r"\1", r"\2", r"\\", r"\n", r"\U"],
    flags: GREP.flags,
    ..SED_E
};

pub const FIND: Grammar = Grammar {
    quantifiers: &["…*", "…*", "…+", "…?", "…+?"],
    sequences: &["……", "……", "……", "….*", ".*…"],
    wholes: &[".*….*"],
    allows: |letter| letter != '/' && letter != '\0',
    ops: &[Op::Find],
    ..GREP
};

/// `basic`, with the operators of an extended expression.
const fn extended(basic: Grammar) -> Grammar {
    Grammar {
        quantifiers: GNU_ERE.quantifiers,
        captures: GNU_ERE.captures,
        alternations: GNU_ERE.alternations,
        wholes: GNU_ERE.wholes,
        ..basic
    }
}

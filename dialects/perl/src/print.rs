//! Writing patterns for the `regex` crate and for PCRE2, and their templates.

use dialex_ir::{CodePoint, Frontend, Kind, Node, Part};
use dialex_print::{
    Algebra, BracketStyle, Features, Idiomatic, Inline, Notation, Printer, Subtraction, Switch,
    control_escape,
};

use crate::{Syntax, pcre};

const PERL_MEMBERS: &[&str] = &[r"\d", r"\w", r"\s", "[:ascii:]"];
const PROPERTIES: &[&str] = &[r"\p{L}", r"\p{Lu}", r"\p{Ll}", r"\p{M}", r"\p{Nd}"];
/// In a negated list these leave a property less a few members, as an older Unicode has it.
const COMPLEMENTS: &[&str] = &[r"\P{L}", r"\P{Lu}", r"\P{Ll}", r"\P{Nd}"];

#[rustfmt::skip]
const IDIOMS: &[&str] = &[
    r"\p{P}", r"\p{P}\p{S}", r"\p{N}", r"\p{Cc}", r"\p{C}", r"\P{C}", r"\p{Latin}", r"\p{Greek}",
    r"\p{Cyrillic}", r"\p{Arabic}", r"\p{Hebrew}", r"\p{Han}", r"\p{Hiragana}", r"\p{Katakana}",
    r"\p{Hangul}", r"\p{Thai}", r"\p{Zs}",
];

#[rustfmt::skip]
static RUST: Notation = Notation {
    features: Features::EXTENDED.union(Features::NAMED_GROUPS),
    max_count: u32::MAX,
    specials: r"\.[()*+?{|^$",
    brackets: BracketStyle::Escaped,
    classes: &[
        ".", r"\d", r"\D", r"\w", r"\W", r"\s", r"\S", "(?s:.)", r"\p{L}", r"\P{L}", r"\p{Lu}",
        r"\p{Ll}", r"\p{Nd}",
    ],
    members: &[PERL_MEMBERS, Notation::POSIX_MEMBERS, &["[:word:]"], PROPERTIES, COMPLEMENTS],
    assertions: &[
        "^", "$", r"\A", r"\z", r"\b", r"\B", r"\<", r"\>", "(?m:^)", "(?m:$)", r"\b{start-half}",
        r"\b{end-half}", r"(?-u:\b)", r"(?-u:\B)", r"(?-u:\<)", r"(?-u:\>)",
    ],
    never: Some(r"[^\s\S]"),
    icase: Some(Switch::Letters("i")),
    line_switches: &[Switch::Letters("m"), Switch::Letters("s"), Switch::Letters("ms")],
    inline: Inline::PrefixOrGroup,
    idiomatic: Idiomatic { members: IDIOMS, ..Idiomatic::NONE },
    algebra: Some(Algebra {
        subtraction: Subtraction::Operators,
        properties: Algebra::CATEGORIES,
        ages: &[r"\p{age=14.0}", r"\p{age=15.0}"],
    }),
    ..Notation::PLAIN
};

#[rustfmt::skip]
static PCRE: Notation = Notation {
    features: (RUST.features)
        .union(Features::POSSESSIVE)
        .union(Features::ATOMIC)
        .union(Features::CONDITIONALS)
        .union(Features::LOOKING_CONDITIONS)
        .union(Features::LOOKBEHIND_BRANCHES)
        .union(Features::LOOKAHEAD)
        .union(Features::LOOKBEHIND)
        .union(Features::GROUPS_IN_LOOKS),
    max_count: pcre::MAX_COUNT,
    max_reference: usize::MAX,
    assertions: &["^", "$", r"\A", r"\z", r"\Z", r"\b", r"\B", "(?m:^)", "(?m:$)"],
    // In PCRE2 10.42 a complement can lose members to its neighbours in a bracket.
    shunned: &[r"\W", r"\D", r"\S", "[:^"],
    never: Some("(?!)"),
    idiomatic: Idiomatic { switch: Some(Switch::Prefix("(*UCP)")), ..RUST.idiomatic },
    algebra: Some(Algebra {
        subtraction: Subtraction::Lookahead,
        properties: Algebra::CATEGORIES,
        ages: &[],
    }),
    tool_version: Some("PCRE2 10.42"),
    ..RUST
};

static PCRE_10_46: Notation = Notation {
    features: PCRE.features.union(Features::UNEVEN_LOOKBEHIND),
    max_uneven_lookbehind: Some(pcre::MAX_VARYING_LENGTH),
    tool_version: None,
    ..PCRE
};

impl Printer for Syntax {
    fn notation(&self) -> &'static Notation {
        match self {
            Syntax::Rust => &RUST,
            Syntax::Pcre => &PCRE,
            Syntax::Pcre10_46 => &PCRE_10_46,
        }
    }

    fn template_part(&self, part: &Part, next: Option<u8>) -> Option<Vec<u8>> {
        let joins_name = next.is_some_and(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
        match part {
            Part::Text(text) => {
                let pieces: Vec<_> = text.split(|&byte| byte == b'$').collect();
                Some(pieces.join(b"$$".as_slice()))
            }
            Part::Group(group) if joins_name => Some(format!("${{{group}}}").into()),
            Part::Group(group) => Some(format!("${group}").into()),
            Part::Before if *self == Syntax::Pcre10_46 => Some(b"$`".into()),
            Part::After if *self == Syntax::Pcre10_46 => Some(b"$'".into()),
            Part::Before | Part::After | Part::Case(_) => None,
        }
    }

    /// PCRE2 10.42 makes a repeat possessive before an atomic group that may skip a part of itself,
    /// whatever comes after the group.
    fn preamble(&self, root: &Node) -> &'static str {
        let is_run = |node: &Node| matches!(node.kind(), Kind::Repeat(repeat) if repeat.body.as_set().is_some());
        let misleads = |node: &Node| match node.kind() {
            Kind::Atomic(body) => body.can_be_empty() && !is_run(body),
            _ => false,
        };
        match root.descendants().any(misleads) && root.descendants().any(is_run) {
            true => "(*NO_AUTO_POSSESS)",
            false => "",
        }
    }

    fn newer(&self) -> Option<&'static dyn Frontend> {
        (*self == Syntax::Pcre).then_some(&Syntax::Pcre10_46)
    }

    fn escape_code(&self, code: CodePoint) -> Option<String> {
        control_escape(code).or_else(|| match code {
            ..=0xFF => Some(format!("\\x{code:02X}")),
            _ => Some(format!("\\x{{{code:X}}}")),
        })
    }
}

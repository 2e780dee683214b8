//! Writing Python's patterns and templates.

use dialex_ir::{CodePoint, Part};
use dialex_print::{
    Algebra, BracketStyle, Features, Idiomatic, Inline, Notation, Printer, Subtraction, Switch,
    backslash_part, control_escape,
};

use crate::{MAX_COUNT, Syntax};

#[rustfmt::skip]
static NOTATION: Notation = Notation {
    features: Features::EXTENDED
        .union(Features::NAMED_GROUPS)
        .union(Features::POSSESSIVE)
        .union(Features::ATOMIC)
        .union(Features::CONDITIONALS)
        .union(Features::LOOKAHEAD)
        .union(Features::LOOKBEHIND)
        .union(Features::GROUPS_IN_LOOKS),
    max_count: MAX_COUNT,
    max_reference: 99,
    specials: r"\.[()*+?{|^$",
    named_group: "(?P<",
    brackets: BracketStyle::Escaped,
    classes: &[".", r"\d", r"\D", r"\w", r"\W", r"\s", r"\S", "(?s:.)", r"[^\W\d_]", r"[^\W_]"],
    members: &[&[r"\d", r"\w", r"\s"], &[r"\D", r"\W", r"\S"]],
    assertions: &[
        "^", "$", r"\A", r"\Z", r"\b", r"\B", r"(?!\b)", "(?m:^)", "(?m:$)", r"(?a:\b)", r"(?a:\B)",
    ],
    never: Some("(?!)"),
    icase: Some(Switch::Letters("i")),
    line_switches: &[Switch::Letters("m"), Switch::Letters("s"), Switch::Letters("ms")],
    inline: Inline::PrefixOrGroup,
    idiomatic: Idiomatic {
        members: &["À-ÖØ-Þ", "ß-öø-ÿ", r"\x00-\x1F\x7F"],
        switch: Some(Switch::Letters("a")),
        ..Idiomatic::NONE
    },
    algebra: Some(Algebra {
        subtraction: Subtraction::Lookahead,
        properties: &[r"\w", r"\W", r"\d"],
        ages: &[],
    }),
    tool_version: Some("CPython 3.11"),
    ..Notation::PLAIN
};

impl Printer for Syntax {
    fn notation(&self) -> &'static Notation {
        &NOTATION
    }

    fn template_part(&self, part: &Part, next: Option<u8>) -> Option<Vec<u8>> {
        let digit_follows = next.is_some_and(|byte| byte.is_ascii_digit());
        match part {
            Part::Group(group) if *group > 9 || digit_follows => {
                Some(format!("\\g<{group}>").into())
            }
            _ => backslash_part(part, r"\g<0>", br"\"),
        }
    }

    fn escape_code(&self, code: CodePoint) -> Option<String> {
        Some(control_escape(code).unwrap_or_else(|| match code {
            ..=0xFF => format!("\\x{code:02X}"),
            0x100..=0xFFFF => format!("\\u{code:04X}"),
            _ => format!("\\U{code:08X}"),
        }))
    }
}

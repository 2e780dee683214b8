//! Writing Racket's regexps, and its insert strings.

mod dead_ends;
mod detours;

use dialex_ir::{Node, Part};
use dialex_print::{
    BracketStyle, Features, Idiomatic, Inline, Loss, Notation, Printer, Speller, Switch, Written,
    backslash_part, infix,
};

use crate::Syntax;

static REGEXP: Notation = Notation {
    features: Features::EXTENDED
        .union(Features::ATOMIC)
        .union(Features::CONDITIONALS)
        .union(Features::LOOKING_CONDITIONS)
        .union(Features::LOOKAHEAD)
        .union(Features::LOOKBEHIND)
        .union(Features::UNEVEN_LOOKBEHIND)
        .union(Features::GROUPS_IN_LOOKS)
        .difference(Features::EMPTY_REPEATS),
    classes: &[".", "(?s:.)"],
    assertions: &["^", "$", "(?m:^)", "(?m:$)", "(?s:^)", "(?s:$)"],
    never: Some("(?!)"),
    icase: Some(Switch::Letters("i")),
    line_switches: &[Switch::Letters("m")],
    inline: Inline::Group,
    idiomatic: Idiomatic {
        members: Idiomatic::ACCENTED,
        ..Idiomatic::NONE
    },
    tool_version: Some("Racket 8.7"),
    ..Notation::PLAIN
};

#[rustfmt::skip]
static PREGEXP: Notation = Notation {
    max_count: u32::MAX,
    max_reference: usize::MAX,
    specials: r"\.[]()*+?{}|^$",
    brackets: BracketStyle::Escaped,
    classes: &[
        ".", r"\d", r"\D", r"\w", r"\W", r"\s", r"\S", "(?s:.)",
        r"\p{L}", r"\P{L}", r"\p{Lu}", r"\P{Lu}", r"\p{Ll}", r"\P{Ll}", r"\p{Nd}", r"\P{Nd}",
    ],
    // Racket 8.7 has the wrong members in these.
    shunned: &["[:word:]", "{C}", "{^C}", "{.}", "{^.}"],
    members: &[&[r"\d", r"\w", r"\s", "[:ascii:]"], Notation::POSIX_MEMBERS],
    assertions: &["^", "$", r"\b", r"\B", "(?m:^)", "(?m:$)", "(?s:^)", "(?s:$)"],
    ..REGEXP
};

impl Printer for Syntax {
    fn notation(&self) -> &'static Notation {
        match self {
            Syntax::Regexp => &REGEXP,
            Syntax::Pregexp => &PREGEXP,
        }
    }

    fn write(&self, root: &Node, speller: &mut Speller) -> Result<Written, Loss> {
        dead_ends::check(root)?;
        let root = detours::detour(root, speller.mode(), speller.origin());
        infix::write(&root, speller)
    }

    fn template_part(&self, part: &Part, next: Option<u8>) -> Option<Vec<u8>> {
        match part {
            Part::Group(group @ 1..) => {
                // `\$` stands for nothing, and keeps a digit out of the group's number.
                let is_digit = next.is_some_and(|byte| byte.is_ascii_digit());
                let end = if is_digit { r"\$" } else { "" };
                Some(format!("\\{group}{end}").into())
            }
            _ => backslash_part(part, "&", br"\&"),
        }
    }
}

//! Writing JavaScript's patterns and templates.

use dialex_ir::{CodePoint, Flags, Kind, Node, Part};
use dialex_print::{
    Algebra, BracketStyle, Features, Idiomatic, Loss, Notation, Printer, Speller, Subtraction,
    Switch, Written, control_escape, infix,
};

use crate::pairs::{BETWEEN_CHARACTERS, may_split_a_pair};
use crate::{INFINITE_COUNT, MAX_GROUPS, OPERATORS, Syntax};

#[rustfmt::skip]
static NOTATION: Notation = Notation {
    features: Features::EXTENDED
        .union(Features::NAMED_GROUPS)
        .union(Features::LOOKAHEAD)
        .union(Features::LOOKBEHIND)
        .union(Features::UNEVEN_LOOKBEHIND)
        .union(Features::GROUPS_IN_LOOKS),
    max_count: INFINITE_COUNT - 1,
    max_groups: MAX_GROUPS,
    max_reference: usize::MAX,
    specials: OPERATORS,
    brackets: BracketStyle::Escaped,
    classes: &[
        ".", r"\d", r"\D", r"\w", r"\W", r"\s", r"\S", r"[\s\S]", r"\p{L}", r"\P{L}", r"\p{Lu}",
        r"\p{Ll}", r"\p{Nd}",
    ],
    members: &[
        &[r"\d", r"\w", r"\s", r"\p{ASCII}"],
        &[r"\p{L}", r"\p{Lu}", r"\p{Ll}", r"\p{M}", r"\p{Nd}", r"\p{Alphabetic}"],
        // In a negated list these leave a property less a few members, as an older Unicode has it.
        &[r"\P{L}", r"\P{Lu}", r"\P{Ll}", r"\P{Nd}"],
    ],
    // V8 also tries the middle of a surrogate pair, where a negative test alone would hold.
    assertions: &[
        "^", "$", r"\b", r"\B", r"(?<=^|\n)", r"(?=\n|$)", r"^(?<![\s\S])", r"$(?![\s\S])",
    ],
    never: Some("(?!)"),
    icase: Some(Switch::Flags(Flags::ICASE)),
    line_switches: &[
        Switch::Flags(Flags::NEWLINE),
        Switch::Flags(Flags::DOTALL),
        Switch::Flags(Flags::NEWLINE.union(Flags::DOTALL)),
    ],
    idiomatic: Idiomatic {
        members: &[
            r"\p{P}", r"\p{P}\p{S}", r"\p{N}", r"\p{Cc}", r"\p{C}", r"\P{C}", r"\D", r"\W", r"\S",
            r"\p{sc=Latin}", r"\p{sc=Greek}", r"\p{sc=Cyrillic}", r"\p{sc=Arabic}", r"\p{sc=Hebrew}",
            r"\p{sc=Han}", r"\p{sc=Hiragana}", r"\p{sc=Katakana}", r"\p{sc=Hangul}", r"\p{sc=Thai}",
            r"\p{Zs}",
        ],
        ..Idiomatic::NONE
    },
    algebra: Some(Algebra {
        subtraction: Subtraction::Lookahead,
        properties: Algebra::CATEGORIES,
        ages: &[],
    }),
    tool_version: Some("Node.js 20.20"),
    ..Notation::PLAIN
};

impl Printer for Syntax {
    fn notation(&self) -> &'static Notation {
        &NOTATION
    }

    fn write(&self, root: &Node, speller: &mut Speller) -> Result<Written, Loss> {
        let mut written = infix::write(root, speller)?;
        if may_split_a_pair(root, speller) {
            written.text = match is_choice(root) {
                true => format!("{BETWEEN_CHARACTERS}(?:{})", written.text),
                false => format!("{BETWEEN_CHARACTERS}{}", written.text),
            };
        }
        Ok(written)
    }

    fn template_part(&self, part: &Part, next: Option<u8>) -> Option<Vec<u8>> {
        let digit_follows = next.is_some_and(|byte| byte.is_ascii_digit());
        Some(match part {
            Part::Text(text) => {
                let pieces: Vec<_> = text.split(|&byte| byte == b'$').collect();
                pieces.join(b"$$".as_slice())
            }
            Part::Group(0) => "$&".into(),
            Part::Group(group @ ..100) if digit_follows => format!("${group:02}").into(),
            Part::Group(group @ ..100) => format!("${group}").into(),
            Part::Before => "$`".into(),
            Part::After => "$'".into(),
            Part::Group(_) | Part::Case(_) => return None,
        })
    }

    fn escape_code(&self, code: CodePoint) -> Option<String> {
        Some(control_escape(code).unwrap_or_else(|| match code {
            ..=0xFF => format!("\\x{code:02X}"),
            0x100..=0xFFFF => format!("\\u{code:04X}"),
            _ => format!("\\u{{{code:X}}}"),
        }))
    }
}

fn is_choice(node: &Node) -> bool {
    match node.kind() {
        Kind::Group(body) => is_choice(body),
        other => matches!(other, Kind::Alternation(_)),
    }
}

//! Writing Tcl's advanced regular expressions, and `regsub`'s templates.

use dialex_ir::print::{BracketStyle, Features, Notation, Printer, Switch, control_escape};
use dialex_ir::{CodePoint, Part};

use crate::{MAX_COUNT, Syntax};

static ADVANCED: Notation = Notation {
    features: Features::EXTENDED.union(Features::LOOKAHEAD),
    max_count: MAX_COUNT,
    max_reference: usize::MAX,
    specials: r"\.[()*+?{|^$",
    brackets: BracketStyle::Escaped,
    classes: &[".", r"\d", r"\D", r"\w", r"\W", r"\s", r"\S"],
    members: &[&[r"\d", r"\w", r"\s"], Notation::POSIX_MEMBERS],
    assertions: &["^", "$", r"\A", r"\Z", r"\m", r"\M", r"\y", r"\Y"],
    never: Some("(?!)"),
    icase: Some(Switch::Letters("i")),
    line_switches: &[
        Switch::Letters("n"),
        Switch::Letters("w"),
        Switch::Letters("p"),
    ],
    ..Notation::PLAIN
};

impl Printer for Syntax {
    fn notation(&self) -> &'static Notation {
        &ADVANCED
    }

    fn template_part(&self, part: &Part, next: Option<u8>) -> Option<Vec<u8>> {
        dialex_spencer::Syntax::TclClassic.template_part(part, next)
    }

    fn escape_code(&self, code: CodePoint) -> Option<String> {
        control_escape(code).or_else(|| match code {
            ..=0xFFFF => Some(format!("\\u{code:04X}")),
            _ => Some(format!("\\U{code:08X}")),
        })
    }
}

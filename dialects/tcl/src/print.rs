//! Writing the patterns and templates of Tcl and PostgreSQL.

use dialex_ir::{CodePoint, Part, Unit};
use dialex_print::{
    Bracket, BracketStyle, Features, Notation, Printer, Switch, backslash_part, control_escape,
    infix, text_char,
};

use crate::{MAX_COUNT, Syntax};

const LAST_OF_16_BITS: CodePoint = 0xFFFF;

static ADVANCED: Notation = Notation {
    features: Features::EXTENDED
        .union(Features::LOOKAHEAD)
        .difference(Features::WHOLE_CHARACTERS),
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
    tool_version: Some("Tcl 8.6"),
    ..Notation::PLAIN
};

static POSTGRES: Notation = Notation {
    features: (ADVANCED.features)
        .union(Features::LOOKBEHIND)
        .union(Features::UNEVEN_LOOKBEHIND)
        .union(Features::WHOLE_CHARACTERS)
        .difference(Features::NUL),
    // Its classes are those of the C library's locale.
    tool_version: Some("glibc 2.36"),
    ..ADVANCED
};

impl Printer for Syntax {
    fn notation(&self) -> &'static Notation {
        match self {
            Syntax::Advanced => &ADVANCED,
            Syntax::Postgres => &POSTGRES,
        }
    }

    fn template_part(&self, part: &Part, next: Option<u8>) -> Option<Vec<u8>> {
        match self {
            Syntax::Advanced => dialex_spencer::Syntax::TclClassic.template_part(part, next),
            Syntax::Postgres => backslash_part(part, r"\&", br"\"),
        }
    }

    /// Tcl 8.6 reads the escape of a character above U+FFFF as U+FFFD, so one stands for itself.
    fn literal(&self, code: CodePoint, unit: Unit) -> String {
        match self {
            Syntax::Advanced if code > LAST_OF_16_BITS => text_char(code).to_string(),
            _ => infix::literal(self, code, unit),
        }
    }

    /// At the end of a range it must be escaped all the same, or Tcl 8.6 refuses the pattern.
    fn bracket(&self, bracket: &Bracket, unit: Unit) -> String {
        let mut ranges = bracket.ranges.iter();
        let must_escape = *self == Syntax::Advanced
            && ranges.any(|&(low, high)| low < high && high > LAST_OF_16_BITS);
        infix::bracket(self, bracket, if must_escape { Unit::Byte } else { unit })
    }

    fn escape_code(&self, code: CodePoint) -> Option<String> {
        control_escape(code).or_else(|| match code {
            ..=LAST_OF_16_BITS => Some(format!("\\u{code:04X}")),
            _ => Some(format!("\\U{code:08X}")),
        })
    }
}

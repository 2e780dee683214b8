//! Writing Spencer's regular expressions, and `regsub`'s templates.

use dialex_ir::{Flags, Part};
use dialex_print::{Features, Notation, Printer, Switch, backslash_part};

use crate::{OPERATORS, Syntax};

static V8: Notation = Notation {
    features: Features::COMMON
        .difference(Features::EMPTY_REPEATS)
        .difference(Features::NUL),
    max_groups: Syntax::V8.max_groups(),
    specials: OPERATORS,
    never: Some(".^"),
    ..Notation::PLAIN
};

static TCL_CLASSIC: Notation = Notation {
    max_groups: Syntax::TclClassic.max_groups(),
    icase: Some(Switch::Flags(Flags::ICASE)),
    ..V8
};

static CMAKE_4_1: Notation = Notation {
    max_groups: Syntax::Cmake4_1.max_groups(),
    ..V8
};

impl Printer for Syntax {
    fn notation(&self) -> &'static Notation {
        match self {
            Syntax::V8 => &V8,
            Syntax::TclClassic => &TCL_CLASSIC,
            Syntax::Cmake4_1 => &CMAKE_4_1,
        }
    }

    fn template_part(&self, part: &Part, _: Option<u8>) -> Option<Vec<u8>> {
        backslash_part(part, "&", br"\&")
    }
}

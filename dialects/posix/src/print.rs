//! Writing POSIX and GNU regular expressions, and sed's replacements.

use dialex_ir::{CaseChange, Flags, Part};
use dialex_print::{Features, Notation, Operators, Printer, Switch, backslash_part};

use crate::{MAX_COUNT, MAX_REFERENCE, Syntax};

/// The least `RE_DUP_MAX` that the standard allows.
const PORTABLE_COUNT: u32 = 255;

/// A pattern is a C string, and glibc's C.UTF-8 refuses a range that ends beyond ASCII. glibc
/// also lets `$` match before a newline that the pattern goes on to take, and `^` after one,
/// and lets `(^a)+` match `aa` whole.
const GLIBC: Features = Features::COMMON
    .difference(Features::NUL)
    .difference(Features::WIDE_RANGES)
    .difference(Features::FIRM_ANCHORS)
    .difference(Features::COUNTED_ASSERTIONS);

const BASIC_SPECIALS: &str = r"\.[*^$";
const GNU_CLASSES: &[&str] = &[".", r"\w", r"\W", r"\s", r"\S"];
const GNU_ASSERTIONS: &[&str] = &["^", "$", r"\`", r"\'", r"\<", r"\>", r"\b", r"\B"];

const EXTENDED: Notation = Notation {
    features: GLIBC.difference(Features::EMPTY_BRANCHES),
    max_count: PORTABLE_COUNT,
    specials: r"\.[()*+?{|^$",
    members: &[Notation::POSIX_MEMBERS],
    never: Some("a^"),
    icase: Some(Switch::Flags(Flags::ICASE)),
    line_switches: &[Switch::Flags(Flags::NEWLINE)],
    ..Notation::PLAIN
};

static ERE: Notation = EXTENDED;

static BRE: Notation = Notation {
    features: (EXTENDED.features)
        .difference(Features::ALTERNATION)
        .difference(Features::FLOATING_ANCHORS),
    max_reference: MAX_REFERENCE,
    operators: Operators {
        lead: r"\",
        plus: None,
        optional: None,
    },
    specials: BASIC_SPECIALS,
    never: None,
    ..EXTENDED
};

static GNU_ERE: Notation = Notation {
    features: GLIBC,
    max_count: MAX_COUNT,
    max_reference: MAX_REFERENCE,
    classes: GNU_CLASSES,
    assertions: GNU_ASSERTIONS,
    ..EXTENDED
};

static GNU_BRE: Notation = Notation {
    features: GLIBC.difference(Features::FLOATING_ANCHORS),
    operators: Operators {
        lead: r"\",
        plus: Some(r"\+"),
        optional: Some(r"\?"),
    },
    specials: BASIC_SPECIALS,
    never: Some(r"a\`"),
    ..GNU_ERE
};

impl Printer for Syntax {
    fn notation(&self) -> &'static Notation {
        match self {
            Syntax::Bre => &BRE,
            Syntax::Ere => &ERE,
            Syntax::GnuBre => &GNU_BRE,
            Syntax::GnuEre => &GNU_ERE,
        }
    }

    fn template_part(&self, part: &Part, _: Option<u8>) -> Option<Vec<u8>> {
        let Part::Case(change) = part else {
            return backslash_part(part, "&", b"\\&\n");
        };
        let letter = match change {
            CaseChange::Upper => b'U',
            CaseChange::Lower => b'L',
            CaseChange::UpperNext => b'u',
            CaseChange::LowerNext => b'l',
            CaseChange::End => b'E',
        };
        matches!(self, Syntax::GnuBre | Syntax::GnuEre).then(|| vec![b'\\', letter])
    }
}

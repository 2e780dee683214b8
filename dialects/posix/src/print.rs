//! Writing POSIX and GNU regular expressions, and the replacements of sed and awk.

use dialex_ir::{CaseChange, CodePoint, Error, Flags, Limits, Node, Part, Pattern, Unit};
use dialex_print::{
    Bracket, BracketStyle, Features, Loss, Notation, Operators, Printer, Speller, Switch, Written,
    backslash_part, control_escape, infix,
};

use crate::rules::Rules;
use crate::whole_text::whole_text;
use crate::{Grammar, MAX_COUNT, MAX_REFERENCE, Syntax};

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
    tool_version: Some("glibc 2.36"),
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

static ERE_2024: Notation = Notation {
    features: (EXTENDED.features)
        .union(Features::LAZY)
        .union(Features::LAZY_COUNTS),
    ..EXTENDED
};

/// A newline starts another pattern, and no line holds one.
static GREP: Notation = Notation {
    features: GNU_BRE.features.difference(Features::NEWLINE),
    line_switches: &[],
    ..GNU_BRE
};

static EGREP: Notation = Notation {
    features: GNU_ERE.features.difference(Features::NEWLINE),
    line_switches: &[],
    ..GNU_ERE
};

/// sed and awk take `\/` for a slash whatever the delimiter, so what is written can go between two.
static SED: Notation = Notation {
    features: GNU_BRE.features.union(Features::NUL),
    specials: r"\.[*^$/",
    ..GNU_BRE
};

static SED_E: Notation = Notation {
    features: GNU_ERE.features.union(Features::NUL),
    specials: r"\.[()*+?{|^$/",
    ..GNU_ERE
};

/// gawk has its own copy of glibc's matcher, whose ranges go by code point.
static AWK: Notation = Notation {
    features: SED_E.features.union(Features::WIDE_RANGES),
    max_reference: 0,
    brackets: BracketStyle::Escaped,
    assertions: &["^", "$", r"\<", r"\>", r"\y", r"\B"],
    line_switches: &[],
    ..SED_E
};

static FIND: Notation = Notation {
    features: GNU_BRE.features.difference(Features::PARTIAL_MATCHES),
    max_count: 0,
    operators: Operators {
        lead: r"\",
        ..Operators::BARE
    },
    specials: r"\.[*^$+?",
    members: &[],
    line_switches: &[],
    ..GNU_BRE
};

impl Printer for Syntax {
    fn notation(&self) -> &'static Notation {
        match self {
            Syntax::Bre => &BRE,
            Syntax::Ere => &ERE,
            Syntax::GnuBre => &GNU_BRE,
            Syntax::GnuEre => &GNU_ERE,
            Syntax::Ere2024 => &ERE_2024,
            Syntax::Grep => &GREP,
            Syntax::Egrep => &EGREP,
            Syntax::Sed => &SED,
            Syntax::SedE => &SED_E,
            Syntax::Awk => &AWK,
            Syntax::Find => &FIND,
        }
    }

    fn template_part(&self, part: &Part, _: Option<u8>) -> Option<Vec<u8>> {
        let Part::Case(change) = part else {
            let specials: &[u8] = match self {
                Syntax::Sed | Syntax::SedE => b"\\&\n/",
                Syntax::Awk => b"\\&",
                _ => b"\\&\n",
            };
            return backslash_part(part, "&", specials);
        };
        let letter = match change {
            CaseChange::Upper => b'U',
            CaseChange::Lower => b'L',
            CaseChange::UpperNext => b'u',
            CaseChange::LowerNext => b'l',
            CaseChange::End => b'E',
        };
        let has_case = matches!(
            self,
            Syntax::GnuBre | Syntax::GnuEre | Syntax::Sed | Syntax::SedE
        );
        has_case.then(|| vec![b'\\', letter])
    }

    fn parse_part(&self, text: &[u8], flags: Flags) -> Result<Pattern, Error> {
        let mut grammar = Grammar::from(*self);
        grammar.rules -= Rules::FROM_START | Rules::TO_END;
        Ok(grammar.parse(text, flags, &Limits::default())?.0)
    }

    fn escape_code(&self, code: CodePoint) -> Option<String> {
        // These escapes give a byte, which above ASCII is a character only in the C locale.
        let has_escapes = matches!(self, Syntax::Sed | Syntax::SedE | Syntax::Awk);
        let by_number = || format!(r"\x{code:02x}");
        (has_escapes && code < 0x80).then(|| control_escape(code).unwrap_or_else(by_number))
    }

    fn bracket(&self, bracket: &Bracket, unit: Unit) -> String {
        let mut bracket = bracket.clone();
        let backslash = (b'\\'.into(), b'\\'.into());
        // sed reads `[\n]` as a newline, and `[\\n]` as a backslash and a letter.
        if matches!(self, Syntax::Sed | Syntax::SedE)
            && let Some(index) = bracket.ranges.iter().position(|range| *range == backslash)
        {
            bracket.ranges.insert(index, backslash);
        }
        infix::bracket(self, &bracket, unit)
    }

    fn write(&self, root: &Node, speller: &mut Speller) -> Result<Written, Loss> {
        if *self == Syntax::Find {
            return infix::write(&whole_text(root, speller.origin().universe), speller);
        }
        let mut written = infix::write(root, speller)?;
        // To sed, an empty pattern means the one before.
        if written.text.is_empty() && matches!(self, Syntax::Sed | Syntax::SedE) {
            let lead = self.notation().operators.lead;
            written.text = format!(".{lead}{{0{lead}}}");
        }
        Ok(written)
    }
}

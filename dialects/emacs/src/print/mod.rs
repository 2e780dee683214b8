//! Writing Emacs regexps and `rx` forms, and `replace-match`'s templates.

mod form;
mod loops;
mod rx;

use dialex_ir::{CodePoint, Flags, Node, Part, Repeat, TableEntry, Unit};
use dialex_print::{
    Bracket, Features, Idiomatic, Loss, Notation, Operators, Printer, Speller, Switch, Written,
    backslash_part, infix,
};

use crate::Syntax;

#[rustfmt::skip]
static STRING: Notation = Notation {
    features: Features::COMMON
        .union(Features::LAZY)
        .union(Features::SHY_GROUPS)
        .union(Features::NUMBERED_GROUPS)
        .union(Features::TABLES)
        .difference(Features::FLOATING_ANCHORS),
    max_count: 65_535,
    max_reference: 9,
    operators: Operators { lead: r"\", ..Operators::BARE },
    specials: r"[*.\?+^$",
    classes: &[".", r"\w", r"\W", "[^z-a]"],
    members: &[Notation::POSIX_MEMBERS, &["[:word:]", "[:ascii:]", "[:nonascii:]"]],
    assertions: &["^", "$", r"\`", r"\'", r"\<", r"\>", r"\b", r"\B", r"\_<", r"\_>", r"\="],
    never: Some(r"\`a\`"),
    icase: Some(Switch::Flags(Flags::ICASE)),
    idiomatic: Idiomatic { classes: &[r"\s-", r"\S-"], ..Idiomatic::NONE },
    tool_version: Some("Emacs 28"),
    ..Notation::PLAIN
};

#[rustfmt::skip]
static RX: Notation = Notation {
    classes: &["nonl", "anychar", "digit"],
    members: &[&[
        "alnum", "alpha", "digit", "xdigit", "upper", "lower", "space", "blank", "punct", "graph",
        "print", "cntrl", "word", "ascii", "nonascii",
    ]],
    assertions: &[
        "bol", "eol", "bos", "eos", "bow", "eow", "word-boundary", "not-word-boundary",
        "symbol-start", "symbol-end", "point",
    ],
    never: Some("unmatchable"),
    idiomatic: Idiomatic::NONE,
    ..STRING
};

impl Printer for Syntax {
    fn notation(&self) -> &'static Notation {
        match self {
            Syntax::String => &STRING,
            Syntax::Rx => &RX,
        }
    }

    fn template_part(&self, part: &Part, _: Option<u8>) -> Option<Vec<u8>> {
        backslash_part(part, r"\&", br"\")
    }

    fn table_class(&self, entry: TableEntry, negated: bool) -> Option<String> {
        Some(match (self, entry, negated) {
            (Syntax::Rx, ..) => rx::table_class(entry, negated),
            (_, TableEntry::Syntax(' '), _) => {
                self.table_class(TableEntry::Syntax('-'), negated)?
            }
            (_, TableEntry::Syntax(code), false) => format!("\\s{code}"),
            (_, TableEntry::Syntax(code), true) => format!("\\S{code}"),
            (_, TableEntry::Category(code), false) => format!("\\c{code}"),
            (_, TableEntry::Category(code), true) => format!("\\C{code}"),
        })
    }

    fn literal(&self, code: CodePoint, unit: Unit) -> String {
        match self {
            Syntax::String => infix::literal(self, code, unit),
            Syntax::Rx => rx::string([code], unit),
        }
    }

    fn bracket(&self, bracket: &Bracket, unit: Unit) -> String {
        match self {
            Syntax::String => infix::bracket(self, bracket, unit),
            Syntax::Rx => rx::bracket(bracket, unit),
        }
    }

    fn needs_interval(&self, repeat: &Repeat, next: Option<&Node>) -> bool {
        loops::needs_interval(repeat, next)
    }

    fn write(&self, root: &Node, speller: &mut Speller) -> Result<Written, Loss> {
        match self {
            Syntax::String => infix::write(root, speller),
            Syntax::Rx => rx::write(root, speller),
        }
    }
}

//! A dialect's description of itself.

use crate::BracketStyle;
use dialex_ir::{CharSet, Flags};

bitflags::bitflags! {
    /// What a dialect can express.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub struct Features: u32 {
        /// A choice of branches.
        const ALTERNATION = 1;
        /// A branch, group or pattern with nothing in it.
        const EMPTY_BRANCHES = 1 << 1;
        /// A repeat, other than `?`, of what may match the empty text.
        const EMPTY_REPEATS = 1 << 2;
        /// `*?`, `+?` and `??`.
        const LAZY = 1 << 3;
        /// `{m,n}?`.
        const LAZY_COUNTS = 1 << 4;
        /// `*+` and its like.
        const POSSESSIVE = 1 << 5;
        /// Groups that capture nothing.
        const SHY_GROUPS = 1 << 6;
        /// Groups that state their number.
        const NUMBERED_GROUPS = 1 << 7;
        /// Groups with names.
        const NAMED_GROUPS = 1 << 8;
        /// `(?>…)`.
        const ATOMIC = 1 << 9;
        /// `(?(…)…|…)`.
        const CONDITIONALS = 1 << 10;
        /// `(?=…)` and `(?!…)`.
        const LOOKAHEAD = 1 << 11;
        /// `(?<=…)` and `(?<!…)`, of fixed length.
        const LOOKBEHIND = 1 << 12;
        /// Lookbehind of any bounded length.
        const UNEVEN_LOOKBEHIND = 1 << 13;
        /// Captures and back references inside lookaround.
        const GROUPS_IN_LOOKS = 1 << 14;
        /// `^` and `$` are anchors anywhere, not only at the ends of a branch.
        const FLOATING_ANCHORS = 1 << 15;
        /// Patterns and texts may hold NUL.
        const NUL = 1 << 16;
        /// A range may have an end beyond ASCII.
        const WIDE_RANGES = 1 << 17;
        /// Classes that follow syntax and category tables.
        const TABLES = 1 << 18;
        /// A character above U+FFFF is one atom. Without this the tool sees its two halves, so it
        /// needs a group to be repeated and cannot be listed in brackets.
        const WHOLE_CHARACTERS = 1 << 19;
        /// `^` and `$` keep to the ends of the text even beside a newline that the match takes.
        const FIRM_ANCHORS = 1 << 20;
        /// Assertions hold in every round of a repeat. Without this the tool loses them from the
        /// copies that it makes for `+` and intervals, so those are written out.
        const COUNTED_ASSERTIONS = 1 << 21;
        /// The branches of a lookbehind may differ from each other in length.
        const LOOKBEHIND_BRANCHES = 1 << 22;
        /// A conditional may test lookaround, and not only a group.
        const LOOKING_CONDITIONS = 1 << 23;
        /// Patterns may hold a newline, and match one.
        const NEWLINE = 1 << 24;
        /// A match may be a part of the text, and not only the whole.
        const PARTIAL_MATCHES = 1 << 25;
    }
}

impl Features {
    /// What all but a few dialects have.
    pub const COMMON: Self = Self::ALTERNATION
        .union(Self::EMPTY_BRANCHES)
        .union(Self::EMPTY_REPEATS)
        .union(Self::FLOATING_ANCHORS)
        .union(Self::NUL)
        .union(Self::NEWLINE)
        .union(Self::PARTIAL_MATCHES)
        .union(Self::WIDE_RANGES)
        .union(Self::WHOLE_CHARACTERS)
        .union(Self::FIRM_ANCHORS)
        .union(Self::COUNTED_ASSERTIONS);

    /// What dialects took from Perl 5 first.
    pub const EXTENDED: Self = Self::COMMON
        .union(Self::LAZY)
        .union(Self::LAZY_COUNTS)
        .union(Self::SHY_GROUPS);
}

/// What a dialect can express, and with which symbols. Each is a `static` of its own.
#[derive(Clone, Debug)]
pub struct Notation {
    /// The constructs that it has.
    pub features: Features,
    /// The highest count of an interval; 0 if it has none.
    pub max_count: u32,
    /// The most groups.
    pub max_groups: usize,
    /// The highest group that a back reference can name; 0 if it has none.
    pub max_reference: usize,
    /// With [`Features::UNEVEN_LOOKBEHIND`], the most characters that one may take, if that is limited.
    pub max_uneven_lookbehind: Option<usize>,
    /// Its operators.
    pub operators: Operators,
    /// The characters that need a backslash to stand for themselves.
    pub specials: &'static str,
    /// What comes before the name of a group, and its `>`.
    pub named_group: &'static str,
    /// How it writes a list of characters.
    pub brackets: BracketStyle,
    /// Its patterns for one character of a class, the best first.
    pub classes: &'static [&'static str],
    /// Its names for classes inside brackets, the best first.
    pub members: &'static [&'static [&'static str]],
    /// Spellings that its tool gets wrong, which are not kept even where the source has them.
    pub shunned: &'static [&'static str],
    /// Its assertions, the best first.
    pub assertions: &'static [&'static str],
    /// A pattern that never matches.
    pub never: Option<&'static str>,
    /// The switch that ignores case.
    pub icase: Option<Switch>,
    /// The switches that change what a newline means. At most one is on.
    pub line_switches: &'static [Switch],
    /// Where the letters of switches go.
    pub inline: Inline,
    /// What the idiomatic style may write beside the classes and members above.
    pub idiomatic: Idiomatic,
    /// How it says "these properties, less these characters", if it can.
    pub algebra: Option<Algebra>,
    /// The version of the tool that the frontend follows, where later ones are supported too.
    pub tool_version: Option<&'static str>,
}

/// The vocabulary that only the idiomatic style uses, where a class need not be exact.
#[derive(Clone, Copy, Debug)]
pub struct Idiomatic {
    /// Patterns for one character of a class.
    pub classes: &'static [&'static str],
    /// Members of brackets. One may be several names or ranges that people write together.
    pub members: &'static [&'static str],
    /// The switch that moves `\w`, `\b` and their like between ASCII and Unicode.
    pub switch: Option<Switch>,
}

impl Idiomatic {
    /// Nothing more.
    pub const NONE: Self = Self {
        classes: &[],
        members: &[],
        switch: None,
    };

    /// The accented letters of Latin-1, for a dialect with no name for letters or their cases.
    pub const ACCENTED: &[&str] = &["À-ÖØ-öø-ÿ", "À-ÖØ-Þ", "ß-öø-ÿ"];
}

/// What a dialect builds a large set from.
#[derive(Clone, Copy, Debug)]
pub struct Algebra {
    /// How it takes characters out of a class.
    pub subtraction: Subtraction,
    /// Members of brackets that stand for Unicode's properties.
    pub properties: &'static [&'static str],
    /// Members that stand for the characters of a version of Unicode. They need
    /// [`Subtraction::Operators`].
    pub ages: &'static [&'static str],
}

impl Algebra {
    /// The general categories that other dialects build their classes from.
    #[rustfmt::skip]
    pub const CATEGORIES: &[&str] = &[
        r"\p{L}", r"\p{Lu}", r"\p{Ll}", r"\p{Lt}", r"\p{M}", r"\p{N}", r"\p{Nd}", r"\p{Nl}",
        r"\p{P}", r"\p{Pc}", r"\p{Ps}", r"\p{Pe}", r"\p{S}", r"\p{Z}", r"\p{Cf}", r"\p{Co}",
        r"\p{Cn}", r"\p{Alphabetic}", r"\p{Uppercase}", r"\p{Lowercase}", r"\p{sc=Latin}",
    ];
}

/// How a dialect takes characters out of a class.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Subtraction {
    /// `[\p{L}--[a-f]]`, with `&&` for an intersection.
    Operators,
    /// `(?:(?![a-f])\p{L})`.
    Lookahead,
}

/// A spelling, and what the dialect's frontend makes of it.
#[derive(Clone, Debug)]
pub struct Named<T> {
    /// The spelling.
    pub text: &'static str,
    /// Its meaning.
    pub meaning: T,
}

impl Notation {
    /// The names of POSIX's classes, inside brackets.
    pub const POSIX_MEMBERS: &[&str] = &[
        "[:alnum:]",
        "[:alpha:]",
        "[:digit:]",
        "[:xdigit:]",
        "[:upper:]",
        "[:lower:]",
        "[:space:]",
        "[:blank:]",
        "[:punct:]",
        "[:graph:]",
        "[:print:]",
        "[:cntrl:]",
    ];

    /// The least of dialects, for others to vary.
    pub const PLAIN: Self = Self {
        features: Features::COMMON,
        max_count: 0,
        max_groups: usize::MAX,
        max_reference: 0,
        max_uneven_lookbehind: None,
        operators: Operators::BARE,
        specials: r"\.[()*+?|^$",
        named_group: "(?<",
        brackets: BracketStyle::Positional,
        classes: &["."],
        members: &[],
        shunned: &[],
        assertions: &["^", "$"],
        never: None,
        icase: None,
        line_switches: &[],
        inline: Inline::Prefix,
        idiomatic: Idiomatic::NONE,
        algebra: None,
        tool_version: None,
    };

    /// Whether the dialect has all of `features`.
    pub fn has(&self, features: Features) -> bool {
        self.features.contains(features)
    }

    /// The characters that neither its patterns nor its texts can hold.
    pub fn absent_characters(&self) -> CharSet {
        let needs = [(Features::NUL, '\0'), (Features::NEWLINE, '\n')];
        (needs.into_iter())
            .filter(|(feature, _)| !self.has(*feature))
            .map(|(_, character)| u32::from(character))
            .collect()
    }
}

/// The operators of a dialect.
#[derive(Clone, Copy, Debug)]
pub struct Operators {
    /// What comes before each of `(`, `)`, `|`, `{` and `}`.
    pub lead: &'static str,
    /// One round or more, if there is more than an interval for it.
    pub plus: Option<&'static str>,
    /// One round or none, likewise.
    pub optional: Option<&'static str>,
}

impl Operators {
    /// `(a|b)+c?d{2}`.
    pub const BARE: Self = Self {
        lead: "",
        plus: Some("+"),
        optional: Some("?"),
    };
}

/// A setting for a whole pattern.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Switch {
    /// These letters, in the pattern.
    Letters(&'static str),
    /// This text, before the pattern and its letters.
    Prefix(&'static str),
    /// These flags, beside it.
    Flags(Flags),
}

/// Where the letters of a [`Switch`] go.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Inline {
    /// `(?i)…`, and no part of the pattern can differ.
    Prefix,
    /// `(?i)…`, and `(?-i:…)` for a part that differs.
    PrefixOrGroup,
    /// `(?i:…)`, and `(?-i:…)` for a part that differs.
    Group,
}

//! The grammars of this family, and how they differ.

use dialex_ir::{
    CodePoint, Error, Flags, Frontend, Iteration, Limits, Pattern, Purpose, Template, Unit,
};

use crate::{Collation, Warning, locale, parse, template};

/// The dialects of this family.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Syntax {
    /// The basic expressions of POSIX.1-2017. What it leaves undefined is an error.
    Bre,
    /// The extended expressions of POSIX.1-2017. What it leaves undefined is an error.
    Ere,
    /// What glibc's `regcomp` accepts.
    GnuBre,
    /// What glibc's `regcomp` accepts with `REG_EXTENDED`.
    GnuEre,
}

/// The syntax of one of the GNU tools, each of which departs a little from `regcomp`'s.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Preset {
    /// `grep` and `grep -G`.
    Grep,
    /// `grep -E`.
    GrepExtended,
    /// `grep -F`.
    GrepFixed,
    /// `sed`.
    Sed,
    /// `sed -E`.
    SedExtended,
    /// `expr STRING : PATTERN`, which matches at the start of the text.
    Expr,
    /// `find -regex` with no `-regextype`, which matches the whole text.
    Find,
}

/// What `^` at the start of a basic expression's group and `$` at its end are.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum GroupAnchors {
    /// Anchors, as in glibc and the BSDs.
    Anchors,
    /// Ordinary characters, as in Solaris.
    Literal,
}

/// How operators are written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Notation {
    /// `\(a\|b\)\+\{2\}`.
    Basic,
    /// `(a|b)+{2}`.
    Extended,
    /// `\(a\|b\)+`, with no intervals and no named classes.
    EarlyEmacs,
    /// There are none.
    Fixed,
}

bitflags::bitflags! {
    /// What a grammar does where the grammars of one notation differ.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub(crate) struct Rules: u16 {
        /// What the standard leaves undefined is an error.
        const STRICT = 1;
        /// No operator is an error for where it stands: a repeat may follow a repeat or nothing,
        /// and in an extended expression a `{` that starts no interval is ordinary.
        const LAX_REPEATS = 1 << 1;
        /// A `)` that closes nothing is ordinary.
        const LONE_PARENTHESIS = 1 << 2;
        /// `.` matches NUL.
        const DOT_MATCHES_NUL = 1 << 3;
        /// A reversed range is empty, not an error.
        const REVERSED_RANGES = 1 << 4;
        /// `[:space:]` outside a bracket expression is an error.
        const NO_BARE_CLASS = 1 << 5;
        /// `\n`, `\x41` and their like are replaced before the pattern is read.
        const CONTROL_ESCAPES = 1 << 6;
        /// Each line is a pattern of its own, and any may match.
        const PATTERN_PER_LINE = 1 << 7;
        /// `^` and `$` match at each line, whatever the flags.
        const LINE_ANCHORS = 1 << 8;
        /// A match starts where the text does.
        const FROM_START = 1 << 9;
        /// A match ends where the text does.
        const TO_END = 1 << 10;
    }
}

/// A [`Syntax`] or [`Preset`] with its options.
#[derive(Clone, Debug)]
pub struct Grammar {
    pub(crate) notation: Notation,
    pub(crate) rules: Rules,
    /// `None` where the standard's leave to do either makes it an error.
    pub(crate) group_anchors: Option<GroupAnchors>,
    pub(crate) collation: Collation,
}

impl Grammar {
    fn new(notation: Notation, rules: Rules) -> Self {
        Self {
            notation,
            rules,
            group_anchors: (!rules.contains(Rules::STRICT)).then_some(GroupAnchors::Anchors),
            collation: Collation::new(),
        }
    }

    /// Says how anchors read inside the groups of a basic expression.
    #[must_use]
    pub fn with_group_anchors(mut self, reading: GroupAnchors) -> Self {
        self.group_anchors = Some(reading);
        self
    }

    /// Sets the collation of bracket expressions.
    #[must_use]
    pub fn with_collation(mut self, collation: Collation) -> Self {
        self.collation = collation;
        self
    }

    /// Parses `pattern`, and also returns what its tool would warn of.
    pub fn parse(
        &self,
        pattern: &[u8],
        flags: Flags,
        limits: &Limits,
    ) -> Result<(Pattern, Vec<Warning>), Error> {
        parse::parse(self, pattern, flags, limits)
    }

    fn escape(&self, text: &str) -> String {
        let special = match self.notation {
            Notation::Basic => r".[\*^$",
            Notation::Extended => r".[\*^$()|+?{",
            Notation::EarlyEmacs => r".[\*^$+?",
            Notation::Fixed => "",
        };
        if text.is_empty() && self.rules.contains(Rules::STRICT) {
            // The standard has no empty pattern.
            let basic = self.notation == Notation::Basic;
            return if basic { r"a\{0\}" } else { "a{0}" }.to_owned();
        }
        dialex_ir::escaped(text, |it| special.contains(it))
    }
}

impl From<Syntax> for Grammar {
    fn from(syntax: Syntax) -> Self {
        match syntax {
            Syntax::Bre => Self::new(Notation::Basic, Rules::STRICT),
            Syntax::Ere => Self::new(Notation::Extended, Rules::STRICT | Rules::LONE_PARENTHESIS),
            Syntax::GnuBre => Self::new(Notation::Basic, Rules::empty()),
            Syntax::GnuEre => Self::new(Notation::Extended, Rules::LONE_PARENTHESIS),
        }
    }
}

impl From<Preset> for Grammar {
    fn from(preset: Preset) -> Self {
        let text_tool = Rules::DOT_MATCHES_NUL | Rules::NO_BARE_CLASS;
        let grep = text_tool | Rules::LAX_REPEATS | Rules::PATTERN_PER_LINE;
        let sed = text_tool | Rules::CONTROL_ESCAPES;
        let expr = Rules::LAX_REPEATS | Rules::REVERSED_RANGES | Rules::FROM_START;
        let find = expr | Rules::DOT_MATCHES_NUL | Rules::LINE_ANCHORS | Rules::TO_END;
        match preset {
            Preset::Grep => Self::new(Notation::Basic, grep),
            Preset::GrepExtended => Self::new(Notation::Extended, grep | Rules::LONE_PARENTHESIS),
            Preset::GrepFixed => Self::new(Notation::Fixed, grep),
            Preset::Sed => Self::new(Notation::Basic, sed),
            Preset::SedExtended => Self::new(Notation::Extended, sed),
            Preset::Expr => Self::new(Notation::Basic, expr),
            Preset::Find => Self::new(Notation::EarlyEmacs, find),
        }
    }
}

macro_rules! frontend_by_grammar {
    ($name:ty) => {
        impl Frontend for $name {
            fn flags(&self) -> Flags {
                Flags::ICASE | Flags::NEWLINE | Flags::BYTES
            }

            fn parse(
                &self,
                source: &[u8],
                flags: Flags,
                limits: &Limits,
            ) -> Result<Pattern, Error> {
                Ok(Grammar::from(*self).parse(source, flags, limits)?.0)
            }

            fn parse_template(&self, source: &[u8], pattern: &Pattern) -> Result<Template, Error> {
                template::parse(source, pattern.group_count())
            }

            fn escape(&self, text: &str) -> String {
                Grammar::from(*self).escape(text)
            }

            fn iteration(&self, _: Purpose) -> Iteration {
                Iteration::COMMON
            }

            fn to_upper(&self, code: CodePoint, unit: Unit) -> CodePoint {
                locale::to_upper(code, unit)
            }

            fn to_lower(&self, code: CodePoint, unit: Unit) -> CodePoint {
                locale::to_lower(code, unit)
            }
        }
    };
}

frontend_by_grammar!(Syntax);
frontend_by_grammar!(Preset);

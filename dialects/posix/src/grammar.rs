//! The grammars of this family, and the rules that each has.

use dialex_ir::{
    CodePoint, Error, Flags, Frontend, Iteration, Limits, Pattern, Purpose, Template, Unit,
};

use crate::rules::{Notation, Rules};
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
    /// The extended expressions of POSIX.1-2024, which have minimal repeats.
    Ere2024,
    /// GNU grep's, which searches each line of a text on its own.
    Grep,
    /// That of `grep -E`, likewise.
    Egrep,
    /// GNU sed's. The text is one pattern space.
    Sed,
    /// That of `sed -E`.
    SedE,
    /// GNU awk's, with the templates of its `gensub`.
    Awk,
    /// That of GNU `find -regex`, which matches the whole text.
    Find,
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
    /// `sed --posix`.
    SedPosix,
    /// `sed --posix -E`.
    SedPosixExtended,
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

/// A [`Syntax`] or [`Preset`] with its options.
#[derive(Clone, Debug)]
pub struct Grammar {
    pub(crate) notation: Notation,
    pub(crate) rules: Rules,
    /// `None` where the standard's leave to do either makes it an error.
    pub(crate) group_anchors: Option<GroupAnchors>,
    pub(crate) collation: Collation,
    pub(crate) line_terminator: u8,
}

impl Grammar {
    fn new(notation: Notation, rules: Rules) -> Self {
        Self {
            notation,
            rules,
            group_anchors: (!rules.contains(Rules::STRICT)).then_some(GroupAnchors::Anchors),
            collation: Collation::new(),
            line_terminator: b'\n',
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

    /// Sets the byte that ends a line, as the `-z` of grep and sed does.
    #[must_use]
    pub fn with_line_terminator(mut self, terminator: u8) -> Self {
        self.line_terminator = terminator;
        self
    }

    /// `REG_MINIMAL`: the repeats of an extended expression are minimal unless a `?` follows.
    #[must_use]
    pub fn with_minimal_repeats(mut self) -> Self {
        if self.notation == Notation::Extended {
            self.rules |= Rules::MINIMAL_MODIFIER | Rules::MINIMAL_BY_DEFAULT;
        }
        self
    }

    fn with(mut self, rules: Rules) -> Self {
        self.rules |= rules;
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
        dialex_ir::escaped(text, |letter| special.contains(letter))
    }
}

impl From<Syntax> for Grammar {
    fn from(syntax: Syntax) -> Self {
        match syntax {
            Syntax::Bre => Self::new(Notation::Basic, Rules::STRICT),
            Syntax::Ere => Self::new(Notation::Extended, Rules::STRICT | Rules::LONE_PARENTHESIS),
            Syntax::GnuBre => Self::new(Notation::Basic, Rules::empty()),
            Syntax::GnuEre => Self::new(Notation::Extended, Rules::LONE_PARENTHESIS),
            Syntax::Ere2024 => {
                Self::from(Syntax::Ere).with(Rules::MINIMAL_MODIFIER | Rules::ESCAPED_CLOSERS)
            }
            Syntax::Grep => Self::from(Preset::Grep).with(Rules::BY_LINE),
            Syntax::Egrep => Self::from(Preset::GrepExtended).with(Rules::BY_LINE),
            Syntax::Sed => Preset::Sed.into(),
            Syntax::SedE => Preset::SedExtended.into(),
            Syntax::Awk => Self::from(Syntax::GnuEre).with(
                Rules::DOT_MATCHES_NUL
                    | Rules::AWK_ESCAPES
                    | Rules::BACKSLASH_IN_LISTS
                    | Rules::LITERAL_REPEATS
                    | Rules::NO_STRAY_RANGE_ENDS
                    | Rules::BYTE_LITERALS,
            ),
            Syntax::Find => Preset::Find.into(),
        }
    }
}

impl From<Preset> for Grammar {
    fn from(preset: Preset) -> Self {
        let text_tool = Rules::DOT_MATCHES_NUL | Rules::NO_BARE_CLASS;
        let grep = text_tool | Rules::LAX_REPEATS | Rules::PATTERN_PER_LINE;
        let sed = text_tool
            | Rules::CONTROL_ESCAPES
            | Rules::BYTE_LITERALS
            | Rules::BY_LINE_UNLESS_NEWLINE;
        let posix_sed = sed | Rules::NO_GNU_OPERATORS | Rules::LONE_PARENTHESIS;
        let expr = Rules::LAX_REPEATS | Rules::REVERSED_RANGES | Rules::FROM_START;
        let find = expr
            | Rules::DOT_STOPS_AT_NEWLINE
            | Rules::DOT_MATCHES_NUL
            | Rules::LINE_ANCHORS
            | Rules::TO_END;
        match preset {
            Preset::Grep => Self::new(Notation::Basic, grep),
            Preset::GrepExtended => Self::new(Notation::Extended, grep | Rules::LONE_PARENTHESIS),
            Preset::GrepFixed => Self::new(Notation::Fixed, grep),
            Preset::Sed => Self::new(Notation::Basic, sed),
            Preset::SedExtended => Self::new(Notation::Extended, sed),
            Preset::SedPosix => Self::new(Notation::Basic, posix_sed),
            Preset::SedPosixExtended => Self::new(Notation::Extended, posix_sed),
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
                template::parse(source, pattern.group_count(), Grammar::from(*self).rules)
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

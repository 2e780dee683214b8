//! The kinds of mistake.

use std::fmt;

macro_rules! rules {
    ($($variant:ident = $name:literal, $summary:literal;)*) => {
        /// A kind of mistake.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum Rule {
            $(#[doc = $summary] $variant,)*
        }

        impl Rule {
            /// Every rule.
            pub const ALL: &[Rule] = &[$(Rule::$variant),*];

            /// The name that warnings carry.
            pub fn name(self) -> &'static str {
                match self {
                    $(Rule::$variant => $name,)*
                }
            }

            /// What the rule warns about, in one line.
            pub fn summary(self) -> &'static str {
                match self {
                    $(Rule::$variant => $summary,)*
                }
            }
        }
    };
}

rules! {
    InvalidPattern = "invalid-pattern", "A pattern or string that its own tool refuses";
    EatenBackslash = "eaten-backslash", "A backslash that the string literal takes for itself";
    ForeignEscape = "foreign-escape", "An escape from another dialect";
    ForeignSyntax = "foreign-syntax", "Another dialect's group, choice or count, which is only text here";
    MistypedGroup = "mistyped-group", "`(:?` for `(?:`";
    NeedlessEscape = "needless-escape", "A backslash before a character that is not special";
    StrayOperator = "stray-operator", "An anchor or quantifier in a place where it cannot work";
    FileName = "file-name", "A line anchor or a bare dot in a pattern for file names";
    EscapeInBrackets = "escape-in-brackets", "An escape in brackets, where a backslash is an ordinary member";
    MisplacedClass = "misplaced-class", "`[:alpha:]` where it is no class";
    ReversedRange = "reversed-range", "A range that ends before it starts";
    SuspectRange = "suspect-range", "A `-` that makes a range by accident";
    DuplicateMember = "duplicate-member", "A character that a set lists twice";
    SkipSet = "skip-set", "Regexp syntax in an argument of `skip-chars-forward` and its kin";
    RegexpInRx = "regexp-in-rx", "Regexp syntax in a string of an `rx` form";
    OverriddenLazy = "overridden-lazy", "A lazy quantifier in a Tcl pattern that takes the longest match";
    DeadBranch = "dead-branch", "A branch that another one makes needless";
    RedundantRepeat = "redundant-repeat", "A repeat that another one makes needless";
    EmptyMatch = "empty-match", "A CMake pattern that can match nothing where that is fatal";
    QuadraticSearch = "quadratic-search", "A search that takes the dialect's own tool quadratic time";
    ExponentialRepeat = "exponential-repeat", "A repeat that takes the dialect's own tool exponential time";
}

impl Rule {
    /// The rule called `name`.
    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|rule| rule.name() == name)
    }

    /// Whether the rule is about how a pattern is written rather than what it matches.
    pub fn is_about_spelling(self) -> bool {
        !matches!(
            self,
            Rule::InvalidPattern
                | Rule::FileName
                | Rule::OverriddenLazy
                | Rule::DeadBranch
                | Rule::RedundantRepeat
                | Rule::EmptyMatch
                | Rule::QuadraticSearch
                | Rule::ExponentialRepeat
        )
    }
}

impl fmt::Display for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

//! Warnings about what is valid in a dialect, but almost surely not meant.
//!
//! A rule that cannot be sure stays silent: those on matching first find a text that shows the
//! fault, and those on spelling pass over whatever has a plausible literal reading.

mod ambiguity;
mod brackets;
mod branches;
mod escapes;
mod exponential;
mod naive;
mod preference;
mod sample;

use std::ops::Range;

use dialex::Dialect;
use dialex_ir::Span;

use crate::Subject;

/// The rules on matching recurse, and leave a deeper tree alone.
const DEEPEST: usize = 160;

/// A kind of mistake.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Rule {
    /// An escape from another dialect, which means something else here.
    ForeignEscape,
    /// An escape inside brackets where a backslash is an ordinary member.
    EscapeInBrackets,
    /// `[:alpha:]` where it is no class.
    MisplacedClass,
    /// A range that ends before it starts.
    ReversedRange,
    /// A lazy quantifier in a Tcl pattern that takes the longest match all the same.
    OverriddenLazy,
    /// A branch that an earlier one always beats.
    DeadBranch,
    /// A repeat that takes the dialect's own tool exponential time.
    ExponentialRepeat,
}

impl Rule {
    /// The name that warnings carry.
    pub fn name(self) -> &'static str {
        match self {
            Rule::ForeignEscape => "foreign-escape",
            Rule::EscapeInBrackets => "escape-in-brackets",
            Rule::MisplacedClass => "misplaced-class",
            Rule::ReversedRange => "reversed-range",
            Rule::OverriddenLazy => "overridden-lazy",
            Rule::DeadBranch => "dead-branch",
            Rule::ExponentialRepeat => "exponential-repeat",
        }
    }
}

/// Whether anything may be matched after a pattern.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Usage {
    /// It is searched for as it is.
    Whole,
    /// It may be joined to others, as the value of a variable often is.
    Fragment,
}

/// One likely mistake.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Warning {
    /// Its kind.
    pub rule: Rule,
    /// The bytes of the pattern that are at fault.
    pub span: Range<usize>,
    /// What they really do.
    pub message: String,
    /// What to write instead.
    pub fix: String,
}

impl Warning {
    fn new(rule: Rule, span: Span, message: impl Into<String>, fix: impl Into<String>) -> Self {
        Self {
            rule,
            span: span.range(),
            message: message.into(),
            fix: fix.into(),
        }
    }
}

impl Subject<'_> {
    /// The pattern's likely mistakes, from left to right.
    pub fn lint(&self, usage: Usage) -> Vec<Warning> {
        let mut warnings = Vec::new();
        if self.pattern.root().depth() <= DEEPEST {
            warnings.extend(branches::check(self, usage));
            warnings.extend(exponential::check(self));
            warnings.extend(preference::check(self, usage));
        }
        // An rx form has no escapes or brackets to get wrong.
        if self.dialect != Dialect::EmacsRx {
            for node in self.pattern.root().descendants() {
                if let Some(set) = node.as_set() {
                    warnings.extend(escapes::check(self, node.span(), &set));
                    warnings.extend(brackets::check(self, node.span(), &set));
                }
            }
        }
        warnings.sort_by_key(|it| (it.span.start, it.span.end, it.rule));
        warnings.dedup();
        warnings
    }
}

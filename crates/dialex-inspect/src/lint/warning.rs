//! What a rule is told, and what it reports.

use std::ops::Range;

use dialex_ir::Span;

use super::Rule;

bitflags::bitflags! {
    /// What is known of a pattern's use. With no flag, it is searched for as it is, in any text.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
    pub struct Usage: u8 {
        /// It may be joined to others, as the value of a variable often is.
        const FRAGMENT = 1;
        /// It is tried at one place only.
        const ANCHORED = 1 << 1;
        /// The text is the name of a file.
        const FILE_NAME = 1 << 2;
        /// The call gives no access to the text that was matched.
        const TEST = 1 << 3;
        /// An empty first match is a fatal error.
        const FIRST_NOT_EMPTY = 1 << 4;
        /// Every match is taken, and an empty one is a fatal error.
        const NONE_EMPTY = 1 << 5;
        /// It is the value of a variable, and may be no more than the members of a set.
        const STORED = 1 << 6;
    }
}

/// How sure a warning is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Severity {
    /// The pattern almost surely does not do what was meant.
    Bug,
    /// It may well work, but is unclear or wasteful.
    Style,
}

impl Severity {
    pub(super) fn bug_if(is_bug: bool) -> Self {
        if is_bug { Self::Bug } else { Self::Style }
    }
}

/// A change to a text.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Edit {
    /// The bytes to take out.
    pub span: Range<usize>,
    /// What goes in their place.
    pub text: String,
}

/// One likely mistake.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Warning {
    /// Its kind.
    pub rule: Rule,
    /// How sure it is.
    pub severity: Severity,
    /// The bytes of the pattern that are at fault.
    pub span: Range<usize>,
    /// What they really do.
    pub message: String,
    /// What to write instead.
    pub help: String,
    /// The changes to the pattern that mend it, if there is one clear repair.
    pub repair: Vec<Edit>,
}

impl Warning {
    /// A warning of a bug, with no repair.
    pub fn new(
        rule: Rule,
        span: impl Into<Span>,
        message: impl Into<String>,
        help: impl Into<String>,
    ) -> Self {
        Self {
            rule,
            severity: Severity::Bug,
            span: span.into().range(),
            message: message.into(),
            help: help.into(),
            repair: Vec::new(),
        }
    }

    pub(super) fn severity(self, severity: Severity) -> Self {
        Self { severity, ..self }
    }

    pub(super) fn style(self) -> Self {
        self.severity(Severity::Style)
    }

    pub(super) fn edit(mut self, span: impl Into<Span>, text: impl Into<String>) -> Self {
        let (span, text) = (span.into().range(), text.into());
        self.repair.push(Edit { span, text });
        self
    }

    /// Makes `text` in place of the faulty bytes the repair.
    pub(super) fn replace_with(self, text: impl Into<String>) -> Self {
        let span = self.span.clone();
        self.edit(span, text)
    }
}

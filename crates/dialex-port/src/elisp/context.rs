//! What the forms around a pattern say about its use.

use dialex::{Dialect, Flags};
use dialex_inspect::Usage;

use super::calls::{self, Folding};
use crate::collector::Call;

/// What the source shows of `case-fold-search`.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Case {
    /// It is whatever the caller has.
    Unbound,
    /// It is bound to a value that is not known.
    Unknown,
    Ignored,
    Respected,
}

/// Which syntax table is in force.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Syntax {
    /// That of the caller's buffer.
    Current,
    /// That which font-lock uses.
    Keywords,
    /// The one of this index among those that the file switches to.
    Switched(usize),
}

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Context {
    pub case: Case,
    /// Whether `search-upper-case` is on.
    pub heeds_upper_case: bool,
    pub syntax: Syntax,
    /// In quoted data, what looks like a call may be a list of names.
    pub is_quoted: bool,
    /// It is part of an expression that has been listed as built at run time.
    pub is_in_pattern: bool,
}

impl Context {
    pub(super) const TOP: Self = Self {
        case: Case::Unbound,
        heeds_upper_case: true,
        syntax: Syntax::Current,
        is_quoted: false,
        is_in_pattern: false,
    };

    /// How a pattern is used by a function that does nothing unusual.
    pub(super) fn use_as(self, usage: Usage) -> Use {
        Use {
            case: self.case,
            folding: Folding::Variable,
            flags: Flags::empty(),
            syntax: self.syntax,
            usage,
        }
    }

    /// How a pattern is used by `function`.
    pub(super) fn use_by(self, function: &calls::Function) -> Use {
        let folding = match function.folding {
            Folding::Smart if !self.heeds_upper_case => Folding::Variable,
            other => other,
        };
        let flags = function.flags();
        Use {
            folding,
            flags,
            ..self.use_as(function.usage)
        }
    }
}

/// How one pattern is used.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Use {
    pub case: Case,
    pub folding: Folding,
    pub flags: Flags,
    pub syntax: Syntax,
    pub usage: Usage,
}

impl Use {
    /// The use that a function makes of its parameter, when it is called in `context`.
    pub(super) fn called_in(mut self, context: Context) -> Self {
        if self.case == Case::Unbound {
            self.case = context.case;
        }
        // A function that wraps `looking-at` is a test, though its caller may read the groups.
        if self.usage.contains(Usage::ANCHORED) {
            self.usage |= Usage::TEST;
        }
        if self.syntax == Syntax::Current {
            self.syntax = context.syntax;
        }
        self
    }

    /// The call for a pattern in `dialect`, whose string regexp is `regexp`.
    pub(super) fn call(self, dialect: Dialect, regexp: &[u8]) -> Call {
        let folds = match self.folding {
            Folding::Variable => true,
            Folding::Smart => !calls::has_upper_case(&String::from_utf8_lossy(regexp)),
            Folding::Never => false,
        } && self.case != Case::Respected;
        let mut call = Call::new(dialect, self.flags, self.usage);
        call.flags.set(Flags::ICASE, folds);
        call.folds_by_default = folds && self.case != Case::Ignored;
        call
    }
}

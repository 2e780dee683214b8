//! What one file of an Emacs package defines for the others.

use std::sync::Arc;

use dialex_emacs::rx::lisp::Character;
use rustc_hash::{FxHashMap, FxHashSet};

use super::context::Use;

/// Functions that take regexps, and variables that patterns may be built from.
#[derive(Clone, Default)]
pub(crate) struct Exports {
    pub(super) functions: FxHashMap<String, Arc<[Parameter]>>,
    pub(super) constants: FxHashMap<String, Arc<Constant>>,
}

/// A parameter that is a regexp.
#[derive(Clone)]
pub(super) struct Parameter {
    pub position: usize,
    pub how: Use,
    /// The table that the function switches to, since the index in `how` holds only in its file.
    pub table: Option<Switch>,
}

#[derive(Clone)]
pub(super) struct Switch {
    pub name: String,
    pub is_standard: bool,
}

pub(super) struct Constant {
    pub value: Strings,
    /// Whether it is there for users to change.
    pub is_option: bool,
}

pub(super) enum Strings {
    One(Vec<Character>),
    List(Vec<Vec<Character>>),
}

/// How one file is tied to the rest of its package.
#[derive(Default)]
pub(crate) struct Links {
    pub exports: Exports,
    /// The functions and variables that it uses, but does not know.
    pub wanted: FxHashSet<String>,
}

impl Exports {
    /// Adds what `other` defines. Of two definitions of a name, the first stays.
    pub(crate) fn merge(&mut self, other: Self) {
        for (name, parameters) in other.functions {
            self.functions.entry(name).or_insert(parameters);
        }
        for (name, constant) in other.constants {
            self.constants.entry(name).or_insert(constant);
        }
    }

    pub(crate) fn drop_constants(&mut self) {
        self.constants.clear();
    }

    pub(crate) fn defines(&self, name: &str) -> bool {
        self.functions.contains_key(name) || self.constants.contains_key(name)
    }
}

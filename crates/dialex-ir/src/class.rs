//! Character classes, which may depend on tables that the caller supplies.

use std::sync::Arc;

use crate::{CharSet, Fold};

/// The characters that a table files under one key.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum TableEntry {
    /// A syntax class, by its designator, such as `w`.
    Syntax(char),
    /// A category, by its name, such as `g`.
    Category(char),
}

/// The tables that give [`TableEntry`]s their members.
pub trait Tables {
    /// The characters filed under `entry`.
    fn members(&self, entry: TableEntry) -> CharSet;
}

/// How a class follows from tables.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Formula {
    /// Characters that no table affects.
    Fixed(CharSet),
    /// The members of an entry.
    Entry(TableEntry),
    /// The members of any of these.
    Union(Vec<Formula>),
    /// The members of the first that the second lacks.
    Difference(Box<Formula>, Box<Formula>),
    /// The members of this, in every case.
    Closed(Box<Formula>, Fold),
}

impl Formula {
    fn resolve(&self, tables: &dyn Tables) -> CharSet {
        match self {
            Formula::Fixed(set) => set.clone(),
            Formula::Closed(term, fold) => fold.close(&term.resolve(tables)),
            Formula::Entry(entry) => tables.members(*entry),
            Formula::Union(terms) => terms.iter().fold(CharSet::empty(), |sum, term| {
                sum.union(&term.resolve(tables))
            }),
            Formula::Difference(kept, dropped) => {
                kept.resolve(tables).difference(&dropped.resolve(tables))
            }
        }
    }
}

/// A set of characters that remembers the table entries it came from, so that it can be printed
/// by name and bound to other tables.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Class {
    set: CharSet,
    formula: Option<Arc<Formula>>,
}

impl Class {
    /// The class that `formula` gives under `tables`.
    pub fn from_formula(formula: Formula, tables: &dyn Tables) -> Self {
        Self {
            set: formula.resolve(tables),
            formula: Some(Arc::new(formula)),
        }
    }

    /// The members under the tables last bound.
    #[inline]
    pub fn set(&self) -> &CharSet {
        &self.set
    }

    /// How the members follow from tables, if they do.
    pub fn formula(&self) -> Option<&Formula> {
        self.formula.as_deref()
    }

    pub(crate) fn bind(&mut self, tables: &dyn Tables) {
        if let Some(formula) = &self.formula {
            self.set = formula.resolve(tables);
        }
    }
}

impl From<CharSet> for Class {
    fn from(set: CharSet) -> Self {
        Self { set, formula: None }
    }
}

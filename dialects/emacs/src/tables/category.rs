//! Category tables.

use std::collections::BTreeMap;
use std::sync::{Arc, LazyLock, OnceLock};

use dialex_ir::{CharSet, CodePoint, Unit, WordBreaks};

use super::STANDARD;
use super::scripts::ScriptBreaks;
use crate::TableFault;

/// The categories of every character. The default is the standard table.
#[derive(Clone, Debug)]
pub struct CategoryTable(Arc<Categories>);

#[derive(Debug, Default)]
struct Categories {
    /// The categories that differ from the standard table's.
    changed: BTreeMap<char, CharSet>,
    multibyte_breaks: OnceLock<Arc<dyn WordBreaks>>,
    unibyte_breaks: OnceLock<Arc<dyn WordBreaks>>,
}

impl Default for CategoryTable {
    fn default() -> Self {
        static UNCHANGED: LazyLock<Arc<Categories>> = LazyLock::new(Arc::default);
        Self(UNCHANGED.clone())
    }
}

impl CategoryTable {
    /// `define-category`: adds the category `name`, with no members.
    pub fn define(&mut self, name: char) -> Result<(), TableFault> {
        if self.is_defined(name)? {
            return Err(TableFault::AlreadyDefined(name));
        }
        self.set(name, CharSet::empty());
        Ok(())
    }

    /// `modify-category-entry`: puts `chars` in the category `name`.
    pub fn add(&mut self, chars: &CharSet, name: char) -> Result<(), TableFault> {
        self.set(name, self.defined_members(name)?.union(chars));
        Ok(())
    }

    /// `modify-category-entry` with RESET: takes `chars` out of the category `name`.
    pub fn remove(&mut self, chars: &CharSet, name: char) -> Result<(), TableFault> {
        self.set(name, self.defined_members(name)?.difference(chars));
        Ok(())
    }

    /// The characters of a category; none if it is not defined.
    pub(crate) fn members(&self, name: char) -> CharSet {
        let changed = self.0.changed.get(&name).cloned();
        changed
            .or_else(|| STANDARD.set(&format!("category {name}")))
            .unwrap_or_default()
    }

    /// The names of the categories that `code` is in.
    pub fn categories_of(&self, code: CodePoint) -> impl Iterator<Item = char> {
        (' '..='~').filter(move |&name| self.members(name).contains(code))
    }

    /// Whether the tables are clones of one, with no change since.
    pub fn is_same(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }

    pub(crate) fn word_breaks(&self, unit: Unit) -> &Arc<dyn WordBreaks> {
        let breaks = match unit {
            Unit::Char => &self.0.multibyte_breaks,
            Unit::Byte => &self.0.unibyte_breaks,
        };
        breaks.get_or_init(|| Arc::new(ScriptBreaks::new(self, unit)))
    }

    fn is_defined(&self, name: char) -> Result<bool, TableFault> {
        if !(' '..='~').contains(&name) {
            return Err(TableFault::InvalidCategory(name));
        }
        let standard = STANDARD.set("categories").unwrap_or_default();
        Ok(standard.contains(name) || self.0.changed.contains_key(&name))
    }

    fn defined_members(&self, name: char) -> Result<CharSet, TableFault> {
        if !self.is_defined(name)? {
            return Err(TableFault::Undefined(name));
        }
        Ok(self.members(name))
    }

    fn set(&mut self, name: char, members: CharSet) {
        let mut changed = self.0.changed.clone();
        changed.insert(name, members);
        self.0 = Arc::new(Categories {
            changed,
            ..Categories::default()
        });
    }
}

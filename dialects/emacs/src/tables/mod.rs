//! The tables that give Emacs's patterns their meaning.
//!
//! Each is cheap to clone and copied on its first change, so the identity of a table's storage
//! says whether what was compiled with it still holds.

mod case;
mod category;
mod scripts;
mod syntax;

use std::sync::LazyLock;

use dialex_ir::{CharSet, SetTable, TableEntry, Tables};

pub use case::CaseTable;
pub(crate) use case::Mapping;
pub use category::CategoryTable;
pub use syntax::SyntaxTable;
pub(crate) use syntax::usual_designator;

/// What `cargo xtask emacs-tables` dumped.
pub(crate) static STANDARD: SetTable = SetTable::new(include_str!("standard.txt"));

pub(crate) const WORD: TableEntry = TableEntry::Syntax('w');
pub(crate) const SYMBOL: TableEntry = TableEntry::Syntax('_');
pub(crate) const WHITESPACE: TableEntry = TableEntry::Syntax('-');

/// The tables of one buffer. The default is the standard ones.
#[derive(Clone, Debug, Default)]
pub struct CharTables {
    /// For `\w`, `\s`, word and symbol boundaries, and three of the named classes.
    pub syntax: SyntaxTable,
    /// For `\c`, and for word boundaries between scripts.
    pub categories: CategoryTable,
    /// For ignoring and converting case.
    pub case: CaseTable,
}

impl CharTables {
    /// The tables that Emacs starts with.
    pub fn standard() -> &'static Self {
        static TABLES: LazyLock<CharTables> = LazyLock::new(CharTables::default);
        &TABLES
    }
}

impl Tables for CharTables {
    fn members(&self, entry: TableEntry) -> CharSet {
        match entry {
            TableEntry::Syntax(designator) => self.syntax.members(designator),
            TableEntry::Category(name) => self.categories.members(name),
        }
    }
}

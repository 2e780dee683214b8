//! Syntax, category and case tables that start from Emacs's standard ones.

use std::ops::RangeInclusive;
use std::sync::Arc;

use dialex_emacs::CharTables;
use dialex_ir::unit::stray;
use dialex_ir::{CharSet, CodePoint};

use super::Error;
use crate::RegexBuilder;

/// A character or a range of them, as `modify-syntax-entry` and `modify-category-entry` take.
#[derive(Clone, Debug)]
pub struct CharRange(CharSet);

impl CharRange {
    /// The characters of these bytes in unibyte text: ASCII, and above it raw bytes.
    pub fn bytes(bytes: RangeInclusive<u8>) -> Self {
        let character = |byte: u8| match byte {
            ..0x80 => CodePoint::from(byte),
            _ => stray(byte),
        };
        Self(bytes.map(character).collect())
    }
}

impl From<char> for CharRange {
    fn from(character: char) -> Self {
        Self(CharSet::single(character))
    }
}

impl From<RangeInclusive<char>> for CharRange {
    fn from(range: RangeInclusive<char>) -> Self {
        let scalars = CharSet::valid(dialex_ir::Unit::Char);
        Self(CharSet::range(*range.start(), *range.end()).intersection(&scalars))
    }
}

/// Which characters are word constituents, whitespace and so on. Cloning is cheap, and is
/// `copy-syntax-table`.
///
/// ```
/// use dialex::emacs::{Context, SyntaxTable};
///
/// let mut table = SyntaxTable::new();
/// table.modify_syntax_entry('-', ".")?;
///
/// let mut emacs = Context::new();
/// assert_eq!(emacs.string_match_p(r"\_<map", "key-map", None)?, None);
/// emacs.set_syntax_table(&table);
/// assert_eq!(emacs.string_match_p(r"\_<map", "key-map", None)?, Some(4));
/// # Ok::<(), dialex::emacs::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct SyntaxTable(pub(super) dialex_emacs::SyntaxTable);

impl SyntaxTable {
    /// `make-syntax-table`: a table that agrees with the standard one.
    pub fn new() -> Self {
        Self::default()
    }

    /// `modify-syntax-entry`, with a descriptor such as `"w"`, `"()"` or `". 124b"`.
    pub fn modify_syntax_entry(
        &mut self,
        chars: impl Into<CharRange>,
        descriptor: &str,
    ) -> Result<(), Error> {
        let chars = chars.into().0;
        self.0.modify(&chars, descriptor).map_err(Error::table)
    }

    /// `char-syntax`: the designator of the character's class.
    pub fn char_syntax(&self, character: char) -> char {
        self.0.class_of(character.into())
    }

    /// This table, beside the standard category and case tables.
    pub(crate) fn with_standard_tables(&self) -> CharTables {
        CharTables {
            syntax: self.0.clone(),
            ..CharTables::default()
        }
    }
}

/// Emacs's options.
impl RegexBuilder {
    /// Reads an Emacs pattern's words, symbols and syntax classes from `table`, in place of the
    /// standard syntax table. Other dialects have no such table, and ignore it.
    ///
    /// ```
    /// use dialex::emacs::SyntaxTable;
    /// use dialex::{Dialect, RegexBuilder};
    ///
    /// let mut table = SyntaxTable::new();
    /// table.modify_syntax_entry('_', "w")?;
    /// let re = RegexBuilder::new(Dialect::Emacs, r"\w+").syntax_table(&table).build()?;
    /// assert_eq!(re.find("snake_case")?.map(|m| m.as_str()), Some("snake_case"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn syntax_table(&mut self, table: &SyntaxTable) -> &mut Self {
        self.options.tables = Some(Arc::new(table.with_standard_tables()));
        self
    }
}

/// The categories that `\c` asks about, and that decide where scripts part a word. Cloning is
/// cheap, and is `copy-category-table`.
#[derive(Clone, Debug, Default)]
pub struct CategoryTable(pub(super) dialex_emacs::CategoryTable);

impl CategoryTable {
    /// A copy of the standard table.
    pub fn new() -> Self {
        Self::default()
    }

    /// `define-category`: adds an empty category, named by a printing ASCII character.
    pub fn define_category(&mut self, category: char) -> Result<(), Error> {
        self.0.define(category).map_err(Error::table)
    }

    /// `modify-category-entry`: puts `chars` in `category`.
    pub fn modify_category_entry(
        &mut self,
        chars: impl Into<CharRange>,
        category: char,
    ) -> Result<(), Error> {
        self.0.add(&chars.into().0, category).map_err(Error::table)
    }

    /// `modify-category-entry` with RESET: takes `chars` out of `category`.
    pub fn reset_category_entry(
        &mut self,
        chars: impl Into<CharRange>,
        category: char,
    ) -> Result<(), Error> {
        let chars = chars.into().0;
        self.0.remove(&chars, category).map_err(Error::table)
    }

    /// `category-set-mnemonics` of `char-category-set`: the names of the character's categories.
    pub fn char_category_set(&self, character: char) -> String {
        self.0.categories_of(character.into()).collect()
    }
}

/// Which letters differ in case alone. Cloning is cheap, and is `copy-case-table`.
///
/// Emacs's setters also give the letters word syntax in the standard syntax table. These change
/// nothing but their own table.
#[derive(Clone, Debug, Default)]
pub struct CaseTable(pub(super) dialex_emacs::CaseTable);

impl CaseTable {
    /// A copy of the standard table.
    pub fn new() -> Self {
        Self::default()
    }

    /// `set-case-syntax-pair`: makes the two letters each other's case.
    pub fn set_case_syntax_pair(&mut self, upper: char, lower: char) {
        self.set_downcase_syntax(upper, lower);
        self.set_upcase_syntax(upper, lower);
    }

    /// `set-downcase-syntax`: makes `lower` the lower case of `upper`, and not the reverse.
    pub fn set_downcase_syntax(&mut self, upper: char, lower: char) {
        self.0.set_downcase(upper.into(), lower.into());
    }

    /// `set-upcase-syntax`: makes `upper` the upper case of `lower`, and not the reverse.
    pub fn set_upcase_syntax(&mut self, upper: char, lower: char) {
        self.0.set_upcase(upper.into(), lower.into());
    }

    /// `set-case-syntax`: leaves `character` without a case.
    pub fn set_case_syntax(&mut self, character: char) {
        self.set_case_syntax_pair(character, character);
    }
}

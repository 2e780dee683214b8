//! What Emacs keeps in variables and in the current buffer.

use std::sync::Arc;

use dialex_emacs::CharTables;
use dialex_ir::{Flags, Limit, Unit};

use super::cache::{Cache, Cached};
use super::compiled::{Compiled, Reading, Sought};
use super::text::{self, LispString};
use super::{CaseTable, CategoryTable, Error, SyntaxTable};

/// The settings that Emacs's searches depend on. Its methods are the Lisp functions.
///
/// A context compiles each regexp once and keeps it, so pass them as strings, in loops too.
/// Clones are cheap and share what has been compiled: where Lisp binds a variable with `let`,
/// change a clone.
///
/// ```
/// use dialex::emacs::Context;
///
/// let emacs = Context::new();
/// assert_eq!(emacs.string_match_p("FOO", "a foo", None)?, Some(2));
///
/// // (let ((case-fold-search nil)) …)
/// let exact = emacs.with_case_fold_search(false);
/// assert_eq!(exact.string_match_p("FOO", "a foo", None)?, None);
/// # Ok::<(), dialex::emacs::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Context {
    case_fold_search: bool,
    case_replace: bool,
    unit_of_bytes: Unit,
    pub(super) tables: CharTables,
    cache: Arc<Cache>,
}

impl Default for Context {
    fn default() -> Self {
        Self {
            case_fold_search: true,
            case_replace: true,
            unit_of_bytes: Unit::Char,
            tables: CharTables::default(),
            cache: Arc::default(),
        }
    }
}

impl Context {
    /// Emacs's defaults: the standard tables, and searches that ignore case.
    pub fn new() -> Self {
        Self::default()
    }

    /// `case-fold-search`: whether searches ignore case.
    pub fn case_fold_search(&self) -> bool {
        self.case_fold_search
    }

    /// Sets `case-fold-search`.
    pub fn set_case_fold_search(&mut self, ignore_case: bool) {
        self.case_fold_search = ignore_case;
    }

    /// A clone with `case-fold-search` bound to `ignore_case`.
    #[must_use]
    pub fn with_case_fold_search(&self, ignore_case: bool) -> Self {
        Self {
            case_fold_search: ignore_case,
            ..self.clone()
        }
    }

    /// `case-replace`: whether [`Context::perform_replace`] preserves case.
    pub fn case_replace(&self) -> bool {
        self.case_replace
    }

    /// Sets `case-replace`.
    pub fn set_case_replace(&mut self, preserve_case: bool) {
        self.case_replace = preserve_case;
    }

    /// Says whether regexps and strings that are given as bytes are multibyte, as at first, or
    /// unibyte. A `str` is always multibyte, and a [`Buffer`](super::Buffer) has its own setting.
    pub fn set_multibyte(&mut self, multibyte: bool) {
        self.unit_of_bytes = if multibyte { Unit::Char } else { Unit::Byte };
    }

    /// `syntax-table`, as a copy.
    pub fn syntax_table(&self) -> SyntaxTable {
        SyntaxTable(self.tables.syntax.clone())
    }

    /// `set-syntax-table`. Later changes to `table` do not reach the context.
    pub fn set_syntax_table(&mut self, table: &SyntaxTable) {
        self.tables.syntax = table.0.clone();
    }

    /// `with-syntax-table`: a clone that uses `table`.
    #[must_use]
    pub fn with_syntax_table(&self, table: &SyntaxTable) -> Self {
        let mut bound = self.clone();
        bound.set_syntax_table(table);
        bound
    }

    /// `category-table`, as a copy.
    pub fn category_table(&self) -> CategoryTable {
        CategoryTable(self.tables.categories.clone())
    }

    /// `set-category-table`.
    pub fn set_category_table(&mut self, table: &CategoryTable) {
        self.tables.categories = table.0.clone();
    }

    /// `current-case-table`, as a copy.
    pub fn current_case_table(&self) -> CaseTable {
        CaseTable(self.tables.case.clone())
    }

    /// `set-case-table`.
    pub fn set_case_table(&mut self, table: &CaseTable) {
        self.tables.case = table.0.clone();
    }

    /// Changes one of dialex's own limits. The context forgets what it has compiled.
    pub fn set_limit(&mut self, limit: Limit, value: usize) {
        let limits = self.cache.limits().with(limit, value);
        self.cache = Arc::new(Cache::new(limits));
    }

    /// What a character of `string` is.
    pub(super) fn unit_of(&self, string: &(impl LispString + ?Sized)) -> Unit {
        if text::is_str(string) {
            Unit::Char
        } else {
            self.unit_of_bytes
        }
    }

    /// A clone to which bytes are multibyte if `string` is.
    pub(super) fn with_bytes_like(&self, string: &(impl LispString + ?Sized)) -> Self {
        Self {
            unit_of_bytes: self.unit_of(string),
            ..self.clone()
        }
    }

    /// `source`, ready to search text of `text_unit`.
    #[inline]
    pub(super) fn compile(
        &self,
        source: &(impl LispString + ?Sized),
        sought: Sought,
        text_unit: Unit,
    ) -> Result<Cached<'_>, Error> {
        let mut flags = Flags::empty();
        flags.set(Flags::ICASE, self.case_fold_search);
        flags.set(Flags::BYTES, text_unit == Unit::Byte);
        flags.set(Flags::LONGEST, sought == Sought::LongestRegexp);
        let reading = Reading {
            sought,
            source_unit: self.unit_of(source),
            flags,
        };
        self.cache.get(text::bytes(source), reading, &self.tables)
    }

    /// The regexp that `regexp` makes between `before` and `after`.
    pub(super) fn compile_between(
        &self,
        before: &str,
        regexp: &(impl LispString + ?Sized),
        after: &str,
        text_unit: Unit,
    ) -> Result<Arc<Compiled>, Error> {
        let source = [before.as_bytes(), text::bytes(regexp), after.as_bytes()].concat();
        self.with_bytes_like(regexp)
            .compile(&source, Sought::Regexp, text_unit)
            .map(Cached::into_owned)
    }
}

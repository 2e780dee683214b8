//! Compiled patterns, kept by their source.

use std::collections::HashMap;
use std::fmt;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use dialex_emacs::CharTables;
use dialex_ir::Limits;

use super::Error;
use super::compiled::{Compiled, Reading};

/// The most sources that are kept. Past this the cache starts afresh.
const MOST_SOURCES: usize = 1024;
/// The most tables and settings for which one source is kept. Past this the oldest goes.
const MOST_VARIANTS: usize = 16;

type Variants = HashMap<Box<[u8]>, Vec<Arc<Compiled>>>;

#[derive(Default)]
pub(super) struct Cache {
    limits: Limits,
    variants: Mutex<Variants>,
}

impl Cache {
    pub fn new(limits: Limits) -> Self {
        let variants = Mutex::default();
        Self { limits, variants }
    }

    pub fn limits(&self) -> Limits {
        self.limits
    }

    pub fn get(
        &self,
        source: &[u8],
        reading: Reading,
        tables: &CharTables,
    ) -> Result<Arc<Compiled>, Error> {
        let serves = |it: &&Arc<Compiled>| it.serves(reading, tables);
        if let Some(known) = self
            .lock()
            .get(source)
            .and_then(|it| it.iter().find(serves))
        {
            return Ok(Arc::clone(known));
        }
        let compiled = Arc::new(Compiled::new(source, reading, tables, self.limits)?);
        let mut sources = self.lock();
        if sources.len() >= MOST_SOURCES {
            sources.clear();
        }
        let variants = sources.entry(source.into()).or_default();
        variants.truncate(MOST_VARIANTS - 1);
        variants.insert(0, Arc::clone(&compiled));
        Ok(compiled)
    }

    fn lock(&self) -> MutexGuard<'_, Variants> {
        self.variants.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl fmt::Debug for Cache {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Cache({} sources)", self.lock().len())
    }
}

#[cfg(test)]
mod tests {
    use dialex_ir::Unit;

    use super::*;
    use crate::emacs::compiled::Sought;
    use crate::emacs::{Context, SyntaxTable};

    #[test]
    fn a_regexp_is_compiled_again_only_for_a_table_that_it_depends_on() {
        let compile = |emacs: &Context, regexp| {
            let compiled = emacs.compile(regexp, Sought::Regexp, Unit::Char);
            compiled.unwrap()
        };
        let standard = Context::new();
        let mut table = SyntaxTable::new();
        table.modify_syntax_entry('-', "w").unwrap();
        let changed = standard.with_syntax_table(&table);

        let (plain, words) = (compile(&standard, "a+"), compile(&standard, r"\w+"));
        let changed_words = compile(&changed, r"\w+");
        assert!(Arc::ptr_eq(&plain, &compile(&changed, "a+")));
        assert!(!Arc::ptr_eq(&words, &changed_words));
        assert!(Arc::ptr_eq(&words, &compile(&standard, r"\w+")));
        assert!(Arc::ptr_eq(&changed_words, &compile(&changed, r"\w+")));
    }
}

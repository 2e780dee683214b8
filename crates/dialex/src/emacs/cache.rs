//! Compiled patterns, kept by their source.
//!
//! Lisp passes its regexp as text at every call, so the look-up is on the path of each search. A
//! pattern that is used often therefore gets a slot in a table that is written once, and is read
//! with no lock and no change to a reference count.

use std::borrow::Cow;
use std::fmt;
use std::hash::BuildHasher;
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use dialex_emacs::CharTables;
use dialex_ir::Limits;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::Error;
use super::compiled::{Compiled, Reading};

/// The most sources that are kept. Past this the cache starts afresh.
const MOST_SOURCES: usize = 1024;
/// The most tables and settings for which one source is kept. Past this the oldest goes.
const MOST_VARIANTS: usize = 16;

/// The uses after which a pattern gets a slot, so that one made for the moment takes none.
const USES_FOR_SLOT: u32 = 16;
/// The slots, and how many neighbours among them are open to one source.
const SLOTS: usize = 256;
const CHOICES: usize = 4;

/// A compiled pattern, lent by its slot or shared with the cache.
pub(super) type Cached<'c> = Cow<'c, Arc<Compiled>>;

struct Variant {
    compiled: Arc<Compiled>,
    uses: u32,
}

type Variants = FxHashMap<Box<[u8]>, Vec<Variant>>;
type Slots = [OnceLock<Arc<Compiled>>; SLOTS];

#[derive(Default)]
pub(super) struct Cache {
    limits: Limits,
    slots: OnceLock<Box<Slots>>,
    variants: Mutex<Variants>,
}

impl Cache {
    pub fn new(limits: Limits) -> Self {
        Self {
            limits,
            ..Self::default()
        }
    }

    pub fn limits(&self) -> Limits {
        self.limits
    }

    #[inline]
    pub fn get(
        &self,
        source: &[u8],
        reading: Reading,
        tables: &CharTables,
    ) -> Result<Cached<'_>, Error> {
        let slots = self
            .slots
            .get()
            .map_or(&[][..], |slots| choices(slots, source));
        let mut known = slots.iter().map_while(OnceLock::get);
        match known.find(|known| known.source() == source && known.serves(reading, tables)) {
            Some(known) => Ok(Cow::Borrowed(known)),
            None => self.get_locked(source, reading, tables).map(Cow::Owned),
        }
    }

    #[cold]
    fn get_locked(
        &self,
        source: &[u8],
        reading: Reading,
        tables: &CharTables,
    ) -> Result<Arc<Compiled>, Error> {
        if let Some(variants) = self.lock().get_mut(source)
            && let Some(known) = variants
                .iter_mut()
                .find(|known| known.compiled.serves(reading, tables))
        {
            known.uses = known.uses.saturating_add(1);
            if known.uses == USES_FOR_SLOT {
                let slots = self
                    .slots
                    .get_or_init(|| Box::new([const { OnceLock::new() }; SLOTS]));
                if let Some(free) = choices(slots, source)
                    .iter()
                    .find(|slot| slot.get().is_none())
                {
                    free.get_or_init(|| Arc::clone(&known.compiled));
                }
            }
            return Ok(Arc::clone(&known.compiled));
        }
        let compiled = Arc::new(Compiled::new(source, reading, tables, self.limits)?);
        let mut sources = self.lock();
        if sources.len() >= MOST_SOURCES {
            sources.clear();
        }
        let variants = sources.entry(source.into()).or_default();
        variants.truncate(MOST_VARIANTS - 1);
        variants.insert(
            0,
            Variant {
                compiled: Arc::clone(&compiled),
                uses: 1,
            },
        );
        Ok(compiled)
    }

    fn lock(&self) -> MutexGuard<'_, Variants> {
        self.variants.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

#[inline]
fn choices<'s>(slots: &'s Slots, source: &[u8]) -> &'s [OnceLock<Arc<Compiled>>] {
    let set = FxBuildHasher.hash_one(source) as usize % (SLOTS / CHOICES);
    &slots[set * CHOICES..][..CHOICES]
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
            compiled.unwrap().into_owned()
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

    #[test]
    fn a_slot_serves_only_its_own_source_and_settings() {
        let folding = Context::new();
        let exact = folding.with_case_fold_search(false);
        for _ in 0..=USES_FOR_SLOT {
            for number in 0..SLOTS {
                let (regexp, text) = (format!("a{number}$"), format!("A{number}"));
                assert_eq!(folding.string_match_p(&regexp, &text, None), Ok(Some(0)));
                assert_eq!(exact.string_match_p(&regexp, &text, None), Ok(None));
            }
        }
        let compiled = folding.compile("a0$", Sought::Regexp, Unit::Char);
        assert!(matches!(compiled, Ok(Cow::Borrowed(_))));
    }
}

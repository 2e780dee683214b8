//! Names for a module's statics.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::Found;

/// A longer name would not leave room on its line for the static's type.
const LONGEST: usize = 48;

/// Gives out names in upper case, numbered from the second use on.
#[derive(Default)]
pub(super) struct Names {
    taken: FxHashSet<String>,
    uses: FxHashMap<String, usize>,
}

impl Names {
    /// A name after the definition that holds `found`, or else its file.
    pub(super) fn for_pattern(&mut self, found: &Found) -> String {
        let file = found.file.file_name().unwrap_or_default().to_string_lossy();
        let stem = file.split('.').next().unwrap_or_default();
        self.next(found.definition.as_deref().unwrap_or(stem))
    }

    /// A name for the syntax table of the mode or variable `owner`.
    pub(super) fn for_table(&mut self, owner: &str) -> String {
        let owner = owner
            .trim_end_matches("table")
            .trim_end_matches("-syntax-")
            .replace("'s ", " ");
        self.next(&format!("{:.26} syntax", owner))
    }

    fn next(&mut self, source: &str) -> String {
        let words = source.split(|character: char| !character.is_ascii_alphanumeric());
        let mut words: Vec<_> = words.filter(|word| !word.is_empty()).collect();
        if !words
            .first()
            .is_some_and(|word| word.starts_with(char::is_alphabetic))
        {
            words.insert(0, "pattern");
        }
        let stem = format!("{:.LONGEST$}", words.join("_").to_ascii_uppercase());
        let stem = stem.trim_end_matches('_');
        let uses = self.uses.entry(stem.into()).or_default();
        loop {
            *uses += 1;
            let name = if *uses == 1 {
                stem.into()
            } else {
                format!("{stem}_{uses}")
            };
            if self.taken.insert(name.clone()) {
                return name;
            }
        }
    }
}

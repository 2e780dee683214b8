//! Tells which of many patterns are worth searching for in a text.
//!
//! Most patterns hold a plain string that every match must have. One Aho–Corasick pass finds which
//! of those strings the text has, and only their patterns need be searched for. RE2 calls this a
//! filtered set.

#[cfg(feature = "many-strings")]
pub use filtered::SetFilter;
#[cfg(not(feature = "many-strings"))]
pub use unfiltered::SetFilter;

#[cfg(feature = "many-strings")]
mod filtered {
    use std::ops::ControlFlow;

    use aho_corasick::{AhoCorasick, AhoCorasickKind};
    use dialex_ir::Pattern;
    use rustc_hash::FxHashMap;

    use crate::analysis::literals::{self, Word};

    /// A shorter string is in too many texts to be worth looking for.
    const SHORTEST_STRING: usize = 2;
    /// A longer one tells little more, and makes the automaton larger.
    const LONGEST_STRING: usize = 24;
    /// Up to this many strings, the automaton is a DFA, which is faster and larger.
    const MOST_STRINGS_FOR_DFA: usize = 2500;
    /// With fewer patterns, their own prefilters are faster than a shared one.
    const FEWEST_PATTERNS: usize = 8;
    /// With fewer, the DFA of their alternation is soon built. Set by grep on logcheck's rules.
    const FEWEST_TO_BEAT_ALTERNATION: usize = 64;

    /// A prefilter for a list of patterns.
    #[derive(Debug)]
    pub struct SetFilter {
        automaton: Option<AhoCorasick>,
        /// For each string, the patterns that it speaks for.
        owners: Vec<Vec<usize>>,
        /// The patterns that have no such string.
        unfiltered: Vec<usize>,
        count: usize,
    }

    impl SetFilter {
        /// The filter for `patterns`, which it knows by their indexes.
        pub fn new<'p>(patterns: impl ExactSizeIterator<Item = &'p Pattern>) -> Self {
            let count = patterns.len();
            let (mut owners, mut unfiltered) = (FxHashMap::<_, Vec<_>>::default(), Vec::new());
            for (index, pattern) in patterns.enumerate() {
                match strings_of(pattern).filter(|_| count >= FEWEST_PATTERNS) {
                    Some(strings) => strings
                        .into_iter()
                        .for_each(|string| owners.entry(string).or_default().push(index)),
                    None => unfiltered.push(index),
                }
            }
            let (strings, owners): (Vec<_>, _) = owners.into_iter().unzip();
            let kind = (strings.len() <= MOST_STRINGS_FOR_DFA).then_some(AhoCorasickKind::DFA);
            let build = || {
                AhoCorasick::builder()
                    .ascii_case_insensitive(true)
                    .kind(kind)
                    .build(&strings)
                    .ok()
            };
            let automaton = (!strings.is_empty()).then(build).flatten();
            if automaton.is_none() {
                unfiltered = (0..count).collect();
            }
            Self {
                automaton,
                owners,
                unfiltered,
                count,
            }
        }

        /// Whether this filter and a search for each candidate is faster than one search for any of
        /// `patterns`. It is if they are many, nearly all have a string, and not all are strings.
        pub fn beats_alternation(patterns: &[Pattern]) -> bool {
            let is_string = |pattern: &Pattern| {
                let items = literals::flattened(pattern.root());
                Word::at_start(&items, pattern.semantics().unit).items == items.len()
            };
            let unfiltered = patterns
                .iter()
                .filter(|pattern| strings_of(pattern).is_none());
            patterns.len() >= FEWEST_TO_BEAT_ALTERNATION
                && !patterns.iter().all(is_string)
                && unfiltered.count() <= FEWEST_PATTERNS.max(patterns.len() / 50)
        }

        /// Calls `visit` once for each pattern that may match in `text`, in no set order.
        pub fn candidates<B>(
            &self,
            text: &[u8],
            mut visit: impl FnMut(usize) -> ControlFlow<B>,
        ) -> ControlFlow<B> {
            // The strings and the patterns that have been met. Most texts have none.
            let mut met = Vec::new();
            for found in self
                .automaton
                .iter()
                .flat_map(|automaton| automaton.find_overlapping_iter(text))
            {
                met.resize((self.owners.len() + self.count).div_ceil(64), 0u64);
                let mut is_new = |bit: usize| {
                    let word = met[bit / 64];
                    met[bit / 64] |= 1 << (bit % 64);
                    met[bit / 64] != word
                };
                let string = found.pattern().as_usize();
                if is_new(self.count + string) {
                    self.owners[string]
                        .iter()
                        .filter(|&&pattern| is_new(pattern))
                        .try_for_each(|&pattern| visit(pattern))?;
                }
            }
            self.unfiltered
                .iter()
                .try_for_each(|&pattern| visit(pattern))
        }
    }

    /// Strings of which every match holds one, in lower case.
    fn strings_of(pattern: &Pattern) -> Option<Vec<Vec<u8>>> {
        let semantics = pattern.semantics();
        let mut strings = literals::required(pattern.root(), semantics.unit)?;
        for string in &mut strings {
            // Where a stray byte reads as a Latin-1 character, only ASCII has one spelling.
            if semantics.stray_bytes == dialex_ir::StrayBytes::Latin1 {
                *string = string
                    .split(|byte| !byte.is_ascii())
                    .max_by_key(|part| part.len())?
                    .to_vec();
            }
            string.truncate(LONGEST_STRING);
            string.make_ascii_lowercase();
        }
        strings
            .iter()
            .all(|string| string.len() >= SHORTEST_STRING)
            .then_some(strings)
    }
}

#[cfg(not(feature = "many-strings"))]
mod unfiltered {
    use std::ops::ControlFlow;

    use dialex_ir::Pattern;

    /// Without `aho-corasick`, every pattern is a candidate.
    #[derive(Debug)]
    pub struct SetFilter(usize);

    impl SetFilter {
        /// The filter for `patterns`, which it knows by their indexes.
        pub fn new<'p>(patterns: impl ExactSizeIterator<Item = &'p Pattern>) -> Self {
            Self(patterns.len())
        }

        /// Never, as it filters nothing.
        pub fn beats_alternation(_patterns: &[Pattern]) -> bool {
            false
        }

        /// Calls `visit` once for each pattern.
        pub fn candidates<B>(
            &self,
            _text: &[u8],
            visit: impl FnMut(usize) -> ControlFlow<B>,
        ) -> ControlFlow<B> {
            (0..self.0).try_for_each(visit)
        }
    }
}

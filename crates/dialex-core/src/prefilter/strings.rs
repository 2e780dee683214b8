//! Patterns that are one string, or that start with one of very many. `memchr` and `aho-corasick`
//! search for those in linear time, and where the strings are the whole pattern they answer alone.

use std::fmt;
use std::ops::Range;

use dialex_ir::{Node, Semantics};
use memchr::memmem::Finder;

use crate::analysis::literals;

#[derive(Clone)]
pub enum Strings {
    One(Box<Finder<'static>>),
    #[cfg(feature = "many-strings")]
    Many(many::Words),
}

impl Strings {
    pub fn of(root: &Node, semantics: Semantics) -> Option<Self> {
        if let Some(string) = literals::only_string(root, semantics.unit) {
            return Some(Strings::One(Box::new(Finder::new(&string).into_owned())));
        }
        #[cfg(feature = "many-strings")]
        if let Some(words) = many::Words::of(root, semantics) {
            return Some(Strings::Many(words));
        }
        None
    }

    /// Whether what [`Strings::find`] finds is the pattern's match, rather than where one may start.
    #[inline(always)]
    pub fn are_whole_pattern(&self) -> bool {
        match self {
            Strings::One(_) => true,
            #[cfg(feature = "many-strings")]
            Strings::Many(words) => words.are_whole_pattern,
        }
    }

    /// The leftmost occurrence within `part` of `text`.
    #[inline(always)]
    pub fn find(&self, text: &[u8], part: Range<usize>) -> Option<Range<usize>> {
        let (offset, text) = (part.start, text.get(part)?);
        let found = match self {
            Strings::One(finder) => finder
                .find(text)
                .map(|start| start..start + finder.needle().len())?,
            #[cfg(feature = "many-strings")]
            Strings::Many(words) => words.automaton.find(text)?.range(),
        };
        Some(offset + found.start..offset + found.end)
    }
}

impl fmt::Display for Strings {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Strings::One(finder) => write!(f, "\"{}\"", finder.needle().escape_ascii()),
            #[cfg(feature = "many-strings")]
            Strings::Many(words) => write!(f, "one of {} strings", words.automaton.patterns_len()),
        }
    }
}

#[cfg(feature = "many-strings")]
mod many {
    use aho_corasick::{AhoCorasick, MatchKind};
    use dialex_ir::{Kind, Node, Selection, Semantics};

    use crate::analysis::literals::{Word, flattened};

    /// With fewer words, a trie and the lazy DFA are faster. Set by "400 words" and "4,000 words".
    const FEWEST_WORDS: usize = 3000;
    /// The same, where the words only say where to try. Set by "4,000 words between word edges".
    const FEWEST_PREFIXES: usize = 8000;

    #[derive(Clone)]
    pub struct Words {
        pub automaton: AhoCorasick,
        pub are_whole_pattern: bool,
    }

    impl Words {
        /// The words of a long alternation that `root` starts with, if each branch starts with one.
        pub fn of(root: &Node, semantics: Semantics) -> Option<Self> {
            let items = flattened(root);
            let branches = match items
                .iter()
                .find(|item| item.length().max != Some(0))?
                .kind()
            {
                Kind::Alternation(branches) if branches.len() >= FEWEST_WORDS => branches,
                _ => return None,
            };
            let is_atomic = |node: &Node| matches!(node.kind(), Kind::Atomic(_));
            let mut are_whole_pattern = items.len() == 1
                && (semantics.selection == Selection::First || !root.descendants().any(is_atomic));
            let (mut words, mut has_both_cases, mut has_one_case) = (Vec::new(), false, false);
            for branch in branches {
                let items = flattened(branch);
                let word =
                    Some(Word::at_start(&items, semantics.unit)).filter(|word| word.items > 0)?;
                are_whole_pattern &= word.items == items.len();
                has_both_cases |= word.has_both_cases;
                has_one_case |= word.has_one_case;
                words.push(word.bytes);
            }
            if !are_whole_pattern && words.len() < FEWEST_PREFIXES {
                return None;
            }
            let kind = match semantics.selection {
                Selection::First => MatchKind::LeftmostFirst,
                _ => MatchKind::LeftmostLongest,
            };
            let automaton = AhoCorasick::builder()
                .match_kind(kind)
                .ascii_case_insensitive(has_both_cases)
                .build(words)
                .ok()?;
            Some(Self {
                automaton,
                are_whole_pattern: are_whole_pattern && !(has_both_cases && has_one_case),
            })
        }
    }
}

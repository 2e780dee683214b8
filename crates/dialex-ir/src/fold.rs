//! Case folding as an equivalence of characters.

use std::fmt;
use std::sync::{Arc, LazyLock};

use crate::{CharSet, CodePoint};

/// Says which characters differ in case alone: those with the same canonical form.
#[derive(Clone, PartialEq, Eq)]
pub struct Fold(Arc<Pairs>);

#[derive(PartialEq, Eq)]
struct Pairs {
    /// `(character, canonical form)`, sorted.
    forward: Vec<(CodePoint, CodePoint)>,
    /// `(canonical form, character)`, sorted.
    backward: Vec<(CodePoint, CodePoint)>,
}

impl Fold {
    /// The folding with these `(character, canonical form)` pairs. Others fold to themselves.
    pub fn new(pairs: impl IntoIterator<Item = (CodePoint, CodePoint)>) -> Self {
        let mut forward: Vec<_> = pairs.into_iter().filter(|p| p.0 != p.1).collect();
        forward.sort_unstable();
        forward.dedup_by_key(|pair| pair.0);
        let mut backward: Vec<_> = forward.iter().map(|&(from, to)| (to, from)).collect();
        backward.sort_unstable();
        Self(Arc::new(Pairs { forward, backward }))
    }

    /// The folding of ASCII letters alone.
    pub fn ascii() -> Self {
        static ASCII: LazyLock<Fold> =
            LazyLock::new(|| Fold::new((0x41..=0x5A).map(|upper| (upper, upper + 0x20))));
        ASCII.clone()
    }

    /// The `(character, canonical form)` pairs that differ, in order.
    pub fn pairs(&self) -> &[(CodePoint, CodePoint)] {
        &self.0.forward
    }

    /// The form that `code` shares with its other cases.
    pub fn canonical(&self, code: CodePoint) -> CodePoint {
        let found = self.pairs().binary_search_by_key(&code, |pair| pair.0);
        found.map_or(code, |index| self.pairs()[index].1)
    }

    /// `set` with every other case of its members.
    pub fn close(&self, set: &CharSet) -> CharSet {
        let widen = |set: &CharSet, pairs: &[(CodePoint, CodePoint)]| {
            let images = set.entries_in(pairs).map(|pair| pair.1);
            set.union(&images.filter(|&code| !set.contains(code)).collect())
        };
        widen(&widen(set, &self.0.forward), &self.0.backward)
    }
}

impl fmt::Debug for Fold {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Fold({} pairs)", self.0.forward.len())
    }
}

//! The terms for back references, without the rules that cannot show at their place.

use std::collections::BTreeMap;

use dialex_ir::{Backref, CharSet, CodePoint, Fold, Kind, Node, UnsetReference};

use super::{Doubt, Normalizer, Term};

impl Normalizer<'_> {
    pub(super) fn reference(&mut self, backref: &Backref, repeated: bool) -> Result<Term, Doubt> {
        self.budget.spend(self.surely_set.len() / 16)?;
        let unset = match self.semantics.unset_reference {
            _ if self.surely_set.contains(&backref.group) => UnsetReference::Fails,
            UnsetReference::FailsItsRepeat if !repeated => UnsetReference::Fails,
            rule => rule,
        };
        let fold = match &backref.fold {
            Some(fold) => self.fold(backref.group, fold)?,
            None => None,
        };
        let label = self.referenced[&backref.group];
        Ok(Term::Reference(label, fold, unset))
    }

    /// `fold` for just the characters that `group` can capture, with the least of each one's cases
    /// as its canonical form. Dialects fold a few rare letters differently.
    fn fold(&mut self, group: usize, fold: &Fold) -> Result<Option<Fold>, Doubt> {
        let key = (group, fold.clone());
        self.budget.spend(self.folds.len() / 16)?;
        if let Some((_, known)) = self.folds.iter().find(|(other, _)| *other == key) {
            return Ok(known.clone());
        }
        let relevant = fold.close(&self.capturable(group)?);
        self.budget.spend(fold.pairs().len() / 8)?;
        let cased = fold.pairs().iter().flat_map(|&(from, to)| [from, to]);
        let cased = cased.collect::<CharSet>().intersection(self.universe);
        let mut least = BTreeMap::<CodePoint, CodePoint>::new();
        let pair = |code| (code, *least.entry(fold.canonical(code)).or_insert(code));
        let within = Fold::new(cased.intersection(&relevant).iter().map(pair));
        let within = Some(within).filter(|fold| !fold.pairs().is_empty());
        self.folds.push((key, within.clone()));
        Ok(within)
    }

    /// A set that has every character which `group` can capture.
    fn capturable(&mut self, group: usize) -> Result<CharSet, Doubt> {
        let mut ranges = Vec::new();
        for node in self.root.descendants() {
            self.budget.spend(1)?;
            if !matches!(node.kind(), Kind::Capture(capture) if capture.group == group) {
                continue;
            }
            if node.has_references() {
                return Ok(self.universe.clone());
            }
            for set in node.descendants().filter_map(Node::as_set) {
                self.budget.spend(1 + set.ranges().len() / 8)?;
                ranges.extend_from_slice(set.ranges());
            }
        }
        Ok(CharSet::from_ranges(ranges))
    }
}

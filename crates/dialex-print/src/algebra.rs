//! A large set as "these properties, less these few characters, and these few more".
//!
//! Most tools build their classes from Unicode's properties, but each in its own way and from its
//! own version of Unicode. Listing the exceptions is much shorter than listing the members.

use dialex_ir::{CharSet, Class, Unit};

use crate::bracket::Bracket;
use crate::cover::Goal;
use crate::mode::{Base, Mode};
use crate::notation::{Named, Subtraction};

/// About how many bytes it takes to write a range beyond ASCII.
const RANGE_COST: usize = 14;

/// Patterns for one character of `set`, which are right on the characters of `care`.
pub(crate) fn spellings(mode: &Mode, set: &CharSet, care: &CharSet) -> Vec<String> {
    let Some(algebra) = &mode.notation().algebra else {
        return Vec::new();
    };
    let mode = mode.without_switches();
    let (inside, outside) = (set.intersection(care), care.difference(set));
    let spell = |negated, listed: &CharSet, unlisted: &CharSet| {
        let wide = listed.difference(&CharSet::ascii());
        let base = mode.base_for(&wide, || best_base(&mode, &wide))?;
        let list = |needed, forbidden: &CharSet| {
            let goal = Goal {
                needed,
                forbidden: forbidden.clone(),
                wide_ranges: true,
            };
            goal.cover(&[]).unwrap_or_default()
        };
        let expression = Expression {
            mode: &mode,
            negated,
            less: list(base.set.intersection(unlisted), listed),
            more: list(listed.difference(&base.set), unlisted),
            base,
        };
        Some(expression.write(algebra.subtraction))
    };
    let both = [
        spell(false, &inside, &outside),
        spell(true, &outside, &inside),
    ];
    both.into_iter().flatten().collect()
}

/// The properties that leave the fewest exceptions to `wanted`, under the best version of Unicode.
fn best_base(mode: &Mode, wanted: &CharSet) -> Option<Base> {
    let ages = std::iter::once(None).chain(mode.ages().iter().map(Some));
    let bases = ages.map(|age| greedy_base(mode.properties(), age, wanted));
    let (base, _) = bases.min_by_key(|(_, cost)| *cost)?;
    (!base.names.is_empty()).then_some(base)
}

/// Takes properties one at a time while they shorten the whole. Also gives its length.
fn greedy_base(
    properties: &[Named<Class>],
    age: Option<&Named<Class>>,
    wanted: &CharSet,
) -> (Base, usize) {
    let within_age = |property: &Named<Class>| match age {
        Some(age) => property.meaning.set().intersection(age.meaning.set()),
        None => property.meaning.set().clone(),
    };
    let is_mostly_wanted = |set: &CharSet| set.intersection(wanted).len() * 2 > set.len();
    let useful: Vec<_> = (properties.iter())
        .map(|property| (property.text, within_age(property)))
        .filter(|(_, set)| is_mostly_wanted(set))
        .collect();
    let gaps = CharSet::range(0x80u32, char::MAX).difference(wanted);
    let mut base = Base {
        names: Vec::new(),
        age: age.map(|age| age.text),
        set: CharSet::empty(),
    };
    let mut written = base.age.map_or(0, str::len);
    let mut cost = written + wanted.ranges().len() * RANGE_COST;
    loop {
        let choices = useful.iter().map(|(name, members)| {
            let set = base.set.union(members);
            let total = written + name.len() + exceptions(&set, wanted, &gaps) * RANGE_COST;
            (total, *name, set)
        });
        match choices.min_by_key(|choice| choice.0) {
            Some((total, name, set)) if total < cost => {
                (cost, base.set) = (total, set);
                written += name.len();
                base.names.push(name);
            }
            _ => return (base, cost),
        }
    }
}

/// How many ranges of `wanted` must be added to `base`, and how many of its `gaps` taken out.
fn exceptions(base: &CharSet, wanted: &CharSet, gaps: &CharSet) -> usize {
    let ranges = base.ranges();
    let first_reaching = |low| ranges.get(ranges.partition_point(|range| range.1 < low));
    let is_missing = |&&(low, high): &&_| {
        !first_reaching(low).is_some_and(|range| range.0 <= low && high <= range.1)
    };
    let is_met = |&&(low, high): &&_| first_reaching(low).is_some_and(|range| range.0 <= high);
    wanted.ranges().iter().filter(is_missing).count() + gaps.ranges().iter().filter(is_met).count()
}

/// `base` without `less` and with `more`, or the complement of that.
struct Expression<'a> {
    mode: &'a Mode,
    negated: bool,
    base: Base,
    less: Bracket,
    more: Bracket,
}

impl Expression<'_> {
    fn write(&self, subtraction: Subtraction) -> String {
        let named = Bracket {
            negated: self.negated,
            names: self.base.names.clone(),
            ..Bracket::default()
        };
        let (less, more) = (self.list(&self.less), self.list(&self.more));
        if less.is_none() && self.base.age.is_none() {
            let ranges = self.more.ranges.clone();
            return self.bracket(&Bracket { ranges, ..named });
        }
        match subtraction {
            Subtraction::Operators => {
                let caret = if self.negated { "^" } else { "" };
                let mut core = self.base.names.concat();
                core.extend(self.base.age.map(|age| format!("&&{age}")));
                core.extend(less.map(|less| format!("--{less}")));
                match more {
                    Some(more) => format!("[{caret}[{core}]{more}]"),
                    None => format!("[{caret}{core}]"),
                }
            }
            Subtraction::Lookahead => {
                let (barred, added) = if self.negated {
                    (more, less)
                } else {
                    (less, more)
                };
                let barred = barred.map(|list| format!("(?!{list})")).unwrap_or_default();
                let added = added.map(|list| format!("|{list}")).unwrap_or_default();
                format!("(?:{barred}{}{added})", self.bracket(&named))
            }
        }
    }

    fn list(&self, list: &Bracket) -> Option<String> {
        (!list.ranges.is_empty()).then(|| self.bracket(list))
    }

    /// The exceptions are obscure characters, so they are escaped as bytes would be.
    fn bracket(&self, bracket: &Bracket) -> String {
        self.mode.printer().bracket(bracket, Unit::Byte)
    }
}

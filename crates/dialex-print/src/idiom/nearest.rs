//! The names and ranges of a target that come nearest to a set.
//!
//! Two dialects' letters or spaces differ in thousands of characters that few texts hold. So a
//! spelling must be right on everyday ASCII and on accented letters, and is otherwise weighed on
//! one sample of each sort of character, against its length.

use dialex_ir::{CharSet, Class, CodePoint};

use crate::cover::{Goal, cost};
use crate::mode::Mode;
use crate::notation::{Features, Named};

/// The price of an error that no brevity is worth.
pub(super) const NEVER: usize = 1000;

/// Each sample, with the price in characters of taking it wrongly and of missing it.
const SAMPLES: [(char, usize, usize); 17] = [
    ('é', 24, NEVER),
    ('É', 24, NEVER),
    ('α', 3, 6),
    ('Ω', 3, 6),
    ('中', 3, 6),
    ('\u{301}', 0, 1),
    ('٣', 4, 2),
    ('\u{A0}', 1, 1),
    ('\u{2003}', 1, 1),
    ('«', 1, 2),
    ('—', 1, 2),
    ('€', 1, 1),
    ('×', 1, 1),
    ('\x01', 3, 6),
    ('\x0B', 0, 1),
    ('\x0C', 1, 3),
    ('\x7F', 2, 2),
];

/// The most ranges beyond ASCII that a person would list.
const MOST_LISTED: usize = 16;

/// What it costs to join a class that cannot stand in brackets to the rest, with `(?:…|…)`.
const JOIN_COST: usize = 5;

/// How much a short spelling is worth beside a close one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Brevity {
    /// A few more characters are spent to be right on more texts.
    Close,
    /// For a pattern that would otherwise be too long to read.
    Terse,
}

/// A part of a spelling.
#[derive(Clone, Copy)]
pub(super) enum Piece<'a> {
    /// A name inside brackets.
    Member(&'a Named<Class>),
    /// A class that cannot stand inside brackets.
    Class(&'a Named<Class>),
    Range(CodePoint, CodePoint),
}

impl<'a> Piece<'a> {
    pub fn named(self) -> Option<&'a Named<Class>> {
        match self {
            Piece::Member(named) | Piece::Class(named) => Some(named),
            Piece::Range(..) => None,
        }
    }

    pub fn set(self) -> CharSet {
        match self {
            Piece::Member(named) | Piece::Class(named) => named.meaning.set().clone(),
            Piece::Range(low, high) => CharSet::range(low, high),
        }
    }

    fn contains(self, sample: char) -> bool {
        match self {
            Piece::Member(named) | Piece::Class(named) => named.meaning.set().contains(sample),
            Piece::Range(low, high) => (low..=high).contains(&sample.into()),
        }
    }
}

/// A set to come near to.
pub(super) struct Aim<'a> {
    pub set: &'a CharSet,
    /// The characters on which the spelling must be right.
    pub strict: &'a CharSet,
    /// The characters that the rest of the bracket takes anyway.
    pub spare: &'a CharSet,
}

/// The target's vocabulary, and how to weigh a spelling in it.
pub(super) struct Scale<'a> {
    pub mode: &'a Mode,
    pub universe: &'a CharSet,
    pub brevity: Brevity,
}

impl<'a> Scale<'a> {
    pub fn length(&self, text: &str) -> usize {
        match self.brevity {
            Brevity::Close => cost(text),
            Brevity::Terse => text.len(),
        }
    }

    /// The price of the samples on which `takes` is not what `wanted` has.
    pub fn error(&self, wanted: &CharSet, takes: impl Fn(char) -> bool) -> usize {
        let price = |&(sample, added, missed): &(char, usize, usize)| match (
            wanted.contains(sample),
            takes(sample),
        ) {
            _ if !self.universe.contains(sample) => 0,
            (false, true) => added,
            (true, false) => missed,
            _ => 0,
        };
        let total: usize = SAMPLES.iter().map(price).sum();
        match self.brevity {
            Brevity::Terse if total < NEVER => total / 4,
            _ => total,
        }
    }

    /// Whether several patterns for one character can be joined as `(?:…|…)`.
    pub fn can_join(&self) -> bool {
        let notation = self.mode.notation();
        notation.has(Features::SHY_GROUPS) && !notation.has(Features::TABLES)
    }

    /// `set` as plain ranges, if the target can list it.
    pub fn ranges(&self, set: &CharSet) -> Option<Vec<Piece<'a>>> {
        let writable = self.mode.writable();
        self.listed(&set.intersection(&writable), &writable, &[])
    }

    /// The best pieces for `aim`.
    pub fn nearest(&self, aim: &Aim) -> Option<Vec<Piece<'a>>> {
        let set = aim.set.intersection(self.universe);
        let wide = set.difference(&CharSet::ascii());
        let members: Vec<_> = self.mode.members().iter().collect();
        let exact = (wide.ranges().len() <= MOST_LISTED)
            .then(|| self.listed(&set, self.universe, &members))
            .flatten();
        let near = match (set.len() - wide.len(), wide.ranges().len()) {
            // A range or two beyond ASCII is what the author meant, not a tool's table.
            (_, 1..=2) if exact.is_some() => None,
            (0..=1, _) => (self.by_overlap(aim, &wide)).or_else(|| self.by_blocks(aim, &wide)),
            _ => self.by_samples(aim),
        };
        let choices = exact.into_iter().chain(near);
        choices.min_by_key(|pieces| self.price(pieces, aim))
    }

    fn listed(
        &self,
        set: &CharSet,
        care: &CharSet,
        names: &[&'a Named<Class>],
    ) -> Option<Vec<Piece<'a>>> {
        if set.is_empty() {
            return Some(Vec::new());
        }
        let goal = Goal {
            needed: set.clone(),
            forbidden: care.difference(set),
            wide_ranges: self.mode.has_wide_ranges(),
        };
        let bracket = goal.cover(names)?;
        let used = names
            .iter()
            .filter(|name| bracket.names.contains(&name.text));
        let ranges = bracket
            .ranges
            .iter()
            .map(|&(low, high)| Piece::Range(low, high));
        Some(used.map(|name| Piece::Member(name)).chain(ranges).collect())
    }

    /// The names that take no character which `aim` strictly refuses.
    fn usable(&self, aim: &Aim) -> Vec<Piece<'a>> {
        let refused = aim.strict.difference(aim.set).difference(aim.spare);
        let (members, classes) = self.mode.idioms();
        let is_member = |class: &Named<Class>| members.iter().any(|name| name.text == class.text);
        let may_stand_apart = self.can_join() || aim.spare.is_subset(aim.set);
        let classes = classes
            .iter()
            .filter(|class| may_stand_apart && !is_member(class));
        let all = members
            .iter()
            .map(Piece::Member)
            .chain(classes.map(Piece::Class));
        all.filter(|piece| piece.set().is_disjoint(&refused))
            .collect()
    }

    /// `names`, followed by the strict characters that they leave out.
    fn completed(&self, mut names: Vec<Piece<'a>>, aim: &Aim) -> Option<Vec<Piece<'a>>> {
        let needed = aim.set.intersection(aim.strict);
        let rest = names
            .iter()
            .fold(needed, |rest, name| rest.difference(&name.set()));
        names.extend(self.listed(&rest, &CharSet::valid(self.mode.semantics().unit), &[])?);
        Some(names)
    }

    /// Takes names one at a time while they lower the price.
    fn by_samples(&self, aim: &Aim) -> Option<Vec<Piece<'a>>> {
        let usable = self.usable(aim);
        let mut names = Vec::new();
        let mut best = self.completed(Vec::new(), aim)?;
        loop {
            let with = |&name| Some((name, self.completed([&names[..], &[name]].concat(), aim)?));
            let choices = usable.iter().filter_map(with);
            match choices.min_by_key(|(_, pieces)| self.price(pieces, aim)) {
                Some((name, pieces)) if self.price(&pieces, aim) < self.price(&best, aim) => {
                    names.push(name);
                    best = pieces;
                }
                _ => return Some(best),
            }
        }
    }

    /// The name that shares most of its characters with `wide`, such as a script's.
    fn by_overlap(&self, aim: &Aim, wide: &CharSet) -> Option<Vec<Piece<'a>>> {
        let percent_shared = |name: &Piece| {
            let set = name.set();
            100 * set.intersection(wide).len() / set.union(wide).len().max(1)
        };
        let best = self.usable(aim).into_iter().max_by_key(percent_shared)?;
        self.completed(
            vec![Some(best).filter(|name| percent_shared(name) >= 50)?],
            aim,
        )
    }

    /// The few blocks that hold most of `wide`, which is how people write a script with no name.
    fn by_blocks(&self, aim: &Aim, wide: &CharSet) -> Option<Vec<Piece<'a>>> {
        const WIDEST_GAP: CodePoint = 16;
        const MOST_BLOCKS: usize = 4;
        let common = wide.intersection(&CharSet::range('\0', '\u{FFFF}'));
        let runs = (common.ranges()).chunk_by(|before, after| after.0 - before.1 <= WIDEST_GAP);
        let mut blocks: Vec<_> = runs.map(|run| (run[0].0, run[run.len() - 1].1)).collect();
        blocks.retain(|(low, high)| 16 * (high - low + 1) as usize >= common.len());
        let taken = CharSet::from_ranges(blocks.iter().copied());
        let is_near = 4 * taken.intersection(&common).len() >= 3 * common.len();
        if !is_near || !(1..=MOST_BLOCKS).contains(&blocks.len()) {
            return None;
        }
        let mut pieces = self.completed(Vec::new(), aim)?;
        pieces.extend(self.ranges(&taken)?);
        Some(pieces)
    }

    fn price(&self, pieces: &[Piece], aim: &Aim) -> usize {
        let is_alone = pieces.len() == 1 && aim.spare.is_subset(aim.set);
        let length = |piece: &Piece| match *piece {
            Piece::Member(named) => self.length(named.text),
            Piece::Class(named) if is_alone => self.length(named.text),
            Piece::Class(named) if self.can_join() => self.length(named.text) + JOIN_COST,
            Piece::Class(_) => NEVER,
            Piece::Range(low, high) => crate::cover::range_cost((low, high)),
        };
        let takes = |sample| pieces.iter().any(|piece| piece.contains(sample));
        let bracket = match pieces {
            [Piece::Class(_)] => 0,
            [Piece::Member(only)] if only.text.starts_with('\\') => 0,
            _ if aim.spare.is_subset(aim.set) => 2,
            _ => 0,
        };
        bracket + pieces.iter().map(length).sum::<usize>() + self.error(aim.set, takes)
    }
}

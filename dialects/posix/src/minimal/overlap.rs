//! Guards for a minimal repeat that can read one text in several ways.
//!
//! After the `a` of `ab`, the repeat `(a|ab)+?` could end, although the path through its second
//! branch could not. That path needs a guard too, in its middle. To find such places this builds
//! the position (Glushkov) automaton of the repeat, and visits the sets of positions that one text
//! can reach. A position that cannot end the repeat gets a guard for the characters that always
//! bring it into a set with one that can.

use dialex_ir::{CharSet, Error, Kind, Node, Span};
use rustc_hash::FxHashSet;

use super::rest::Rest;
use super::{Writer, try_map_children};

/// Past these the repeat is refused.
const MOST_POSITIONS: usize = 512;
const MOST_SETS: usize = 2048;

/// Indices of a repeat's characters and classes, in the order of the source.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
struct Positions([u64; MOST_POSITIONS / 64]);

impl Positions {
    fn single(position: usize) -> Self {
        let mut words = [0; MOST_POSITIONS / 64];
        words[position / 64] = 1 << (position % 64);
        Self(words)
    }

    fn contains(&self, position: usize) -> bool {
        self.0[position / 64] >> (position % 64) & 1 != 0
    }

    fn add(&mut self, others: &Self) {
        (self.0.iter_mut().zip(others.0)).for_each(|(word, other)| *word |= other);
    }

    fn iter(&self) -> impl Iterator<Item = usize> {
        (0..MOST_POSITIONS).filter(|&position| self.contains(position))
    }
}

/// `body`, which is unrolled, with those guards.
pub(super) fn guard(
    body: &Node,
    span: Span,
    writer: &mut Writer,
    rest: &Rest,
) -> Result<Node, Error> {
    let fits = body.descendants().filter_map(Node::as_set).count() <= MOST_POSITIONS;
    let Some(ending) = fits.then(|| Automaton::ending_characters(body)).flatten() else {
        let message = "a minimal repeat whose rounds overlap in this way is not supported";
        let help = "make each round's end plain to see, as `([^,]*,)*?` does for `(.*,)*?`";
        return Err(Error::unsupported(message, span).with_help(help));
    };
    insert(body, &mut ending.into_iter(), &mut |span| {
        writer.cannot_end_here(rest, span)
    })
}

fn insert(
    node: &Node,
    ending: &mut dyn Iterator<Item = CharSet>,
    guard: &mut dyn FnMut(Span) -> Result<Node, Error>,
) -> Result<Node, Error> {
    let span = node.span();
    let Some(set) = node.as_set() else {
        return match node.kind() {
            Kind::Look(_) => Ok(node.clone()),
            _ => try_map_children(node, |child| insert(child, ending, guard)),
        };
    };
    let Some(guarded) = ending.next().filter(|guarded| !guarded.is_empty()) else {
        return Ok(node.clone());
    };
    let others = set.difference(&guarded);
    let mut branches = vec![Node::concat(
        vec![Node::class(guarded, span), guard(span)?],
        span,
    )];
    branches.extend((!others.is_empty()).then(|| Node::class(others, span)));
    Ok(Node::alternation(branches, span))
}

#[derive(Default)]
struct Automaton {
    /// The characters of each position.
    sets: Vec<CharSet>,
    /// The positions that can come after each.
    follow: Vec<Positions>,
}

/// The positions that can start a node, and those that can end it.
#[derive(Default)]
struct Ends {
    first: Positions,
    last: Positions,
}

impl Automaton {
    /// For each position, the characters after which it needs a guard. There is no answer if that
    /// depends on more than the last character.
    fn ending_characters(body: &Node) -> Option<Vec<CharSet>> {
        let mut automaton = Self::default();
        let Ends { first, last } = automaton.add(body);
        let Self { sets, follow } = &automaton;
        let mut ending = vec![CharSet::empty(); sets.len()];
        let mut not_ending = ending.clone();
        let (mut seen, mut pending) = (FxHashSet::default(), vec![first]);
        while let Some(candidates) = pending.pop() {
            for (characters, reached) in automaton.steps(&candidates) {
                let record = if !reached.iter().any(|position| last.contains(position)) {
                    &mut not_ending
                } else {
                    &mut ending
                };
                let mut next = Positions::default();
                for position in reached.iter() {
                    if !last.contains(position) {
                        record[position] = record[position].union(&characters);
                    }
                    next.add(&follow[position]);
                }
                if seen.insert(next) {
                    pending.push(next);
                }
            }
            if seen.len() > MOST_SETS {
                return None;
            }
        }
        let is_clear = ending
            .iter()
            .zip(&not_ending)
            .all(|(yes, no)| yes.is_disjoint(no));
        is_clear.then_some(ending)
    }

    /// Parts the characters by which of the `candidates` take them.
    fn steps(&self, candidates: &Positions) -> Vec<(CharSet, Positions)> {
        let mut steps: Vec<(CharSet, Positions)> = Vec::new();
        for position in candidates.iter() {
            let mut fresh = self.sets[position].clone();
            for (characters, mut reached) in std::mem::take(&mut steps) {
                steps.push((characters.difference(&fresh), reached));
                reached.add(&Positions::single(position));
                steps.push((characters.intersection(&fresh), reached));
                fresh = fresh.difference(&characters);
            }
            steps.push((fresh, Positions::single(position)));
            steps.retain(|(characters, _)| !characters.is_empty());
        }
        steps
    }

    fn add(&mut self, node: &Node) -> Ends {
        let mut ends = Ends::default();
        if let Some(set) = node.as_set() {
            ends.first = Positions::single(self.sets.len());
            ends.last = ends.first;
            self.sets.push(set);
            self.follow.push(Positions::default());
            return ends;
        }
        match node.kind() {
            // The guard of an outer repeat only ends paths that are too long already.
            Kind::Look(_) => {}
            Kind::Concat(items) => {
                let mut at_start = true;
                for item in items {
                    let Ends { first, last } = self.add(item);
                    self.link(&ends.last, &first);
                    if at_start {
                        ends.first.add(&first);
                    }
                    if !item.can_be_empty() {
                        at_start = false;
                        ends.last = Positions::default();
                    }
                    ends.last.add(&last);
                }
            }
            kind => {
                for child in node.children() {
                    let Ends { first, last } = self.add(child);
                    ends.first.add(&first);
                    ends.last.add(&last);
                }
                if matches!(kind, Kind::Repeat(repeat) if repeat.count.max.is_none()) {
                    self.link(&ends.last, &ends.first);
                }
            }
        }
        ends
    }

    fn link(&mut self, from: &Positions, to: &Positions) {
        for position in from.iter() {
            self.follow[position].add(to);
        }
    }
}

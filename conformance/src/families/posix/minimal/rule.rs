//! The rule for minimal repeats, carried out by listing ways through the tree.
//!
//! It shares nothing with the frontend's rewriting. A minimal repeat ends at the nearest place from
//! which the rest of the pattern can match; the rules of 2017 choose among what is left.

use std::cell::Cell;
use std::collections::BTreeMap;

use dialex_ir::{Assertion, CodePoint, Count, Kind, Node, Pattern, Repeat};

use crate::case::Span;
use crate::families::STEPS;
use crate::generate::boundaries;
use crate::{Flags, Groups, Op, Request, Trouble};

/// A set of places in the text, one bit for each, counted in characters.
type Places = u128;

/// What one way through a node writes to the groups.
type Writes = Vec<(usize, Option<Span>)>;

/// The best way through a node to each place.
type Ways = BTreeMap<usize, Writes>;

/// The matches that `request` is about. The repeats of `pattern` that end at one of the offsets
/// `minimal_ends` are minimal.
pub fn matches(
    pattern: &Pattern,
    minimal_ends: &[usize],
    request: &Request,
) -> Result<Vec<Groups>, Trouble> {
    let too_long = || Trouble::skipped("the standard's rule takes too long");
    let text: Vec<_> = request.unit().chars(&request.text).collect();
    let offsets = boundaries(&request.text, request.unit());
    if text.len() >= Places::BITS as usize {
        return Err(too_long());
    }
    let search = Search {
        text,
        flags: request.flags,
        minimal_ends,
        steps: Cell::new(0),
    };
    let mut from = offsets.partition_point(|&offset| offset < request.start.unwrap_or(0));
    let (mut matches, mut last_end) = (Vec::new(), None);
    while from < offsets.len() && (matches.is_empty() || request.op != Op::Find) {
        let Some((end, writes)) = search.ways(pattern.root(), from, Places::MAX).pop_last() else {
            from += 1;
            continue;
        };
        let mut groups = vec![None; pattern.group_count() + 1];
        for (group, span) in writes.into_iter().chain([(0, Some((from, end)))]) {
            groups[group] = span.map(|(start, end)| (offsets[start], offsets[end]));
        }
        if from < end || last_end != Some(end) {
            matches.push(groups);
        }
        (from, last_end) = (end.max(from + 1), Some(end));
    }
    (search.steps.get() < STEPS)
        .then_some(matches)
        .ok_or_else(too_long)
}

struct Search<'a> {
    text: Vec<CodePoint>,
    flags: Flags,
    minimal_ends: &'a [usize],
    steps: Cell<usize>,
}

impl Search<'_> {
    fn may_step(&self) -> bool {
        self.steps.set(self.steps.get() + 1);
        self.steps.get() < STEPS
    }

    /// The places from which `node` can reach one of `goals`, with no regard to what is minimal.
    fn sources(&self, node: &Node, goals: Places) -> Places {
        match node.kind() {
            _ if goals == 0 || !self.may_step() => 0,
            Kind::Concat(items) => self.sources_of_all(items, goals),
            Kind::Alternation(_) | Kind::Capture(_) => node
                .children()
                .fold(0, |all, child| all | self.sources(child, goals)),
            Kind::Repeat(repeat) => self.sources_of_rounds(&repeat.body, repeat.count, goals),
            _ => (0..=self.text.len())
                .filter(|&at| self.leaf(node, at).is_some_and(|end| goals >> end & 1 == 1))
                .fold(0, |all, at| all | 1 << at),
        }
    }

    fn sources_of_all(&self, items: &[Node], goals: Places) -> Places {
        items
            .iter()
            .rfold(goals, |goals, item| self.sources(item, goals))
    }

    fn sources_of_rounds(&self, body: &Node, count: Count, mut goals: Places) -> Places {
        for _ in count.min..count.max.unwrap_or(u32::MAX) {
            let more = goals | self.sources(body, goals);
            if std::mem::replace(&mut goals, more) == more {
                break;
            }
        }
        (0..count.min).fold(goals, |goals, _| self.sources(body, goals))
    }

    /// Where a character, a class or an anchor at `at` ends.
    fn leaf(&self, node: &Node, at: usize) -> Option<usize> {
        let Kind::Assertion(anchor) = node.kind() else {
            return node
                .as_set()?
                .contains(*self.text.get(at)?)
                .then_some(at + 1);
        };
        let is_newline = |code: Option<&CodePoint>| code == Some(&'\n'.into());
        let first = at == 0 && !self.flags.contains(Flags::NOTBOL);
        let last = at == self.text.len() && !self.flags.contains(Flags::NOTEOL);
        let holds = match anchor {
            Assertion::LineStart => first || is_newline(self.text[..at].last()),
            Assertion::LineEnd => last || is_newline(self.text.get(at)),
            Assertion::FirstLineStart => first,
            _ => last,
        };
        holds.then_some(at)
    }

    /// The ways through `node` from `at` to one of `goals`, where the rest can match.
    fn ways(&self, node: &Node, at: usize, goals: Places) -> Ways {
        if !self.may_step() {
            return Ways::new();
        }
        match node.kind() {
            Kind::Concat(items) => self.ways_through_all(items, at, goals),
            // The earlier branch wins, so it is entered last.
            Kind::Alternation(branches) => branches
                .iter()
                .rev()
                .flat_map(|branch| self.ways(branch, at, goals))
                .collect(),
            Kind::Capture(capture) => {
                let mut ways = self.ways(&capture.body, at, goals);
                for (&end, writes) in &mut ways {
                    writes.push((capture.group, Some((at, end))));
                }
                ways
            }
            Kind::Repeat(repeat) if self.minimal_ends.contains(&node.span().end) => {
                let reaches =
                    |goal: &Places| goals & goal != 0 && self.sources(node, *goal) >> at & 1 == 1;
                let nearest = (at..=self.text.len()).map(|end| 1 << end).find(reaches);
                match nearest {
                    Some(goal) if goal == 1 << at && repeat.count.min == 0 => {
                        Ways::from([(at, Writes::new())])
                    }
                    goal => self.rounds(repeat, 0, at, goal.unwrap_or(0)),
                }
            }
            Kind::Repeat(repeat) => self.rounds(repeat, 0, at, goals),
            _ => self
                .leaf(node, at)
                .filter(|end| goals >> end & 1 == 1)
                .map(|end| (end, Writes::new()))
                .into_iter()
                .collect(),
        }
    }

    fn ways_through_all(&self, items: &[Node], at: usize, goals: Places) -> Ways {
        let Some((first, later)) = items.split_first() else {
            return Ways::from([(at, Writes::new())]);
        };
        let firsts = self.ways(first, at, self.sources_of_all(later, goals));
        followed(firsts, |middle| self.ways_through_all(later, middle, goals))
    }

    /// The ways through the rounds of `repeat` that follow the first `done`.
    fn rounds(&self, repeat: &Repeat, done: u32, at: usize, goals: Places) -> Ways {
        let Count { min, max } = repeat.count;
        let mut ways = Ways::new();
        if max != Some(done) && self.may_step() {
            let later = Count::new(min.saturating_sub(done + 1), max.map(|max| max - done - 1));
            let mut firsts = self.ways(
                &repeat.body,
                at,
                self.sources_of_rounds(&repeat.body, later, goals),
            );
            let inner = repeat
                .body
                .descendants()
                .filter_map(|node| match node.kind() {
                    Kind::Capture(capture) => Some((capture.group, None)),
                    _ => None,
                });
            let resets: Writes = inner.collect();
            firsts
                .values_mut()
                .for_each(|writes| *writes = [&resets[..], writes].concat());
            ways = followed(firsts, |end| match end == at && done >= min {
                // An empty round that is not required counts only as the one and only round.
                true if done == 0 && goals >> at & 1 == 1 => Ways::from([(at, Writes::new())]),
                true => Ways::new(),
                false => self.rounds(repeat, done + 1, end, goals),
            });
        }
        if done >= min && goals >> at & 1 == 1 {
            ways.entry(at).or_default();
        }
        ways
    }
}

/// Each of `firsts`, and then what `next` gives. To one place, the longer first part wins.
fn followed(firsts: Ways, next: impl Fn(usize) -> Ways) -> Ways {
    let mut ways = Ways::new();
    for (middle, earlier) in firsts {
        ways.extend(
            next(middle)
                .into_iter()
                .map(|(end, later)| (end, [&earlier[..], &later].concat())),
        );
    }
    ways
}

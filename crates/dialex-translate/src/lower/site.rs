//! Choosing what stands for one guard.
//!
//! A guard need only be matched on the characters that can lie around it. In `\<foo` the next
//! character is known to be a letter, so `(?<!\w)foo` will do, and so will `\bfoo`.

use dialex_ir::{Assertion, CharSet, Direction, Kind, Node, Polarity, Span};
use dialex_print::{Features, Mode, Named};

use super::looks::looking;
use super::sides::{Cell, Grid, breaks_of, holds, is_about_words, sets_of};
use crate::context::{Context, Neighbours};

/// The most branches of a guard that is made of lookaround.
const MOST_TERMS: usize = 4;

/// What stands for a guard.
#[derive(Clone)]
pub(super) enum Choice {
    /// The guard is lookaround that the target has.
    Itself,
    Same(Node),
    Close(Node),
    Nothing,
}

/// A guard in its place.
pub(super) struct Site<'a> {
    guard: &'a Node,
    mode: &'a Mode,
    /// The target's assertions that could stand for it.
    offered: Vec<&'a Named<Node>>,
    /// What can lie around any position.
    anywhere: Grid,
    /// What can lie around this one.
    here: Grid,
    /// Whether the cells of `here` heed the guard's breaks within words, if it has any.
    is_complete: bool,
}

impl<'a> Site<'a> {
    pub fn new(guard: &'a Node, context: &Context, mode: &'a Mode, universe: &CharSet) -> Self {
        let notation = mode.notation();
        let is_loose = |named: &Named<Node>| {
            let side = match named.meaning.kind() {
                Kind::Assertion(Assertion::FirstLineStart) => Direction::Behind,
                Kind::Assertion(Assertion::LastLineEnd) => Direction::Ahead,
                _ => return false,
            };
            // With no firm anchor to be had, one is given up only where it can never hold.
            let is_firm = |named: &Named<Node>| {
                matches!(named.meaning.kind(), Kind::Assertion(Assertion::TextEnd))
            };
            !notation.has(Features::FIRM_ANCHORS)
                && (mode.assertions().iter().any(is_firm) || !context.neighbours(side).edge)
                && universe.contains('\n')
                && context.may_take_newline(side)
        };
        let mut offered: Vec<_> = mode
            .assertions()
            .iter()
            .filter(|named| !is_loose(named))
            .collect();
        offered.retain(|named| is_about_words(guard) || !is_about_words(&named.meaning));
        let mut sets = vec![CharSet::ascii(), CharSet::single('\n')];
        for set in sets_of(guard).chain(offered.iter().flat_map(|named| sets_of(&named.meaning))) {
            if !sets.contains(&set) {
                sets.push(set);
            }
        }
        let around = |context: &Context| {
            [Direction::Behind, Direction::Ahead].map(|side| {
                let Neighbours { set, edge } = context.neighbours(side);
                let set = set.intersection(universe);
                Neighbours { set, edge }
            })
        };
        // A guard that no text reaches is kept for the reader's sake.
        let sides =
            Some(around(context)).filter(|sides| sides.iter().all(|side| !side.set.is_empty()));
        let sides = sides.unwrap_or_else(|| around(&Context::Open));
        let mut here = Grid::new(&sides, &sets);
        let is_ascii = |side: &Neighbours| side.set.is_subset(&CharSet::ascii());
        let is_complete = match breaks_of(guard).filter(|_| !sides.iter().all(is_ascii)) {
            None => true,
            // Every script against every other would be too long to read, and too slow to find.
            Some(breaks) if notation.has(Features::LOOKAHEAD) && sides.iter().any(is_ascii) => {
                here.subdivide(&breaks.kinds());
                true
            }
            Some(_) => false,
        };
        Self {
            guard,
            mode,
            offered,
            anywhere: Grid::new(&around(&Context::Open), &sets),
            here,
            is_complete,
        }
    }

    pub fn choose(&self) -> Choice {
        let guard = self.guard;
        if let Some(named) = self.named(guard, &self.anywhere) {
            return Choice::Same(named);
        }
        if matches!(guard.kind(), Kind::Look(look) if self.can_look(look.direction)) {
            return Choice::Itself;
        }
        let always = Node::empty(guard.span());
        let same = (self.here.agree(guard, &always).then_some(always))
            .or_else(|| self.named(guard, &self.here))
            .or_else(|| self.lookaround_or_several());
        match same {
            Some(same) if self.is_complete => Choice::Same(same),
            Some(close) => Choice::Close(close),
            None => self.closest().map_or(Choice::Nothing, Choice::Close),
        }
    }

    /// One test on each side reads best; after that the target's assertions, as in `\b|\A`.
    fn lookaround_or_several(&self) -> Option<Node> {
        match self.lookaround() {
            Some(look) if !matches!(look.kind(), Kind::Alternation(_)) => Some(look),
            choice => self.several().or(choice),
        }
    }

    fn can_look(&self, direction: Direction) -> bool {
        self.mode.notation().has(looking(direction).0)
    }

    /// The best of the target's assertions that agrees with `guard` on `grid`.
    fn named(&self, guard: &Node, grid: &Grid) -> Option<Node> {
        let is_same = |named: &&Named<Node>| {
            named.meaning == *guard
                || (breaks_of(&named.meaning).is_some() == breaks_of(guard).is_some()
                    || grid.pairs().all(|(a, b)| a.is_ascii() || b.is_ascii()))
                    && grid.agree(guard, &named.meaning)
        };
        // Of those that will do here, the one that is most like the guard elsewhere misleads least.
        let rank = |named: &&Named<Node>| {
            let answers = self
                .anywhere
                .answers(guard)
                .zip(self.anywhere.answers(&named.meaning));
            let unlike = answers.filter(|(a, b)| a != b).count();
            (unlike, named.text.len(), named.meaning != *guard)
        };
        let best = self
            .offered
            .iter()
            .copied()
            .filter(is_same)
            .min_by_key(rank)?;
        Some(self.use_of(best))
    }

    /// A group keeps an assertion that is a sequence from being spliced into another.
    fn use_of(&self, named: &Named<Node>) -> Node {
        Node::group(named.meaning.clone(), self.guard.span())
    }

    /// Two or three of the target's assertions, as `\<\|\>` is a boundary that ignores the text's
    /// ends and `\b|\A|\z` one that holds at both.
    fn several(&self) -> Option<Node> {
        let (guard, span) = (self.guard, self.guard.span());
        let all: Vec<_> = self
            .offered
            .iter()
            .map(|named| self.use_of(named))
            .collect();
        // One of several that must all hold is true wherever the guard is, and a branch nowhere else.
        let follows = |node: &Node, value: bool| {
            let mut answers = self.here.answers(guard).zip(self.here.answers(node));
            answers.all(|(wanted, given)| wanted != Some(value) || given == Some(value))
        };
        let combined = |value: bool, join: fn(Vec<Node>, Span) -> Node| {
            let mut useful: Vec<_> = all
                .iter()
                .filter(|node| follows(node, value))
                .cloned()
                .collect();
            // The boundary comes first, as it is what the source wrote.
            useful.sort_by_key(|node| !is_about_words(node));
            let count = useful.len();
            let pairs = (0..count).flat_map(|b| (0..b).map(move |a| vec![a, b]));
            let triples = pairs
                .clone()
                .flat_map(|pair| (pair[1] + 1..count).map(move |c| [&pair[..], &[c]].concat()));
            let joined = |places: Vec<usize>| {
                join(
                    places.iter().map(|&place| useful[place].clone()).collect(),
                    span,
                )
            };
            pairs
                .chain(triples)
                .map(joined)
                .find(|node| self.here.agree(guard, node))
        };
        let can_choose = self.mode.notation().has(Features::ALTERNATION);
        combined(true, Node::concat)
            .or_else(|| can_choose.then(|| combined(false, Node::alternation))?)
    }

    /// The guard as a choice among "one of these before, and one of those after".
    fn lookaround(&self) -> Option<Node> {
        let Grid { before, after } = &self.here;
        let mut terms: Vec<(Vec<bool>, Vec<bool>)> = Vec::new();
        for (index, next) in after.iter().enumerate() {
            let answer = |cell: &Cell| holds(self.guard, cell.sample(), next.sample());
            let befores: Vec<bool> = before.iter().map(answer).collect::<Option<_>>()?;
            if !befores.contains(&true) {
                continue;
            }
            let known = terms.iter().position(|term| term.0 == befores);
            let term = known.unwrap_or_else(|| {
                terms.push((befores, vec![false; after.len()]));
                terms.len() - 1
            });
            terms[term].1[index] = true;
        }
        let span = self.guard.span();
        let branch = |(befores, afters): &(Vec<bool>, Vec<bool>)| {
            let behind = self.one_side(Direction::Behind, before, befores, span)?;
            let ahead = self.one_side(Direction::Ahead, after, afters, span)?;
            Some(Node::concat(vec![behind, ahead], span))
        };
        let most = match self.mode.notation().has(Features::LOOKAHEAD) {
            true => MOST_TERMS,
            false => 1,
        };
        let branches = (terms.len() <= most).then(|| terms.iter().map(branch).collect());
        Some(Node::alternation(branches.flatten()?, span))
    }

    /// A test that the character on one side is in the cells that are `allowed`.
    fn one_side(
        &self,
        side: Direction,
        cells: &[Cell],
        allowed: &[bool],
        span: Span,
    ) -> Option<Node> {
        if !allowed.contains(&false) {
            return Some(Node::empty(span));
        }
        let marked = || cells.iter().zip(allowed);
        let allows_edge = marked().any(|(cell, &allowed)| allowed && cell.0.is_empty());
        let listed = marked().filter(|(_, allowed)| **allowed != allows_edge);
        let set = CharSet::from_ranges(listed.flat_map(|(cell, _)| cell.0.ranges()).copied());
        let polarity = if allows_edge {
            Polarity::Negative
        } else {
            Polarity::Positive
        };
        let look = Node::look(side, polarity, Node::class(set, span), span);
        // The guard's own set, whole, is better known than the part of it that can occur here.
        let mut whole = sets_of(self.guard).flat_map(|set| {
            let body = Node::class(set, span);
            [Polarity::Negative, Polarity::Positive]
                .map(|polarity| Node::look(side, polarity, body.clone(), span))
        });
        let look = whole
            .find(|other| self.here.agree(other, &look))
            .unwrap_or(look);
        (self.named(&look, &self.here)).or_else(|| self.can_look(side).then_some(look))
    }

    /// The assertion of the same sort that is wrong least often on ASCII.
    fn closest(&self) -> Option<Node> {
        let sort = |node: &Node| match node.kind() {
            Kind::Assertion(Assertion::Boundary(boundary)) => Some(Some(boundary.kind)),
            Kind::Assertion(Assertion::Point | Assertion::SearchStart) => None,
            // Lookaround that sees only newlines is an anchor in all but name.
            _ => (!is_about_words(node) && holds(node, None, None) == Some(true)).then_some(None),
        };
        let faults = |named: &Named<Node>| {
            let is_wrong = |(before, after): &(&Cell, &Cell)| {
                let answer = |node| holds(node, before.sample(), after.sample());
                (before.is_ascii() && after.is_ascii())
                    && answer(self.guard).is_some_and(|right| answer(&named.meaning) != Some(right))
            };
            self.here.pairs().filter(is_wrong).count()
        };
        let wanted = sort(self.guard)?;
        let alike = self.offered.iter().filter_map(|named| {
            let found = sort(&named.meaning).filter(|found| found.is_some() == wanted.is_some())?;
            Some(((found != wanted, faults(named)), named))
        });
        alike
            .min_by_key(|ranked| ranked.0)
            .map(|ranked| self.use_of(ranked.1))
    }
}

//! The paths through each kind of node, and the choice among them.

use std::cell::Cell;
use std::cmp::Reverse;
use std::collections::HashSet;

use dialex_ir::{
    Backref, CodePoint, Condition, Direction, Kind, Limits, Look, Lookbehind, Node, Pattern,
    Polarity, Redivision, Selection, Semantics, UnsetReference,
};

use super::path::{Memo, Path, State};
use super::text::Text;
use crate::analysis::preference::{self, Want};
use crate::input::{GroupSpan, Hints, Input};
use crate::rewrite::recheck::{self, Rechecks};

pub struct Evaluator<'a> {
    pattern: &'a Pattern,
    pub semantics: Semantics,
    pub text: Text<'a>,
    pub memo: Memo,
    rechecks: Rechecks,
    /// Whether the node in hand is in a lookbehind that runs from right to left.
    reads_backwards: Cell<bool>,
    steps_left: Cell<usize>,
}

impl<'a> Evaluator<'a> {
    pub fn new(pattern: &'a Pattern, input: &'a Input<'a>, steps: usize) -> Self {
        let rechecks = recheck::patterns(pattern.root(), pattern.semantics(), &Limits::default());
        Self {
            pattern,
            semantics: pattern.semantics(),
            text: Text::new(input, pattern.semantics()),
            memo: Memo::default(),
            steps_left: Cell::new(if rechecks.is_ok() { steps } else { 0 }),
            rechecks: rechecks.unwrap_or_default(),
            reads_backwards: Cell::new(false),
        }
    }

    pub fn find(&self) -> Option<Vec<GroupSpan>> {
        let mut starts = self.text.starts().into_iter();
        starts.find_map(|start| self.best_at(start))
    }

    pub fn has_given_up(&self) -> bool {
        self.steps_left.get() == 0
    }

    /// Spends a step, if there is one.
    pub fn may_step(&self) -> bool {
        self.steps_left.set(self.steps_left.get().saturating_sub(1));
        !self.has_given_up()
    }

    fn best_at(&self, start: usize) -> Option<Vec<GroupSpan>> {
        let (root, input) = (self.pattern.root(), self.text.input);
        let referenced = self.pattern.referenced_groups().into_iter();
        let from = Path::starting_in(State {
            at: start,
            referenced: referenced.map(|group| (group, None)).collect(),
            began: Vec::new(),
        });
        let mut paths = self.part(self.want(root), &from, |from| self.paths(root, from));
        if input.hints.contains(Hints::NOT_EMPTY_AT_START) && start == input.start {
            paths.retain(|path| path.at() > start);
        }
        let mut best = match self.semantics.selection {
            Selection::LongestFirstPath => paths.into_iter().min_by_key(|path| Reverse(path.at())),
            _ => paths.into_iter().next(),
        }?;
        let moved_start = best
            .written
            .get(&0)
            .copied()
            .flatten()
            .map(|(moved, _)| moved);
        best.write(0, Some((moved_start.unwrap_or(start), best.at())));
        let span = |group| best.written.get(&group).copied().flatten();
        Some((0..=self.pattern.group_count()).map(span).collect())
    }

    /// Whether paths are ordered by rank, rather than as backtracking meets them.
    pub fn is_ranked(&self) -> bool {
        self.semantics.selection.ranks_parts()
    }

    pub fn want(&self, node: &Node) -> Want {
        preference::want_under(self.semantics.selection, node)
    }

    /// The paths of something whose length is chosen before anything inside it.
    pub fn part(&self, want: Want, from: &Path, inner: impl Fn(&Path) -> Vec<Path>) -> Vec<Path> {
        let mut paths = inner(&from.clone().ranked(0));
        for path in &mut paths {
            let end = path.at() as isize;
            path.rank[from.rank.len()] = if want == Want::Longest { -end } else { end };
        }
        self.distinct(paths)
    }

    /// The best of each set of paths that nothing later can tell apart, best first.
    pub fn distinct(&self, mut paths: Vec<Path>) -> Vec<Path> {
        if self.is_ranked() {
            paths.sort_by(|left, right| left.rank.cmp(&right.rank));
        }
        let mut seen = HashSet::new();
        paths.retain(|path| seen.insert(path.state.clone()));
        paths
    }

    pub fn then(&self, paths: &[Path], next: impl Fn(&Path) -> Vec<Path>) -> Vec<Path> {
        self.distinct(paths.iter().flat_map(next).collect())
    }

    /// Every way in which `from` can go on through `node`.
    pub fn paths(&self, node: &Node, from: &Path) -> Vec<Path> {
        if !self.may_step() {
            return Vec::new();
        }
        let (text, at) = (&self.text, from.at());
        let moved = |to: Option<usize>| Vec::from_iter(to.map(|to| from.clone().moved(to)));
        let mut paths = match node.kind() {
            Kind::Empty => vec![from.clone()],
            Kind::MatchStart => {
                let mut path = from.clone();
                path.write(0, Some((at, at)));
                vec![path]
            }
            Kind::Char(wanted) => moved(self.step(at, |code| code == *wanted)),
            Kind::Class(class) => moved(self.step(at, |code| class.set().contains(code))),
            Kind::Assertion(assertion) => moved(text.holds(assertion, at).then_some(at)),
            Kind::Backref(backref) => moved(self.reference(backref, from)),
            Kind::Concat(items) => self.sequence(items, from),
            Kind::Alternation(branches) => {
                let branch = |(index, branch)| self.paths(branch, &from.clone().ranked(index));
                self.distinct((0..).zip(branches).flat_map(branch).collect())
            }
            Kind::Repeat(repeat) => self.repeat(repeat, self.want(node), from),
            Kind::Capture(capture) => {
                let mut paths = self.paths(&capture.body, from);
                for path in &mut paths {
                    path.write(capture.group, Some((at.min(path.at()), at.max(path.at()))));
                }
                paths
            }
            Kind::Group(body) => self.paths(body, from),
            Kind::Atomic(body) => self.paths(body, from).into_iter().take(1).collect(),
            Kind::Look(look) => self.look(look, from).into_iter().collect(),
            Kind::Conditional(conditional) => match self.passing(&conditional.condition, from) {
                Some(passed) => self.paths(&conditional.yes, &passed),
                None => self.paths(&conditional.no, from),
            },
        };
        if self.semantics.redivision == Redivision::Never {
            // A node divides each stretch in one way only.
            let mut ends = HashSet::new();
            paths = self.distinct(paths);
            paths.retain(|path| ends.insert(path.at()));
        }
        paths
    }

    fn sequence(&self, items: &[Node], from: &Path) -> Vec<Path> {
        let in_turn = |items: &[Node], from: &Path| {
            let step = |paths: Vec<Path>, item| self.then(&paths, |path| self.paths(item, path));
            items.iter().fold(vec![from.clone()], step)
        };
        let mut paths = vec![from.clone()];
        if self.reads_backwards.get() {
            return items.iter().rfold(paths, |paths, item| {
                self.then(&paths, |path| self.paths(item, path))
            });
        }
        for (items, want) in preference::parts_under(self.semantics.selection, items) {
            let part = |path: &Path| self.part(want, path, |from| in_turn(items, from));
            paths = self.then(&paths, part);
        }
        paths
    }

    fn passing(&self, condition: &Condition, from: &Path) -> Option<Path> {
        match condition {
            Condition::GroupSet(group) => from.span(*group).map(|_| from.clone()),
            Condition::Holds(test) => self.paths(test, from).pop(),
        }
    }

    fn look(&self, look: &Look, from: &Path) -> Option<Path> {
        let paths_at = |at| self.paths(&look.body, &from.clone().moved(at)).into_iter();
        let rule = (look.direction == Direction::Behind).then_some(self.semantics.lookbehind);
        let outer = self
            .reads_backwards
            .replace(rule == Some(Lookbehind::Backwards));
        let mut starts = self.text.positions_before(from.at());
        if rule == Some(Lookbehind::FarthestStartFirst) {
            starts.reverse();
        }
        let found = match rule {
            None | Some(Lookbehind::Backwards) => paths_at(from.at()).next(),
            Some(_) => starts
                .into_iter()
                .flat_map(paths_at)
                .find(|path| path.at() == from.at()),
        };
        self.reads_backwards.set(outer);
        let mut passed = from.clone();
        match look.polarity {
            Polarity::Positive => found?
                .written
                .into_iter()
                .for_each(|(group, span)| passed.write(group, span)),
            Polarity::Negative if found.is_some() => return None,
            Polarity::Negative => {}
        }
        Some(passed)
    }

    /// The position beyond the next character, if that is wanted.
    fn step(&self, at: usize, is_wanted: impl Fn(CodePoint) -> bool) -> Option<usize> {
        match self.reads_backwards.get() {
            false => self.text.step(at, is_wanted),
            true => self.text.step_before(at, is_wanted),
        }
    }

    /// The position beyond a back reference.
    fn reference(&self, backref: &Backref, from: &Path) -> Option<usize> {
        let ends_here = |span, start| self.text.copy(backref, span, start) == Some(from.at());
        let end = match from.span(backref.group) {
            Some(span) if self.reads_backwards.get() => self
                .text
                .positions_before(from.at())
                .into_iter()
                .find(|&start| ends_here(span, start))?,
            Some(span) => self.text.copy(backref, span, from.at())?,
            None if self.semantics.unset_reference == UnsetReference::MatchesEmpty => from.at(),
            None => return None,
        };
        let matches_again = |recheck| {
            self.paths(recheck, from)
                .iter()
                .any(|path| path.at() == end)
        };
        self.rechecks
            .get(&backref.group)
            .is_none_or(matches_again)
            .then_some(end)
    }
}

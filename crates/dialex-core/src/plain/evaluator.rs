//! The paths through each kind of node, and the choice among them.

use std::cell::Cell;
use std::cmp::Reverse;
use std::collections::{HashMap, HashSet};

use dialex_ir::{
    Backref, Condition, Direction, Kind, Look, Node, Pattern, Polarity, Selection, Semantics,
    UnsetReference,
};

use super::loops::Memo;
use super::path::{Path, State};
use super::text::Text;
use crate::analysis::echo;
use crate::analysis::preference::{self, Traits, Want};
use crate::{GroupSpan, Hints, Input};

pub struct Evaluator<'a> {
    pattern: &'a Pattern,
    pub semantics: Semantics,
    pub text: Text<'a>,
    pub memo: Memo,
    echoes: HashMap<usize, Node>,
    steps_left: Cell<usize>,
}

impl<'a> Evaluator<'a> {
    pub fn new(pattern: &'a Pattern, input: &'a Input<'a>, steps: usize) -> Self {
        Self {
            pattern,
            semantics: pattern.semantics(),
            text: Text::new(input, pattern.semantics()),
            memo: Memo::default(),
            echoes: echo::patterns(pattern.root()),
            steps_left: Cell::new(steps),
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
            Selection::LongestFirstPath => paths.into_iter().min_by_key(|it| Reverse(it.at())),
            _ => paths.into_iter().next(),
        }?;
        best.write(0, Some((start, best.at())));
        let span = |group| best.written.get(&group).copied().flatten();
        Some((0..=self.pattern.group_count()).map(span).collect())
    }

    /// Whether paths are ordered by rank, rather than as backtracking meets them.
    pub fn is_ranked(&self) -> bool {
        self.semantics.selection == Selection::Longest || self.follows_preferences()
    }

    pub fn follows_preferences(&self) -> bool {
        self.semantics.selection == Selection::Preference
    }

    pub fn want(&self, node: &Node) -> Want {
        if self.follows_preferences() {
            Traits::of(node).want()
        } else {
            Want::Longest
        }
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
            paths.sort_by(|a, b| a.rank.cmp(&b.rank));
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
            Kind::Empty | Kind::MatchStart => vec![from.clone()],
            Kind::Char(wanted) => moved(text.step(at, |code| code == *wanted)),
            Kind::Class(class) => moved(text.step(at, |code| class.set().contains(code))),
            Kind::Assertion(assertion) => moved(text.holds(assertion, at).then_some(at)),
            Kind::Backref(backref) => moved(self.quote(backref, from)),
            Kind::Concat(items) => self.sequence(items, from),
            Kind::Alternation(branches) => {
                let branch = |(index, branch)| self.paths(branch, &from.clone().ranked(index));
                self.distinct((0..).zip(branches).flat_map(branch).collect())
            }
            Kind::Repeat(repeat) => self.repeat(repeat, self.want(node), from),
            Kind::Capture(capture) => {
                let mut paths = self.paths(&capture.body, from);
                for path in &mut paths {
                    path.write(capture.group, Some((at, path.at())));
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
        if self.follows_preferences() {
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
        let found = match look.direction {
            Direction::Ahead => paths_at(from.at()).next(),
            Direction::Behind => {
                let starts = std::iter::successors(Some(from.at()), |&at| self.text.step_back(at));
                starts.flat_map(paths_at).find(|it| it.at() == from.at())
            }
        };
        let mut passed = from.clone();
        match look.polarity {
            Polarity::Positive => {
                (found?.written.into_iter()).for_each(|it| passed.write(it.0, it.1))
            }
            Polarity::Negative if found.is_some() => return None,
            Polarity::Negative => {}
        }
        Some(passed)
    }

    /// Where a back reference ends.
    fn quote(&self, backref: &Backref, from: &Path) -> Option<usize> {
        let end = match from.span(backref.group) {
            Some(span) => self.text.copy(backref, span, from.at())?,
            None if self.semantics.unset_reference == UnsetReference::MatchesEmpty => from.at(),
            None => return None,
        };
        let echo = self.echoes.get(&backref.group);
        let is_echoed = |echo| self.paths(echo, from).iter().any(|path| path.at() == end);
        (!self.follows_preferences() || echo.is_none_or(is_echoed)).then_some(end)
    }
}

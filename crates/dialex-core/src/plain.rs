//! A slow, plainly right evaluator of the IR, for tests alone.
//!
//! It lists every path through the tree, and then picks one by the selection rule. It shares no
//! code with the matcher but the reading of preferences, and takes exponential time.

use std::cell::Cell;
use std::cmp::Reverse;
use std::collections::{HashMap, HashSet};

use dialex_ir::unit::stray_byte;
use dialex_ir::{
    Assertion, Backref, CodePoint, Condition, Count, CountedRounds, Direction, EmptyRound, Greed,
    GroupsInLoops, Kind, Limit, Look, Node, Pattern, Polarity, Reentry, Repeat, Selection,
    Semantics, StrayBytes, Unit, UnsetReference,
};

use crate::analysis::echo;
use crate::analysis::preference::{self, Traits, Want};
use crate::{GroupSpan, Hints, Input, SearchError, Starts};

/// The groups of the match that `input` asks for, from group 0 on. The text is taken as finished.
pub fn find(pattern: &Pattern, input: &Input<'_>) -> Option<Vec<GroupSpan>> {
    evaluate(pattern, input, &Cell::new(usize::MAX))
}

/// As [`find`], but gives up after visiting nodes `steps` times.
pub fn find_within(
    pattern: &Pattern,
    input: &Input<'_>,
    steps: usize,
) -> Result<Option<Vec<GroupSpan>>, SearchError> {
    let steps_left = Cell::new(steps);
    let found = evaluate(pattern, input, &steps_left);
    if steps_left.get() == 0 {
        Err(SearchError::Limit(Limit::Steps))
    } else {
        Ok(found)
    }
}

fn evaluate(
    pattern: &Pattern,
    input: &Input<'_>,
    steps_left: &Cell<usize>,
) -> Option<Vec<GroupSpan>> {
    let text = [input.front, input.back].concat();
    let evaluator = Evaluator {
        semantics: pattern.semantics(),
        referenced: pattern.referenced_groups(),
        echoes: echo::patterns(pattern.root()),
        steps_left,
        text: &text,
        input,
    };
    let unit = pattern.semantics().unit;
    let mut boundaries = vec![0];
    while let Some((_, length)) = unit.first(&text[boundaries[boundaries.len() - 1]..]) {
        boundaries.push(boundaries[boundaries.len() - 1] + length);
    }
    let end = text.len().min(input.end);
    let starts: Vec<usize> = match input.starts {
        Starts::Anchored => vec![input.start],
        Starts::Forward => (input.start..=end).collect(),
        Starts::BackTo(lowest) => (lowest..=input.start.min(end)).rev().collect(),
    };
    let is_start =
        |start: &usize| *start <= end && (*start == input.start || boundaries.contains(start));
    starts
        .into_iter()
        .filter(is_start)
        .find_map(|start| evaluator.best_at(pattern, start))
}

/// One way to match so far.
#[derive(Clone)]
struct Path {
    at: usize,
    groups: Vec<GroupSpan>,
    /// How good each choice was, from the outside in and from left to right. Less is better.
    rank: Vec<isize>,
    /// The loops whose last optional round began at a position, with that position.
    began: Vec<(*const Repeat, usize)>,
}

impl Path {
    fn ranked(mut self, rank: isize) -> Self {
        self.rank.push(rank);
        self
    }
}

struct Evaluator<'a> {
    semantics: Semantics,
    referenced: Vec<usize>,
    echoes: HashMap<usize, Node>,
    steps_left: &'a Cell<usize>,
    text: &'a [u8],
    input: &'a Input<'a>,
}

impl Evaluator<'_> {
    fn best_at(&self, pattern: &Pattern, start: usize) -> Option<Vec<GroupSpan>> {
        let root = pattern.root();
        let from = Path {
            at: start,
            groups: vec![None; pattern.group_count() + 1],
            rank: Vec::new(),
            began: Vec::new(),
        };
        let must_advance =
            self.input.hints.contains(Hints::NOT_EMPTY_AT_START) && start == self.input.start;
        let paths = self.part(self.want(root), &from, |from| self.paths(root, from));
        let mut paths = paths
            .into_iter()
            .filter(|path| path.at > start || !must_advance);
        let mut best = match self.semantics.selection {
            Selection::LongestFirstPath => paths.min_by_key(|path| Reverse(path.at)),
            _ => paths.next(),
        }?;
        best.groups[0] = Some((start, best.at));
        Some(best.groups)
    }

    /// Whether paths are ordered by rank, rather than as backtracking meets them.
    fn is_ranked(&self) -> bool {
        matches!(
            self.semantics.selection,
            Selection::Longest | Selection::Preference
        )
    }

    fn follows_preferences(&self) -> bool {
        self.semantics.selection == Selection::Preference
    }

    fn want(&self, node: &Node) -> Want {
        if self.follows_preferences() {
            Traits::of(node).want()
        } else {
            Want::Longest
        }
    }

    /// The paths of something whose length is chosen before anything inside it.
    fn part(&self, want: Want, from: &Path, paths: impl FnOnce(&Path) -> Vec<Path>) -> Vec<Path> {
        let mut paths = paths(&from.clone().ranked(0));
        for path in &mut paths {
            let end = path.at as isize;
            path.rank[from.rank.len()] = if want == Want::Longest { -end } else { end };
        }
        self.distinct(paths)
    }

    /// The best of each set of paths that nothing later can tell apart, best first.
    fn distinct(&self, mut paths: Vec<Path>) -> Vec<Path> {
        if self.is_ranked() {
            paths.sort_by(|a, b| a.rank.cmp(&b.rank));
        }
        let mut seen = HashSet::new();
        paths.retain(|path| {
            let visible: Vec<_> = self
                .referenced
                .iter()
                .map(|&group| path.groups.get(group).copied())
                .collect();
            let began: Vec<_> = path
                .began
                .iter()
                .filter(|began| began.1 == path.at)
                .copied()
                .collect();
            seen.insert((path.at, visible, began))
        });
        paths
    }

    fn then(&self, paths: &[Path], next: impl Fn(&Path) -> Vec<Path>) -> Vec<Path> {
        self.distinct(paths.iter().flat_map(next).collect())
    }

    fn paths(&self, node: &Node, from: &Path) -> Vec<Path> {
        if self
            .steps_left
            .replace(self.steps_left.get().saturating_sub(1))
            == 0
        {
            return Vec::new();
        }
        let moved = |at: Option<usize>| Vec::from_iter(at.map(|at| Path { at, ..from.clone() }));
        let mut paths = match node.kind() {
            Kind::Empty => vec![from.clone()],
            Kind::Char(wanted) => moved(self.step(from.at, |code| code == *wanted)),
            Kind::Class(class) => moved(self.step(from.at, |code| class.set().contains(code))),
            Kind::Assertion(assertion) => moved(self.holds(assertion, from.at).then_some(from.at)),
            Kind::Backref(backref) => moved(
                self.quote(backref, from)
                    .filter(|&end| self.is_echoed(backref, from, end)),
            ),
            Kind::Concat(items) => self.sequence(items, from),
            Kind::Alternation(branches) => {
                let branch = |(index, branch)| self.paths(branch, &from.clone().ranked(index));
                self.distinct((0..).zip(branches).flat_map(branch).collect())
            }
            Kind::Repeat(repeat) => self.repeat(repeat, self.want(node), from),
            Kind::Capture(capture) => {
                let mut paths = self.paths(&capture.body, from);
                paths
                    .iter_mut()
                    .for_each(|path| path.groups[capture.group] = Some((from.at, path.at)));
                paths
            }
            Kind::Group(body) => self.paths(body, from),
            Kind::Atomic(body) => self.paths(body, from).into_iter().take(1).collect(),
            Kind::Look(look) => self.look(look, from).into_iter().collect(),
            Kind::Conditional(conditional) => {
                let passed = match &conditional.condition {
                    Condition::GroupSet(group) => self.span(*group, from).map(|_| from.clone()),
                    Condition::Holds(test) => self.paths(test, from).pop(),
                };
                passed.map_or_else(
                    || self.paths(&conditional.no, from),
                    |path| self.paths(&conditional.yes, &path),
                )
            }
        };
        if self.follows_preferences() {
            // A node divides each stretch in one way only.
            let mut ends = HashSet::new();
            paths = self.distinct(paths);
            paths.retain(|path| ends.insert(path.at));
        }
        paths
    }

    fn sequence(&self, items: &[Node], from: &Path) -> Vec<Path> {
        let parts = preference::parts_under(self.semantics.selection, items);
        let in_turn = |items: &[Node], from: &Path| {
            let step = |paths: Vec<Path>, item| self.then(&paths, |path| self.paths(item, path));
            items.iter().fold(vec![from.clone()], step)
        };
        parts
            .into_iter()
            .fold(vec![from.clone()], |paths, (items, want)| {
                self.then(&paths, |path| {
                    self.part(want, path, |from| in_turn(items, from))
                })
            })
    }

    fn repeat(&self, repeat: &Repeat, want: Want, from: &Path) -> Vec<Path> {
        let Count { min, max } = repeat.count;
        if let Kind::Backref(backref) = repeat.body.kind()
            && self.semantics.unset_reference == UnsetReference::FailsItsRepeat
            && max != Some(0)
            && self.span(backref.group, from).is_none()
        {
            return Vec::new();
        }
        if self.follows_preferences() && min > 0 && !repeat.body.has_references() {
            let earlier = Repeat {
                count: Count::new(min - 1, max.map(|max| max - 1)),
                ..repeat.clone()
            };
            let earlier = self.part(want, from, |from| self.rounds(&earlier, 0, from));
            return self.then(&earlier, |path| self.round(&repeat.body, path));
        }
        if self.follows_preferences() && min > 1 && !matches!(repeat.body.kind(), Kind::Backref(_))
        {
            let rest = |end: usize| self.rounds_up_to(repeat, 0, from, end);
            return (from.at..=self.text.len()).flat_map(rest).collect();
        }
        self.rounds(repeat, 0, from)
    }

    /// The rounds of a loop with references under preferences, which know where the loop must `end`.
    /// One is empty only if too little text is left for those still needed.
    fn rounds_up_to(&self, repeat: &Repeat, done: u32, from: &Path, end: usize) -> Vec<Path> {
        let needed = repeat.count.min.saturating_sub(done) as usize;
        if needed == 0 && from.at == end {
            return vec![from.clone()];
        }
        let mut rounds = self.round(&repeat.body, from);
        rounds.retain(|path| {
            let may_be_empty = end - from.at < needed;
            let fits = path.at < end || (path.at == end && needed <= 1);
            repeat.count.max != Some(done) && fits && (path.at > from.at || may_be_empty)
        });
        self.then(&rounds, |path| {
            self.rounds_up_to(repeat, done + 1, path, end)
        })
    }

    fn round(&self, body: &Node, from: &Path) -> Vec<Path> {
        let mut from = from.clone();
        for node in body.descendants() {
            if let (Kind::Capture(capture), GroupsInLoops::Reset) =
                (node.kind(), self.semantics.groups_in_loops)
            {
                from.groups[capture.group] = None;
            }
        }
        self.part(self.want(body), &from, |from| self.paths(body, from))
    }

    fn rounds(&self, repeat: &Repeat, done: u32, from: &Path) -> Vec<Path> {
        // Stopping ranks behind an empty first round, and ahead of an empty later one.
        let stop = from
            .clone()
            .ranked(if done == 0 { isize::MAX } else { isize::MIN });
        let Count { min, max } = repeat.count;
        let is_required = done < min;
        let this_round = (std::ptr::from_ref(repeat), from.at);
        if max == Some(done) || (!is_required && from.began.contains(&this_round)) {
            return vec![stop];
        }
        let mut from = from.clone();
        if self.semantics.reentry == Reentry::Remembers
            && !is_required
            && max != Some(1)
            && repeat.body.can_be_empty()
        {
            from.began.push(this_round);
        }
        let (is_checked, is_first) = match self.semantics.counted_rounds {
            CountedRounds::Checked => (!is_required, done == 0),
            CountedRounds::WrittenOut => (max.is_none() && done + 1 >= min, done < min.max(1)),
        };
        let empty_counts = match self.semantics.empty_round {
            EmptyRound::EndsLoop => true,
            EmptyRound::OnlyFirst => is_first || self.is_ranked(),
            EmptyRound::Fails => false,
        };
        let mut paths = self.then(&self.round(&repeat.body, &from), |path| {
            if path.at > from.at || !is_checked {
                return self.rounds(repeat, done + 1, path);
            }
            Vec::from_iter(empty_counts.then(|| path.clone()))
        });
        if !is_required {
            paths.insert(
                if repeat.greed == Greed::Lazy {
                    0
                } else {
                    paths.len()
                },
                stop,
            );
        }
        self.distinct(paths)
    }

    fn look(&self, look: &Look, from: &Path) -> Option<Path> {
        let found = match look.direction {
            Direction::Ahead => self.paths(&look.body, from).into_iter().next(),
            Direction::Behind => {
                let earlier = |&at: &usize| self.before(at).map(|(_, length)| at - length);
                std::iter::successors(Some(from.at), earlier).find_map(|at| {
                    let paths = self.paths(&look.body, &Path { at, ..from.clone() });
                    paths.into_iter().find(|path| path.at == from.at)
                })
            }
        };
        match look.polarity {
            Polarity::Positive => found.map(|path| Path {
                groups: path.groups,
                ..from.clone()
            }),
            Polarity::Negative => found.is_none().then(|| from.clone()),
        }
    }

    fn span(&self, group: usize, path: &Path) -> GroupSpan {
        path.groups.get(group).copied().flatten()
    }

    fn quote(&self, backref: &Backref, from: &Path) -> Option<usize> {
        let Some((start, end)) = self.span(backref.group, from) else {
            return (self.semantics.unset_reference == UnsetReference::MatchesEmpty)
                .then_some(from.at);
        };
        let canonical = |code| {
            backref
                .fold
                .as_ref()
                .map_or(code, |fold| fold.canonical(code))
        };
        self.semantics
            .unit
            .chars(&self.text[start..end])
            .try_fold(from.at, |at, original| {
                let (code, length) = self.consumable(at)?;
                (canonical(code) == canonical(original)).then_some(at + length)
            })
    }

    fn is_echoed(&self, backref: &Backref, from: &Path, end: usize) -> bool {
        let echo = self
            .echoes
            .get(&backref.group)
            .filter(|_| self.follows_preferences());
        echo.is_none_or(|echo| self.paths(echo, from).iter().any(|path| path.at == end))
    }

    fn consumable(&self, at: usize) -> Option<(CodePoint, usize)> {
        self.semantics
            .unit
            .first(self.text.get(at..self.text.len().min(self.input.end))?)
    }

    fn step(&self, at: usize, is_wanted: impl Fn(CodePoint) -> bool) -> Option<usize> {
        let (code, length) = self.consumable(at)?;
        is_wanted(self.read(code)).then_some(at + length)
    }

    fn read(&self, code: CodePoint) -> CodePoint {
        match (
            self.semantics.unit,
            self.semantics.stray_bytes,
            stray_byte(code),
        ) {
            (Unit::Char, StrayBytes::Latin1, Some(byte)) => byte.into(),
            _ => code,
        }
    }

    fn before(&self, at: usize) -> Option<(CodePoint, usize)> {
        self.semantics.unit.last(&self.text[..at])
    }

    fn holds(&self, assertion: &Assertion, at: usize) -> bool {
        let before = self.before(at).map(|found| self.read(found.0));
        let after = self
            .semantics
            .unit
            .first(&self.text[at..])
            .map(|found| self.read(found.0));
        let first_line = before.is_none() && !self.input.hints.contains(Hints::NOT_BOL);
        let last_line = after.is_none() && !self.input.hints.contains(Hints::NOT_EOL);
        let newline = Some(CodePoint::from('\n'));
        match assertion {
            Assertion::TextStart => before.is_none(),
            Assertion::TextEnd => after.is_none(),
            Assertion::FirstLineStart => first_line,
            Assertion::LastLineEnd => last_line,
            Assertion::LineStart => first_line || before == newline,
            Assertion::LineEnd => last_line || after == newline,
            Assertion::Point => self.input.point == Some(at),
            Assertion::Boundary(boundary) => boundary.holds(before, after),
        }
    }
}

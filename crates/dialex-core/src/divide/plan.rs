//! The parts that a match is divided into, and their states in the NFA.

use std::ops::Range;

use dialex_ir::{
    Backref, Count, Direction, EmptyRound, Greed, Kind, LastRound, Node, Padding, Repeat, Semantics,
};

use crate::analysis::groups::{self, GroupUse};
use crate::analysis::preference::{self, Want};
use crate::automata::{LookId, Nfa, State, StateId, Thompson};
use crate::index::List;
use crate::input::Tuning;
use crate::program::Programs;
use crate::rewrite::last_round;
use crate::rewrite::recheck::Rechecks;

/// A pattern, prepared for dividing its matches.
pub struct Divider {
    pub(super) root: Part,
    pub(super) nfa: Nfa,
    /// For each state, the splits and jumps that lead to it.
    pub(super) sources: List<StateId, Vec<StateId>>,
    pub(super) looks: List<LookId, Programs>,
    pub(super) semantics: Semantics,
    /// One more than the highest group's number, if there are back references.
    pub(super) referable_groups: Option<usize>,
}

pub struct Part {
    /// Paths enter at the start of this range and leave at its end.
    pub states: Range<StateId>,
    pub want: Want,
    pub shape: Shape,
    /// Whether it holds a group that a reference reads, so that what follows can tell its
    /// divisions apart.
    pub is_read: bool,
}

pub enum Shape {
    /// It holds no group or reference, so nothing inside it matters.
    Opaque,
    Capture(usize, Box<Part>),
    Sequence(Vec<Part>),
    /// The first branch that fits is taken.
    Choice(Vec<Part>),
    Loop(Loop),
    /// So many copies of a group's text.
    Reference(Backref, Count),
}

pub struct Loop {
    /// A part for each round. The last serves all later ones if there is no maximum.
    pub rounds: Vec<Part>,
    pub count: Count,
    pub padding: Padding,
    /// Whether a round that is not required may be empty.
    pub allows_empty_round: bool,
    /// The groups inside, which each round unsets.
    pub groups: Vec<usize>,
}

impl Loop {
    /// The part for the round after `done` others, if there may be one.
    pub fn round(&self, done: usize) -> Option<&Part> {
        self.rounds
            .get(done)
            .or(self.rounds.last().filter(|_| self.count.max.is_none()))
    }
}

impl Part {
    pub fn is_opaque(&self) -> bool {
        matches!(self.shape, Shape::Opaque)
    }
}

impl Divider {
    pub fn new(root: &Node, rechecks: &Rechecks, semantics: Semantics, tuning: Tuning) -> Self {
        let mut planner = Planner {
            nfa: Nfa::empty(semantics, Direction::Ahead),
            semantics,
            rechecks,
            groups: GroupUse::of(root),
            read_captures: 0,
        };
        let part = planner.part(root);
        let mut nfa = planner.nfa;
        nfa.states.add(State::Accept);
        let mut sources: List<_, _> = nfa.states.iter().map(|_| Vec::new()).collect();
        for id in nfa.states.ids() {
            match nfa.states[id] {
                State::Split { first, second } => [first, second]
                    .into_iter()
                    .for_each(|target| sources[target].push(id)),
                State::Jump(target) => sources[target].push(id),
                State::Consume(_) | State::Test(_) | State::Look(_) | State::Accept => {}
            }
        }
        let compile = |look: &Node| {
            Programs::new(
                look.clone(),
                Semantics::backtracking(semantics.unit),
                tuning,
            )
        };
        Self {
            root: part,
            sources,
            looks: nfa.looks.iter().map(compile).collect(),
            nfa,
            semantics,
            referable_groups: root.has_references().then_some(planner.groups.highest + 1),
        }
    }
}

struct Planner<'a> {
    nfa: Nfa,
    semantics: Semantics,
    rechecks: &'a Rechecks,
    groups: GroupUse,
    /// How many of the captures so far are read by a reference.
    read_captures: usize,
}

impl Thompson for Planner<'_> {
    fn nfa(&mut self) -> &mut Nfa {
        &mut self.nfa
    }
}

impl Planner<'_> {
    /// A part whose stretch is always given, so that it has nothing to want.
    fn part(&mut self, node: &Node) -> Part {
        self.enclose(Want::Longest, |this| this.shape(node))
    }

    /// The part whose states `shape` adds.
    fn enclose(&mut self, want: Want, shape: impl FnOnce(&mut Self) -> Shape) -> Part {
        let (start, read_so_far) = (self.nfa.states.next_id(), self.read_captures);
        let shape = shape(self);
        Part {
            states: start..self.nfa.states.next_id(),
            want,
            shape,
            is_read: self.read_captures > read_so_far,
        }
    }

    fn shape(&mut self, node: &Node) -> Shape {
        let is_opaque = !node.has_captures() && !node.has_references();
        match node.kind() {
            Kind::Concat(items) if !is_opaque => self.sequence(items),
            Kind::Alternation(branches) if !is_opaque => {
                Shape::Choice(self.branches(branches.iter(), Self::part))
            }
            Kind::Repeat(repeat) if !is_opaque => self
                .last_round_apart(repeat)
                .unwrap_or_else(|| self.repeat(repeat)),
            Kind::Group(body) | Kind::Atomic(body) => self.shape(body),
            Kind::Capture(capture) => {
                self.read_captures += usize::from(self.groups.is_read(capture.group));
                Shape::Capture(capture.group, Box::new(self.part(&capture.body)))
            }
            Kind::Backref(backref) => self.reference(backref, Count::exactly(1)),
            _ => {
                self.nfa.node(node);
                Shape::Opaque
            }
        }
    }

    fn reference(&mut self, backref: &Backref, count: Count) -> Shape {
        match self.rechecks.get(&backref.group) {
            Some(recheck) => drop(self.rounds(count, Greed::Greedy, |this| this.nfa.node(recheck))),
            None => self.nfa.anything(),
        }
        Shape::Reference(backref.clone(), count)
    }

    fn sequence(&mut self, items: &[Node]) -> Shape {
        let mut parts = Vec::new();
        for (items, want) in preference::parts_under(self.semantics.selection, items) {
            // Items are joined into one part only if all are opaque.
            parts.push(self.enclose(want, |this| {
                items.iter().fold(Shape::Opaque, |_, item| this.shape(item))
            }));
        }
        Shape::Sequence(parts)
    }

    /// The earlier rounds as one part and the last as another, where [`LastRound::Apart`] applies.
    fn last_round_apart(&mut self, repeat: &Repeat) -> Option<Shape> {
        let is_apart = self.semantics.last_round == LastRound::Apart;
        let earlier = is_apart.then(|| last_round::earlier_rounds(repeat))??;
        let want = preference::want_under(self.semantics.selection, &earlier);
        let earlier = self.enclose(want, |this| {
            this.nfa.node(&earlier);
            Shape::Opaque
        });
        Some(Shape::Sequence(vec![earlier, self.part(&repeat.body)]))
    }

    fn repeat(
        &mut self,
        &Repeat {
            ref body,
            count,
            greed,
        }: &Repeat,
    ) -> Shape {
        if let Kind::Backref(backref) = body.kind()
            && count.max != Some(0)
        {
            return self.reference(backref, count);
        }
        let want = preference::want_under(self.semantics.selection, body);
        Shape::Loop(Loop {
            rounds: self.rounds(count, greed, |this| {
                this.enclose(want, |this| this.shape(body))
            }),
            count,
            padding: if body.has_references() {
                self.semantics.padding
            } else {
                Padding::Anywhere
            },
            allows_empty_round: preference::empty_round(self.semantics, body) != EmptyRound::Fails,
            groups: groups::set_by(body).collect(),
        })
    }
}

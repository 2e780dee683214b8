//! The parts that a match is divided into, and their states in the automaton.

use std::collections::{BTreeSet, HashMap};
use std::ops::Range;

use dialex_ir::{Backref, Count, Kind, Node, Repeat, Selection, Semantics};

use crate::Tuning;
use crate::analysis::echo;
use crate::analysis::groups::GroupUse;
use crate::analysis::preference::{self, Traits, Want};
use crate::automaton::{Automaton, State, StateId};

/// Beyond this size, an automaton takes no more copies of groups for their references.
const MOST_STATES_FOR_ECHOES: usize = 1 << 20;

pub struct Part {
    /// Paths enter at the start of this range and leave at its end.
    pub states: Range<StateId>,
    pub want: Want,
    pub shape: Shape,
    /// Whether it holds a group that a reference reads, so that what follows can tell its divisions apart.
    pub is_read: bool,
}

pub enum Shape {
    /// Nothing inside it matters.
    Opaque,
    Capture(usize, Box<Part>),
    Sequence(Vec<Part>),
    /// The first branch that fits is taken.
    Choice(Vec<Part>),
    Loop(Loop),
    /// So many copies of a group's text.
    Quote(Backref, Count),
}

pub struct Loop {
    /// A part for each round. The last serves all later ones if there is no maximum.
    pub rounds: Vec<Part>,
    pub count: Count,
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

pub struct Planner {
    pub automaton: Automaton,
    selection: Selection,
    echoes: HashMap<usize, Node>,
    read_groups: BTreeSet<usize>,
    read_captures: usize,
}

impl Planner {
    pub fn new(root: &Node, semantics: Semantics, tuning: Tuning) -> Self {
        let follows_preferences = semantics.selection == Selection::Preference;
        Self {
            automaton: Automaton::new(semantics, tuning),
            read_groups: GroupUse::of(root).quoted,
            read_captures: 0,
            selection: semantics.selection,
            echoes: if follows_preferences {
                echo::patterns(root)
            } else {
                HashMap::new()
            },
        }
    }

    pub fn part(&mut self, node: &Node) -> Part {
        self.enclose(Want::Longest, |this| this.shape(node))
    }

    fn enclose(&mut self, want: Want, shape: impl FnOnce(&mut Self) -> Shape) -> Part {
        let start = self.automaton.next_id();
        let read_so_far = self.read_captures;
        let shape = shape(self);
        let is_read = self.read_captures > read_so_far;
        Part {
            states: start..self.automaton.next_id(),
            want,
            shape,
            is_read,
        }
    }

    fn follows_preferences(&self) -> bool {
        self.selection == Selection::Preference
    }

    fn want(&self, node: &Node) -> Want {
        if self.follows_preferences() {
            Traits::of(node).want()
        } else {
            Want::Longest
        }
    }

    fn shape(&mut self, node: &Node) -> Shape {
        let shape = match node.kind() {
            Kind::Concat(items) => self.sequence(items),
            Kind::Alternation(branches) => self.choice(branches),
            Kind::Repeat(repeat) => self.repeat(repeat, self.want(node)),
            Kind::Group(body) | Kind::Atomic(body) => self.shape(body),
            Kind::Capture(capture) => {
                self.read_captures += usize::from(self.read_groups.contains(&capture.group));
                Shape::Capture(capture.group, Box::new(self.part(&capture.body)))
            }
            Kind::Backref(backref) => self.quote(backref, Count::exactly(1)),
            _ => self.leaf(node),
        };
        if node.has_captures() || node.has_references() {
            shape
        } else {
            Shape::Opaque
        }
    }

    fn leaf(&mut self, node: &Node) -> Shape {
        match (node.kind(), node.as_set()) {
            (_, Some(set)) => self.automaton.consume(&set),
            (Kind::Assertion(assertion), _) => self.automaton.assertion(assertion),
            (Kind::Look(_), _) => self.automaton.look(node),
            (Kind::Conditional(_), _) => self.automaton.anything(),
            _ => {}
        }
        Shape::Opaque
    }

    fn quote(&mut self, backref: &Backref, count: Count) -> Shape {
        let has_room = self.automaton.next_id() < MOST_STATES_FOR_ECHOES
            && count.max.unwrap_or(count.min) < 256;
        match self
            .echoes
            .get(&backref.group)
            .filter(|_| has_room)
            .cloned()
        {
            Some(echo) => drop(self.rounds(&echo, count)),
            None => self.automaton.anything(),
        }
        Shape::Quote(backref.clone(), count)
    }

    fn sequence(&mut self, items: &[Node]) -> Shape {
        let parts = preference::parts_under(self.selection, items);
        let mut plan = |(items, want): (&[Node], Want)| {
            // Only a lone item can be other than opaque.
            self.enclose(want, |this| {
                items.iter().fold(Shape::Opaque, |_, item| this.shape(item))
            })
        };
        Shape::Sequence(parts.into_iter().map(&mut plan).collect())
    }

    fn choice(&mut self, branches: &[Node]) -> Shape {
        let mut parts = Vec::with_capacity(branches.len());
        let mut exits = Vec::with_capacity(branches.len());
        for (index, branch) in branches.iter().enumerate() {
            let fork = (index + 1 < branches.len()).then(|| self.automaton.add(State::Fork(0)));
            parts.push(self.part(branch));
            exits.push(self.automaton.add(State::Jump(0)));
            fork.into_iter().for_each(|fork| self.automaton.land(fork));
        }
        exits.into_iter().for_each(|exit| self.automaton.land(exit));
        Shape::Choice(parts)
    }

    fn repeat(&mut self, repeat: &Repeat, want: Want) -> Shape {
        let (body, count) = (&repeat.body, repeat.count);
        if !body.has_captures() && !body.has_references() {
            return self.opaque_rounds(body, count);
        }
        match body.kind() {
            _ if count == Count::exactly(1) => self.shape(body),
            Kind::Backref(backref) if self.follows_preferences() && count.max != Some(0) => {
                self.quote(backref, count)
            }
            // Quirk: all rounds but the last take their part as one, so the last may be empty.
            _ if self.follows_preferences() && count.min > 0 && !body.has_references() => {
                let earlier = Count::new(count.min - 1, count.max.map(|max| max - 1));
                let earlier = self.enclose(want, |this| this.opaque_rounds(body, earlier));
                Shape::Sequence(vec![earlier, self.part(body)])
            }
            _ => Shape::Loop(self.rounds(body, count)),
        }
    }

    fn opaque_rounds(&mut self, body: &Node, count: Count) -> Shape {
        self.rounds(&without_captures(body), count);
        Shape::Opaque
    }

    fn rounds(&mut self, body: &Node, count: Count) -> Loop {
        let want = self.want(body);
        let round = |this: &mut Self| this.enclose(want, |this| this.shape(body));
        let shares_last = count.max.is_none() && count.min > 0;
        let mut rounds: Vec<_> = (0..count.min).map(|_| round(self)).collect();
        let mut exits = Vec::new();
        for _ in count.min..count.max.unwrap_or(count.min + u32::from(!shares_last)) {
            exits.push(self.automaton.add(State::Fork(0)));
            rounds.push(round(self));
        }
        if let (None, Some(last)) = (count.max, rounds.last()) {
            self.automaton.add(State::Fork(last.states.start));
        }
        exits.into_iter().for_each(|exit| self.automaton.land(exit));
        let group = |node: &Node| match node.kind() {
            Kind::Capture(capture) => Some(capture.group),
            _ => None,
        };
        Loop {
            rounds,
            count,
            groups: body.descendants().filter_map(group).collect(),
        }
    }
}

fn without_captures(node: &Node) -> Node {
    match node.kind() {
        _ if !node.has_captures() => node.clone(),
        Kind::Capture(capture) => without_captures(&capture.body),
        _ => node.map_children(without_captures),
    }
}

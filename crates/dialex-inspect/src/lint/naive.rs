//! A backtracker with no memory, which works as hard as the original tools do.
//!
//! The core cannot stand in for it: its rewrites and its memo exist to remove the very steps that
//! are counted here.

use dialex_ir::{
    Assertion, CodePoint, Condition, Direction, Greed, Kind, Look, Node, Polarity, Repeat,
};

/// Calls nest this deep at most, so that a small stack will do.
const DEEPEST: usize = 600;

/// The rest of a match: given a position, where the whole match ends.
type Rest<'r, 'a> = &'r mut dyn FnMut(&mut Naive<'a>, usize) -> Option<usize>;

/// How an attempt at the start of a text went.
pub(super) enum Attempt {
    Done {
        end: Option<usize>,
        steps: usize,
    },
    OutOfSteps,
    /// It needs what groups captured, or too deep a stack.
    Undecided,
}

struct Naive<'a> {
    text: &'a [CodePoint],
    steps_left: usize,
    depth: usize,
    undecided: bool,
}

/// Matches `root` at the start of `text`, leftmost-first, in at most `budget` steps.
pub(super) fn attempt(root: &Node, text: &[CodePoint], budget: usize) -> Attempt {
    let mut naive = Naive {
        text,
        steps_left: budget,
        depth: 0,
        undecided: false,
    };
    let end = naive.first(root, 0);
    match (naive.undecided, naive.steps_left) {
        (true, _) => Attempt::Undecided,
        (false, 0) => Attempt::OutOfSteps,
        (false, left) => Attempt::Done {
            end,
            steps: budget - left,
        },
    }
}

impl<'a> Naive<'a> {
    fn first(&mut self, node: &Node, at: usize) -> Option<usize> {
        self.run(node, at, &mut |_, end| Some(end))
    }

    fn run(&mut self, node: &Node, at: usize, rest: Rest<'_, 'a>) -> Option<usize> {
        self.undecided |= self.depth == DEEPEST;
        if self.undecided || self.steps_left == 0 {
            return None;
        }
        self.steps_left -= 1;
        self.depth += 1;
        let end = self.step(node, at, rest);
        self.depth -= 1;
        end
    }

    fn step(&mut self, node: &Node, at: usize, rest: Rest<'_, 'a>) -> Option<usize> {
        let next = self.text.get(at).copied();
        let end = match node.kind() {
            Kind::Concat(items) => return self.sequence(items, at, rest),
            Kind::Alternation(all) => {
                return all.iter().find_map(|branch| self.run(branch, at, rest));
            }
            Kind::Repeat(repeat) => return self.rounds(repeat, 0, at, rest),
            Kind::Capture(capture) => return self.run(&capture.body, at, rest),
            Kind::Group(body) => return self.run(body, at, rest),
            Kind::Conditional(choice) => {
                let Condition::Holds(test) = &choice.condition else {
                    self.undecided = true;
                    return None;
                };
                let holds = self.first(test, at).is_some();
                return self.run(if holds { &choice.yes } else { &choice.no }, at, rest);
            }
            Kind::Backref(_) => {
                self.undecided = true;
                None
            }
            Kind::Empty | Kind::MatchStart => Some(at),
            Kind::Char(code) => (next? == *code).then_some(at + 1),
            Kind::Class(class) => class.set().contains(next?).then_some(at + 1),
            Kind::Assertion(assertion) => self.holds(assertion, at).then_some(at),
            Kind::Atomic(body) => self.first(body, at),
            Kind::Look(look) => self.sees(look, at).then_some(at),
        };
        rest(self, end?)
    }

    fn sequence(&mut self, items: &[Node], at: usize, rest: Rest<'_, 'a>) -> Option<usize> {
        match items.split_first() {
            None => rest(self, at),
            Some((item, more)) => self.run(item, at, &mut |me, at| me.sequence(more, at, rest)),
        }
    }

    fn rounds(
        &mut self,
        repeat: &Repeat,
        done: u32,
        at: usize,
        rest: Rest<'_, 'a>,
    ) -> Option<usize> {
        let again = |me: &mut Self, rest: Rest<'_, 'a>| {
            me.run(&repeat.body, at, &mut |me, end| {
                if end == at && done >= repeat.count.min {
                    return rest(me, end);
                }
                me.rounds(repeat, done + 1, end, rest)
            })
        };
        if done < repeat.count.min {
            again(self, rest)
        } else if Some(done) == repeat.count.max {
            rest(self, at)
        } else if repeat.greed == Greed::Lazy {
            rest(self, at).or_else(|| again(self, rest))
        } else {
            again(self, rest).or_else(|| rest(self, at))
        }
    }

    fn sees(&mut self, look: &Look, at: usize) -> bool {
        let found = match look.direction {
            Direction::Ahead => self.first(&look.body, at),
            Direction::Behind => (0..=at).rev().find_map(|start| {
                self.run(&look.body, start, &mut |_, end| (end == at).then_some(end))
            }),
        };
        found.is_some() == (look.polarity == Polarity::Positive)
    }

    fn holds(&self, assertion: &Assertion, at: usize) -> bool {
        let before = self.text[..at].last().copied();
        let after = self.text.get(at).copied();
        let is_newline = |code| code == CodePoint::from('\n');
        match assertion {
            Assertion::TextStart
            | Assertion::FirstLineStart
            | Assertion::Point
            | Assertion::SearchStart => at == 0,
            Assertion::TextEnd | Assertion::LastLineEnd => after.is_none(),
            Assertion::LineStart => before.is_none_or(is_newline),
            Assertion::LineEnd => after.is_none_or(is_newline),
            Assertion::Boundary(boundary) => boundary.holds(before, after),
        }
    }
}

//! The character sets and zero-width tests of a pattern, compiled once and numbered.
//!
//! Programs and NFAs both keep theirs here, so each sort of assertion is evaluated in one place.

mod set;
mod word_edge;

use dialex_ir::{Assertion, CharSet, CodePoint, Direction, Look, Polarity, Unit};
use rustc_hash::FxHashMap;

pub use set::{Set, Wide};
pub use word_edge::WordEdge;

use crate::index::{List, ids};
use crate::input::{Hints, Input};
use crate::text::Text;

ids! {
    /// The index of a [`Set`] in [`Tables`].
    SetId;
    /// The index of a [`WordEdge`] in [`Tables`].
    EdgeId;
}

/// A condition on a position. All but the last are an [`Assertion`] of the same name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Test {
    TextStart,
    TextEnd,
    FirstLineStart,
    LastLineEnd,
    LineStart,
    LineEnd,
    Point,
    SearchStart,
    Boundary(EdgeId),
    /// A lookaround for one member of a set.
    Beside {
        set: SetId,
        direction: Direction,
        polarity: Polarity,
    },
}

/// What lies on one side of a position.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Neighbour {
    Char(CodePoint),
    /// An end of the text that is also an end of a line.
    LineEdge,
    /// An end of the text in the middle of a line.
    Cut,
}

pub struct Tables {
    pub sets: List<SetId, Set>,
    pub word_edges: List<EdgeId, WordEdge>,
    pub unit: Unit,
    set_ids: FxHashMap<CharSet, SetId>,
}

impl Tables {
    pub fn new(unit: Unit) -> Self {
        Self {
            sets: List::new(),
            word_edges: List::new(),
            unit,
            set_ids: FxHashMap::default(),
        }
    }

    pub fn set(&mut self, set: &CharSet) -> SetId {
        let compile = || self.sets.add(Set::new(set, self.unit));
        *self.set_ids.entry(set.clone()).or_insert_with(compile)
    }

    pub fn assertion(&mut self, assertion: &Assertion) -> Test {
        match assertion {
            Assertion::TextStart => Test::TextStart,
            Assertion::TextEnd => Test::TextEnd,
            Assertion::FirstLineStart => Test::FirstLineStart,
            Assertion::LastLineEnd => Test::LastLineEnd,
            Assertion::LineStart => Test::LineStart,
            Assertion::LineEnd => Test::LineEnd,
            Assertion::Point => Test::Point,
            Assertion::SearchStart => Test::SearchStart,
            Assertion::Boundary(boundary) => {
                // A pattern has only a few distinct boundaries.
                let edges = &mut self.word_edges;
                let known = edges.ids().find(|&edge| edges[edge].source == **boundary);
                Test::Boundary(
                    known.unwrap_or_else(|| edges.add(WordEdge::new(boundary, self.unit))),
                )
            }
        }
    }

    /// The test for `look`, if its body is one character.
    pub fn look(&mut self, look: &Look) -> Option<Test> {
        let set = self.set(&look.body.as_set()?);
        Some(Test::Beside {
            set,
            direction: look.direction,
            polarity: look.polarity,
        })
    }

    /// Whether `test` holds at `at`. `text` is all of the input's text.
    #[inline(always)]
    pub fn holds(&self, test: Test, text: &impl Text, input: &Input<'_>, at: usize) -> bool {
        let starts_line = || !input.hints.contains(Hints::NOT_BOL);
        let ends_line = || !input.hints.contains(Hints::NOT_EOL);
        match test {
            Test::TextStart => at == 0,
            Test::TextEnd => text.byte(at).is_none(),
            Test::FirstLineStart => at == 0 && starts_line(),
            Test::LastLineEnd => text.byte(at).is_none() && ends_line(),
            Test::LineStart => text
                .peek(at.wrapping_sub(1))
                .map_or_else(starts_line, |byte| byte == b'\n'),
            Test::LineEnd => text.byte(at).map_or_else(ends_line, |byte| byte == b'\n'),
            Test::Point => input.point == Some(at),
            Test::SearchStart => input.start == at,
            Test::Boundary(edge) => self.word_edges[edge].holds(text, at),
            Test::Beside {
                set,
                direction,
                polarity,
            } => {
                let beyond = match direction {
                    // A lookahead consumes its body, so it stops where a match must.
                    Direction::Ahead => self.sets[set].step(&text.until(input.end), at),
                    Direction::Behind => self.sets[set].step_back(text, self.unit, at),
                };
                beyond.is_some() == (polarity == Polarity::Positive)
            }
        }
    }

    /// The sets whose members `test` treats alike, as it does all characters that are in none.
    pub fn sets_seen_by(&self, test: Test) -> Vec<CharSet> {
        match test {
            Test::LineStart | Test::LineEnd => vec![CharSet::single('\n')],
            Test::Boundary(edge) => {
                let boundary = &self.word_edges[edge].source;
                let ascii = boundary.breaks.as_ref().map(|_| CharSet::ascii());
                ascii
                    .into_iter()
                    .chain([boundary.word.set().clone()])
                    .collect()
            }
            Test::Beside { set, .. } => vec![self.sets[set].source.clone()],
            Test::TextStart
            | Test::TextEnd
            | Test::FirstLineStart
            | Test::LastLineEnd
            | Test::Point
            | Test::SearchStart => Vec::new(),
        }
    }

    /// Whether `test` holds between two neighbours, if [`Tables::sets_seen_by`] it are enough to
    /// say. A test of the position itself is taken to hold.
    pub fn holds_between(&self, test: Test, before: Neighbour, after: Neighbour) -> Option<bool> {
        let code = |neighbour| match neighbour {
            Neighbour::Char(code) => Some(code),
            Neighbour::LineEdge | Neighbour::Cut => None,
        };
        let ends_line =
            |neighbour| matches!(neighbour, Neighbour::LineEdge | Neighbour::Char(0x0A));
        Some(match test {
            Test::TextStart => code(before).is_none(),
            Test::TextEnd => code(after).is_none(),
            Test::FirstLineStart => before == Neighbour::LineEdge,
            Test::LastLineEnd => after == Neighbour::LineEdge,
            Test::LineStart => ends_line(before),
            Test::LineEnd => ends_line(after),
            Test::Point | Test::SearchStart => true,
            Test::Boundary(edge) => {
                self.word_edges[edge].holds_between_kinds(code(before), code(after))?
            }
            Test::Beside {
                set,
                direction,
                polarity,
            } => {
                let beside = code(if direction == Direction::Ahead {
                    after
                } else {
                    before
                });
                beside.is_some_and(|code| self.sets[set].contains(code))
                    == (polarity == Polarity::Positive)
            }
        })
    }
}

//! Finds a text that the rounds of a loop can match in two ways.
//!
//! The loop becomes a position automaton, which keeps an edge for each way from one character to
//! the next. Two walks over it, in step on the same text, then look for different edges. Assertions
//! are ignored and atomic groups opened, so the text is only a suspect.
//!
//! An automaton for matching merges two ways between the same states, which are what is looked for
//! here.

use std::collections::VecDeque;

use dialex_ir::{CharSet, CodePoint, Count, Kind, Node};
use rustc_hash::FxHashSet;

use crate::sample::{self, Text};

/// A counted repeat of up to this many rounds is written out; a longer one is taken for a loop.
const MOST_COPIES: u32 = 8;

/// The positions where a part of the loop can start and end.
#[derive(Default)]
struct Ends {
    first: Vec<usize>,
    last: Vec<usize>,
    required: bool,
}

struct Automaton<'a> {
    /// The character or class at each position.
    leaves: Vec<&'a Node>,
    follow: Vec<Vec<usize>>,
    budget: &'a mut usize,
}

/// Short texts that one or more rounds of `body` may match in two ways. The work done is taken from
/// `budget`, and the search ends when that is spent.
pub(super) fn suspects(body: &Node, budget: &mut usize) -> Vec<Text> {
    let mut automaton = Automaton {
        leaves: Vec::new(),
        follow: Vec::new(),
        budget,
    };
    let ends = automaton.repeat(body, Count::PLUS);
    ends.map_or_else(Vec::new, |ends| automaton.search(&ends))
}

impl<'a> Automaton<'a> {
    fn spend(&mut self, work: usize) -> Option<()> {
        *self.budget = self.budget.saturating_sub(work);
        (*self.budget > 0).then_some(())
    }

    fn add(&mut self, node: &'a Node) -> Option<Ends> {
        self.spend(1)?;
        if let Kind::Char(_) | Kind::Class(_) = node.kind() {
            let position = vec![self.leaves.len()];
            self.leaves.push(node);
            self.follow.push(Vec::new());
            return Some(Ends {
                first: position.clone(),
                last: position,
                required: true,
            });
        }
        match node.kind() {
            Kind::Look(_) => Some(Ends::default()),
            Kind::Repeat(repeat) => self.repeat(&repeat.body, repeat.count),
            Kind::Alternation(_) | Kind::Conditional(_) => {
                let mut all = Ends {
                    required: !node.can_be_empty(),
                    ..Ends::default()
                };
                for branch in node.children() {
                    let ends = self.add(branch)?;
                    all.first.extend(ends.first);
                    all.last.extend(ends.last);
                }
                Some(all)
            }
            _ => node.children().try_fold(Ends::default(), |before, item| {
                let item = self.add(item)?;
                self.join(before, item)
            }),
        }
    }

    fn repeat(&mut self, body: &'a Node, count: Count) -> Option<Ends> {
        let copies = count.max.filter(|&max| max <= MOST_COPIES);
        // Built from the last round back, so that a round is optional with all that follow it.
        let mut tail = Ends::default();
        for round in (0..copies.unwrap_or(count.min.clamp(1, MOST_COPIES))).rev() {
            let ends = self.add(body)?;
            if copies.is_none() && tail.first.is_empty() {
                self.link(&ends.last, &ends.first)?;
            }
            tail = self.join(ends, tail)?;
            tail.required &= round < count.min;
        }
        Some(tail)
    }

    fn join(&mut self, mut before: Ends, mut after: Ends) -> Option<Ends> {
        self.link(&before.last, &after.first)?;
        if !before.required {
            before.first.extend(after.first);
        }
        if !after.required {
            after.last.extend(before.last);
        }
        Some(Ends {
            first: before.first,
            last: after.last,
            required: before.required || after.required,
        })
    }

    fn link(&mut self, from: &[usize], to: &[usize]) -> Option<()> {
        self.spend(from.len() * to.len())?;
        from.iter()
            .for_each(|&position| self.follow[position].extend(to));
        Some(())
    }

    fn search(mut self, ends: &Ends) -> Vec<Text> {
        const MOST_SUSPECTS: usize = 4;
        let start = self.follow.len();
        self.follow.push(ends.first.clone());
        let mut suspects = Vec::new();
        let mut seen = FxHashSet::default();
        // Where each walk is, whether they have parted, and what they have read.
        let mut pending = VecDeque::from([(start, start, false, Text::new())]);
        while let Some((left, right, parted, text)) = pending.pop_front() {
            if parted && ends.last.contains(&left) && ends.last.contains(&right) {
                suspects.push(text.clone());
            }
            let work = self.follow[left].len() * self.follow[right].len();
            let done = suspects.len() == MOST_SUSPECTS || text.len() > sample::LONGEST;
            if done || self.spend(work).is_none() {
                break;
            }
            for (left_edge, &left) in self.follow[left].iter().enumerate() {
                for (right_edge, &right) in self.follow[right].iter().enumerate() {
                    let parted = parted || left_edge != right_edge;
                    if seen.insert((left, right, parted))
                        && let Some(code) = shared(self.leaves[left], self.leaves[right])
                    {
                        let text = [&text[..], &[code]].concat();
                        pending.push_back((left, right, parted, text));
                    }
                }
            }
        }
        suspects
    }
}

/// A character that both leaves match, whichever syntax table is in force.
fn shared(left: &Node, right: &Node) -> Option<CodePoint> {
    let from_table =
        |leaf: &Node| matches!(leaf.kind(), Kind::Class(class) if class.formula().is_some());
    let mut both = left.as_set()?.intersection(&right.as_set()?);
    if left != right && (from_table(left) || from_table(right)) {
        // Modes change the syntax of newline and punctuation freely, but hardly ever of these.
        both = both.intersection(&CharSet::ascii_class("alnum")?.union(&CharSet::of(" \t")));
    }
    sample::member(&both)
}

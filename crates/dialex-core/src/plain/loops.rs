//! The paths through a repeat.

use std::rc::Rc;

use dialex_ir::{
    Count, CountedRounds, EmptyRound, Greed, GroupsInLoops, Kind, LastRound, Node, Padding,
    Reentry, Repeat, UnsetReference,
};

use super::evaluator::Evaluator;
use super::path::{LoopId, Path, Progress};
use crate::analysis::preference::{self, Want};

/// A loop that is under way.
#[derive(Clone, Copy)]
struct Loop<'a> {
    repeat: &'a Repeat,
    count: Count,
    done: u32,
}

impl<'a> Loop<'a> {
    fn new(repeat: &'a Repeat, count: Count) -> Self {
        let done = 0;
        Self {
            repeat,
            count,
            done,
        }
    }

    fn id(self) -> LoopId {
        (self.repeat, self.count)
    }

    /// With no maximum, the rounds after the first and the required ones are all alike.
    fn after_round(self) -> Self {
        let most = self.count.max.unwrap_or(self.count.min.max(1));
        let done = most.min(self.done + 1);
        Self { done, ..self }
    }

    fn is_full(self) -> bool {
        self.count.max == Some(self.done)
    }
}

impl Evaluator<'_> {
    pub fn repeat(&self, repeat: &Repeat, want: Want, from: &Path) -> Vec<Path> {
        let (Count { min, max }, body) = (repeat.count, &repeat.body);
        if let Kind::Backref(backref) = body.kind()
            && self.semantics.unset_reference == UnsetReference::FailsItsRepeat
            && max != Some(0)
            && from.span(backref.group).is_none()
        {
            return Vec::new();
        }
        if self.semantics.last_round == LastRound::Apart && min > 0 && !body.has_references() {
            let earlier = Loop::new(repeat, Count::new(min - 1, max.map(|max| max - 1)));
            let earlier = self.part(want, from, |from| self.rounds(earlier, from));
            return self.then(&earlier, |path| self.round(body, path));
        }
        let whole = Loop::new(repeat, repeat.count);
        if self.semantics.padding == Padding::First
            && min > 1
            && body.has_references()
            && !matches!(body.kind(), Kind::Backref(_))
        {
            let up_to = |end| self.rounds_up_to(whole, end, from);
            return (from.at()..=self.text.end()).flat_map(up_to).collect();
        }
        self.rounds(whole, from)
    }

    fn round(&self, body: &Node, from: &Path) -> Vec<Path> {
        let mut from = from.clone();
        if self.semantics.groups_in_loops == GroupsInLoops::Reset {
            for node in body.descendants() {
                if let Kind::Capture(capture) = node.kind() {
                    from.write(capture.group, None);
                }
            }
        }
        self.part(self.want(body), &from, |from| self.paths(body, from))
    }

    /// The remaining rounds of a loop.
    fn rounds(&self, current: Loop<'_>, from: &Path) -> Vec<Path> {
        self.recalled((current.id(), current.done, None), from, |from| {
            // Stopping ranks behind an empty first round, and ahead of an empty later one.
            let stop = (from.clone()).ranked(if current.done == 0 {
                isize::MAX
            } else {
                isize::MIN
            });
            if current.done < current.count.min {
                return self.more_rounds(current, from);
            }
            if current.is_full() || from.state.began.contains(&current.id()) {
                return vec![stop];
            }
            let mut from = from.clone();
            if self.semantics.reentry == Reentry::Remembers
                && current.count.max != Some(1)
                && current.repeat.body.can_be_empty()
            {
                from.state.began.push(current.id());
            }
            let more = self.more_rounds(current, &from);
            self.distinct(match current.repeat.greed {
                Greed::Lazy => [vec![stop], more].concat(),
                _ => [more, vec![stop]].concat(),
            })
        })
    }

    /// One more round of a loop, and whichever follow it.
    fn more_rounds(&self, current: Loop<'_>, from: &Path) -> Vec<Path> {
        let (Count { min, max }, done) = (current.count, current.done);
        let (is_checked, is_first) = match self.semantics.counted_rounds {
            CountedRounds::Checked => (done >= min, done == 0),
            CountedRounds::WrittenOut => (max.is_none() && done + 1 >= min, done < min.max(1)),
        };
        let empty_counts = match preference::empty_round(self.semantics, &current.repeat.body) {
            EmptyRound::EndsLoop => true,
            EmptyRound::OnlyFirst => is_first || self.is_ranked(),
            EmptyRound::Fails => false,
        };
        self.then(&self.round(&current.repeat.body, from), |path| {
            if path.at() != from.at() || !is_checked {
                return self.rounds(current.after_round(), path);
            }
            Vec::from_iter(empty_counts.then(|| path.clone()))
        })
    }

    /// The rounds of a loop under [`Padding::First`], which know where the loop must `end`.
    /// One is empty only if too few characters are left for those still needed.
    fn rounds_up_to(&self, current: Loop<'_>, end: usize, from: &Path) -> Vec<Path> {
        self.recalled((current.id(), current.done, Some(end)), from, |from| {
            let needed = current.count.min.saturating_sub(current.done) as usize;
            if needed == 0 && from.at() == end {
                return vec![from.clone()];
            }
            let may_be_empty = self.text.count(from.at()..end) < needed;
            let mut rounds = self.round(&current.repeat.body, from);
            rounds.retain(|path| {
                let fits = path.at() < end || (path.at() == end && needed <= 1);
                !current.is_full() && fits && (path.at() > from.at() || may_be_empty)
            });
            self.then(&rounds, |path| {
                self.rounds_up_to(current.after_round(), end, path)
            })
        })
    }

    /// What `list` gives for `from`. It is called once for each state, on a path with no past.
    fn recalled(&self, key: Progress, from: &Path, list: impl Fn(&Path) -> Vec<Path>) -> Vec<Path> {
        let key = (key, from.state.clone());
        let known = self.memo.borrow().get(&key).cloned();
        let rests = known.unwrap_or_else(|| list(&Path::starting_in(from.state.clone())).into());
        self.memo.borrow_mut().insert(key, Rc::clone(&rests));
        let affordable = rests.iter().take_while(|_| self.may_step());
        affordable.map(|rest| from.followed_by(rest)).collect()
    }
}

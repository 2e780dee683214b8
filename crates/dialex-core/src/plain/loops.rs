//! The paths through a repeat.

use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;

use dialex_ir::{
    Count, CountedRounds, EmptyRound, Greed, GroupsInLoops, Kind, Node, Reentry, Repeat,
    UnsetReference,
};

use super::evaluator::Evaluator;
use super::path::{LoopId, Path, State};
use crate::analysis::preference::Want;

/// The paths through the rest of a loop, from each state in which they have been asked for.
pub type Memo = RefCell<HashMap<(Progress, State), Rc<[Path]>>>;

/// A loop, the rounds that it has behind it, and where it must end if it knows that.
type Progress = (LoopId, u32, Option<usize>);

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
        if self.follows_preferences() && min > 0 && !body.has_references() {
            let earlier = Loop::new(repeat, Count::new(min - 1, max.map(|max| max - 1)));
            let earlier = self.part(want, from, |from| self.rounds(earlier, from));
            return self.then(&earlier, |path| self.round(body, path));
        }
        let whole = Loop::new(repeat, repeat.count);
        if self.follows_preferences() && min > 1 && !matches!(body.kind(), Kind::Backref(_)) {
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
    fn rounds(&self, it: Loop<'_>, from: &Path) -> Vec<Path> {
        self.recalled((it.id(), it.done, None), from, |from| {
            // Stopping ranks behind an empty first round, and ahead of an empty later one.
            let stop = (from.clone()).ranked(if it.done == 0 { isize::MAX } else { isize::MIN });
            if it.done < it.count.min {
                return self.more_rounds(it, from);
            }
            if it.is_full() || from.state.began.contains(&it.id()) {
                return vec![stop];
            }
            let mut from = from.clone();
            if self.semantics.reentry == Reentry::Remembers
                && it.count.max != Some(1)
                && it.repeat.body.can_be_empty()
            {
                from.state.began.push(it.id());
            }
            let more = self.more_rounds(it, &from);
            self.distinct(match it.repeat.greed {
                Greed::Lazy => [vec![stop], more].concat(),
                _ => [more, vec![stop]].concat(),
            })
        })
    }

    /// One more round of a loop, and whichever follow it.
    fn more_rounds(&self, it: Loop<'_>, from: &Path) -> Vec<Path> {
        let (Count { min, max }, done) = (it.count, it.done);
        let (is_checked, is_first) = match self.semantics.counted_rounds {
            CountedRounds::Checked => (done >= min, done == 0),
            CountedRounds::WrittenOut => (max.is_none() && done + 1 >= min, done < min.max(1)),
        };
        let empty_counts = match self.semantics.empty_round {
            EmptyRound::EndsLoop => true,
            EmptyRound::OnlyFirst => is_first || self.is_ranked(),
            EmptyRound::Fails => false,
        };
        self.then(&self.round(&it.repeat.body, from), |path| {
            if path.at() > from.at() || !is_checked {
                return self.rounds(it.after_round(), path);
            }
            Vec::from_iter(empty_counts.then(|| path.clone()))
        })
    }

    /// The rounds of a loop with references under preferences, which know where the loop must `end`.
    /// One is empty only if too few characters are left for those still needed.
    fn rounds_up_to(&self, it: Loop<'_>, end: usize, from: &Path) -> Vec<Path> {
        self.recalled((it.id(), it.done, Some(end)), from, |from| {
            let needed = it.count.min.saturating_sub(it.done) as usize;
            if needed == 0 && from.at() == end {
                return vec![from.clone()];
            }
            let may_be_empty = self.text.count(from.at()..end) < needed;
            let mut rounds = self.round(&it.repeat.body, from);
            rounds.retain(|path| {
                let fits = path.at() < end || (path.at() == end && needed <= 1);
                !it.is_full() && fits && (path.at() > from.at() || may_be_empty)
            });
            self.then(&rounds, |path| {
                self.rounds_up_to(it.after_round(), end, path)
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

//! Division with references, where a part's best choice may leave a later reference with the wrong
//! text. Choices are tried in the order of the rules, and taken back if they fail.
//!
//! This backtracks, but not as the backtracker does. That one chooses from left to right and learns
//! where a part ends last. The rules here rank a part by its end before anything inside it, so the
//! end is chosen first. The work is a list of [`Task`]s, and a choice is another such list to turn
//! to. It can take exponential time, which the limit on steps bounds.

use dialex_ir::{Backref, Count, Limit, Padding, Redivision, UnsetReference};
use rustc_hash::FxHashSet;

use super::plan::{Loop, Part, Shape};
use super::reach::{Division, Stretch};
use crate::analysis::preference::Want;
use crate::input::{GroupSpan, SearchError};
use crate::text::Text;

/// What one task costs, in steps.
const STEPS_PER_TASK: usize = 8;

/// Something that must be shown.
#[derive(Clone, Copy)]
enum Task<'p> {
    Fit(&'p Part, Stretch),
    /// The parts of this sequence, from this index on, fit.
    Rest(&'p Part, usize, Stretch),
    /// The rounds of this loop, after so many, fit.
    Rounds(&'p Part, Progress, Stretch),
    Set(usize, GroupSpan),
    /// Unsets the groups of a loop.
    Unset(&'p Loop),
    /// Drops the choices above this height.
    Commit(usize),
}

/// How far one use of a loop has come.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Progress {
    /// Tells this use from all others.
    serial: usize,
    done: usize,
}

/// The index of the first link in a list of tasks.
type Agenda = Option<usize>;

/// An agenda to turn to if the one in hand fails, with the sizes to cut the trial back to.
struct Choice {
    agenda: Agenda,
    links: usize,
    undo: usize,
}

#[derive(Default)]
struct Trial<'p> {
    links: Vec<(Task<'p>, Agenda)>,
    choices: Vec<Choice>,
    groups: Vec<GroupSpan>,
    undo: Vec<(usize, GroupSpan)>,
    loops_begun: usize,
    /// Where rounds have been started. Each unsets its groups, so one that starts there again fails
    /// as the first did.
    rounds_begun: FxHashSet<(Progress, usize)>,
}

impl<'p> Trial<'p> {
    /// The list that does `tasks` and then `agenda`. Lists share their tails.
    fn before(&mut self, tasks: &[Task<'p>], agenda: Agenda) -> Agenda {
        tasks.iter().rev().fold(agenda, |agenda, &task| {
            self.links.push((task, agenda));
            Some(self.links.len() - 1)
        })
    }

    /// Leaves a way to go on. The last one offered is tried first.
    fn offer(&mut self, tasks: &[Task<'p>], agenda: Agenda) {
        let agenda = self.before(tasks, agenda);
        self.choices.push(Choice {
            agenda,
            links: self.links.len(),
            undo: self.undo.len(),
        });
    }

    fn set(&mut self, group: usize, span: GroupSpan) {
        self.undo
            .push((group, std::mem::replace(&mut self.groups[group], span)));
    }

    /// Turns to the newest choice, undoing all that was done since it was offered.
    fn resume(&mut self) -> Option<Agenda> {
        let choice = self.choices.pop()?;
        self.links.truncate(choice.links);
        for (group, span) in self.undo.drain(choice.undo..).rev() {
            self.groups[group] = span;
        }
        Some(choice.agenda)
    }

    fn bytes(&self) -> usize {
        2 * (size_of_val(&*self.links)
            + size_of_val(&*self.choices)
            + size_of_val(&*self.undo)
            + self.rounds_begun.len() * size_of::<(Progress, usize)>())
    }
}

impl<'a, T: Text> Division<'a, T> {
    pub(super) fn try_divisions(
        &mut self,
        stretch: Stretch,
        count: usize,
        groups: &mut [GroupSpan],
    ) -> Result<bool, SearchError> {
        let mut trial = Trial {
            groups: vec![None; count],
            ..Trial::default()
        };
        let root = &self.divider.root;
        trial.offer(&[Task::Fit(root, stretch)], None);
        // Each task offers the ways in which it can go on, which are none if it has failed.
        while let Some(agenda) = trial.resume() {
            let Some(link) = agenda else {
                groups
                    .iter_mut()
                    .zip(trial.groups)
                    .for_each(|(to, span)| *to = span);
                return Ok(true);
            };
            self.work(STEPS_PER_TASK)?;
            if trial.bytes() > self.budget.memory() {
                return Err(SearchError::Limit(Limit::Memory));
            }
            let (task, rest) = trial.links[link];
            self.perform(task, rest, &mut trial)?;
        }
        Ok(false)
    }

    fn perform(
        &mut self,
        task: Task<'a>,
        rest: Agenda,
        trial: &mut Trial<'a>,
    ) -> Result<(), SearchError> {
        match task {
            Task::Fit(part, stretch) => return self.fit(part, stretch, rest, trial),
            Task::Rest(whole, index, stretch) => {
                return self.cut_sequence(whole, index, stretch, rest, trial);
            }
            Task::Rounds(whole, progress, stretch) => {
                return self.cut_round(whole, progress, stretch, rest, trial);
            }
            Task::Set(group, span) => trial.set(group, span),
            Task::Unset(repeat) => {
                self.work(repeat.groups.len())?;
                for &group in &repeat.groups {
                    trial.set(group, None);
                }
            }
            Task::Commit(height) => trial.choices.truncate(height),
        }
        trial.offer(&[], rest);
        Ok(())
    }

    fn fit(
        &mut self,
        part: &'a Part,
        stretch: Stretch,
        mut rest: Agenda,
        trial: &mut Trial<'a>,
    ) -> Result<(), SearchError> {
        // Dividing a part another way is useless if no reference can tell.
        if !part.is_read || self.divider.semantics.redivision == Redivision::Never {
            rest = trial.before(&[Task::Commit(trial.choices.len())], rest);
        }
        match &part.shape {
            Shape::Opaque => trial.offer(&[], rest),
            Shape::Capture(group, body) => {
                trial.offer(
                    &[
                        Task::Fit(body, stretch),
                        Task::Set(*group, Some((stretch.start, stretch.end))),
                    ],
                    rest,
                );
            }
            Shape::Sequence(_) => trial.offer(&[Task::Rest(part, 0, stretch)], rest),
            Shape::Loop(_) => {
                trial.loops_begun += 1;
                let progress = Progress {
                    serial: trial.loops_begun,
                    done: 0,
                };
                trial.offer(&[Task::Rounds(part, progress, stretch)], rest);
            }
            Shape::Choice(branches) => {
                self.find_live(part, stretch)?;
                for branch in branches.iter().rev() {
                    if self.buffers.is_live(branch.states.start, stretch.start) {
                        trial.offer(&[Task::Fit(branch, stretch)], rest);
                    }
                }
            }
            Shape::Reference(backref, count) => {
                self.work(stretch.end - stretch.start)?;
                if self.is_copies(backref, *count, trial.groups[backref.group], stretch) {
                    trial.offer(&[], rest);
                }
            }
        }
        Ok(())
    }

    /// Whether `stretch` is `count` copies of the text in `span`.
    fn is_copies(
        &self,
        backref: &Backref,
        count: Count,
        span: GroupSpan,
        Stretch { start, end }: Stretch,
    ) -> bool {
        let semantics = self.divider.semantics;
        let Some((first, last)) = span else {
            return start == end
                && match semantics.unset_reference {
                    UnsetReference::Fails => count.min == 0,
                    UnsetReference::FailsItsRepeat => false,
                    UnsetReference::MatchesEmpty => true,
                };
        };
        if first == last {
            return start == end;
        }
        let (mut at, mut copies) = (start, 0);
        while at < end && count.max != Some(copies) {
            let Ok(next) =
                self.text
                    .repeats(semantics.unit, backref.fold.as_ref(), first..last, at)
            else {
                return false;
            };
            (at, copies) = (next, copies + 1);
        }
        at == end && copies >= count.min
    }

    /// The ends of `part` that let the rest of `whole` match, the least wanted first.
    fn candidate_ends(
        &mut self,
        whole: &Part,
        part: &Part,
        stretch: Stretch,
    ) -> Result<Vec<usize>, SearchError> {
        let mut ends = Vec::new();
        self.find_live(whole, stretch)?;
        self.find_ends(part, stretch, |end| {
            ends.push(end);
            false
        })?;
        if part.want == Want::Shortest {
            ends.reverse();
        }
        Ok(ends)
    }

    /// Offers each end for the part at `index` of the sequence `whole`.
    fn cut_sequence(
        &mut self,
        whole: &'a Part,
        index: usize,
        Stretch { start, end }: Stretch,
        rest: Agenda,
        trial: &mut Trial<'a>,
    ) -> Result<(), SearchError> {
        let Shape::Sequence(parts) = &whole.shape else {
            unreachable!("only a sequence has a rest");
        };
        let part = &parts[index];
        if index + 1 == parts.len() {
            trial.offer(&[Task::Fit(part, Stretch { start, end })], rest);
            return Ok(());
        }
        for cut in self.candidate_ends(whole, part, Stretch { start, end })? {
            trial.offer(
                &[
                    Task::Fit(part, Stretch { start, end: cut }),
                    Task::Rest(whole, index + 1, Stretch { start: cut, end }),
                ],
                rest,
            );
        }
        Ok(())
    }

    /// Offers each end for the next round of the loop `whole`, or to stop.
    fn cut_round(
        &mut self,
        whole: &'a Part,
        progress: Progress,
        Stretch { start, end }: Stretch,
        rest: Agenda,
        trial: &mut Trial<'a>,
    ) -> Result<(), SearchError> {
        let Shape::Loop(repeat) = &whole.shape else {
            unreachable!("only a loop has rounds");
        };
        if start < end && !trial.rounds_begun.insert((progress, start)) {
            return Ok(());
        }
        let done = progress.done;
        let needed = (repeat.count.min as usize).saturating_sub(done);
        let may_stop = start == end && needed == 0;
        let cuts = match repeat.round(done) {
            Some(round) => self
                .candidate_ends(whole, round, Stretch { start, end })?
                .into_iter()
                .map(|cut| (round, cut))
                .collect(),
            None => Vec::new(),
        };
        if may_stop {
            // An empty round is better than none at all, and otherwise a last resort.
            let empty_round = cuts.first().filter(|_| repeat.allows_empty_round);
            let tasks = empty_round.map(|&(round, _)| {
                [
                    Task::Unset(repeat),
                    Task::Fit(round, Stretch { start: end, end }),
                ]
            });
            let mut ways = [tasks.as_ref().map(|tasks| &tasks[..]), Some(&[][..])];
            if done == 0 {
                ways.reverse();
            }
            ways.into_iter()
                .flatten()
                .for_each(|way| trial.offer(way, rest));
            return Ok(());
        }
        let pads_first = repeat.padding == Padding::First;
        let allows_empty = if pads_first {
            let next =
                |&at: &usize| Some(at + self.text.char_at(self.divider.semantics.unit, at)?.1);
            let characters = std::iter::successors(Some(start), next).take_while(|&at| at < end);
            characters.take(needed).count() < needed
        } else {
            needed > 0
        };
        let may_finish = needed <= 1 || !pads_first;
        let is_allowed = |cut: usize| (cut > start || allows_empty) && (cut < end || may_finish);
        for (round, cut) in cuts.into_iter().filter(|&(_, cut)| is_allowed(cut)) {
            let next = Task::Rounds(
                whole,
                Progress {
                    done: (done + 1).min(repeat.rounds.len()),
                    ..progress
                },
                Stretch { start: cut, end },
            );
            trial.offer(
                &[
                    Task::Unset(repeat),
                    Task::Fit(round, Stretch { start, end: cut }),
                    next,
                ],
                rest,
            );
        }
        Ok(())
    }
}

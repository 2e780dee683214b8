//! Division without references, where the best choice for each part always works out, so that none
//! is ever taken back.

use super::plan::{Loop, Part, Shape};
use super::reach::{Division, Stretch};
use crate::analysis::preference::Want;
use crate::input::{GroupSpan, SearchError};
use crate::text::Text;

impl<T: Text> Division<'_, T> {
    /// Sets the groups inside `part`, which is known to match `stretch`.
    pub(super) fn assign(
        &mut self,
        part: &Part,
        stretch: Stretch,
        groups: &mut [GroupSpan],
    ) -> Result<(), SearchError> {
        match &part.shape {
            Shape::Opaque | Shape::Reference(..) => Ok(()),
            Shape::Capture(group, body) => {
                if let Some(span) = groups.get_mut(*group) {
                    *span = Some((stretch.start, stretch.end));
                }
                self.assign(body, stretch, groups)
            }
            Shape::Sequence(parts) => {
                self.find_live(part, stretch)?;
                self.assign_sequence(parts, stretch, groups)
            }
            Shape::Choice(branches) => {
                self.find_live(part, stretch)?;
                let fits =
                    |branch: &&Part| self.buffers.is_live(branch.states.start, stretch.start);
                branches
                    .iter()
                    .find(fits)
                    .map_or(Ok(()), |branch| self.assign(branch, stretch, groups))
            }
            Shape::Loop(repeat) => {
                self.find_live(part, stretch)?;
                // With no round, a group that shares its number with an earlier one stays set.
                let Some((round, start)) = self.last_round(repeat, stretch)? else {
                    return Ok(());
                };
                for &group in &repeat.groups {
                    groups
                        .get_mut(group)
                        .into_iter()
                        .for_each(|span| *span = None);
                }
                self.assign(round, Stretch { start, ..stretch }, groups)
            }
        }
    }

    /// The end that `part` wants, of those from `earliest` on that let the rest match.
    fn best_end(
        &mut self,
        part: &Part,
        stretch: Stretch,
        earliest: usize,
    ) -> Result<usize, SearchError> {
        let mut best = stretch.start;
        self.find_ends(part, stretch, |end| {
            best = end;
            part.want == Want::Shortest && end >= earliest
        })?;
        Ok(best)
    }

    fn assign_sequence(
        &mut self,
        parts: &[Part],
        Stretch { start, end }: Stretch,
        groups: &mut [GroupSpan],
    ) -> Result<(), SearchError> {
        // Nobody sees how the parts after the last group are divided.
        let seen = parts
            .iter()
            .rposition(|part| !part.is_opaque())
            .map_or(0, |last| last + 1);
        // All cuts come first, since dividing a part overwrites the table of live states.
        let base = self.buffers.cuts.len();
        let mut at = start;
        self.buffers.cuts.push(at);
        for (index, part) in parts[..seen].iter().enumerate() {
            at = if index + 1 == parts.len() {
                end
            } else {
                self.best_end(part, Stretch { start: at, end }, at)?
            };
            self.buffers.cuts.push(at);
        }
        for (index, part) in parts[..seen].iter().enumerate() {
            let cuts = &self.buffers.cuts[base + index..];
            self.assign(
                part,
                Stretch {
                    start: cuts[0],
                    end: cuts[1],
                },
                groups,
            )?;
        }
        self.buffers.cuts.truncate(base);
        Ok(())
    }

    /// The last round and its start. It alone shows, as each round unsets the groups inside.
    fn last_round<'p>(
        &mut self,
        repeat: &'p Loop,
        Stretch { start, end }: Stretch,
    ) -> Result<Option<(&'p Part, usize)>, SearchError> {
        let (mut at, mut last) = (start, None);
        for done in 0.. {
            let Some(round) = repeat.round(done) else {
                break;
            };
            if at == end && done >= repeat.count.min as usize {
                let may_be_empty = done == 0 && repeat.allows_empty_round;
                if may_be_empty && self.buffers.is_live(round.states.start, at) {
                    last = Some((round, at));
                }
                break;
            }
            last = Some((round, at));
            let next = self.best_end(round, Stretch { start: at, end }, at + 1)?;
            debug_assert!(
                next > at || repeat.count.max.is_some() || done < repeat.count.min as usize
            );
            at = next;
        }
        Ok(last)
    }
}

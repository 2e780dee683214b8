//! One run of `perform-replace`, and its history.

use std::borrow::Cow;
use std::fmt;
use std::mem;

use dialex_emacs::{Place, parse_template};

use super::arguments::{Answer, Occurrence, QueryOptions, Replacements, Supply};
use super::walk::Walk;
use crate::emacs::match_data::Groups;
use crate::emacs::search::Direction;
use crate::emacs::text::{self, LispString};
use crate::emacs::{Buffer, Context, Error, InsertionType, ReplaceOptions, StorageMut};

/// A `perform-replace` that is waiting for an answer. See [`Context::query_replace`].
///
/// ```
/// use dialex::emacs::{Answer, Buffer, Context, QueryOptions};
///
/// let mut buffer = Buffer::from("cat, cat, Cat");
/// let mut session = Context::new().query_replace(&mut buffer, "cat", "dog", QueryOptions::new())?;
/// session.answer(Answer::Act)?;
/// session.answer(Answer::Undo)?;
/// session.answer(Answer::Skip)?;
/// session.edit_replacement("owl")?;
/// session.answer(Answer::Act)?;
/// assert!(session.occurrence().is_none());
/// drop(session);
/// assert_eq!(buffer.to_string(), "cat, owl, Owl");
/// # Ok::<(), dialex::emacs::Error>(())
/// ```
pub struct QueryReplace<'b, 'r, S> {
    emacs: Context,
    buffer: &'b mut Buffer<S>,
    options: QueryOptions,
    walk: Walk,
    supply: Supply<'r, S>,
    /// What the current match would be replaced with.
    replacement: Cow<'r, [u8]>,
    /// The match that is being asked about, until the run is over.
    current: Option<Visit>,
    /// The matches that have been left behind, the nearest last.
    history: Vec<Visit>,
    replaced: usize,
}

/// A match that the run has come to.
struct Visit {
    /// The match, or what has replaced it. These count bytes from the edge of the text that the run
    /// is moving away from, so that later replacements do not move them.
    groups: Groups,
    original: Option<Original>,
}

/// What is needed to take a replacement back.
struct Original {
    text: Vec<u8>,
    /// In bytes of `text`.
    groups: Groups,
}

impl<'b, 'r, S: StorageMut> QueryReplace<'b, 'r, S> {
    pub(super) fn start(
        emacs: Context,
        buffer: &'b mut Buffer<S>,
        from: &impl LispString,
        Replacements(supply): Replacements<'r, S>,
        options: QueryOptions,
    ) -> Result<Self, Error> {
        let mut session = Self {
            walk: Walk::new(&emacs, buffer, from, options)?,
            emacs,
            buffer,
            options,
            supply,
            replacement: Cow::default(),
            current: None,
            history: Vec::new(),
            replaced: 0,
        };
        session.advance()?;
        Ok(session)
    }

    /// The match that an answer is wanted for; `None` once the run is over. After that, answers
    /// do nothing.
    pub fn occurrence(&self) -> Option<Occurrence<'_, S>> {
        let visit = self.current.as_ref()?;
        Some(Occurrence {
            buffer: self.buffer,
            found: self.buffer.match_data(self.mirror(visit.groups.clone())),
            replaced: self.replaced,
            is_replaced: visit.original.is_some(),
        })
    }

    /// The number of replacements that have been made, and not taken back.
    pub fn replaced(&self) -> usize {
        self.replaced
    }

    /// Does as `answer` says, and goes to the next question.
    pub fn answer(&mut self, answer: Answer) -> Result<(), Error> {
        if self.current.is_none() {
            return Ok(());
        }
        match answer {
            Answer::Skip => self.advance()?,
            Answer::Exit => self.current = None,
            Answer::ActAndShow => self.replace()?,
            Answer::Act => self.replace().and_then(|()| self.advance())?,
            Answer::ActAndExit => self.replace().map(|()| self.current = None)?,
            Answer::Automatic => {
                while self.current.is_some() {
                    self.history.clear();
                    self.answer(Answer::Act)?;
                }
            }
            Answer::Backup => {
                self.current = self.history.pop().or(self.current.take());
                self.resume()?;
            }
            Answer::Undo => self.undo().map(drop)?,
            Answer::UndoAll => while self.undo()? {},
        }
        Ok(())
    }

    /// `edit-replacement`: replaces this match by `replacement`, and goes on. If the run was given
    /// one string, this takes its place for the later matches too.
    pub fn edit_replacement(&mut self, replacement: impl LispString) -> Result<(), Error> {
        self.set_replacement(text::bytes(&replacement).to_vec().into())?;
        if let Supply::Fixed(fixed) = &mut self.supply {
            fixed.clone_from(&self.replacement);
        }
        self.answer(Answer::Act)
    }

    /// `edit`: runs `body` as a recursive edit, with point at the start of the match, and then asks
    /// about the same match. All that the run remembers moves with the text, as markers do.
    pub fn edit(&mut self, body: impl FnOnce(&mut Buffer<S>)) -> Result<(), Error> {
        let Some(current) = self.current.take() else {
            return Ok(());
        };
        let start = self.mirror(current.groups.clone()).whole().start;
        let mut visits = mem::take(&mut self.history);
        visits.push(current);

        let mut offsets = Vec::from_iter(self.walk.bound(self.buffer));
        for visit in &visits {
            offsets.extend(self.mirror(visit.groups.clone()).ends());
        }
        let buffer = &mut *self.buffer;
        let mark =
            |offset| buffer.copy_marker(buffer.at_offset(offset).position(), InsertionType::Stay);
        let markers = Vec::from_iter(offsets.into_iter().map(mark));
        buffer.point = buffer.at_offset(start);
        buffer.save_restriction(body);

        let accessible =
            |position: usize| position.clamp(self.buffer.point_min(), self.buffer.point_max());
        let mut offsets = markers
            .iter()
            .map(|marker| self.buffer.at_position(accessible(marker.position())).bytes);
        let mut moved = || offsets.next().expect("each offset has a marker");
        self.walk.move_bound(self.buffer, &mut moved);
        for visit in &mut visits {
            visit.groups = self.mirror(visit.groups.clone().map(|_| moved()));
        }
        (self.current, self.history) = (visits.pop(), visits);
        self.resume()
    }

    /// `delete-and-edit`: deletes the match, and then does as [`edit`](Self::edit) does.
    pub fn delete_and_edit(&mut self, body: impl FnOnce(&mut Buffer<S>)) -> Result<(), Error> {
        self.take_back();
        let replacement = mem::take(&mut self.replacement);
        let deleted = self.replace();
        self.replacement = replacement;
        deleted.and_then(|()| self.edit(body))
    }

    /// Turns offsets into what a [`Visit`] keeps, and back.
    fn mirror(&self, groups: Groups) -> Groups {
        match self.options.direction {
            Direction::Forward => groups,
            Direction::Backward => {
                groups.map(|offset| self.buffer.pieces().len().saturating_sub(offset))
            }
        }
    }

    fn advance(&mut self) -> Result<(), Error> {
        self.history.extend(self.current.take());
        let found = self.walk.next(self.buffer)?;
        self.current = found.map(|groups| Visit {
            groups: self.mirror(groups),
            original: None,
        });
        self.ask_for_replacement()
    }

    /// Goes on as if the current match had just been found.
    fn resume(&mut self) -> Result<(), Error> {
        let Some(visit) = &self.current else {
            return Ok(());
        };
        let place = self.mirror(visit.groups.clone()).whole();
        let was_empty = visit
            .original
            .as_ref()
            .map_or(place.is_empty(), |original| original.text.is_empty());
        self.walk.go_past(self.buffer, place, was_empty)?;
        self.ask_for_replacement()
    }

    fn ask_for_replacement(&mut self) -> Result<(), Error> {
        let Some(visit @ Visit { original: None, .. }) = &self.current else {
            return Ok(());
        };
        let found = self.buffer.match_data(self.mirror(visit.groups.clone()));
        let replacement = match &mut self.supply {
            Supply::Fixed(fixed) => fixed.clone(),
            Supply::Varying(function) => function(&Occurrence {
                buffer: self.buffer,
                found,
                replaced: self.replaced,
                is_replaced: false,
            }),
        };
        self.set_replacement(replacement)
    }

    /// Emacs's prompt shows the replacement, so a bad one is refused before any answer.
    fn set_replacement(&mut self, replacement: Cow<'r, [u8]>) -> Result<(), Error> {
        if self.options.regexp {
            parse_template(&replacement, Place::String).map_err(Error::InvalidReplacement)?;
        }
        self.replacement = replacement;
        Ok(())
    }

    /// Replaces the current match, unless that has been done.
    fn replace(&mut self) -> Result<(), Error> {
        let Some(visit @ Visit { original: None, .. }) = &self.current else {
            return Ok(());
        };
        let groups = self.mirror(visit.groups.clone());
        let old = groups.whole();
        let text = self.buffer.pieces().get(old.clone()).into_owned();
        let converts_case = self.emacs.case_fold_search() && self.emacs.case_replace();
        let how = ReplaceOptions::new()
            .literal(!self.options.regexp)
            .fixedcase(!converts_case);
        let edit = self
            .emacs
            .edit(self.buffer, &groups, &self.replacement, how)?;
        let new = Groups::new(old.start..self.buffer.point.bytes, &[]);
        self.buffer
            .goto_char(self.options.direction.far_end(edit.old.start..edit.new_end));
        let groups = groups.map(|offset| offset - old.start);
        self.current = Some(Visit {
            groups: self.mirror(new),
            original: Some(Original { text, groups }),
        });
        self.replaced += 1;
        Ok(())
    }

    /// Takes back the last replacement, and tells whether there was one.
    fn undo(&mut self) -> Result<bool, Error> {
        self.history.extend(self.current.take());
        let last = self
            .history
            .iter()
            .rposition(|visit| visit.original.is_some());
        self.history
            .truncate(last.map_or(usize::MAX, |last| last + 1));
        self.current = self.history.pop();
        if last.is_some() {
            self.take_back();
            self.resume()?;
        }
        Ok(last.is_some())
    }

    /// Gives the current match its text back, if it has been replaced.
    fn take_back(&mut self) {
        let is_replaced = |visit: &mut Visit| visit.original.is_some();
        let Some(Visit {
            groups,
            original: Some(original),
        }) = self.current.take_if(is_replaced)
        else {
            return;
        };
        let place = self.mirror(groups).whole();
        let [from, to] = [place.start, place.end].map(|offset| self.buffer.at_offset(offset));
        self.buffer.splice(from, to, &original.text);
        let groups = original.groups.map(|offset| place.start + offset);
        self.current = Some(Visit {
            groups: self.mirror(groups),
            original: None,
        });
        self.replaced -= 1;
    }
}

impl<S> fmt::Debug for QueryReplace<'_, '_, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("QueryReplace")
            .field("replaced", &self.replaced)
            .finish_non_exhaustive()
    }
}

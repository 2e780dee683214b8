//! Replacing a match.

use std::ops::Range;

use dialex_emacs::{Casing, Place};
use dialex_ir::Part;

use super::buffer::{Edit, Pieces};
use super::match_data::Groups;
use super::text::{self, LispString, Owned};
use super::{Buffer, Context, Error, MatchData, Storage, StorageMut};

/// The optional arguments of `replace-match`. At first all are `nil`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct ReplaceOptions {
    fixedcase: bool,
    literal: bool,
    subexp: usize,
}

impl ReplaceOptions {
    /// The whole match is replaced, backslashes are special, and case is converted.
    pub fn new() -> Self {
        Self::default()
    }

    /// FIXEDCASE: the replacement keeps its own letter case.
    #[must_use]
    pub fn fixedcase(self, fixedcase: bool) -> Self {
        Self { fixedcase, ..self }
    }

    /// LITERAL: a backslash in the replacement is an ordinary character.
    #[must_use]
    pub fn literal(self, literal: bool) -> Self {
        Self { literal, ..self }
    }

    /// SUBEXP: only the text of this group is replaced.
    #[must_use]
    pub fn subexp(self, subexp: usize) -> Self {
        Self { subexp, ..self }
    }
}

/// A match in bytes, with the text that it was found in.
pub(super) struct Matched<'a> {
    pub text: Pieces<'a>,
    pub groups: &'a Groups,
    pub place: Place,
}

/// Replacing matches.
impl Context {
    /// `replace-match` in a buffer: replaces what `found` matched, and leaves point after the new
    /// text. Returns the match data as the edit has moved it.
    pub fn replace_match(
        &self,
        buffer: &mut Buffer<impl StorageMut>,
        found: &MatchData,
        replacement: impl LispString,
        options: ReplaceOptions,
    ) -> Result<MatchData, Error> {
        let groups = buffer.offsets_of(found)?;
        let edit = self.edit(buffer, &groups, text::bytes(&replacement), options)?;
        Ok(MatchData {
            groups: found.groups.clone().map(|position| edit.moved(position)),
            unit: found.unit,
        })
    }

    /// `match-substitute-replacement` in a buffer: the text of the whole match as
    /// [`Context::replace_match`] would leave it.
    pub fn match_substitute_replacement(
        &self,
        buffer: &Buffer<impl Storage>,
        found: &MatchData,
        replacement: impl LispString,
        options: ReplaceOptions,
    ) -> Result<Vec<u8>, Error> {
        let matched = Matched {
            text: buffer.pieces(),
            groups: &buffer.offsets_of(found)?,
            place: Place::String,
        };
        self.substitute(&matched, text::bytes(&replacement), options)
    }

    /// `replace-match` with STRING: a copy of `string` in which what `found` matched is replaced.
    ///
    /// ```
    /// use dialex::emacs::{Context, ReplaceOptions};
    ///
    /// let emacs = Context::new();
    /// let found = emacs.string_match(r"foo \(ba*r\)", "a Foo Baar", None)?.unwrap();
    /// let only_the_group = ReplaceOptions::new().subexp(1);
    /// let replaced = emacs.replace_match_in_string("a Foo Baar", &found, "quux", only_the_group)?;
    /// assert_eq!(replaced, "a Foo Quux");
    /// # Ok::<(), dialex::emacs::Error>(())
    /// ```
    pub fn replace_match_in_string<T: LispString + ?Sized>(
        &self,
        string: &T,
        found: &MatchData,
        replacement: impl LispString<Slice = T::Slice>,
        options: ReplaceOptions,
    ) -> Result<Owned<T>, Error> {
        let (whole, new) = self.substitute_in_string(string, found, replacement, options)?;
        let old = text::bytes(string);
        let parts = [&old[..whole.start], &new, &old[whole.end..]];
        Ok(text::owned::<T>(parts.concat()))
    }

    /// `match-substitute-replacement` with STRING: the text of the whole match as
    /// [`Context::replace_match_in_string`] would leave it.
    pub fn match_substitute_replacement_in_string<T: LispString + ?Sized>(
        &self,
        string: &T,
        found: &MatchData,
        replacement: impl LispString<Slice = T::Slice>,
        options: ReplaceOptions,
    ) -> Result<Owned<T>, Error> {
        let (_, new) = self.substitute_in_string(string, found, replacement, options)?;
        Ok(text::owned::<T>(new))
    }

    /// Replaces the match at `groups`, in bytes, and tells how positions have moved.
    pub(super) fn edit(
        &self,
        buffer: &mut Buffer<impl StorageMut>,
        groups: &Groups,
        replacement: &[u8],
        options: ReplaceOptions,
    ) -> Result<Edit, Error> {
        let matched = Matched {
            text: buffer.pieces(),
            groups,
            place: Place::Buffer,
        };
        let (old, new) = self.expand(&matched, replacement, options)?;
        let (from, to) = (buffer.at_offset(old.start), buffer.at_offset(old.end));
        buffer.point = to;
        buffer.point = buffer.splice(from, to, &new);
        Ok(Edit {
            old: from.position()..to.position(),
            new_end: buffer.point(),
        })
    }

    fn substitute_in_string<T: LispString + ?Sized>(
        &self,
        string: &T,
        found: &MatchData,
        replacement: impl LispString<Slice = T::Slice>,
        options: ReplaceOptions,
    ) -> Result<(Range<usize>, Vec<u8>), Error> {
        let text = Pieces::whole(text::bytes(string), self.unit_of(string));
        let extent = found.groups.extent();
        let start = text::offset(string, text.unit, extent.start);
        let Some(start) = start.filter(|&start| text.forward(start, extent.len()).is_some()) else {
            return Err(Error::out_of_range(extent.start, extent.end));
        };
        let offset = |position| text.forward(start, position - extent.start);
        let groups = found
            .groups
            .clone()
            .map(|position| offset(position).unwrap_or(start));
        let matched = Matched {
            text,
            groups: &groups,
            place: Place::String,
        };
        let new = self.substitute(&matched, text::bytes(&replacement), options)?;
        Ok((groups.whole(), new))
    }

    /// The text of the whole match once the replacement has been made.
    pub(super) fn substitute(
        &self,
        matched: &Matched<'_>,
        replacement: &[u8],
        options: ReplaceOptions,
    ) -> Result<Vec<u8>, Error> {
        let (old, new) = self.expand(matched, replacement, options)?;
        let whole = matched.groups.whole();
        if old == whole {
            return Ok(new);
        }
        let before = matched.text.get(whole.start..old.start);
        Ok([before, new.into(), matched.text.get(old.end..whole.end)].concat())
    }

    /// The bytes to replace, and what replaces them.
    fn expand(
        &self,
        &Matched {
            text,
            groups,
            place,
        }: &Matched<'_>,
        replacement: &[u8],
        options: ReplaceOptions,
    ) -> Result<(Range<usize>, Vec<u8>), Error> {
        let subexp = options.subexp;
        let old = groups
            .get(subexp)
            .ok_or(Error::NoSuchSubexpression(subexp))?;
        let mut new = Vec::with_capacity(replacement.len());
        if options.literal {
            new.extend_from_slice(replacement);
        } else {
            let template = dialex_emacs::parse_template(replacement, place);
            for part in template.map_err(Error::InvalidReplacement)?.parts() {
                match part {
                    Part::Text(literal) => new.extend_from_slice(literal),
                    Part::Group(0) => new.extend_from_slice(&text.get(old.clone())),
                    Part::Group(group) => {
                        new.extend_from_slice(&text.get(groups.get(*group).unwrap_or_default()));
                    }
                    Part::Before | Part::After | Part::Case(_) => {}
                }
            }
        }
        if !options.fixedcase {
            let casing = Casing::new(&self.tables, text.unit, place);
            new = casing.adapt(&text.get(old.clone()), &new).unwrap_or(new);
        }
        Ok((old, new))
    }
}

impl<S: Storage> Buffer<S> {
    /// The groups of `found` in bytes, if they are accessible.
    fn offsets_of(&self, found: &MatchData) -> Result<Groups, Error> {
        let extent = found.groups.extent();
        self.region(extent.start, extent.end)?;
        Ok(found
            .groups
            .clone()
            .map(|position| self.at_position(position).bytes))
    }
}

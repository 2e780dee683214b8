//! Searching, splitting and replacing in strings.

use std::ops::Range;

use dialex_core::{Input, Starts};
use dialex_emacs::{Place, Syntax};
use dialex_ir::{Frontend, Purpose};

use super::buffer::Pieces;
use super::compiled::{Compiled, Sought};
use super::error::Printed;
use super::match_data::Groups;
use super::replace::Matched;
use super::text::{self, LispString, Owned};
use super::{Context, Error, MatchData, ReplaceOptions, SPLIT_STRING_DEFAULT_SEPARATORS};
use crate::scan::Scan;

/// The optional arguments of `split-string`. Its regexps are multibyte if the string is.
#[derive(Clone, Copy, Debug)]
pub struct SplitOptions<'a> {
    separators: &'a [u8],
    omit_nulls: bool,
    trim: Option<&'a [u8]>,
}

impl Default for SplitOptions<'_> {
    fn default() -> Self {
        Self::separators(SPLIT_STRING_DEFAULT_SEPARATORS).omit_nulls(true)
    }
}

impl<'a> SplitOptions<'a> {
    /// Splits at whitespace, and leaves out empty parts.
    pub fn new() -> Self {
        Self::default()
    }

    /// SEPARATORS: splits at the matches of `regexp`, and keeps empty parts.
    pub fn separators(regexp: &'a (impl LispString + ?Sized)) -> Self {
        Self {
            separators: text::bytes(regexp),
            omit_nulls: false,
            trim: None,
        }
    }

    /// OMIT-NULLS: leaves out empty parts.
    #[must_use]
    pub fn omit_nulls(self, omit_nulls: bool) -> Self {
        Self { omit_nulls, ..self }
    }

    /// TRIM: takes a match of `regexp` off both ends of each part.
    #[must_use]
    pub fn trim(self, regexp: &'a (impl LispString + ?Sized)) -> Self {
        let trim = Some(text::bytes(regexp));
        Self { trim, ..self }
    }
}

/// Searching strings.
impl Context {
    /// `string-match`: the first match in `string` at or after the index `start`.
    ///
    /// It counts the characters up to `start`. To go through a long string match by match in linear
    /// time, pass an [`IndexedStr`](crate::IndexedStr).
    pub fn string_match(
        &self,
        regexp: impl LispString,
        string: impl LispString,
        start: Option<usize>,
    ) -> Result<Option<MatchData>, Error> {
        self.match_string_from(&regexp, Sought::Regexp, &string, start)
    }

    /// `string-match-p`: the index at which [`Context::string_match`] finds a match.
    pub fn string_match_p(
        &self,
        regexp: impl LispString,
        string: impl LispString,
        start: Option<usize>,
    ) -> Result<Option<usize>, Error> {
        let found = self.string_match(regexp, string, start)?;
        Ok(found.map(|found| found.start()))
    }

    /// `posix-string-match`: as [`Context::string_match`], with the longest match.
    pub fn posix_string_match(
        &self,
        regexp: impl LispString,
        string: impl LispString,
        start: Option<usize>,
    ) -> Result<Option<MatchData>, Error> {
        self.match_string_from(&regexp, Sought::LongestRegexp, &string, start)
    }

    /// `split-string`.
    ///
    /// ```
    /// use dialex::emacs::{Context, SplitOptions};
    ///
    /// let emacs = Context::new();
    /// assert_eq!(emacs.split_string("  two words ", SplitOptions::new())?, ["two", "words"]);
    /// let fields = SplitOptions::separators(",").trim(" +");
    /// assert_eq!(emacs.split_string("a, b,, c ", fields)?, ["a", "b", "", "c"]);
    /// # Ok::<(), dialex::emacs::Error>(())
    /// ```
    pub fn split_string<'s, T: LispString + ?Sized>(
        &self,
        string: &'s T,
        options: SplitOptions<'_>,
    ) -> Result<Vec<&'s T::Slice>, Error> {
        let (emacs, text) = (self.with_bytes_like(string), self.pieces_of(string));
        let separators = emacs.compile(options.separators, Sought::Regexp, text.unit)?;
        let mut parts = Vec::new();
        let (mut scan, mut start) = (scan(text, 0, Purpose::Split), 0);
        while let Some(separator) = scan.next(separators.engine(), &mut [])? {
            parts.push(start..separator.start);
            start = separator.end;
        }
        parts.push(start..text.len());
        if let Some(trim) = options.trim {
            emacs.trim(text, &mut parts, trim)?;
        }
        parts.retain(|part| !(options.omit_nulls && part.is_empty()));
        Ok(parts
            .into_iter()
            .map(|part| text::part(string, part))
            .collect())
    }

    /// `replace-regexp-in-string`: a copy of `string` with every match replaced.
    ///
    /// As in Emacs, the result leaves out the characters before `start`.
    ///
    /// ```
    /// use dialex::emacs::{Context, ReplaceOptions};
    ///
    /// let emacs = Context::new();
    /// let text = "CAT Cat cat";
    /// let dogs = emacs.replace_regexp_in_string("cat", "dog", text, ReplaceOptions::new(), None)?;
    /// assert_eq!(dogs, "DOG Dog dog");
    /// # Ok::<(), dialex::emacs::Error>(())
    /// ```
    pub fn replace_regexp_in_string<T: LispString + ?Sized>(
        &self,
        regexp: impl LispString,
        rep: impl LispString<Slice = T::Slice>,
        string: &T,
        options: ReplaceOptions,
        start: Option<usize>,
    ) -> Result<Owned<T>, Error> {
        self.replace_each(&regexp, Sought::Regexp, string, start, |matched| {
            self.substitute(matched, text::bytes(&rep), options)
        })
    }

    /// `replace-regexp-in-string` with a function, which is given the text of each match and the
    /// match data within that text. What it returns is used as `rep` would be.
    pub fn replace_regexp_in_string_with<
        T: LispString + ?Sized,
        R: LispString<Slice = T::Slice>,
    >(
        &self,
        regexp: impl LispString,
        mut rep: impl FnMut(&T::Slice, &MatchData) -> R,
        string: &T,
        options: ReplaceOptions,
        start: Option<usize>,
    ) -> Result<Owned<T>, Error> {
        self.replace_each(&regexp, Sought::Regexp, string, start, |matched| {
            let whole = matched.groups.whole();
            let found = match_data(matched.text, matched.groups.clone(), whole.start, 0);
            let replacement = rep(text::part(string, whole), &found);
            self.substitute(matched, text::bytes(&replacement), options)
        })
    }

    /// `string-replace`: a copy of `string` with `to` for each `from`. Case is significant.
    pub fn string_replace<T: LispString + ?Sized>(
        &self,
        from: impl LispString,
        to: impl LispString<Slice = T::Slice>,
        string: &T,
    ) -> Result<Owned<T>, Error> {
        if text::bytes(&from).is_empty() {
            return Err(Error::InvalidArgument("Wrong length argument: 0".into()));
        }
        let exact = self.with_case_fold_search(false);
        exact.replace_each(&from, Sought::String, string, None, |_| {
            Ok(text::bytes(&to).to_vec())
        })
    }

    fn replace_each<T: LispString + ?Sized>(
        &self,
        source: &impl LispString,
        sought: Sought,
        string: &T,
        start: Option<usize>,
        mut replace: impl FnMut(&Matched<'_>) -> Result<Vec<u8>, Error>,
    ) -> Result<Owned<T>, Error> {
        let text = self.pieces_of(string);
        let compiled = self.compile(source, sought, text.unit)?;
        let mut copied = offset_of(string, text, start)?;
        let mut result = Vec::with_capacity(text.len() - copied);
        let mut scan = scan(text, copied, Purpose::Replace);
        let mut spans = compiled.engine().new_groups();
        while let Some(whole) = scan.next(compiled.engine(), &mut spans)? {
            result.extend_from_slice(&text.front[copied..whole.start]);
            copied = whole.end;
            let (groups, place) = (&Groups::new(whole, &spans), Place::String);
            result.extend(replace(&Matched {
                text,
                groups,
                place,
            })?);
        }
        result.extend_from_slice(&text.front[copied..]);
        Ok(text::owned::<T>(result))
    }

    fn match_string_from(
        &self,
        regexp: &impl LispString,
        sought: Sought,
        string: &impl LispString,
        start: Option<usize>,
    ) -> Result<Option<MatchData>, Error> {
        let text = self.pieces_of(string);
        let from = offset_of(string, text, start)?;
        let compiled = self.compile(regexp, sought, text.unit)?;
        let found = search(&compiled, text, from)?;
        Ok(found.map(|groups| match_data(text, groups, from, start.unwrap_or(0))))
    }

    fn trim(&self, text: Pieces<'_>, parts: &mut [Range<usize>], trim: &[u8]) -> Result<(), Error> {
        let leading = self.compile(trim, Sought::Regexp, text.unit)?;
        // Quirk: with no group around it, only the last alternative is tied to the end.
        let trailing = self.compile_between("", trim, r"\'", text.unit)?;
        for part in parts {
            let input = Input {
                start: part.start,
                starts: Starts::Anchored,
                end: part.end,
                ..Input::new(text.front)
            };
            if let Some(found) = leading.search(&input)? {
                part.start = found.whole().end;
            }
            if let Some(found) = search(&trailing, text.slice(part.clone()), 0)? {
                part.end = part.start + found.whole().start;
            }
        }
        Ok(())
    }

    fn pieces_of<'s>(&self, string: &'s (impl LispString + ?Sized)) -> Pieces<'s> {
        Pieces::whole(text::bytes(string), self.unit_of(string))
    }
}

fn search(compiled: &Compiled, text: Pieces<'_>, start: usize) -> Result<Option<Groups>, Error> {
    let input = Input::new(text.front);
    compiled.search(&Input { start, ..input })
}

fn scan(text: Pieces<'_>, start: usize, purpose: Purpose) -> Scan<'_> {
    let input = Input::new(text.front);
    Scan::new(Syntax::String.iteration(purpose), Input { start, ..input })
}

fn offset_of(
    string: &(impl LispString + ?Sized),
    text: Pieces<'_>,
    index: Option<usize>,
) -> Result<usize, Error> {
    let index = index.unwrap_or(0);
    let offset = text::offset(string, text.unit, index);
    offset.ok_or_else(|| Error::out_of_range(Printed(text.front), index))
}

/// The match data for `groups`, given that `offset`, which is not past them, is at `index`.
fn match_data(text: Pieces<'_>, groups: Groups, offset: usize, index: usize) -> MatchData {
    let start = groups.whole().start;
    let index = index + text.count(offset..start);
    MatchData {
        groups: groups.map(|end| index + text.count(start..end)),
        unit: text.unit,
    }
}

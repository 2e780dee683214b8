//! `perform-replace`.

mod walk;

use std::borrow::Cow;

use dialex_emacs::{Fault, Place, parse_template};
use dialex_ir::Unit;

use super::compiled::Sought;
use super::search::Direction;
use super::text::{self, LispString};
use super::{Buffer, Context, Error, MatchData, ReplaceOptions, StorageMut};
use walk::Walk;

/// An answer to the question whether to replace a match, as `query-replace-map` names them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Answer {
    /// Replace it.
    Act,
    /// Leave it.
    Skip,
    /// Leave it, and stop.
    Exit,
    /// Replace it, and stop.
    ActAndExit,
    /// Replace it and all the rest, with no more questions.
    Automatic,
}

/// A match that [`Context::perform_replace`] has come to.
#[derive(Debug)]
pub struct Occurrence<'a, S> {
    buffer: &'a Buffer<S>,
    found: MatchData,
    replaced: usize,
}

impl<S> Occurrence<'_, S> {
    /// The buffer, with the replacements so far.
    pub fn buffer(&self) -> &Buffer<S> {
        self.buffer
    }

    /// Where the match is.
    pub fn match_data(&self) -> &MatchData {
        &self.found
    }

    /// The number of replacements already made.
    pub fn replaced(&self) -> usize {
        self.replaced
    }
}

/// What [`Context::perform_replace`] replaces matches with. A string converts into this.
pub struct Replacements<'a, S>(Box<Supply<'a, S>>);

type Supply<'a, S> = dyn FnMut(&Occurrence<'_, S>) -> Cow<'a, [u8]> + 'a;

impl<'a, S> Replacements<'a, S> {
    /// Each of `strings` in turn, for `repeat_count` replacements each, and then round again. With
    /// no strings, matches are deleted.
    pub fn cycle(strings: &'a [impl LispString], repeat_count: usize) -> Self {
        Self(Box::new(move |at| {
            let turn = (at.replaced / repeat_count.max(1)).checked_rem(strings.len());
            turn.map_or(&[][..], |turn| text::bytes(&strings[turn]))
                .into()
        }))
    }

    /// What `function` returns for each match.
    pub fn function<R: Into<Vec<u8>>>(
        mut function: impl FnMut(&Occurrence<'_, S>) -> R + 'a,
    ) -> Self {
        Self(Box::new(move |at| function(at).into().into()))
    }
}

impl<'a, S, T: LispString + ?Sized> From<&'a T> for Replacements<'a, S> {
    fn from(string: &'a T) -> Self {
        let string = text::bytes(string);
        Self(Box::new(move |_| string.into()))
    }
}

impl<S> std::fmt::Debug for Replacements<'_, S> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Replacements").finish_non_exhaustive()
    }
}

/// The flags and region of `perform-replace`. At first all are `nil`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct QueryOptions {
    regexp: bool,
    delimited: bool,
    region: Option<(usize, usize)>,
    direction: Direction,
}

impl QueryOptions {
    /// A literal search from point to the end of the accessible portion.
    pub fn new() -> Self {
        Self::default()
    }

    /// REGEXP-FLAG: what is searched for is a regexp, and backslashes in replacements are special.
    #[must_use]
    pub fn regexp(self, regexp: bool) -> Self {
        Self { regexp, ..self }
    }

    /// DELIMITED-FLAG: only matches between word boundaries count. As in Emacs, the words of a
    /// literal string may then have any punctuation between them.
    #[must_use]
    pub fn delimited(self, delimited: bool) -> Self {
        Self { delimited, ..self }
    }

    /// START and END: only the text between two positions is searched.
    #[must_use]
    pub fn region(self, start: usize, end: usize) -> Self {
        let region = Some((start, end));
        Self { region, ..self }
    }

    /// BACKWARD: the search goes towards the start of the buffer.
    #[must_use]
    pub fn backward(self, backward: bool) -> Self {
        let direction = match backward {
            true => Direction::Backward,
            false => Direction::Forward,
        };
        Self { direction, ..self }
    }
}

/// Replacing with questions.
impl Context {
    /// `perform-replace`: asks `query` about each match of `from`, and returns how many were
    /// replaced. For a QUERY-FLAG of `nil`, answer [`Answer::Automatic`].
    ///
    /// If `from` has an upper-case letter, case is neither ignored nor converted.
    ///
    /// ```
    /// use dialex::emacs::{Answer, Buffer, Context, QueryOptions};
    ///
    /// let mut buffer = Buffer::from("Cat, cat, CAT, cat");
    /// let mut answers = [Answer::Act, Answer::Skip, Answer::ActAndExit].into_iter();
    /// let (emacs, options) = (Context::new(), QueryOptions::new());
    /// emacs.perform_replace(&mut buffer, "cat", "dog", options, |_| answers.next().unwrap())?;
    /// assert_eq!(buffer.to_string(), "Dog, cat, DOG, cat");
    /// # Ok::<(), dialex::emacs::Error>(())
    /// ```
    pub fn perform_replace<'r, S: StorageMut>(
        &self,
        buffer: &mut Buffer<S>,
        from: impl LispString,
        replacements: impl Into<Replacements<'r, S>>,
        options: QueryOptions,
        mut query: impl FnMut(&Occurrence<'_, S>) -> Answer,
    ) -> Result<usize, Error> {
        let ignore_case = self.case_fold_search() && !self.has_upper_case(&from, options.regexp);
        let emacs = self.with_case_fold_search(ignore_case);
        let replacing = ReplaceOptions::new().literal(!options.regexp);
        let replacing = replacing.fixedcase(!(ignore_case && self.case_replace()));
        let mut walk = Walk::new(&emacs, buffer, &from, options)?;
        let Replacements(mut supply) = replacements.into();
        let (mut answer, mut replaced) = (Answer::Skip, 0);
        while !matches!(answer, Answer::Exit | Answer::ActAndExit)
            && let Some(groups) = walk.next(buffer)?
        {
            let found = buffer.match_data(groups.clone());
            let occurrence = Occurrence {
                buffer,
                found,
                replaced,
            };
            let replacement = supply(&occurrence);
            if options.regexp {
                // Emacs's prompt shows the replacement, so a bad one is refused before any answer.
                parse_template(&replacement, Place::String).map_err(Error::InvalidReplacement)?;
            }
            if answer != Answer::Automatic {
                answer = query(&occurrence);
            }
            if !matches!(answer, Answer::Skip | Answer::Exit) {
                let edit = emacs.edit(buffer, &groups, &replacement, replacing)?;
                buffer.goto_char(options.direction.far_end(edit.old.start..edit.new_end));
                replaced += 1;
            }
        }
        Ok(replaced)
    }

    /// Whether `from` asks for a case: by a capital that is no part of a backslash construct, or
    /// by `[:upper:]` or `[:lower:]` in a bracket expression.
    fn has_upper_case(&self, from: &impl LispString, is_regexp: bool) -> bool {
        let (source, unit) = (text::bytes(from), self.unit_of(from));
        let mut escaped = false;
        let has_capital = unit.chars(source).any(|code| {
            let was_escaped = escaped;
            escaped = is_regexp && !escaped && code == u32::from('\\');
            let is_raw = unit == Unit::Byte && code >= 0x80;
            !was_escaped && !is_raw && self.tables.case.is_upper(code)
        });
        let names_case = |name: &[u8]| name == b"[:upper:]" || name == b"[:lower:]";
        let in_brackets = |at| match self.compile(&source[..at], Sought::Regexp, unit) {
            Err(Error::InvalidRegexp(cause)) => cause.fault() == Some(&Fault::UnmatchedBracket),
            _ => false,
        };
        let class = source.windows("[:upper:]".len()).position(names_case);
        has_capital || (is_regexp && class.is_some_and(in_brackets))
    }
}

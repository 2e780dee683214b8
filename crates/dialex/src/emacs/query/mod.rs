//! `perform-replace`.

mod arguments;
mod session;
mod walk;

use dialex_emacs::Fault;
use dialex_ir::Unit;

use super::compiled::Sought;
use super::text::{self, LispString};
use super::{Buffer, Context, Error, StorageMut};

pub use arguments::{Answer, Occurrence, QueryOptions, Replacements};
pub use session::QueryReplace;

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
        let mut session = self.query_replace(buffer, from, replacements, options)?;
        while let Some(occurrence) = session.occurrence() {
            let answer = query(&occurrence);
            session.answer(answer)?;
        }
        Ok(session.replaced())
    }

    /// [`Context::perform_replace`] a question at a time, for an editor's event loop and for the
    /// answers that edit. It goes to the first match.
    pub fn query_replace<'b, 'r, S: StorageMut>(
        &self,
        buffer: &'b mut Buffer<S>,
        from: impl LispString,
        replacements: impl Into<Replacements<'r, S>>,
        options: QueryOptions,
    ) -> Result<QueryReplace<'b, 'r, S>, Error> {
        let ignore_case = self.case_fold_search() && !self.has_upper_case(&from, options.regexp);
        QueryReplace::start(
            self.with_case_fold_search(ignore_case),
            buffer,
            &from,
            replacements.into(),
            options,
        )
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

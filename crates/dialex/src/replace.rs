//! Replacing matches.

use std::borrow::Cow;
use std::fmt;
use std::ops::Range;

use dialex_core::{GroupSpan, SearchError};
use dialex_ir::{Error, Iteration, Purpose, TemplateCheck};

use crate::engine::Engine;
use crate::expand::{adapt_case, expand};
use crate::iter::Found;
use crate::scan::Scan;
use crate::{Captures, Match, Replacer, Search, Text};

/// Why nothing was replaced.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ReplaceError {
    /// The dialect rejects the template.
    Template(Error),
    /// A search gave no answer.
    Search(SearchError),
}

impl fmt::Display for ReplaceError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            ReplaceError::Template(error) => write!(f, "in the template: {error}"),
            ReplaceError::Search(error) => error.fmt(f),
        }
    }
}

impl std::error::Error for ReplaceError {}

impl From<SearchError> for ReplaceError {
    fn from(error: SearchError) -> Self {
        ReplaceError::Search(error)
    }
}

/// A text, and which of its matches to replace.
pub(crate) struct Replacing<'r, 't, T: Text + ?Sized> {
    pub engine: &'r Engine,
    pub search: Search<'t, T>,
    /// The most matches to replace; 0 for all.
    pub limit: usize,
}

impl<'t, T: Text + ?Sized> Replacing<'_, 't, T> {
    pub fn with(&self, mut replacer: impl Replacer<T>) -> Result<Cow<'t, T>, ReplaceError> {
        if let Some(template) = replacer.as_template() {
            return self.with_template(template);
        }
        let iteration = self.engine.frontend().iteration(Purpose::Replace);
        if let Some(fixed) = replacer.no_expansion() {
            return self.with_bytes(iteration, vec![None], |_, _, out| {
                out.extend_from_slice((*fixed).as_ref());
                Ok(())
            });
        }
        let (text, mut out, mut copied) = (self.search.text, None, 0);
        let length = text.as_ref().len();
        self.for_each_match(iteration, self.engine.new_groups(), |found, groups| {
            let out = out.get_or_insert_with(|| T::with_capacity(length));
            Match::new(text, copied..found.start)?.text().append_to(out);
            copied = found.end;
            replacer.replace_append(&Captures::new(self.engine, text, groups.into())?, out);
            Ok(())
        })?;
        let Some(mut out) = out else {
            return Ok(Cow::Borrowed(text));
        };
        Match::new(text, copied..length)?.text().append_to(&mut out);
        Ok(Cow::Owned(out))
    }

    fn with_template(&self, source: &[u8]) -> Result<Cow<'t, T>, ReplaceError> {
        let (engine, input) = (self.engine, self.search.input());
        let frontend = engine.frontend();
        let template = frontend.parse_template(source, engine.pattern());
        let template = template.map_err(ReplaceError::Template);
        let groups = match (&template, frontend.template_check()) {
            (Err(error), TemplateCheck::BeforeSearch) => return Err(error.clone()),
            (Ok(template), _) if template.uses_groups() => engine.new_groups(),
            _ => vec![None],
        };
        let iteration = frontend.replacing(engine.source(), source, input.start);
        self.with_bytes(iteration, groups, |found, groups, out| {
            let (template, from) = (template.as_ref().map_err(Clone::clone)?, out.len());
            expand(engine, template, input.front, groups, out);
            adapt_case(engine, &input.front[found], out, from);
            Ok(())
        })
    }

    /// Works in bytes, so that a match may split a character as long as the result is whole.
    fn with_bytes(
        &self,
        iteration: Iteration,
        groups: Vec<GroupSpan>,
        mut append: impl FnMut(Range<usize>, &[GroupSpan], &mut Vec<u8>) -> Result<(), ReplaceError>,
    ) -> Result<Cow<'t, T>, ReplaceError> {
        let (text, mut out, mut copied) = (self.search.text.as_ref(), None, 0);
        self.for_each_match(iteration, groups, |found, groups| {
            let out = out.get_or_insert_with(|| Vec::with_capacity(text.len()));
            out.extend_from_slice(&text[copied..found.start]);
            copied = found.end;
            append(found, groups, out)
        })?;
        let Some(mut out) = out else {
            return Ok(Cow::Borrowed(self.search.text));
        };
        out.extend_from_slice(&text[copied..]);
        Ok(Cow::Owned(
            T::from_bytes(out).ok_or(SearchError::SplitsCharacter)?,
        ))
    }

    fn for_each_match(
        &self,
        iteration: Iteration,
        mut groups: Vec<GroupSpan>,
        mut visit: impl FnMut(Range<usize>, &[GroupSpan]) -> Result<(), ReplaceError>,
    ) -> Result<(), ReplaceError> {
        // A tool's function for one match may search at the end, where its loop for all does not.
        if self.limit == 1 {
            let first =
                Scan::new(iteration, self.search.input()).first(self.engine, &mut groups)?;
            return first.map_or(Ok(()), |found| visit(found, &groups));
        }
        let (mut matches, mut replaced) = (Found::new(self.engine, iteration, self.search), 0);
        while let Some(found) = matches.next(&mut groups)? {
            visit(found, &groups)?;
            replaced += 1;
            if replaced == self.limit {
                break;
            }
        }
        Ok(())
    }
}

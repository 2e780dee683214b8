//! Replacing matches.

use std::borrow::Cow;
use std::fmt;

use dialex_core::SearchError;
use dialex_ir::{Error, Purpose, TemplateCheck};

use crate::engine::Engine;
use crate::expand::{adapt_case, expand};
use crate::iter::Found;
use crate::scan::Scan;
use crate::{Captures, Search, Text};

/// What a match is replaced with: a template in the dialect's syntax, a [`NoExpand`], or a closure
/// from [`Captures`] to text. Only a template's result follows the match's case in Emacs.
pub trait Replacer<T: Text + ?Sized = str>: sealed::Replacer<T> {}

impl<T: Text + ?Sized, R: sealed::Replacer<T>> Replacer<T> for R {}

/// A replacement that is taken as it is, and not as a template.
#[derive(Debug)]
pub struct NoExpand<'a, T: Text + ?Sized = str>(pub &'a T);

mod sealed {
    use super::{Captures, NoExpand, Text};

    pub trait Replacer<T: Text + ?Sized> {
        fn template(&self) -> Option<&[u8]> {
            None
        }

        /// Appends the replacement, if there is no template.
        fn append(&mut self, _captures: &Captures<'_, T>, _out: &mut Vec<u8>) {}
    }

    macro_rules! templates {
        ($(impl[$($generics:tt)*] $text:ty: $template:ty;)*) => {$(
            impl<$($generics)*> Replacer<$text> for $template {
                fn template(&self) -> Option<&[u8]> {
                    Some(self.as_ref())
                }
            }
        )*};
    }

    templates! {
        impl[T: Text + ?Sized] T: &str;
        impl[T: Text + ?Sized] T: String;
        impl[T: Text + ?Sized] T: &String;
        impl[] [u8]: &[u8];
        impl[] [u8]: Vec<u8>;
        impl[] [u8]: &Vec<u8>;
        impl[const N: usize] [u8]: &[u8; N];
    }

    impl<T: Text + ?Sized> Replacer<T> for NoExpand<'_, T> {
        fn append(&mut self, _: &Captures<'_, T>, out: &mut Vec<u8>) {
            out.extend_from_slice(self.0.as_ref());
        }
    }

    impl<T: Text + ?Sized, F: FnMut(&Captures<'_, T>) -> R, R: AsRef<T>> Replacer<T> for F {
        fn append(&mut self, captures: &Captures<'_, T>, out: &mut Vec<u8>) {
            out.extend_from_slice(self(captures).as_ref().as_ref());
        }
    }
}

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

/// Which matches are replaced.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Extent {
    First,
    All,
}

pub(crate) fn replace<'t, T: Text + ?Sized>(
    engine: &Engine,
    search: Search<'t, T>,
    mut replacer: impl Replacer<T>,
    extent: Extent,
) -> Result<Cow<'t, T>, ReplaceError> {
    let (frontend, input) = (engine.frontend(), search.input());
    let template = replacer
        .template()
        .map(|template| frontend.parse_template(template, engine.pattern()));
    if let (Some(Err(error)), TemplateCheck::BeforeSearch) = (&template, frontend.template_check())
    {
        return Err(ReplaceError::Template(error.clone()));
    }
    let iteration = match replacer.template() {
        Some(template) => frontend.replacing(engine.source(), template, input.start),
        None => frontend.iteration(Purpose::Replace),
    };
    let mut groups = match &template {
        Some(Ok(template)) if !template.uses_groups() => vec![None],
        _ => engine.new_groups(),
    };
    let mut matches = Found::new(engine, iteration, search);
    let mut next = match extent {
        Extent::First => Scan::new(iteration, input).first(engine, &mut groups)?,
        Extent::All => matches.next(&mut groups)?,
    };
    if next.is_none() {
        return Ok(Cow::Borrowed(search.text));
    }
    let template = template.transpose().map_err(ReplaceError::Template)?;
    let (text, mut out, mut copied) = (input.front, Vec::with_capacity(input.front.len()), 0);
    while let Some(found) = next {
        out.extend_from_slice(&text[copied..found.start]);
        copied = found.end;
        if let Some(template) = &template {
            let from = out.len();
            expand(engine, template, text, &groups, &mut out);
            adapt_case(engine, &text[found], &mut out, from);
        } else {
            replacer.append(
                &Captures::new(engine, search.text, groups.clone())?,
                &mut out,
            );
        }
        next = if extent == Extent::All {
            matches.next(&mut groups)?
        } else {
            None
        };
    }
    out.extend_from_slice(&text[copied..]);
    Ok(Cow::Owned(
        T::from_bytes(out).ok_or(SearchError::SplitsCharacter)?,
    ))
}

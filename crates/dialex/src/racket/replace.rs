//! The functions that replace matches.

use std::borrow::{Borrow, Cow};
use std::fmt;
use std::io::Read;

use dialex_core::GroupSpan;
use dialex_ir::{Iteration, Origin, Purpose, Template};
use dialex_racket::{parse_template, quote};

use super::compile::escaped;
use super::input::Source;
use super::input::sealed::Sealed;
use super::{Input, MatchError, Piece, Regexp, Sort};
use crate::engine::Engine;
use crate::expand::expand;
use crate::scan::Scan;

type Procedure<'a, S> = dyn FnMut(&[Option<<S as ToOwned>::Owned>]) -> <S as ToOwned>::Owned + 'a;

/// What a match is replaced with: a template, or a closure given to [`Insert::with`].
///
/// Any string is a template, and so are bytes where the result is bytes. In one, `&` and `\0` are
/// the match, `\n` is group `n`, `\&` and `\\` are those characters, and `\$` is nothing.
pub struct Insert<'a, S: Sort + ?Sized>(Kind<'a, S>);

enum Kind<'a, S: Sort + ?Sized> {
    Template(Template),
    Procedure(Box<Procedure<'a, S>>),
}

impl<'a, S: Sort + ?Sized> Insert<'a, S> {
    /// Inserts, as it is, what `procedure` makes of the match and its groups.
    pub fn with(procedure: impl FnMut(&[Option<S::Owned>]) -> S::Owned + 'a) -> Self {
        Self(Kind::Procedure(Box::new(procedure)))
    }

    fn append(&mut self, engine: &Engine, text: &[u8], groups: &[GroupSpan], out: &mut Vec<u8>) {
        match &mut self.0 {
            Kind::Template(template) => expand(engine, template, text, groups, out),
            Kind::Procedure(procedure) => {
                let piece =
                    |span: &GroupSpan| span.map(|(start, end)| S::own(text[start..end].to_vec()));
                let inserted = procedure(&groups.iter().map(piece).collect::<Vec<_>>());
                out.extend_from_slice(Borrow::<S>::borrow(&inserted).as_ref());
            }
        }
    }
}

impl<S: Sort + ?Sized, R: AsRef<S> + ?Sized> From<&R> for Insert<'_, S> {
    fn from(template: &R) -> Self {
        Self(Kind::Template(parse_template(template.as_ref().as_ref())))
    }
}

impl<S: Sort + ?Sized> fmt::Debug for Insert<'_, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Kind::Template(template) => f.debug_tuple("Insert").field(template).finish(),
            Kind::Procedure(_) => f.debug_tuple("Insert").finish_non_exhaustive(),
        }
    }
}

/// Which matches are replaced.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Extent {
    First,
    All,
}

fn replaced<S: Sort + ?Sized, T: ?Sized>(
    engine: &Engine,
    mut input: Input<'_, T>,
    mut insert: Insert<'_, S>,
    extent: Extent,
) -> Result<Vec<u8>, MatchError> {
    let mut bounds = input.bounds()?;
    let mut drained = Vec::new();
    let whole = match &mut input.source {
        Source::Port(port) => {
            let length = port.read_to_end(&mut drained)?;
            bounds = bounds.start.min(length)..bounds.end.min(length);
            &drained
        }
        in_memory => in_memory.at_hand(),
    };
    let text: Cow<[u8]> = match input.prefix {
        [] => whole[bounds.clone()].into(),
        prefix => [prefix, &whole[bounds.clone()]].concat().into(),
    };
    let purpose = if bounds.len() == whole.len() {
        Purpose::Replace
    } else {
        Purpose::List
    };
    let iteration = Iteration {
        start: Origin::InContext,
        ..engine.frontend().iteration(purpose)
    };
    let mut search = dialex_core::Input::new(&text);
    search.start = input.prefix.len();

    let (mut scan, mut groups) = (Scan::new(iteration, search), engine.new_groups());
    let (mut out, mut copied) = (whole[..bounds.start].to_vec(), search.start);
    while let Some(found) = scan.next(engine, &mut groups)? {
        out.extend_from_slice(&text[copied..found.start]);
        insert.append(engine, &text, &groups, &mut out);
        copied = found.end;
        if extent == Extent::First {
            break;
        }
    }
    out.extend_from_slice(&whole[bounds.start + copied - search.start..]);
    Ok(out)
}

/// `regexp-replace`: `input` with its first match replaced. A port is read to its end first.
///
/// ```
/// use dialex::racket::{Insert, regexp, regexp_replace};
///
/// let mi = regexp("mi")?;
/// assert_eq!(regexp_replace(&mi, "mi casa", "<&>")?, "<mi> casa");
/// let shout = Insert::<str>::with(|groups| groups[0].as_deref().unwrap().to_uppercase());
/// assert_eq!(regexp_replace(&mi, "mi casa", shout)?, "MI casa");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn regexp_replace<'a, P: Sort + ?Sized, T: Sort + ?Sized + 'a>(
    pattern: &Regexp<P>,
    input: impl Into<Input<'a, T>>,
    insert: impl Into<Insert<'a, P::In<T>>>,
) -> Result<Piece<P, T>, MatchError> {
    replaced(&pattern.engine, input.into(), insert.into(), Extent::First).map(P::In::<T>::own)
}

/// `regexp-replace*`: `input` with every match between its start and end replaced.
///
/// As in Racket, on a whole text the search moves on by a character after an empty match. On a
/// part of one it first looks for a longer match there, as `regexp-match*` does.
pub fn regexp_replace_all<'a, P: Sort + ?Sized, T: Sort + ?Sized + 'a>(
    pattern: &Regexp<P>,
    input: impl Into<Input<'a, T>>,
    insert: impl Into<Insert<'a, P::In<T>>>,
) -> Result<Piece<P, T>, MatchError> {
    replaced(&pattern.engine, input.into(), insert.into(), Extent::All).map(P::In::<T>::own)
}

/// `regexp-replaces`: [`regexp_replace_all`] with each pattern and insert in turn.
///
/// ```
/// use dialex::racket::{regexp, regexp_replaces};
///
/// let steps = [(&regexp("-")?, "_"), (&regexp(r"(.*)\?$")?, r"is_\1")];
/// assert_eq!(regexp_replaces("zero-or-more?", steps)?, "is_zero_or_more");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn regexp_replaces<'a, P: Sort + ?Sized + 'a, T: Sort + ?Sized>(
    input: &T,
    replacements: impl IntoIterator<Item = (&'a Regexp<P>, impl Into<Insert<'a, P::In<T>>>)>,
) -> Result<Piece<P, T>, MatchError> {
    let mut text = input.as_ref().to_vec();
    for (pattern, insert) in replacements {
        text = replaced(
            &pattern.engine,
            Input::from(&text),
            insert.into(),
            Extent::All,
        )?;
    }
    Ok(P::In::<T>::own(text))
}

/// `regexp-replace-quote`: a template that inserts `text` as it is.
pub fn regexp_replace_quote<T: Sort + ?Sized>(text: &T) -> T::Owned {
    T::own(escaped(text, quote::is_template_operator))
}

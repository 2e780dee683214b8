//! The `rx` notation, and `regexp-opt`.
//!
//! As in Emacs, a form is turned into a string regexp, and that is parsed. Each character of the
//! string remembers the form that it came from, so nodes and errors have spans in the `rx` source.

mod bracket;
mod definitions;
mod errors;
pub mod lisp;
mod names;
mod opt;
mod output;
mod scan;
mod sets;
#[cfg(test)]
mod tests;
mod translate;

use dialex_ir::{Error, Flags, Frontend, Limits, Node, Pattern, Span, Unit};

pub use definitions::Definitions;
pub use errors::is_undefined_name;
pub use names::UNMATCHABLE;
#[cfg(feature = "print")]
pub(crate) use names::{CATEGORY_NAMES, SYNTAX_NAMES};
pub use opt::{Paren, regexp_opt, regexp_opt_charset};
pub use output::Regexp;
pub use translate::{Environment, Evaluate, Grouping};

use crate::Syntax;
use errors::Fault;
use lisp::{Datum, Reader};

/// The string regexp of one `rx` form.
///
/// So that Lisp can be pasted, the form may stand inside `rx`, `rx-to-string`, `rx-let` or
/// `rx-let-eval`, and may follow `rx-define` forms.
pub fn translate(source: &[u8], unit: Unit, limits: &Limits) -> Result<Regexp, Error> {
    let whole = Span::new(0, source.len());
    let data = Reader::new(source, unit, limits)?.collect::<Result<Vec<_>, _>>()?;
    let mut definitions = Definitions::default();
    let forms = unwrap(&data, whole, &mut definitions)?;
    let environment = Environment {
        definitions: &definitions,
        evaluate: &|_| None,
        unit,
        limits,
    };
    environment.translate(forms, whole, Grouping::NoGroup)
}

/// Parses what [`translate()`] takes.
pub(crate) fn parse(source: &[u8], flags: Flags, limits: &Limits) -> Result<Pattern, Error> {
    let (unit, whole) = (flags.unit(), Span::new(0, source.len()));
    let (regexp, origins) = translate(source, unit, limits)?.encode(unit)?;
    let origin = |span: Span| {
        let at = |offset: usize| origins.get(offset).or(origins.last()).copied();
        let ends = at(span.start).zip(at(span.end.saturating_sub(1).max(span.start)));
        ends.map_or(whole, |(first, last)| first.to(last))
    };
    let moved = |error: Error| {
        let span = origin(error.span().into());
        error.at(span)
    };
    let parsed = Syntax::String
        .parse(&regexp, flags, limits)
        .map_err(moved)?;
    let pattern = Pattern::new(respan(parsed.root(), &origin), parsed.semantics(), limits)?;
    Ok(pattern.with_groups_up_to(parsed.group_count()))
}

fn respan(node: &Node, origin: &impl Fn(Span) -> Span) -> Node {
    let moved = node.map_children(|child| respan(child, origin));
    moved.with_span(origin(node.span()))
}

/// The `rx` forms inside the Lisp `body` at `span`, once the definitions around them are noted.
fn unwrap<'a>(
    mut body: &'a [Datum],
    span: Span,
    definitions: &mut Definitions,
) -> Result<&'a [Datum], Error> {
    while let [first, rest @ ..] = body
        && let Some(("rx-define", parts)) = first.call()
    {
        definitions.define(parts, first.span)?;
        body = rest;
    }
    let only = match body {
        [only] => only,
        [] => return Err(Fault::EndOfFile.at(span)),
        [_, extra, ..] => {
            let error = Fault::Trailing.at(extra.span);
            return Err(error.with_help("put several forms inside (seq …)"));
        }
    };
    let constant = |datum: &'a Datum| {
        let computed = || Error::unsupported("this takes a quoted form, not Lisp code", datum.span);
        datum.constant().ok_or_else(computed)
    };
    let (bindings, inner) = match only.call() {
        Some(("rx", forms)) => return Ok(forms),
        Some(("rx-to-string", [form] | [form, _])) => {
            return constant(form).map(std::slice::from_ref);
        }
        Some(("rx-let", [bindings, inner @ ..])) => (bindings, inner),
        Some(("rx-let-eval", [bindings, inner @ ..])) => (constant(bindings)?, inner),
        _ => return Ok(body),
    };
    definitions.bind(bindings)?;
    unwrap(inner, only.span, definitions)
}

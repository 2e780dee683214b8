//! The forms that `rx-define` and `rx-let` add, and their expansion.

use std::collections::HashMap;
use std::sync::Arc;

use dialex_ir::{Error, Span};

use super::errors::{Fault, Flaw};
use super::lisp::{Datum, Value};
use super::names;

/// User-defined `rx` forms, by name.
#[derive(Clone, Debug, Default)]
pub struct Definitions(HashMap<Arc<str>, Definition>);

#[derive(Clone, Debug)]
pub(super) struct Definition {
    name: Arc<str>,
    /// None for a definition that is used as a bare symbol.
    parameters: Option<Arc<[Datum]>>,
    body: Datum,
    /// The objects in the body, which each expansion copies.
    pub size: usize,
}

/// Each parameter, with the forms that take its place.
type Arguments<'a> = HashMap<&'a str, &'a [Datum]>;

impl Definitions {
    /// Adds the definition whose `parts` are `NAME [ARGLIST] FORM`, written at `span`.
    pub fn define(&mut self, parts: &[Datum], span: Span) -> Result<(), Error> {
        let nil = Datum::new(Value::List([].into()), span);
        let (head, rest) = parts.split_first().unwrap_or((&nil, &[]));
        let bad_name = || Fault::DefinitionName(head.to_string()).at(head.span);
        let name = head.symbol().ok_or_else(bad_name)?;
        if names::is_built_in(name) {
            return Err(Fault::BuiltIn(name.into()).at(head.span));
        }
        let flawed = |flaw| Fault::Definition(name.into(), flaw);
        let (parameters, body) = match rest {
            [body] => (None, body),
            [list, body] => match &list.value {
                Value::List(all) if all.iter().all(|parameter| parameter.symbol().is_some()) => {
                    (Some(all.clone()), body)
                }
                _ => return Err(flawed(Flaw::Parameters(list.to_string())).at(list.span)),
            },
            _ => {
                let rest = Datum::new(Value::List(rest.into()), span);
                return Err(flawed(Flaw::Shape(rest.to_string())).at(span));
            }
        };
        let definition = Definition {
            name: name.into(),
            parameters,
            body: body.clone(),
            size: size(body),
        };
        self.0.insert(name.into(), definition);
        Ok(())
    }

    /// Adds the `bindings` of an `rx-let`. Of two with one name, the first holds.
    pub fn bind(&mut self, bindings: &Datum) -> Result<(), Error> {
        for binding in proper_list(bindings)?.iter().rev() {
            self.define(proper_list(binding)?, binding.span)?;
        }
        Ok(())
    }

    /// How many forms are defined.
    pub fn count(&self) -> usize {
        self.0.len()
    }

    /// The definition that `form` uses, if it uses one.
    pub(super) fn used_by(&self, form: &Datum) -> Option<&Definition> {
        self.0
            .get(form.symbol().or(form.call().map(|call| call.0))?)
    }

    /// Fails if `definition` leads back to itself. That is only worth asking once an expansion has
    /// gone too deep.
    pub(super) fn check_not_recursive(&self, definition: &Definition) -> Result<(), Fault> {
        let mut unseen: HashMap<_, _> = self
            .0
            .iter()
            .map(|(name, definition)| (&**name, definition))
            .collect();
        let mut pending = vec![&definition.body];
        while let Some(datum) = pending.pop() {
            pending.extend(datum.children());
            match datum.symbol().and_then(|name| unseen.remove(name)) {
                Some(used) if used.name == definition.name => {
                    return Err(definition.flawed(Flaw::Recursive));
                }
                Some(used) => pending.push(&used.body),
                None => {}
            }
        }
        Ok(())
    }
}

fn size(datum: &Datum) -> usize {
    1 + datum.children().iter().map(size).sum::<usize>()
}

pub(super) fn proper_list(datum: &Datum) -> Result<&[Datum], Error> {
    datum.list().ok_or_else(|| {
        let tail = datum.children().last().unwrap_or(datum);
        Fault::NotAList(tail.to_string()).at(tail.span)
    })
}

impl Definition {
    /// What `form`, a use of this definition, stands for. All but its arguments is blamed on `form`,
    /// since the definition may come from another source.
    pub(super) fn expand(&self, form: &Datum) -> Result<Datum, Error> {
        let flawed = |flaw| self.flawed(flaw).at(form.span);
        let arguments = match (&self.parameters, form.call()) {
            (None, None) => Arguments::new(),
            (None, Some(_)) => return Err(flawed(Flaw::TakesNoArguments)),
            (Some(_), None) => return Err(flawed(Flaw::TakesArguments)),
            (Some(parameters), Some((_, given))) => assign(parameters, given).map_err(flawed)?,
        };
        let mut results = Vec::new();
        substitute(&self.body, &arguments, form.span, &mut results);
        let [result] = results.try_into().map_err(|_| flawed(Flaw::NotOneValue))?;
        Ok(result)
    }

    fn flawed(&self, flaw: Flaw) -> Fault {
        Fault::Definition(self.name.to_string(), flaw)
    }
}

fn assign<'a>(parameters: &'a [Datum], given: &'a [Datum]) -> Result<Arguments<'a>, Flaw> {
    let names: Vec<_> = parameters.iter().filter_map(Datum::symbol).collect();
    let rest_at = names.iter().position(|&name| name == "&rest");
    let (got, need, rest) = (
        given.len(),
        rest_at.unwrap_or(names.len()),
        rest_at.is_some(),
    );
    if got < need {
        return Err(Flaw::TooFew { got, need, rest });
    } else if got > need && !rest {
        return Err(Flaw::TooMany { got, need });
    }
    let mut arguments: Arguments = names[..need].iter().copied().zip(given.chunks(1)).collect();
    if rest {
        arguments.insert(names.get(need + 1).ok_or(Flaw::NoRestName)?, &given[need..]);
    }
    Ok(arguments)
}

/// `datum`, with every part of it blamed on `span`.
pub(super) fn relocate(datum: &Datum, span: Span) -> Datum {
    let mut results = Vec::new();
    substitute(datum, &Arguments::new(), span, &mut results);
    results.remove(0)
}

fn substitute(datum: &Datum, arguments: &Arguments, span: Span, out: &mut Vec<Datum>) {
    if let Some(forms) = datum.symbol().and_then(|name| arguments.get(name)) {
        return out.extend_from_slice(forms);
    }
    let (Value::List(parts) | Value::Dotted(parts)) = &datum.value else {
        return out.push(Datum::new(datum.value.clone(), span));
    };
    let mut items = Vec::new();
    for part in parts.iter() {
        substitute(part, arguments, span, &mut items);
    }
    let tail = items.pop_if(|_| matches!(datum.value, Value::Dotted(_)));
    out.push(match tail {
        Some(tail) => Datum::with_tail(items, tail, span),
        None => Datum::new(Value::List(items.into()), span),
    });
}
